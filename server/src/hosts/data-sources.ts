import type { ApiPattern, Guarantee } from './model/host';

/** A call whose result is outside data. */
export interface DataSource {
  api: ApiPattern[];
  /** As a message names it. */
  noun: string;
  holds: Guarantee;
  /** The data is this member of the result. */
  member?: string;
  /** Who chose it. Without this, whoever chose the text that the call is given. */
  party?: 'stranger' | 'service' | 'local';
  /** The call throws or rejects on bad input, so its callers already face a failure. */
  canFail?: boolean;
}

export const DATA_SOURCES: readonly DataSource[] = [
  { api: ['global:JSON.parse', 'json5:parse'], noun: 'parsed JSON', holds: 'anything', canFail: true },
  {
    api: ['js-yaml:{load,safeLoad}', '{yaml,toml,smol-toml,@iarna/toml}:parse', '@msgpack/msgpack:decode'],
    noun: 'parsed data',
    holds: 'anything',
    canFail: true,
  },
  {
    api: ['fs-extra:{readJson,readJSON,readJsonSync,readJSONSync}'],
    noun: 'data from a file',
    holds: 'anything',
    party: 'local',
    canFail: true,
  },
  {
    api: ['{global,undici,node-fetch,got,ky}:*.json', '?:.json'],
    noun: 'fetched JSON',
    holds: 'anything',
    party: 'service',
    canFail: true,
  },
  {
    api: ['axios:{,*.}{get,post,put,patch,delete,request}'],
    noun: 'fetched data',
    holds: 'anything',
    member: 'data',
    party: 'service',
    canFail: true,
  },
  {
    api: ['global:{localStorage,sessionStorage,Storage}.getItem'],
    noun: 'a stored value',
    holds: 'optional-text',
    party: 'local',
  },
  {
    api: ['{global,url}:{URLSearchParams,URLSearchParams(),*.searchParams}.get'],
    noun: 'a query parameter',
    holds: 'optional-text',
    party: 'stranger',
  },
];

/** The sockets that a program opens itself. */
export const OPENED_SOCKETS: ApiPattern[] = ['{ws:,ws:WebSocket,global:WebSocket}()'];

/** Each source is called by one of these; a file with none of them need not be searched. */
export const DATA_SOURCE_HINT =
  /JSON5?\.parse|\.json\(|getItem|earchParams|readJ[sS]|axios|yaml|toml|msgpack|process\.(env|argv)/;
