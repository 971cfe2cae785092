import { ERROR_FIRST } from '../apis/language';
import type { Host, Outcome } from '../model/host';
import { FAILED_RESPONSE } from '../apis/answers';
import { EMIT } from '../apis/protocols';
import { LISTEN, MESSAGE_PAYLOAD, NOTHING_CAUGHT, ROUTE } from './shared';

/** Has no registration: the analysis knows main by where it stands. */
export const main: Host = { name: 'main', entries: [], ...NOTHING_CAUGHT };

export const timers: Host = {
  name: 'timer',
  entries: [
    {
      call: [
        '{global,timers}:{setTimeout,setInterval,setImmediate,queueMicrotask}',
        'global:{requestAnimationFrame,requestIdleCallback}',
        'global:{Window,WindowOrWorkerGlobalScope,AnimationFrameProvider}.{setTimeout,setInterval,requestAnimationFrame}',
        'process:nextTick',
      ],
      handlers: 0,
      label: '$name callback',
    },
  ],
  ...NOTHING_CAUGHT,
};

export const debouncers: Host = {
  name: 'timer',
  entries: [
    {
      call: [
        'lodash*:*{debounce,throttle}',
        '{es-toolkit,underscore,perfect-debounce}:{debounce,throttle}',
        '{debounce,debounce-fn,just-debounce-it}:{,debounce}',
        'use-debounce:use{Debounced,Throttled}Callback',
      ],
      handlers: 0,
      label: '$name callback',
    },
    { call: ['throttle-debounce:{debounce,throttle}'], handlers: 1, label: '$name callback' },
  ],
  ...NOTHING_CAUGHT,
  forwardsThis: true,
};

export const http: Host = {
  name: 'http',
  runtime: 'node',
  entries: [
    { call: ['{http,https,http2}:{createServer,createSecureServer,Server}'], label: 'request handler' },
    { call: [`{http,https,http2}:*Server*.${LISTEN}`], events: ['request'], label: 'request handler' },
  ],
  ...NOTHING_CAUGHT,
  serves: { response: 1 },
  guard: {
    parameters: ['req', 'res'],
    statements: FAILED_RESPONSE,
  },
  outsideData: [
    { at: '$0.headers', holds: 'optional-texts' },
    { at: '$0.url', holds: 'text' },
  ],
  badData: ['$1.statusCode = 400;', '$1.end($message);'],
};

const routers = { ...http, name: 'connect', onThrow: 'caught' } satisfies Host;

/** Express 4 is built as these are. They give a route Node's own request and response. */
export const connect: Host[] = [
  { ...routers, entries: [{ call: ['connect:*.use'], label: 'middleware' }] },
  {
    ...routers,
    package: 'router',
    versions: '<2',
    entries: [
      { call: [`router:*.${ROUTE}`], handlers: 'all', label: '$method $name route' },
      { call: ['router:*.use'], handlers: 'all', label: 'middleware' },
    ],
  },
];

export const httpUpgrades: Host = {
  name: 'http',
  runtime: 'node',
  entries: [{ call: [`{http,https}:*Server*.${LISTEN}`], events: ['upgrade', 'connect'] }],
  ...NOTHING_CAUGHT,
  guard: { parameters: ['req', 'socket'], statements: ['$1.destroy();'], nested: false },
  outsideData: http.outsideData,
};

const STREAM = 'stream:{Transform,Writable,Duplex,PassThrough}';

/** Each stream method, by the position of its callback. */
function streamMethods(onThrow: Outcome, methods: string[], parameters: string[]): Host {
  return {
    name: 'stream',
    runtime: 'node',
    entries: [
      { call: [STREAM], handlers: 0, members: methods, label: 'stream $name' },
      { method: methods.map((method) => `_${method}`), extends: [STREAM], label: 'stream $name' },
    ],
    onThrow,
    onRejection: 'uncaught',
    guard: { parameters, statements: [`$${parameters.length - 1}($asError);`], callsBack: true },
  };
}

export const streams: Host[] = [
  streamMethods('uncaught', ['transform', 'write'], ['_chunk', '_encoding', 'done']),
  streamMethods('uncaught', ['writev'], ['_value', 'done']),
  streamMethods('caught', ['destroy'], ['_value', 'done']),
  streamMethods('caught', ['flush', 'final', 'construct'], ['done']),
  {
    name: 'stream',
    runtime: 'node',
    entries: [
      { call: ['stream:{Readable,Duplex}'], handlers: 0, members: ['read'], label: 'stream $name' },
      { method: ['_read'], extends: ['stream:{Readable,Duplex}'], label: 'stream $name' },
    ],
    // `Readable.read` catches a throw and destroys the stream with it.
    onThrow: 'caught',
    onRejection: 'uncaught',
  },
];

