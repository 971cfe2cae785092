import type { ApiPattern } from './model/host';

/** Something that ends the process when it emits 'error' and nobody listens. */
export interface ErrorEmitter {
  api: ApiPattern[];
  noun: string;
  /** Worded to follow "emits 'error' when". */
  when: string;
  /** It fails as it is made, if at all. */
  failsAtOnce?: boolean;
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
  { api: ['dgram:createSocket'], noun: 'socket', when: 'it cannot bind or send' },
  {
    api: ['{fs,fs-extra,graceful-fs}:{createReadStream,createWriteStream}'],
    noun: 'stream',
    when: 'the file cannot be opened',
    failsAtOnce: true,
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
  },
  { api: ['child_process:fork'], noun: 'child process', when: 'it cannot be started or sent a message' },
  { api: ['worker_threads:Worker'], noun: 'worker', when: 'its code throws' },
];

/** Calls whose listener is given a new socket as its first parameter. */
export const GIVEN_TO_LISTENER: readonly (ErrorEmitter & { event?: string })[] = [
  { api: ['{net,tls}:createServer'], noun: 'socket', when: 'the peer resets the connection' },
  { api: ['ws:*.on'], event: 'connection', noun: 'WebSocket', when: 'the peer sends an invalid frame' },
];
