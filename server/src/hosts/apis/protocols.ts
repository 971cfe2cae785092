import type { ApiPattern } from '../model/host';

export const EMIT: ApiPattern[] = ['events:*.emit', 'global:EventEmitter.emit'];

/** Calls whose error-first callback gets no result when it gets an error. */
export const RESULT_OR_ERROR: ApiPattern[] = [
  '{fs,graceful-fs,fs-extra}:{read*,stat,lstat,fstat,realpath,open*,mkdtemp}',
  '{zlib,dns,glob,jsonwebtoken,request}:*',
  'crypto:{pbkdf2,scrypt,hkdf}',
  '{mysql,mysql2,pg,sqlite3,mongodb,mongoose}:*.{query,execute,connect,getConnection,get,all,find*,toArray}',
  'mongoose:*.exec',
  'dockerode:*.{inspect,list*,info,version,stats}',
  'superagent:*.end',
  'aws-sdk:*().*',
  'xml2js:{,*.}parseString',
  'fluent-ffmpeg:{,*.}ffprobe',
  '{?,express}:{,*.}{findOne,findOneAnd*,findById*,find().toArray}',
];

/** The methods by which database clients look for one row, and give nothing where there is none. */
export const ROW_FINDERS = /^find(One(By|AndUpdate)?|Unique|First|ById(AndUpdate)?|ByPk)$/;

/** The methods that end a chain of conditions, and give its first row or nothing. */
export const TAKES_FIRST_ROW = /^(first|executeTakeFirst|get(Raw)?One)$/;

/** The methods that only say how a query is to give its row, or that start it. */
export const SHAPES_QUERY = /^(populate|select|lean|sort|session|collation|exec)$/;

/** The methods of a query for a list of rows: those that can leave none, and those that give a row in any case. */
export const LIST_QUERIES = {
  filters: /^(where|find(Many|All)?)$/,
  alwaysAnswer: /^(count|sum|min|max|avg|insert|returning)/,
};

/** The calls by which a desktop application has its user choose a file. */
export const FILE_DIALOGS = /^show(Open|Save)Dialog(Sync)?$/;

