import type { ApiPattern } from '../model/host';
import { finalNamesOf } from '../model/patterns';

/** A member, or the result of a call, that a library leaves empty in ordinary use. */
export interface LeftOut {
  /** That of a result ends in `()`. */
  api: ApiPattern[];
  /** Worded to follow "is missing". */
  when: string;
  /** With `key`, its first argument decides, and counts only where another party chose it. */
  trigger: 'input' | 'environment' | 'key';
  /** It reads a table, so that nothing there means "not found". */
  isLookUp?: boolean;
  /** It holds only in a project that uses one of these names. */
  onlyWith?: string[];
}

export const LEFT_OUT: readonly LeftOut[] = [
  {
    api: ['net:{createServer(=>),*.on(=>),Socket}.remoteAddress', 'http:*.{socket,connection}.remoteAddress'],
    when: 'once the peer has gone',
    trigger: 'environment',
  },
  {
    api: ['{http,https}:{get,request}(=>).headers.{content-type,content-disposition,set-cookie}'],
    when: 'in a reply that leaves it out, as that of an error may',
    trigger: 'environment',
  },
  {
    api: ['socket.io:*.{sockets,rooms}.get()'],
    when: 'for a peer or a room that has gone',
    trigger: 'key',
    isLookUp: true,
  },
  {
    api: ['global:{document,Document}.getElementById()'],
    when: 'for an id that the page does not hold',
    trigger: 'key',
    isLookUp: true,
  },
  {
    api: ['react-router{,-dom}:{useLocation(),Location}.state'],
    when: 'in a page that is opened by its address',
    // Other routers mostly serve a window with no address bar.
    onlyWith: ['BrowserRouter', 'createBrowserRouter'],
    trigger: 'input',
  },
  { api: ['cheerio:*.attr()'], when: 'in a page that lacks the element', trigger: 'environment' },
  { api: ['jsonwebtoken:decode()'], when: 'for text that is no token', trigger: 'key' },
  {
    api: ['geoip-{lite,country}:lookup()'],
    when: 'for an address that is private or unknown',
    trigger: 'environment',
  },
  {
    api: ['discord.js:*.mentions.{users,members,channels,roles}.first()'],
    when: 'for a message that mentions none',
    trigger: 'input',
  },
  {
    api: ['discord.js:*.member.voice.channel'],
    when: 'for a member who is in no voice channel',
    trigger: 'input',
  },
  {
    api: ['discord.js:*.cache.get()'],
    when: 'for an id that the cache does not hold',
    trigger: 'key',
    isLookUp: true,
  },
  {
    api: ['discord.js:*.attachments.first()'],
    when: 'for a message with no file',
    trigger: 'input',
  },
  {
    api: ['discord.js:*.systemChannel'],
    when: 'in a server that has switched it off',
    trigger: 'environment',
  },
  {
    api: ['{node-telegram-bot-api,telegraf,grammy}:*.reply_to_message'],
    when: 'for a message that is no reply',
    trigger: 'input',
  },
  {
    api: ['{node-telegram-bot-api,telegraf,grammy}:*.from.username'],
    when: 'for a user who has chosen none',
    trigger: 'input',
  },
  {
    api: ['node-telegram-bot-api:*.on(=>).text'],
    when: 'for a photo, a sticker or a file',
    trigger: 'input',
  },
];

const NAMES: ReadonlySet<string> = new Set(finalNamesOf(LEFT_OUT.flatMap(({ api }) => api)));

/** Rules most values out by their spelling. */
export function mayBeLeftOut(name: string, isCall: boolean): boolean {
  return NAMES.has(isCall ? `${name}()` : name);
}
