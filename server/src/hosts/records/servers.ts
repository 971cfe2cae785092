import type { Host, OutsideData } from '../model/host';
import { ALL_CAUGHT, LISTEN, NOTHING_CAUGHT, REQUEST_DATA, ROUTE, THROW_TO_HOST } from './shared';

const express = {
  package: 'express',
  runtime: 'node',
  entries: [
    { call: [`express:*.${ROUTE}`], handlers: 'all', label: '$method $name route' },
    { call: ['express:*.{use,param}'], handlers: 'all', label: 'middleware' },
    {
      call: [`?:*.${ROUTE}`],
      handlers: 'all',
      firstParameter: ['req', '_req'],
      label: '$method $name route',
    },
    { call: ['?:*.{use,param}'], handlers: 'all', firstParameter: ['req', '_req'], label: 'middleware' },
  ],
  serves: { response: 1 },
  guard: {
    parameters: ['req', 'res', 'next'],
    callbackType: 'NextFunction',
    statements: ['$2($error);'],
    // A client that ignores the status may take an empty body for no data.
    otherwise: ['if ($1.headersSent) $1.destroy();', 'else $1.sendStatus(500);'],
    inOwnForm: ['$1.status(500).json($body);'],
    inOwnFormUnlessSent: ['if (!$1.headersSent) $1.status(500).json($body);'],
    errorFirstArity: 4,
    neverErrorFirstIn: 'param',
  },
  outsideData: [
    ...REQUEST_DATA,
    { at: '$0.file', holds: 'optional-object' },
    { at: '$0.files', holds: 'optional-object' },
    { at: '$0.get()', holds: 'optional-text' },
    { at: '$0.header()', holds: 'optional-text' },
  ],
  badData: ['$1.status(400).json($body);'],
  badDataInText: ['$1.status(400).send($message);'],
} satisfies Partial<Host>;

export const express4: Host = {
  ...express,
  name: 'express4',
  versions: '<5',
  onThrow: 'caught',
  onRejection: 'uncaught',
  caughtWhen: [
    {
      channels: ['rejection'],
      any: [{ imports: 'express-async-errors' }, { imports: 'express-exception-handler' }],
    },
  ],
};

export const express5: Host = { ...express, name: 'express5', versions: '>=5', ...ALL_CAUGHT };

const FASTIFY_HANDLERS = ['handler', 'preHandler', 'onRequest', 'preValidation'];

export const fastify: Host = {
  name: 'fastify',
  serves: {},
  package: 'fastify',
  runtime: 'node',
  entries: [
    {
      call: ['fastify:*.{get,post,put,patch,delete,head,options,all}'],
      handlers: 'all',
      members: FASTIFY_HANDLERS,
      label: '$method $name route',
    },
    { call: ['fastify:*.route'], handlers: 'all', members: FASTIFY_HANDLERS, label: "route's $name" },
    { call: ['fastify:*.{addHook,setErrorHandler,setNotFoundHandler}'], label: '$name hook' },
  ],
  ...ALL_CAUGHT,
  guard: { parameters: ['request', 'reply'], statements: ['if (!$1.sent) $1.code(500).send();'] },
  outsideData: REQUEST_DATA,
  badData: ['return $1.code(400).send($body);'],
};

export const koa: Host = {
  name: 'koa',
  serves: {},
  runtime: 'node',
  entries: [
    { call: [`{@koa/router,koa-router}:*.${ROUTE}`], handlers: 'all', label: '$method $name route' },
    { call: ['{koa,@koa/router,koa-router}:*.use'], handlers: 'all', label: 'middleware' },
  ],
  ...ALL_CAUGHT,
  outsideData: [
    { at: '$0.request.body' },
    { at: '$0.request.query', holds: 'query' },
    ...REQUEST_DATA.slice(1, 4),
  ],
  badData: ['$0.status = 400;', '$0.body = $body;'],
};