/** SQL that can give no row. */
export const SELECTS_SOME_ROWS =
  /^\s*(select\b(?![^]*\b(count|sum|min|max|avg|exists)\s*\()[^]*\bwhere\b|(update|delete)\b[^]*\bwhere\b[^]*\breturning\b)/i;

/** The reads of a key-value store, which give null for a key that is not there or has expired. */
export const KEY_READS: ApiPattern[] = [
  '{redis,@redis/client,ioredis,iovalkey}:*.{get,getBuffer,hget,hGet}',
  // The later versions give an empty object, and spell the command in another way.
  'redis:*.hgetall',
];

/** Calls that ask some other site. A server can do without these as it starts, though not without its database. */
export const ERRANDS: ApiPattern[] = [
  'global:{,*.}fetch',
  '{http,https}:{get,request}',
  '{request,axios,got,ky,ofetch,superagent,undici,node-fetch,cross-fetch,package-json,latest-version}:*',
];

/** The calls that make a program's web server. `name` is a cheap first test. */
export const MAKES_SERVER = {
  name: /^(express|koa|fastify|create(Secure)?Server)$/i,
  api: [
    '{express,koa,fastify}:{,fastify,Fastify}',
    '{http,https,http2}:create{,Secure}Server',
  ] satisfies ApiPattern[],
};

export const LISTENS_ON_PORT: ApiPattern[] = [
  '{net,tls,http,https,http2,express,koa,fastify,@nestjs/*}:*.listen',
];

/** Libraries whose own promises do not end the process when nobody hears them reject. */
export const QUIET_PROMISES: ApiPattern[] = ['{q,kew,bluebird,jquery}:*'];

/** The packages whose calls give such promises, with the versions that do. */
export const GIVE_QUIET_PROMISES: Record<string, string> = {
  'node-telegram-bot-api': '<0.59',
  'request-promise': '*',
  sequelize: '<6',
};

/** The promises of some older libraries have this method, and no `catch`. */
export const OLD_CATCH = 'fail';

export const MAP_READS: ApiPattern[] = ['global:{Map,ReadonlyMap}*.get'];

/** Electron's dialogs that give nothing when the user cancels. */
export const CANCELLABLE_DIALOGS = /^show(Open|Save)DialogSync$/;

/** An HTTP response has one head. */
export const RESPONSES = {
  /** Calls after which the head has gone out. */
  send: ['express:*.{json,jsonp,send,sendStatus,redirect,end}', 'http:*.{end,writeHead}'],
  /** Calls that throw once it has. */
  needHead: [
    'express:*.{json,jsonp,send,sendStatus,redirect,set,header,cookie,setHeader,writeHead}',
    'http:*.{writeHead,setHeader}',
  ],
  /** What a server gives a route, with which it answers or hands the request on. */
  ofRequest: [
    'express:{*(=>)*,Response.*,NextFunction*}',
    '{http,https}:{*Server*(=>).*,ServerResponse.*,OutgoingMessage.*}',
    'next:*Response*',
  ],
  handsOn: 'next',
};

/** How a failure travels along an observable. */
export const OBSERVABLES = {
  /** These subscribe, and give a promise. */
  awaitedBy: ['firstValueFrom', 'lastValueFrom', 'toPromise'],
  chain: 'pipe',
  end: 'subscribe',
  errorArgument: 1,
  errorMember: 'error',
  recoveredBy: ['catchError', 'onErrorResumeNextWith'],
  /** Operators that subscribe to what their callback returns. */
  flattenedBy: ['mergeMap', 'switchMap', 'concatMap', 'exhaustMap', 'flatMap', 'defer'],
  /** Functions that fail as the promise or the observable that they are given does. */
  relayedBy: ['from', 'merge', 'concat', 'race'],
  failing: new Map([
    ['throwError', 'fails the observable'],
    ['timeout', 'fails the observable when the time is up'],
    ['ajax', 'fails the observable when the request does'],
    ['fromFetch', 'fails the observable when the network fails'],
  ]),
  packages: ['rxjs:*', '@angular/common:*'],
  /** Calls that give an observable of a request. */
  requests: ['@angular/common:HttpClient{,()}.{get,post,put,patch,delete,head,options,request,jsonp}'],
};

/** The methods that put code in front of a server's handlers. */
export const MIDDLEWARE = { general: ['use', 'all', 'addHook'], ofParameter: 'param', mount: 'use' };

/** The part of a request that is sound whenever it is there. */
export const UPLOAD = 'file';

/** Calls that give outside data back in another form, and check nothing. */
export const CONVERSIONS = {
  functions: /^(String|Object|Number|(Number\.)?parse(Int|Float))$/,
  textMethods: /^(toString|trim|toLowerCase|toUpperCase)$/,
};

/** Methods whose callback is given each item. */
export const ITERATING_METHODS =
  /^(forEach|map|flatMap|filter|find(Last)?(Index)?|some|every|reduce(Right)?)$/;

/** Methods that read one named part of their receiver, or ask whether it is there. */
export const KEYED_READS = /^(get|has|getItem|header|query)$/;

/** Where its code cannot be seen, a function of such a name is taken to throw on data that it does not like. */
export const UNSEEN_VALIDATORS = /^(assert|ensure|require[A-Z]|expect[A-Z]|valid|check|verify|parse$)/;

/** Calls that ask what form a value has, and not whether anything is filed under it. */
export const FORM_TESTS = /^(is(Safe)?Integer|isNaN|isFinite|isArray|isValid(ObjectId)?|isUUID|test)$/;

/** The methods that ask whether a text has some pattern in it. */
export const PATTERN_TESTS = /^(test|match|exec|search|startsWith|endsWith|includes)$/;

/** Calls that only tell somebody, and so return. */
export const TELLING_CALLS =
  /^(console|log|logger|res|response)\b|^(reject|cb|callback|done|next|alert|setError)/;

/** Calls that keep their argument for the next render of a page. */
export const STATE_SETTERS: ApiPattern[] = ['{react,preact}:{useState().1,*.setState}'];

/** What stops a failure of React's rendering from emptying the page. */
export const BOUNDARIES = {
  /** A class with one of these is a boundary. */
  methods: ['getDerivedStateFromError', 'componentDidCatch'],
  packages: ['react-error-boundary', '@sentry/react', '@tanstack/react-router'],
  /** These put one round their routes. */
  routers: ['{react-router,react-router-dom}:create{Browser,Hash,Memory}Router'],
  /** The calls that are given the outermost element. */
  roots: ['{react-dom,preact}:{,*.}{render,hydrate,hydrateRoot}'],
  /** The packages whose elements are known to be no boundary, but for a `RouterProvider`. */
  transparent: [
    '{react,preact,react-redux,react-router,react-router-dom,@tanstack/react-query,react-i18next}:*',
  ],
} satisfies Record<string, string[]>;

/** These put a boundary round the component that they are given. */
export const BOUNDARY_WRAPPER = /^withErrorBoundary$/;

/** An object of options that a framework makes an instance of, as Vue does. */
export const OPTIONS = {
  /** Its members are the instance's. */
  merged: 'methods',
  /** In the functions under these keys, `this` is the instance. */
  sections: ['methods', 'computed', 'watch'],
  /** The instance also has the members of the options that these keys name. */
  bases: ['mixins', 'extends'],
  /** It has those of the object that this function returns. */
  maker: 'setup',
};

/** Calls that give an instance of the class that they are given. */
export const INJECTORS: ApiPattern[] = [
  '@angular/core:inject',
  'inversify:Container{,()}.get',
  'tsyringe:{container,*Container}.resolve',
  'typedi:{,Container.}get',
];

/** These write to a page's storage, under the key that they are given first. */
export const STORAGE_WRITERS = [
  'setItem',
  'atomWithStorage',
  'useLocalStorage',
  'useSessionStorage',
  'useStorage',
];

/** These run whatever their first argument names. */
export const DISPATCHERS = /^(dispatch|invoke|executeCommand)$|Dispatch$/;

/** How a window of Electron's asks its main process. The handler gets an event in place of the channel's name. */
export const CHANNELS = {
  asks: 'invoke',
  /** With this, it waits for no answer. */
  sends: 'send',
  asker: 'ipcRenderer',
  answers: ['handle', 'handleOnce'],
  answerer: ['electron:*'],
} as const;

/** How a listener answers the message that it was given. `$` stands for its first parameter. */
export const REPLIES: { listener: string; event?: string; calls: string[]; sets?: string }[] = [
  { listener: 'self', event: 'message', calls: ['postMessage', 'self.postMessage'] },
  { listener: 'ipcMain', calls: ['$.reply', '$.sender.send'], sets: '$.returnValue' },
];

/** Code that sees the failure of each request of a client. */
export interface Interceptor {
  requests: ApiPattern[];
  /** The call that is given the handler of failures, and in which argument. */
  call: string;
  argument: number;
  /** The keys that lead to the handler, where that argument holds options. */
  option?: string[];
  /** For a call whose name is used for other things too. */
  inFilesWith?: RegExp;
}

const MUTATIONS: ApiPattern[] = ['*:*mutateAsync'];

export const INTERCEPTORS: Interceptor[] = [
  { requests: OBSERVABLES.requests, inFilesWith: /\bHttpInterceptor/, call: 'catchError', argument: 0 },
  { requests: ['axios:*'], inFilesWith: /\.interceptors\.response\b/, call: 'use', argument: 1 },
  // A server that answers each refusal with status 200 has them shown by the handler of successes.
  { requests: ['axios:*'], inFilesWith: /\.interceptors\.response\b/, call: 'use', argument: 0 },
  { requests: MUTATIONS, call: 'MutationCache', argument: 0, option: ['onError'] },
  {
    requests: MUTATIONS,
    call: 'QueryClient',
    argument: 0,
    option: ['defaultOptions', 'mutations', 'onError'],
  },
  { requests: ['*:*{fetchQuery,ensureQueryData}'], call: 'QueryCache', argument: 0, option: ['onError'] },
  {
    requests: ['{@apollo/*,@vue/apollo-composable}:*'],
    inFilesWith: /apollo.link.error|\/link\/error/,
    call: 'onError',
    argument: 0,
  },
];
/** In an interceptor, a call of this kind tells the user. */
export const TELLS_USER =
  /toast|snack|notif|alert|dialog|modal|message(s|Service)?\.(error|add|show)|showError/i;
/** So does one that puts the error into the page's state, by a setter or by the name of a store's action. */
export const STORES_ERROR = /^([\w$.]*\b(commit|dispatch)\()?['"\w$./]*(set|add|show)_?error/i;
/** The methods of an HTTP client that change something, and the one that only reads. */
export const REQUESTS = { writes: /^(post|put|patch|delete)$/, reads: 'get' };
/** A notifier's other methods. */
export const NO_FAILURE = /success|info|dismiss|loading|clean|clear|hide|close|remove|update|promise/i;

/** What comes from one of these is a component's own, whatever the other components call theirs. */
export const OWN_PROPS = /(\$props|defineProps)\(\)/;

/** These have a form refuse its values until they fit a schema. */
export const FORM_RESOLVERS: string[] = ['zodResolver', 'yupResolver', 'standardSchemaResolver'];

/** What reads a file in a page, and the events that say that it is done. */
export const FILE_READ = {
  api: ['global:FileReader{,()}'],
  ends: /^load(end)?$/,
  result: 'result',
  asUrl: 'readAsDataURL',
};

/** The event that gives a server a new connection. */
export const CONNECTS = /^connect(ion)?$/;

/** A connection that is being made. */
export const CONNECTING = {
  /** The event by which a server hands over a new one. */
  accepted: 'connection',
  /** The calls that throw until it is open. */
  refused: ['ws:*.{send,ping}', 'global:WebSocket*.send'],
};

/** A connection or a window that has gone, and what can still run afterwards. */
export const CLOSING = {
  events: /^(closed?|end|disconnect|exit)$/,
  /** A listener that calls one of these stops whatever would use it. */
  stops: /^(clear(Interval|Timeout)|exit|quit|stop\w*|unregister\w*)$/,
  /** The events of Electron's `app` that the system sends, whether or not a window is open. */
  ofSystem: /^(second-instance|open-(url|file))$/,
  /** All events of these modules are such. */
  system: /^(nativeTheme|powerMonitor)$/,
  lastWindow: 'window-all-closed',
};

/** The calls by which a component of Vue, Svelte or Angular sends an event to its parent. */
export const COMPONENT_EVENTS: string[] = ['emit', '$emit', 'emits', 'dispatch'];

/** The event with which Electron starts an application, and the class of its windows. */
export const ELECTRON_START = { event: 'ready', window: 'BrowserWindow' };

/** The calls that first draw an application in its page. */
export const MOUNTS: ApiPattern[] = ['react-dom:{,*.}render', 'vue:{,*.}{mount,$mount}'];

/** The ends of the calls whose callback runs again and again: for each connection, or each change of a file. */
export const CALLS_BACK_OFTEN = /(Server|\bwatch(File)?)$/;