export const workers: Host = {
  name: 'worker',
  runtime: 'node',
  entries: [{ call: [`worker_threads:*.${LISTEN}`], events: 'any' }],
  outsideData: MESSAGE_PAYLOAD,
  ...NOTHING_CAUGHT,
};

/** A shutdown that fails must still end the process. */
export const signals: Host = {
  name: 'process',
  runtime: 'node',
  entries: [{ call: [`process:${LISTEN}`], events: ['SIGINT', 'SIGTERM', 'SIGQUIT', 'exit'] }],
  ...NOTHING_CAUGHT,
  phase: 'start-or-end',
};

export const processEvents: Host = {
  name: 'process',
  runtime: 'node',
  entries: [
    { call: [`process:${LISTEN}`], events: 'any' },
    { call: [`{child_process,cluster}:{,*.}${LISTEN}`], events: ['message'] },
  ],
  outsideData: MESSAGE_PAYLOAD,
  ...NOTHING_CAUGHT,
};

export const emitters: Host = {
  name: 'event-emitter',
  // An emitter ignores what its listeners return. A table of remote calls with the same method passes on results and errors.
  entries: [{ call: [`*:{,*.}${LISTEN}`], events: 'any', unlessAnswered: true }],
  ...NOTHING_CAUGHT,
  caughtWhen: [
    {
      channels: ['rejection'],
      any: [
        {
          option: 'captureRejections',
          listener: 'error',
          orMethod: ['nodejs.rejection', 'captureRejectionSymbol'],
        },
      ],
    },
    {
      channels: ['throw'],
      any: [{ guardedCalls: EMIT, sameEvent: true }],
    },
  ],
  outsideData: [
    { at: '$0', holds: 'text', events: ['message'] },
    { at: '$0', holds: 'text', events: ['data'], on: ['{net,tls,http,https}:*'] },
  ],
};

/** Node-RED calls a node's 'input' listeners inside a try. */
export const nodeRedInputs: Host = {
  ...emitters,
  entries: [{ call: ['?:*.on'], events: ['input'] }],
  caughtWhen: [{ channels: ['throw'], any: [{ calls: ['?:*.createNode'] }] }],
};

/** This IRC client emits what a listener throws as its own 'error'. */
export const ircListeners: Host = {
  ...emitters,
  entries: [{ call: [`irc-upd:*.${LISTEN}`], events: 'any' }],
  caughtWhen: [{ channels: ['throw'], any: [{ listener: 'error' }] }],
};

export const listening: Host = {
  name: 'node-callback',
  runtime: 'node',
  entries: [
    { call: ['{net,tls,http,https,http2,express,koa}:*.listen'], label: '$name callback' },
    // A server emits 'error' when it cannot listen.
    { call: [`{net,tls,http,https,http2}:*Server{,()}.${LISTEN}`], events: ['error', 'listening'] },
    // Older programs go on with their start-up there.
    { call: [`mongoose:{,*.}{connection,Connection}.${LISTEN}`], events: ['open'] },
  ],
  ...NOTHING_CAUGHT,
  phase: 'start-or-end',
};

export const nodeCallbacks: Host = {
  name: 'node-callback',
  runtime: 'node',
  entries: [
    {
      call: [
        '{fs,graceful-fs,fs-extra,child_process,dns,zlib,crypto}:*',
        'stream:{pipeline,finished}',
        '{http,https}:{get,request}',
        '{net,tls,dgram}:{createServer,connect,createConnection,createSocket}',
        '{net,tls,http,https,http2,express,koa}:*.close',
        '{stream,net,http,dgram}:*.{write,end,send,bind,setTimeout}',
        'express:*.{download,sendFile}',
        'readline:*.question',
        'diagnostics_channel:{,*.}subscribe',
      ],
      label: '$name callback',
    },
  ],
  ...NOTHING_CAUGHT,
};

export const formParsers: Host = {
  name: 'node-callback',
  runtime: 'node',
  entries: [{ call: ['{formidable,multiparty}:*.parse'], label: '$name callback' }],
  ...NOTHING_CAUGHT,
  outsideData: [{ at: '$1' }, { at: '$2' }],
};

/** For packages that no record names. */
export const errorFirstCallbacks: Host = {
  name: 'node-callback',
  entries: [{ call: ['*:*'], firstParameter: ERROR_FIRST, unlessHook: true, label: '$name callback' }],
  ...NOTHING_CAUGHT,
};

/** Has no registration: it stands for any package that is handed a callback, and that no record describes. */
export const unknownPackages: Host = { name: 'unknown', entries: [], ...NOTHING_CAUGHT };
