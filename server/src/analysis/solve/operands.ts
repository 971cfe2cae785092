import { LONG_FIELDS, GLOBAL_ORIGINS, NAVIGATION, OWN_HOST, PARSED_URL } from '../../hosts/apis/language';
import { CONVERSIONS } from '../../hosts/apis/protocols';
import type { SafeArguments } from '../../hosts/model/behaviour';
import type { Trait } from '../resolve/type-facts';
import type { Callee } from '../summarise/links';
import type { Event } from '../summarise/summary';
import { possibleEventsBefore, testsBefore } from './history';
import { stateBehind } from './page-input';
import { pathOf } from './paths';
import { isEscaped, piecesOf, textOf } from './texts';
import { constantOf, kindOf, truthOf } from './truth';
import {
  argumentsOf,
  calleesOf,
  calleeSpelling,
  choicesOf,
  fieldOf,
  homeOf,
  isCall,
  isOperator,
  mentions,
  partOf,
  partsOf,
  plain,
  receiverOf,
  spellingOf,
  valueOf,
  type Value,
} from './values';

const MAX_DEPTH = 4;

/** The operands that can make a call fail. With none, it cannot. */
type Risks = (first: Value, call: Value) => Value[];

function has(value: Value, trait: Trait): boolean {
  const { term, scope } = plain(value);
  return scope.links.hasTrait(scope, term.site, trait);
}

function accepts(action: () => unknown): boolean {
  try {
    action();
    return true;
  } catch {
    // Refusal is the answer that was asked for.
    return false;
  }
}

const unless = (isSafe: boolean, value: Value): Value[] => (isSafe ? [] : [value]);
const isCallTo = (value: Value, names: RegExp): boolean =>
  isCall(plain(value)) && names.test(calleeSpelling(plain(value)));
const isNumber = (value: Value): boolean =>
  kindOf(value) === 'number' || value.term.text === 'length' || has(value, 'number');
const isText = (value: Value): boolean => kindOf(value) === 'string' || has(value, 'string');
const isFixed = (value: Value): boolean =>
  value.term.kind === 'constant' || constantOf(value) !== undefined || has(value, 'literal');

/** A piece of a text that is neither fixed nor made harmless. */
const isRaw = (piece: Value): boolean =>
  !(isFixed(piece) || isEscaped(piece) || isCallTo(piece, /encode/i) || isNumber(piece));

/** One field of a record, an address or a form, unless it is known to take a long text. */
function isOneLine(start: Value): boolean {
  const value = plain(start);
  const text = isCall(value) && CONVERSIONS.textMethods.test(value.term.text) && receiverOf(value);
  if (text) return isOneLine(text);
  if (isCall(value)) return value.term.text === 'get';
  return (
    value.term.kind === 'member' && !LONG_FIELDS.test(value.term.text) && !has(partOf(value, 0), 'text-area')
  );
}

const rawPieces: Risks = (first) => piecesOf(first).filter(isRaw);

