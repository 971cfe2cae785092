import type { Origin } from '../model/behaviour';
import type { ApiPattern } from '../model/host';

export type Kind = 'string' | 'number' | 'boolean' | 'array' | 'object' | 'function';

/** What the standard functions give, by the way that their call is spelt. */
export const RESULT_KINDS: readonly [RegExp, Kind][] = [
  [
    /^(String|encodeURI(Component)?|JSON\.stringify)$|\.(toString|trim(Start|End)?|to(Lower|Upper)Case|toFixed|toISOString)$/,
    'string',
  ],
  [/^(Number|(Number\.)?parse(Int|Float)|Math\.\w+|Date\.now|Buffer\.byteLength)$|\.getTime$/, 'number'],
  [/^Boolean$/, 'boolean'],
  [/^(Array\.(from|of)|Object\.(keys|values|entries))$|\.split$/, 'array'],
];

/** What bundlers and deployments set in the build that users run. */
export const PRODUCTION_BUILD: ReadonlyMap<string, string | boolean> = new Map<string, string | boolean>([
  ['process.env.NODE_ENV', 'production'],
  ['import.meta.env.MODE', 'production'],
  ['import.meta.env.PROD', true],
  ['import.meta.env.DEV', false],
  ['import.meta.dev', false],
  ['__DEV__', false],
]);

/** The settings of a process are its operator's, who is no other party. */
export const GLOBAL_ORIGINS: ReadonlyMap<string, Origin> = new Map<string, Origin>([
  ...['process.argv', 'process.stdin', 'cookie', 'navigator.language'].map((name): [string, Origin] => [
    name,
    'input',
  ]),
  ...['hash', 'search', 'pathname', 'href'].map((part): [string, Origin] => [`location.${part}`, 'input']),
  ...[
    'process.env',
    'process.execPath',
    '__dirname',
    '__filename',
    'import.meta',
    'import.meta.url',
    'import.meta.dirname',
  ].map((name): [string, Origin] => [name, 'own']),
]);

/** The fields in which requests and messages carry their text, to the program as well as from it. */
export const ENVELOPE_FIELDS: ReadonlySet<string> = new Set([
  'body',
  'data',
  'message',
  'payload',
  'text',
  'value',
]);

/** The methods by which a `Map`, or a store that is made like one, gives its records. */
export const TABLE_READS = /^(get|values|entries)$/;

/** How a page reads the `data` attributes in which it keeps its own values. */
export const PAGE_DATA = { holder: 'dataset', readers: /^(getAttribute|attr)$/, names: /^data(-|$)/ };

/** Addresses that the host has parsed already: the code's own, the page's, and that of a fetch `Request`. */
export const PARSED_URL =
  /^(import\.meta\.url|((window|self|document|globalThis)\.)?(location(\.href|\.origin)?|baseURI|URL)|(\w+\.)?req(uest)?\.url)$/;

export const OWN_HOST = /^((window|self|document|globalThis)\.)?location\.(origin|host|href)$/;

/** The events and methods by which a browser or Electron reports a navigation, whose address it has parsed. */
export const NAVIGATION =
  /^(will|did)-.*(navigat|redirect)|^(new-window|setWindowOpenHandler|onBefore\w+|onHeadersReceived)$/;

/** What a user has typed in or chosen. */
export const USER_INPUT: ApiPattern[] = ['global:*.{value,files}'];

/** The one name for an error that listeners also give to their event. */
export const SHORT_EVENT = {
  name: 'e',
  takers: /^(on|once|add(Event)?Listener|handle(Once)?)$/,
  failures: /error|fail|exception|rejection/i,
};

/** The member that holds what a user has typed or chosen. */
export const CONTROL_VALUE = 'value';

/** The props by which a dialog says that it is gone. */
export const CLOSES_DIALOG = /^on(Closed?|Hide|Dismiss|Cancel)$/;

/** The functions whose callback runs as a component appears, and those that stand for Svelte's `{#await}`. */
export const OPENS_COMPONENT = /^(useEffect|onMount(ed)?|await(OrCatch)?)$/;

/** The members that hold a whole file, answer or document. */
export const LONG_FIELDS = /^(result|data|body|content|responseText|(inner|outer)HTML|textContent)$/;

/** The elements and components that offer a choice, and take no text. */
export const OFFERS_CHOICES =
  /^select$|(Tabs?|Select|Radio|RadioGroup|ToggleGroup|Dropdown|Segmented\w*)(\.Root)?$/;

/** What a socket knows of its peer, and forgets once the peer has gone. */
export const PEER_STATE: ReadonlySet<string> = new Set(['remoteAddress', 'remotePort', 'remoteFamily']);

/** The members of a page's event that hold what a user or another page has given. */
export const EVENT_INPUT = /^(value|files|data|detail|clipboardData|dataTransfer|newValue|newURL)$/;

/** The members of a request that its sender chooses, besides those that a host's record lists. */
export const REQUEST_INPUT =
  /^(url|originalUrl|path|method|host(name)?|files?|req(uest)?|nextUrl|json|text|formData|rawBody)$/;

/** Libraries' functions that make text safe inside a regular expression. */
export const ESCAPERS = /escape|quote/i;

/** The method that shows how a promise comes out: on a toast, or on anything that is given words for a failure. */
export const FOLLOWS_PROMISE = { method: 'promise', owner: /^toast/, wordsKey: 'error' };
/** The calls by which a page gives its user a message. */
export const SHOWS_MESSAGE =
  /^((window\.)?alert|toast(r|\.\w+)?|(message|notifications?)\.(success|error|show)|enqueueSnackbar|Swal\.fire)$/;

/** The functions by which a data hook starts a request, and the members in which it keeps that request's failure. */
export const HOOK_ACTION = /^(mutateAsync|trigger|execute(Async)?)$/;
export const ERROR_STATE = /^(error|isError)$/;

/** The hook whose state React draws. Preact passes over a child that is an object, where React throws. */
export const STATE_HOOK: ApiPattern[] = ['react:useState'];

/** What a callback calls the error that it is given first. */
export const ERROR_NAME = /^_?(e|(er|err|error)\d?|[a-z]+Err)$/;

/** Those of the names that cannot stand for anything else, and so mark a callback. */
export const ERROR_FIRST: string[] = ['{er,err,error}{,1,2,3,4}', '*Err'];

export const SETS_TIMER = /^set(Interval|Timeout)$/;

/** These events tell how something has ended, and carry no data that another party chose. */
export const ENDING_EVENT = /^(error|close|exit)$/;
