import type { ApiPattern } from './model/host';

/** Something that ends the process when it emits 'error' and nobody listens. */
export interface ErrorEmitter {
  api: ApiPattern[];
  noun: string;
  /** Worded to follow "emits 'error' when". */
  when: string;
  /** It fails as it is made, if at all. */
  failsAtOnce?: boolean;
  /** Whoever writes to it hears nothing of its failure. */
  isWrittenTo?: boolean;
  /** It fails only in this method, and that matters only once the program is serving, or on a desktop. */
  failsOnRequestBy?: string;
  /** It fails only once one of these methods is called, with no callback to take the error. */
  failsIn?: RegExp;
  /** Its other methods give it back. */
  isFluent?: boolean;
  /** The versions of its package in which an unheard 'error' throws. */
  versions?: string;
  /** It lives on after an error, and can emit another. */
  repeats?: boolean;
  /** The call gives a promise of it. */
  isPromised?: boolean;
  /** Given a callback, it passes the error there instead. */
  unlessCallback?: boolean;
  /** The modules of its package in which the same name gives its result at once. */
  unlessFrom?: RegExp;
  /** The streams that hang off it, and fail when they are written to. */
  members?: Record<string, ErrorEmitter>;
}

export const MADE_BY_CALL: readonly ErrorEmitter[] = [
  {
    api: ['net:{connect,createConnection,Socket}', 'tls:connect'],
    noun: 'socket',
    when: 'the connection fails',
  },
  { api: ['ws:{,WebSocket}'], noun: 'WebSocket', when: 'the connection fails' },
  { api: ['{http,https}:{request,get}'], noun: 'request', when: 'the connection fails' },
  { api: ['http2:connect'], noun: 'session', when: 'the connection fails' },
  {
    api: ['dgram:createSocket'],
    noun: 'socket',
    when: 'it cannot bind or send',
    failsIn: /^(send|connect)$/,
  },
  {
    api: ['{fs,fs-extra,graceful-fs}:createReadStream'],
    noun: 'stream',
    when: 'the file cannot be opened',
    failsAtOnce: true,
  },
  {
    api: ['{fs,fs-extra,graceful-fs}:createWriteStream'],
    noun: 'stream',
    when: 'the file cannot be opened',
    failsAtOnce: true,
    isWrittenTo: true,
  },
  {
    api: ['zlib:create{Gunzip,Inflate,InflateRaw,Unzip,BrotliDecompress}'],
    noun: 'stream',
    when: 'the data is corrupt',
  },
  {
    api: ['child_process:spawn'],
    noun: 'child process',
    when: 'the command cannot be started',
    failsAtOnce: true,
    members: {
      stdin: {
        api: [],
        noun: "child's stdin",
        when: 'the child exits before it has read all',
        failsAtOnce: true,
      },
    },
  },
  { api: ['child_process:fork'], noun: 'child process', when: 'it cannot be started or sent a message' },
  { api: ['worker_threads:Worker'], noun: 'worker', when: 'its code throws' },
  {
    api: ['{net,tls,http,https}:createServer', '{express,koa}:{(),Application,Express}.listen'],
    noun: 'server',
    when: 'its port is taken',
    failsOnRequestBy: 'listen',
  },
  { api: ['stream:Readable.fromWeb'], noun: 'stream', when: 'its source fails' },
  { api: ['pg:{,*.}Pool'], noun: 'pool', when: 'the database drops an idle connection', repeats: true },
  {
    api: ['pg:{,*.}Client', '{mysql,mysql2}:createConnection'],
    noun: 'connection',
    when: 'the database drops it',
  },
  {
    api: ['{redis,@redis/client}:{createClient,createCluster}', '{redis,@redis/client}:*.duplicate'],
    noun: 'client',
    when: 'it loses its server',
    repeats: true,
  },
  {
    api: ['amqplib:connect'],
    noun: 'connection',
    when: 'the broker goes away',
    isPromised: true,
    unlessCallback: true,
  },
  {
    api: ['pg:{,*.}Pool{,()}.connect'],
    noun: 'client',
    when: 'the database drops it',
    isPromised: true,
    unlessCallback: true,
  },
  {
    api: ['ssh2:Client', 'ldapjs:createClient', 'imap:', 'imapflow:ImapFlow'],
    noun: 'client',
    when: 'the connection fails',
  },
  {
    api: ['localtunnel:'],
    noun: 'tunnel',
    when: 'its server refuses a connection',
    isPromised: true,
    unlessCallback: true,
  },
  { api: ['{,@distube/}ytdl-core:', 'got:{,*.}stream'], noun: 'stream', when: 'the download fails' },
  {
    api: [
      'aws-sdk:*.{getObject(),Request}.createReadStream',
      '@google-cloud/storage:*.createReadStream',
      '{mongodb,mongoose}:*.openDownloadStream{,ByName}',
    ],
    noun: 'stream',
    when: 'the file is missing, or the download fails',
  },
  {
    api: ['@google-cloud/storage:*.createWriteStream', '{mongodb,mongoose}:*.openUploadStream{,WithId}'],
    noun: 'stream',
    when: 'the upload fails',
    isWrittenTo: true,
  },
  { api: ['request:{,get,post,put}'], noun: 'request', when: 'the connection fails', unlessCallback: true },
  { api: ['serialport:{,SerialPort}'], noun: 'port', when: 'it cannot be opened', unlessCallback: true },
  { api: ['archiver:{,create}', 'yazl:ZipFile'], noun: 'archive', when: 'an entry cannot be added' },
  { api: ['puppeteer:*.newPage'], versions: '<4', noun: 'page', when: 'it crashes', isPromised: true },
  {
    api: ['csv-parse:parse'],
    noun: 'parser',
    when: 'a row is malformed',
    unlessCallback: true,
    unlessFrom: /^csv-parse\/.*\bsync\b/,
  },
  {
    api: ['chokidar:watch'],
    noun: 'watcher',
    when: 'a file is off limits, or too many are watched',
    isFluent: true,
  },
  { api: ['{,@fastify/}busboy:'], noun: 'parser', when: 'an upload is cut short' },
  {
    api: ['multiparty:Form'],
    noun: 'parser',
    when: 'an upload is malformed or cut short',
    failsIn: /^parse$/,
  },
  {
    api: ['unzipper:{Extract,Parse}', 'feedparser:', 'JSONStream:parse', 'sax:createStream'],
    noun: 'parser',
    when: 'the data is malformed',
    failsIn: /^(on|pipe)$/,
  },
  { api: ['tar:{x,extract,Unpack}'], noun: 'stream', when: 'the archive is corrupt', failsIn: /^on$/ },
  { api: ['tar-stream:extract', 'gunzip-maybe:'], noun: 'stream', when: 'the archive is corrupt' },
  { api: ['crypto:createDecipheriv'], noun: 'stream', when: 'the data does not decrypt', failsIn: /^pipe$/ },
  { api: ['sharp:'], noun: 'stream', when: 'the image cannot be read', failsIn: /^pipe$/, isFluent: true },
  {
    api: ['fluent-ffmpeg:'],
    noun: 'command',
    when: 'ffmpeg fails',
    failsIn: /^(run|save(ToFile)?|pipe|stream|writeToStream|(takeS|s)creenshots?|thumbnails?|mergeToFile)$/,
    isFluent: true,
  },
  {
    api: ['http-proxy:create{Proxy,Server,ProxyServer}'],
    noun: 'proxy',
    when: 'its target does not answer',
    failsIn: /^(web|ws|listen)$/,
  },
  { api: ['{mongodb,mongoose}:*.watch'], noun: 'change stream', when: 'it cannot resume', failsIn: /^on$/ },
  { api: ['pg-boss:{,PgBoss}'], noun: 'queue', when: 'the database fails', repeats: true },
  { api: ['irc:Client'], noun: 'client', when: 'the server refuses a command', repeats: true },
];

