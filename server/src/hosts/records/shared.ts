import type { Host, OutsideData } from '../model/host';

export const LISTEN = '{on,once,addListener,prependListener,prependOnceListener}';
export const ROUTE = '{get,post,put,patch,delete,del,head,options,all,[]}';

export const NOTHING_CAUGHT = { onThrow: 'uncaught', onRejection: 'uncaught' } satisfies Partial<Host>;
export const ALL_CAUGHT = { onThrow: 'caught', onRejection: 'caught' } satisfies Partial<Host>;

export const REQUEST_DATA: OutsideData[] = [
  { at: '$0.body' },
  { at: '$0.query', holds: 'query' },
  { at: '$0.params', holds: 'texts' },
  { at: '$0.headers', holds: 'optional-texts' },
  { at: '$0.cookies', holds: 'optional-texts' },
];

export const MESSAGE_PAYLOAD: OutsideData[] = [{ at: '$0', events: ['message'], isOwn: true }];

export const MESSAGE_EVENT: OutsideData[] = [
  { at: '$0.data', events: ['message'], holds: 'text', on: ['*:*{WebSocket,EventSource}*', 'ws:*'] },
  {
    at: '$0.data',
    events: ['message'],
    isOwn: true,
    on: ['*:*{Worker,MessagePort,BroadcastChannel,serviceWorker}*'],
  },
  { at: '$0.data', events: ['message'] },
];

export const THROW_TO_HOST: string[] = ['throw new TypeError($message);'];