export const hono: Host = {
  name: 'hono',
  serves: {},
  package: 'hono',
  entries: [
    { call: [`hono:*.${ROUTE}`], handlers: 'all', label: '$method $name route' },
    { call: ['hono:*.{use,on,onError,notFound}'], handlers: 'all', label: 'middleware' },
  ],
  outsideData: [
    { at: '$0.req.json()' },
    { at: '$0.req.query()', holds: 'optional-text' },
    { at: '$0.req.header()', holds: 'optional-text' },
  ],
  badData: ['return $0.json($body, 400);'],
  ...ALL_CAUGHT,
  result: 'required',
};

export const nest: Host = {
  name: 'nestjs',
  serves: {},
  runtime: 'node',
  entries: [
    {
      decorator: [
        '@nestjs/common:{Get,Post,Put,Patch,Delete,Head,Options,All,Sse}',
        '@nestjs/microservices:{MessagePattern,EventPattern}',
        '@nestjs/websockets:SubscribeMessage',
        '@nestjs/graphql:{Query,Mutation,ResolveField}',
        '@nestjs/schedule:{Cron,Interval,Timeout}',
        '@nestjs/event-emitter:OnEvent',
      ],
      label: '$name handler',
    },
  ],
  outsideData: ['@Body', '@Payload', '@MessageBody'].map((at) => ({ at, unless: 'ValidationPipe' })),
  badData: THROW_TO_HOST,
  ...ALL_CAUGHT,
  result: 'required',
};

const GATEWAY = ['@nestjs/websockets:WebSocketGateway'];

/** What Nest calls outside its exception filters. */
export const nestListeners: Host[] = [
  {
    name: 'nestjs',
    package: '@nestjs/websockets',
    versions: '<12.6',
    runtime: 'node',
    entries: [{ method: ['handleConnection', 'handleDisconnect'], extends: GATEWAY, label: '$name' }],
    ...NOTHING_CAUGHT,
  },
  {
    name: 'nestjs',
    runtime: 'node',
    entries: [
      { decorator: ['@nestjs/event-emitter:OnEvent'], without: 'suppressErrors', label: '$name handler' },
    ],
    ...NOTHING_CAUGHT,
    caughtWhen: [{ channels: ['throw', 'rejection'], any: [{ calls: ['*:*.emitAsync'] }] }],
  },
];

const nextjs = {
  name: 'nextjs',
  serves: {},
  package: 'next',
  runtime: 'node',
  ...ALL_CAUGHT,
  result: 'required',
} satisfies Partial<Host>;

export const next: Host[] = [
  {
    ...nextjs,
    entries: [
      {
        export: ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'],
        files: ['**/app/**/route.*'],
        label: '$name route',
      },
    ],
    outsideData: [{ at: '$0.json()' }],
    badData: ['return Response.json($body, { status: 400 });'],
  },
  {
    ...nextjs,
    entries: [{ export: ['default'], files: ['**/pages/api/**'], label: 'API route' }],
    outsideData: REQUEST_DATA,
    badData: express.badData,
  },
];

export const lambda: Host = {
  name: 'aws-lambda',
  runtime: 'node',
  entries: [
    { export: ['handler', 'lambdaHandler'], firstParameter: ['event', '_event'], label: 'Lambda $name' },
  ],
  outsideData: [
    { at: '$0.body', holds: 'text' },
    { at: '$0.queryStringParameters', holds: 'optional-texts' },
    { at: '$0.headers', holds: 'optional-texts' },
  ],
  badData: ['return { statusCode: 400, body: $message };'],
  ...ALL_CAUGHT,
  result: 'required',
};