/** In `[data-id="${id}"]` any ordinary text will do. */
const unquotedPieces: Risks = (first) => {
  const pieces = piecesOf(first);
  const isQuoted = ({ term }: Value): boolean => {
    const before = pieces.slice(
      0,
      pieces.findIndex((each) => each.term === term),
    );
    return /=\s*["'][^"']*$/.test(
      before
        .map((each) => textOf(each) ?? '')
        .join('')
        .replace(/(["']).*?\1/g, ''),
    );
  };
  return pieces.filter((piece) => isRaw(piece) && !isQuoted(piece));
};

/** Whatever follows the host at which the page was loaded, the address is valid. */
const foreignPieces: Risks = (address) => {
  const pieces = piecesOf(address);
  const first = pieces.find((piece) => !isFixed(piece));
  return first && OWN_HOST.test(spellingOf(first)) ? [] : pieces.filter(isRaw);
};

/** What a package makes of a text is not that text, and is mostly made fit for its use. */
function isMadeByPackage(value: Value): boolean {
  const isPackage = (callee: Callee): boolean =>
    callee.kind === 'library' && !callee.isPlatform && callee.names.some((name) => !name.startsWith('?'));
  return value.term.kind === 'call' && !receiverOf(value) && calleesOf(value).some(isPackage);
}

/** A locale is mostly the program's own choice. A request's `Accept-Language` is a list, and no valid one. */
function isPartOfRequest(value: Value): boolean {
  return /^(headers|query|body)$/.test(pathOf(value).steps[0] ?? '');
}

const isHeaders = ({ term }: Value): boolean => term.kind === 'member' && term.text === 'headers';

/** `page.url()` of a browser that the program drives. */
function isAddressOfPage(start: Value): boolean {
  const value = plain(start);
  return isCall(value) && value.term.text === 'url' && argumentsOf(value).length === 0;
}

function isAbsoluteUrl(value: Value): boolean {
  const choices = choicesOf(plain(value));
  if (choices) return choices.every((choice) => plain(choice).term.kind !== 'name' && isAbsoluteUrl(choice));
  const [first, second] = piecesOf(value);
  const text = first && textOf(first);
  if (text !== undefined)
    return (
      URL.canParse(textOf(value) ?? text) &&
      (!second || textOf(value) !== undefined || /\/\/[^/]+[/?#]/.test(text))
    );
  if (!first) return false;
  const owner =
    first.term.kind === 'member' && /^(href|origin|url)$/.test(first.term.text) ? partOf(first, 0) : first;
  return (
    PARSED_URL.test(spellingOf(first)) ||
    isGivenByNavigation(owner) ||
    isAddressOfPage(first) ||
    isCallTo(owner, /(^|\.)(URL|pathToFileURL)$/) ||
    has(owner, 'url')
  );
}

function isGivenByNavigation(value: Value): boolean {
  const taker = plain(value).term.kind === 'parameter' && homeOf(plain(value).scope)?.taker;
  return !!taker && NAVIGATION.test(textOf(partOf(taker, 1)) ?? taker.term.text);
}

/** A fixed path that starts beside the code. */
function shipsWithCode(path: Value): boolean {
  const value = plain(path);
  const choices = choicesOf(value);
  if (choices) return choices.every((choice) => plain(choice).term.kind !== 'name' && shipsWithCode(choice));
  const parts = (each: Value, depth: number): Value[] =>
    piecesOf(each).flatMap((piece) =>
      isCall(piece) && depth < MAX_DEPTH
        ? argumentsOf(piece).flatMap((part) => parts(part, depth + 1))
        : [piece],
    );
  // The `join` of Node's module is spelt as that of a list.
  const isModule = ({ term, scope }: Value): boolean =>
    term.site >= 0 &&
    scope.links.namesAt(scope, term.site).some((name) => /^path(\/posix)?:(posix)?$/.test(name));
  const names = parts(value, 0).filter((part) => part.term.kind !== 'constant' && !isModule(part));
  return names.length > 0 && names.every((name) => GLOBAL_ORIGINS.get(spellingOf(name)) === 'own');
}

/** The text that a date was made of. One made of numbers or the clock is valid. */
function dateText(value: Value | undefined): Value[] {
  const date = value && plain(value);
  const [source, more] =
    date && (date.term.kind === 'new' || isCallTo(date, /\bparseISO$/)) ? argumentsOf(date) : [];
  return source && !more
    ? unless(
        isFixed(source) || isNumber(source) || has(source, 'date') || isOperator(plain(source), '-', '*'),
        source,
      )
    : [];
}

const pattern: Risks = (first, call) => {
  const text = textOf(first);
  if (text !== undefined)
    return unless(
      accepts(() => new RegExp(text)),
      first,
    );
  const isPattern = (piece: Value): boolean =>
    piece.term.kind === 'pattern' || piece.term.text === 'source' || has(piece, 'pattern');
  // A backslash just before a value shows that it is one sign, such as a separator.
  const isOneSign = ({ term }: Value): boolean => {
    const parts = partsOf(plain(first));
    const before = parts[parts.findIndex((part) => piecesOf(part).some((each) => each.term === term)) - 1];
    return before !== undefined && /(^|[^\\])\\$/.test(textOf(before) ?? '');
  };
  return rawPieces(first, call).filter((piece) => !isPattern(piece) && !isOneSign(piece));
};

const option = (call: Value, position: number, name: string): Value[] => {
  const field = fieldOf(partOf(call, position + 1), name);
  return field && constantOf(field)?.value !== undefined
    ? []
    : field && plain(field).term.kind !== 'constant'
      ? [field]
      : [];
};

/** A number, a boolean or a few single fields, which cannot fill a page's storage. */
function isSetting(stored: Value): boolean {
  const text = plain(stored);
  if (isOperator(text, '?:')) return partsOf(text).slice(1).every(isSetting);
  const written = isCallTo(text, /^(String|JSON\.stringify)$/)
    ? partOf(text, 1)
    : (text.term.text === 'toString' && receiverOf(text)) || text;
  if (
    isNumber(written) ||
    isNumber(plain(written)) ||
    isCallTo(written, /^(Number|Boolean|parse(Int|Float))$/)
  )
    return true;
  return (
    !isCallTo(text, /^JSON\.stringify$/) &&
    (isOneLine(written) || piecesOf(written).every((piece) => isFixed(piece) || isOneLine(piece)))
  );
}

/** For the calls whose risk lies in their receiver or their place, and which may take no argument. */
const RISKS_OF_SETTING = {
  clock: (call: Value): Value[] => dateText(receiverOf(call)),
  fed: ({ scope }: Value): Value[] =>
    scope.summary.terms.flatMap(({ kind, text, of }) =>
      kind === 'call' && text === 'update' ? [valueOf(scope, of[1])] : [],
    ),
  'short-lived': (call: Value): Value[] => {
    const { scope, taker } = homeOf(call.scope) ?? {};
    const isEndless =
      taker?.term.text === 'setInterval' &&
      scope?.summary.drops.some(
        ({ kind, term }) => kind === 'statement' && scope.summary.terms[term] === taker.term,
      );
    return unless(!isEndless || testsBefore({ scope: call.scope, at: call.term.at ?? -1 }).length > 0, call);
  },
};

type OfSetting = keyof typeof RISKS_OF_SETTING;

const isOfSetting = (kind: SafeArguments): kind is OfSetting => kind in RISKS_OF_SETTING;

const RISKS: Record<Exclude<SafeArguments, OfSetting>, Risks> = {
  constant: (first) => unless(isFixed(plain(first)), first),
  address: foreignPieces,
  selector: unquotedPieces,
  pattern,
  search: (first, call) => {
    const isOfText =
      calleesOf(call).some((each) => each.kind === 'library' && each.isTyped) ||
      isText(receiverOf(call) ?? call);
    const isGivenText = plain(first).term.kind !== 'pattern' && (isText(first) || stateBehind(plain(first)));
    return isOfText && isGivenText ? pattern(first, call) : [];
  },
  // What Node's parser has let through as a header is fit to be one.
  'header-text': (first, call) =>
    RISKS.header(first, call).filter((piece) => !mentions(piece, isHeaders, MAX_DEPTH * 2)),
  header: (first, call) => [
    ...unless(call.term.text !== 'writeHead' || !isCallTo(first, /^(Number|(Number\.)?parseInt)$/), first),
    ...argumentsOf(call)
      .map(plain)
      .flatMap((each) => (each.term.kind === 'object' ? partsOf(each) : each))
      .flatMap((each) => rawPieces(each, call))
      .filter((piece) => !isMadeByPackage(piece)),
  ],
  target: (first, call) => (kindOf(first) === 'object' || isAbsoluteUrl(first) ? [] : rawPieces(first, call)),
  url: (first, call) => {
    const base = argumentsOf(call)[1];
    if (!base) return unless(isAbsoluteUrl(first), first);
    const [start] = piecesOf(first);
    return [
      ...unless(
        !start || textOf(start) !== undefined || isCallTo(start, /encode/i) || isAbsoluteUrl(first),
        // With a base, only the start can make an address invalid.
        start ?? first,
      ),
      ...unless(isAbsoluteUrl(base), base),
    ];
  },
  json: (first) =>
    (choicesOf(plain(first)) ?? [first]).map(plain).filter((each) => {
      const text = textOf(each);
      if (text !== undefined) return !accepts(() => JSON.parse(text));
      const read = each.term.text === 'toString' ? plain(receiverOf(each) ?? each) : each;
      return (
        !isCallTo(each, /^JSON\.stringify$/) &&
        !(isCallTo(read, /readFile(Sync)?$/) && shipsWithCode(partOf(read, 1)))
      );
    }),
  encoded: (first) =>
    unless(
      isFixed(plain(first)) ||
        isCallTo(first, /^(encodeURI|btoa|unescape|String\.fromCharCode)/) ||
        (isCallTo(first, /^String$/) && isNumber(partOf(plain(first), 1))),
      first,
    ),
  digests: (_first, call) => {
    const isDigest = (value: Value): boolean =>
      piecesOf(value).every((piece) => piece.term.text === 'digest');
    return argumentsOf(call).every(isDigest) ? [] : argumentsOf(call);
  },
  range: (_first, call) =>
    [...option(call, 1, 'start'), ...option(call, 1, 'end')].filter((each) =>
      mentions(each, (part) => isCallTo(part, /^(Number|(Number\.)?parseInt)$/), MAX_DEPTH * 2),
    ),
  integer: (first) =>
    unless(
      /^(-?\d+|0x[\da-f]+)$/i.test(textOf(first) ?? '') ||
        plain(first).term.text === 'length' ||
        isCallTo(first, /^(Date\.now|Math\.(floor|ceil|round|trunc))$/),
      first,
    ),
  count: (first) =>
    unless(
      (!isOperator(plain(first), '-') &&
        !isCallTo(first, /^(Number|(Number\.)?parseInt)$|\.read(Big)?Int\w+$/)) ||
        mentions(first, (part) => isCallTo(part, /^Math\.(min|max)$/), MAX_DEPTH * 2),
      first,
    ),
  options: (first, call) => [
    ...unless(!isPartOfRequest(first), first),
    ...option(call, 1, 'timeZone'),
    ...option(call, 1, 'currency'),
  ],
  date: (first) => dateText(first),
  lenient: (first, call) => {
    const fatal = fieldOf(partOf(plain(receiverOf(call) ?? first), 2), 'fatal');
    return unless(!fatal || constantOf(fatal)?.value !== true, first);
  },
  filled: (_first, call) => {
    const list = receiverOf(call);
    return list && argumentsOf(call).length < 2 && plain(list).term.text === 'filter' ? [list] : [];
  },
  small: (first, call) => (isSetting(partOf(call, 2)) ? [first] : argumentsOf(call)),
  'no-signal': (_first, call) =>
    argumentsOf(call).filter((each) => plain(each).term.keys?.includes('signal')),
  'at-once': (first, { scope, term }) => {
    const events = [...possibleEventsBefore({ scope, at: term.at ?? -1 })];
    const mayHaveWaited = ({ kind }: Event): boolean =>
      kind === 'waited' || (kind === 'caught' && scope.summary.form === 'async');
    return unless(!events.some(mayHaveWaited), first);
  },
  'no-bigint': (first, call) =>
    unless(
      !has(first, 'holds-bigint') ||
        argumentsOf(call)[1]?.term.kind === 'function' ||
        call.scope.links.hasMember('assignments', 'toJSON'),
      first,
    ),
  'plain-data': (first) => unless(!has(first, 'holds-function'), first),
  status: (first) =>
    unless(
      !mentions(
        first,
        (part) => /^(code|errno)$/.test(part.term.text) && plain(partOf(part, 0)).term.kind === 'caught',
        3,
      ),
      first,
    ),
  'own-process': (first) => unless(spellingOf(plain(first)) === 'process.pid', first),
  'own-file': (first, call) => {
    const throws = fieldOf(partOf(call, 2), 'throwIfNoEntry');
    return unless((throws && constantOf(throws)?.value === false) || shipsWithCode(first), first);
  },
};

/** The side of a choice that is taken, where the arguments so far decide that. */
function chosen(value: Value): Value {
  const choice = plain(value);
  const holds = isOperator(choice, '?:') ? truthOf(partOf(choice, 0)) : undefined;
  return holds === undefined ? value : partOf(choice, holds ? 1 : 2);
}

/** The operands with which a listed API can fail. Undefined where it has none to go by. */
export function riskyOperandsOf(call: Value, kind: SafeArguments | undefined): Value[] | undefined {
  const [first] = argumentsOf(call);
  if (!kind) return undefined;
  if (isOfSetting(kind)) return RISKS_OF_SETTING[kind](call);
  return first ? RISKS[kind](chosen(first), call) : [];
}