/** The running program's own binary, and the file that a request has just uploaded. */
export const SURELY_THERE = /^(process\.execPath|req(uest)?\.file\.path)$/;

/** It gives the path of a command, or throws. */
export const FINDS_COMMAND = 'which.sync';

/** How `spawn` is asked for the system's shell or for Node itself, and the options with which that can still fail. */
export const SHELL = {
  command: /^((\/bin\/)?sh|node)$/,
  option: /^shell:\s*true$/,
  otherRisks: /^(\.\.\.|(cwd|signal|uid|gid)\b)/,
};

/** These take a pool or a client, and leave its errors to whoever made it. */
export const NEVER_LISTEN: ApiPattern[] = [
  'drizzle-orm:drizzle',
  'kysely:PostgresDialect',
  'connect-redis:{,RedisStore}',
];

/** These take a stream, and emit its errors again as their own. */
export const RELAY_ERRORS: ApiPattern[] = ['readline:createInterface'];

/** The methods of WebSocket servers and proxies that take an upgraded socket over, and listen to it from then on. */
export const TAKES_SOCKET_OVER = /^(handleUpgrade|ws|upgrade)$/;

/** An emitter that a call gives to its listener, by default as the first parameter. */
export interface GivenEmitter extends ErrorEmitter {
  event?: string;
  position?: number;
}

export const GIVEN_TO_LISTENER: readonly GivenEmitter[] = [
  // Node takes its own listener off a socket that it hands over.
  ...['upgrade', 'connect'].map((event) => ({
    api: ['{http,https}:{createServer(),Server(),Server}.on', 'express:*.listen().on'],
    event,
    position: 1,
    noun: 'socket',
    when: 'the peer resets the connection',
    failsIn: /^(write|pipe)$/,
  })),
  { api: ['localtunnel:'], position: 1, noun: 'tunnel', when: 'its server refuses a connection' },
  { api: ['amqplib:connect'], position: 1, noun: 'connection', when: 'the broker goes away' },
  { api: ['{net,tls}:createServer'], noun: 'socket', when: 'the peer resets the connection' },
  {
    api: ['net:{createServer(),Server()}.on'],
    event: 'connection',
    noun: 'socket',
    when: 'the peer resets the connection',
  },
  { api: ['express:*.ws'], noun: 'WebSocket', when: 'the peer sends an invalid frame' },
  { api: ['ws:*.on'], event: 'connection', noun: 'WebSocket', when: 'the peer sends an invalid frame' },
];