export const ws: Host[] = [
  {
    name: 'ws',
    runtime: 'node',
    entries: [{ call: [`ws:*.${LISTEN}`], events: ['message'] }],
    ...NOTHING_CAUGHT,
    guard: {
      statements: ['$receiver.close(1011);'],
      forBadInput: ['$receiver.close(1007);'],
      onlyIfSkips: 'send',
      nested: false,
    },
    outsideData: [{ at: '$0', holds: 'text' }],
  },
  {
    name: 'ws',
    runtime: 'node',
    entries: [{ call: [`ws:*.${LISTEN}`], events: ['connection'] }],
    ...NOTHING_CAUGHT,
    // A connection that is half set up must not pass for a whole one.
    guard: { parameters: ['socket'], statements: ['$0.close(1011);'], nested: false },
  },
  { name: 'ws', runtime: 'node', entries: [{ call: [`ws:*.${LISTEN}`], events: 'any' }], ...NOTHING_CAUGHT },
  {
    name: 'ws',
    runtime: 'node',
    entries: [
      {
        call: ['ws:{,*.}{WebSocketServer,Server}'],
        handlers: 0,
        members: ['verifyClient', 'handleProtocols'],
        label: '$name',
      },
    ],
    ...NOTHING_CAUGHT,
    // Only the handler knows whether its answer is a result or a callback.
    result: 'required',
  },
];

const HANDSHAKE: OutsideData[] = [
  { at: '$0.handshake.auth' },
  { at: '$0.handshake.query', holds: 'query' },
  { at: '$0.handshake.headers', holds: 'optional-texts' },
];

export const socketIo: Host[] = [
  {
    name: 'socket.io',
    runtime: 'node',
    entries: [
      { call: [`socket.io:*.${LISTEN}`], events: ['connect', 'disconnect', 'disconnecting', 'error'] },
      // No client chooses what the adapter's events bring.
      { call: [`socket.io:*.adapter.${LISTEN}`], events: 'any' },
    ],
    ...NOTHING_CAUGHT,
  },
  {
    name: 'socket.io',
    runtime: 'node',
    entries: [{ call: [`socket.io:*.${LISTEN}`], events: ['connection'] }],
    ...NOTHING_CAUGHT,
    guard: { parameters: ['socket'], statements: ['$0.disconnect();'], nested: false },
    outsideData: HANDSHAKE,
    badData: ['console.error($message);', '$0.disconnect();'],
  },
  {
    name: 'socket.io',
    runtime: 'node',
    entries: [{ call: [`socket.io:*.${LISTEN}`], events: 'any' }],
    ...NOTHING_CAUGHT,
    guard: { statements: [], acknowledges: { otherwise: '$receiver.disconnect();' } },
    outsideData: [{ at: '$*', mayBeLeftOut: true }],
  },
  {
    name: 'socket.io',
    runtime: 'node',
    // The engine's middleware is of Express's kind.
    entries: [{ call: ['socket.io:*.engine.use', 'engine.io:*.use'], label: 'middleware' }],
    ...NOTHING_CAUGHT,
    serves: { response: 1 },
    guard: { parameters: ['req', 'res', 'next'], statements: ['$2($error);'] },
  },
  {
    name: 'socket.io',
    runtime: 'node',
    entries: [{ call: ['socket.io:*.use'], label: 'middleware' }],
    ...NOTHING_CAUGHT,
    guard: { parameters: ['socket', 'next'], statements: ['$1($asError);'] },
    outsideData: HANDSHAKE,
    badData: ['$1(new Error($message));'],
  },
];

export const amqplib: Host = {
  name: 'amqplib',
  runtime: 'node',
  entries: [{ call: ['amqplib:*.consume'], handlers: 1, label: '$name consumer' }],
  outsideData: [{ at: '$0.content', holds: 'text' }],
  // A throw closes the channel and comes back as an 'error' event; consuming stops either way.
  ...NOTHING_CAUGHT,
};

/** With these a bot's client ends its start-up. */
export const READY_EVENTS: string[] = ['ready', 'clientReady'];

const DISCORD: Omit<Host, 'entries'> = {
  name: 'discord.js',
  runtime: 'node',
  ...NOTHING_CAUGHT,
  // The client is made with `captureRejections`.
  caughtWhen: [{ channels: ['rejection'], any: [{ listener: 'error' }] }],
};

export const discord: Host[] = [
  {
    ...DISCORD,
    entries: [{ call: [`discord.js:*.${LISTEN}`], events: READY_EVENTS }],
    phase: 'start-or-end',
  },
  { ...DISCORD, entries: [{ call: [`discord.js:*.${LISTEN}`], events: 'any' }] },
];
