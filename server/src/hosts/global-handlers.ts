import type { ApiPattern, Channel, Runtime } from './model/host';

export interface LastResort {
  runtime: Runtime;
  channels: Channel[];
}

/** Events of `process` and `window`. In Node a rejection that nobody hears becomes an uncaught exception. */
export const GLOBAL_EVENTS: readonly (LastResort & { event: string; api: ApiPattern[] })[] = [
  { event: 'uncaughtException', api: ['process:*'], runtime: 'node', channels: ['throw', 'rejection'] },
  { event: 'unhandledRejection', api: ['process:*'], runtime: 'node', channels: ['rejection'] },
  { event: 'error', api: ['global:{addEventListener,onerror}'], runtime: 'browser', channels: ['throw'] },
  {
    event: 'unhandledrejection',
    api: ['global:{addEventListener,onunhandledrejection}'],
    runtime: 'browser',
    channels: ['rejection'],
  },
];

/** Calls that install a library's handlers for both kinds of failure. */
export const INSTALLERS: readonly { api: ApiPattern[]; endsOn: Channel[]; showsUser?: boolean }[] = [
  { api: ['@sentry/*:init'], endsOn: ['throw'] },
  { api: ['@bugsnag/*:start'], endsOn: ['throw', 'rejection'] },
  { api: ['electron-log:*.startCatching', 'electron-unhandled:{,unhandled}'], endsOn: [], showsUser: true },
];
