import type { GuardIdiom, Host } from '../host';

export const LISTEN = '{on,once,addListener,prependListener,prependOnceListener}';
export const ROUTE = '{get,post,put,patch,delete,del,head,options,all}';

export const NOTHING_CAUGHT = { onThrow: 'uncaught', onRejection: 'uncaught' } satisfies Partial<Host>;
export const ALL_CAUGHT = { onThrow: 'caught', onRejection: 'caught' } satisfies Partial<Host>;

export const FAILING_EXIT_CODE: GuardIdiom = { statements: ['process.exitCode = 1;'], nested: false };
