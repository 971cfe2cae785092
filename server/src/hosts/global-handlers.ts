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

/** Its listeners see each fatal error, and change nothing about it. */
export const MONITOR_EVENT = 'uncaughtExceptionMonitor';
/** Its handlers take the errors of all work that is started inside them. */
export const DOMAIN_MODULES: string[] = ['domain', 'node:domain'];

/** A call that installs a library's handlers. */
export interface Installer {
  api: ApiPattern[];
  /** The kinds of failure after which it ends the process. */
  endsOn: Channel[];
  showsUser?: boolean;
  takesOnlyRejections?: boolean;
  /** The option that takes a handler of the application's own. */
  handsOnTo?: string;
  /** Without this, it takes both kinds of failure. With it, each kind whose option the call's file mentions. */
  options?: Record<Channel, RegExp>;
  /** An option with which it does not end the process. */
  goesOnWith?: RegExp;
  /** In these versions it leaves the decision to a handler of the application's own, if there is one. */
  yieldsIn?: string;
  /** The versions of its package that install any. */
  versions?: string;
}

export const INSTALLERS: readonly Installer[] = [
  { api: ['@sentry/electron:init'], endsOn: [] },
  { api: ['@sentry/*:init'], endsOn: ['throw'], yieldsIn: '>=8' },
  { api: ['@bugsnag/*:start'], endsOn: ['throw'], goesOnWith: /\bonUncaughtException\b/ },
  {
    api: ['winston:createLogger'],
    endsOn: ['throw', 'rejection'],
    options: {
      throw: /\bexceptionHandlers\b|\bhandleExceptions: true/,
      rejection: /\brejectionHandlers\b|\bhandleRejections: true/,
    },
    goesOnWith: /\bexitOnError: false/,
  },
  {
    api: ['rollbar:{,init}'],
    endsOn: ['throw', 'rejection'],
    options: { throw: /\bcaptureUncaught: (?!false)/, rejection: /\bcaptureUnhandledRejections: (?!false)/ },
    goesOnWith: /^(?![^]*\bexitOnUncaughtException: true)/,
  },
  { api: ['electron-log:{*.startCatching,catchErrors}'], endsOn: [], showsUser: true, handsOnTo: 'onError' },
  { api: ['electron-unhandled:{,unhandled}'], endsOn: [], showsUser: true },
  { api: ['next:*.prepare'], endsOn: [], versions: '>=13.5' },
  { api: ['loud-rejection:'], endsOn: [], takesOnlyRejections: true },
];

/** `{ provide: ErrorHandler, useClass: Own }` replaces a framework's last resort with the method of that class. */
export const PROVIDED_HANDLER = {
  key: 'provide',
  token: ['@angular/core:ErrorHandler'],
  suppliers: /^use(Class|Value|Existing)$/,
  method: 'handleError',
};

/** The calls that start a page, and whose framework keeps errors from the page's own listeners. */
export const FRAMEWORK_STARTS = {
  /** What these give has a `config.errorHandler`. */
  app: ['vue:createApp', 'global:Vue.createApp'],
  /** These classes have one themselves. */
  type: ['vue:', 'global:Vue'],
  /** These are given options with `providers`, or a module whose decorator has them. */
  providers: ['@angular/platform-browser:bootstrapApplication', '@angular/*:*.bootstrapModule'],
} satisfies Record<string, ApiPattern[]>;
