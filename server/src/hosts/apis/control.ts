import type { Behaviour } from '../model/behaviour';
import type { ApiPattern } from '../model/host';

/** These hand an async route's rejection to `next`. */
export const ROUTE_WRAPPERS: ApiPattern[] = ['{express-async-handler,express-async-wrap}:'];

/** By package, the functions that run a generator as if it were async. */
export const COROUTINES: Record<string, string[]> = {
  co: ['co', 'wrap'],
  bluebird: ['coroutine'],
  mobx: ['flow'],
};

const ITERATES =
  'forEach,filter,find,findIndex,findLast,findLastIndex,some,every,sort,toSorted,replace,replaceAll';
const LODASH = 'lodash*:{,*.}';

/** Calls that run, wrap or take over the functions and promises that they are given. */
export const CONTROL: Behaviour[] = [
  {
    api: [
      `{global,?}:*.{${ITERATES}}`,
      `${LODASH}{each,forEach,forOwn,filter,find,sortBy,groupBy}`,
      'react:useState',
    ],
    runs: 'dropped',
  },
  {
    api: ['{global,?}:*.{map,flatMap}', 'global:Array.from', `${LODASH}{map,flatMap,mapValues,times}`],
    runs: 'collected',
  },
  {
    api: [
      'global:{Object,Map}.groupBy',
      'async_hooks:*.{run,runInAsyncScope}',
      'react:useMemo',
      'react-dom:flushSync',
      'mobx:{runInAction,transaction}',
    ],
    runs: 'returned',
  },
  {
    api: ['stream/promises:pipeline', 'stream:promises.pipeline'],
    runs: 'awaited',
    rejects: 'rejects when a stream fails',
  },
  {
    api: [
      '{p-retry,p-map,p-filter,p-all,p-each-series,p-wait-for,async-retry}:*',
      'co:',
      'p-limit:()',
      'p-queue:*.add',
      'async-mutex:*.runExclusive',
      'bottleneck:*.schedule',
    ],
    runs: 'awaited',
    rejects: false,
  },
  {
    api: [
      '{react,preact}:{useCallback,useEffectEvent,memo,forwardRef}',
      `${LODASH}{once,memoize,bind,partial,cloneDeep}`,
      'global:Object.{freeze,seal}',
      'mobx:{action,flow}',
      'co:wrap',
      'bluebird:coroutine',
      'vue:{defineComponent,extend}',
      'global:{Vue.extend,defineComponent,defineNuxtComponent}',
    ],
    wraps: 'as-is',
  },
  { api: ['{react,preact}:useContext', 'vue:inject'], opaque: true },
  { api: ['util:inherits'], wraps: 'as-is' },
  { api: ['util:promisify', 'pify:'], wraps: 'promised' },
  {
    api: [
      ...ROUTE_WRAPPERS,
      '@sentry/*:wrapHandler',
      'util:callbackify',
      'next-safe-action:*.{action,stateAction}',
    ],
    wraps: 'guarded',
  },
  {
    api: ['global:*.{waitUntil,respondWith}', 'await-to-js:{,to}', 'rxjs:from', 'react:use'],
    consumes: true,
  },
];
