import type { Behaviour } from '../model/behaviour';
import type { ApiPattern } from '../model/host';

export const HARMLESS: Behaviour[] = [
  // An extension only asks its own browser here, whatever catches its code has round them.
  {
    api: [
      '{webextension-polyfill:,global:chrome.,global:browser.}{tabs.query,windows.getAll,permissions.contains}',
    ],
    rejects: false,
  },
  // A query's key only chooses among the server's data, and is no part of it.
  { api: ['{@tanstack/*,react-query}:use{,Suspense}{,Infinite}Query', 'swr:{,useSWR}'], gives: 'lost' },
  {
    api: [
      '{zod,valibot}:{,*.}{safeParse,safeParseAsync,spa,is}',
      'yup:*.{isValid,isValidSync}',
      '{joi,@hapi/joi}:*.validate',
      'ajv:*{compile(),.validate,ValidateFunction*}',
      'superstruct:{is,validate}',
      '@sinclair/typebox:*.Check',
      'class-validator:{validate,validateSync}',
      'express-validator:validationResult',
    ],
    validates: 'result',
    rejects: false,
  },
  {
    api: [
      'timers/promises:*',
      'timers:promises.*',
      'readline/promises:*.question',
      '{delay,sleep-promise}:',
      '{vue,nuxt}:{nextTick,*.$nextTick}',
      'svelte:tick',
      '{react,preact,preact/*,unistore,zustand}:*.{setState,forceUpdate}',
      // The debounced function is an entry point of its own.
      '{lodash*,es-toolkit,underscore,throttle-debounce}:*{debounce,throttle}()',
      '{debounce,debounce-fn,just-debounce-it,perfect-debounce,use-debounce}:*()',
      'async-mutex:*.{acquire,waitForUnlock}',
      'worker_threads:*.terminate',
      'chokidar:*.close',
      '@lumino/dragdrop:*.start',
      'electron:*.{whenReady,showMessageBox,showOpenDialog,showSaveDialog,openPath}',
      'vscode:*.show{InformationMessage,WarningMessage,ErrorMessage,QuickPick,InputBox}',
      'global:*.{skipWaiting,claim,requestPermission,whenDefined}',
      'global:{*.subtle,SubtleCrypto}.digest',
      '@sentry/*:{flush,close}',
      '{@tanstack/*,react-query,@trpc/*}:*{refetch,invalidate,invalidateQueries,refetchQueries,resetQueries,prefetchQuery,cancelQueries,fetchNextPage}',
      'swr:*{mutate,setSize}',
      'better-auth:*.refetch',
      // These fail only when a handler does, and the handler gets the finding.
      '{commander,yargs}:{,*.}{parse,parseAsync}',
      'node-cron:*',
      // It only forgets the user on this device.
      '{firebase,@firebase/*}:{,*.}signOut',
      'socket.io:*.{join,leave}',
      'fastify:*.{send,code,status,header,headers,type,redirect,register,after}',
    ],
    rejects: false,
  },
  {
    api: ['{react-router,react-router-dom,vue-router,next,@tanstack/react-router,@angular/router,i18next}:*'],
    droppable: true,
  },
  // The everyday calls of hosts and loggers. Without this row each would count as unknown.
  {
    api: [
      '{react,react-dom,preact,vue,express,fastify,koa,hono,ws,socket.io,socket.io-client,rxjs,jquery}:*',
      '{commander,yargs,chokidar,zod,valibot,ajv,yup,joi,lodash*,uuid,nanoid,classnames,clsx}:*',
      '{debug,pino,winston,bunyan,loglevel,chalk,picocolors,ansis,kleur,@sentry/*}:*',
    ],
  },
];

/**
 * Methods of the standard types. On a value of unknown type they are taken to be just that,
 * unless the project defines a method of the same name.
 */
export const EVERYDAY_METHODS: ReadonlySet<string> = new Set(
  [Object, Array, String, Number, RegExp, Map, Set, Date]
    .flatMap((type) => Object.getOwnPropertyNames(type.prototype))
    .concat('preventDefault', 'stopPropagation', 'log', 'warn', 'error', 'info', 'debug', 'trace')
    .concat('on', 'once', 'off', 'emit', 'addListener', 'removeListener', 'removeAllListeners')
    .concat('addEventListener', 'removeEventListener'),
);

/** Those of them that neither fail, nor run a callback, nor give a promise, in any common library. */
export const INERT_METHODS =
  /^(preventDefault|stopPropagation|(i|lastI)ndexOf|includes|(starts|ends)With|substr(ing)?|split|trim(Start|End)?|to(Lower|Upper)Case|char(Code)?At|hasOwnProperty|splice|unshift|toFixed|getTime)$/;

export const LIST_METHODS = /^(forEach|map|filter|some|every|sort|slice|concat|shift|pop|push|toString)$/;

/** Methods that give no promise in any common library, so that a call of them drops none. */
export const PROMISELESS_METHODS =
  /^(on|off|(add|remove)(Event)?Listener|forEach|(append|remove)Child|(set|remove)Attribute|log|warn|error|info|debug|trace)$/;

/** These never call a callback that they are given by mistake. */
export const TAKES_NO_CALLBACK: string[] = [
  '{fs,dns}:promises.*',
  '{fs,dns}/promises:*',
  'child_process:{fork,spawn}',
  '{fs,graceful-fs,fs-extra,child_process,zlib,crypto}:*Sync',
];

/** These work in memory and take any data, so they give their callback an error only for wrong options. */
export const ONLY_COMPUTES: ApiPattern[] = [
  'jsonwebtoken:sign',
  '{bcrypt,bcryptjs,bcrypt-nodejs}:genSalt',
  'crypto:{randomBytes,randomFill,randomInt,generateKey,generateKeyPair,pbkdf2,scrypt,hkdf}',
  'zlib:{gzip,deflate,deflateRaw,brotliCompress}',
];
