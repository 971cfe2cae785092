import { mayBeLeftOut } from '../../hosts/apis/left-out';
import { isOfLookUp, lookUpBehind, neededBy } from '../summarise/absences';
import type { Absence, Operation, Point, Ref } from '../summarise/summary';
import type { Evaluator } from './calls';
import type { Place, Step } from './failure';
import { anyOf, failing, gated, NONE, through, type Flow } from './flow';
import { whenLeftOut } from './left-out';
import { afterCatch, afterSwallowedFailure } from './missing-after-catch';
import { afterFailedSearch } from './missing-after-search';
import {
  afterFailedFind,
  afterFailedFinder,
  afterFailedLookup,
  afterShortList,
  mayFindNothing,
} from './missing-entries';
import { inSpiteOfDoubt } from './missing-in-doubt';
import { isTested, type Read } from './missing-reads';
import { afterFailedCallback, isReachedByFailure } from './missing-results';
import { readsKey, selectsRow } from './queries';
import { untestedReadInCallee, type ReadInCallee } from './reads-in-callees';
import { assess } from './triggers';
import {
  calleeSpelling,
  homeOf,
  isCall,
  isOperator,
  isSame,
  mentions,
  ownCalleesOf,
  partOf,
  plain,
  receiverOf,
  scopeOf,
  spellingOf,
  valueOf,
  type Scope,
  type Value,
} from './values';

const READINGS: Record<Absence | 'doubted', (read: Read) => Flow> = {
  'failed-callback': afterFailedCallback,
  'no-match': afterFailedMatch,
  'no-entry': afterFailedLookup,
  'no-row': (read) => afterFailedFind(read, plain(read.value)),
  cancelled: ({ cause }) =>
    failing(cause('$ is undefined when the user cancels'), { trigger: 'environment' }),
  'left-out': whenLeftOut,
  'not-found': afterFailedFinder,
  'short-list': afterShortList,
  doubted: inSpiteOfDoubt,
  'after-catch': afterCatch,
  unassigned: (read) => anyOf([afterCatch(read), afterFailedSearch(read)]),
  swallowed: afterSwallowedFailure,
  // A refused connection has no response.
  'part-of-error': ({ evaluator, position, value, cause }) => {
    const error = plain(partOf(value, 0));
    if (error.term.kind !== 'caught' || isTested(position, error)) return NONE;
    const flow = failing(cause('$ is undefined for some errors', { followsFailure: true }), {
      trigger: 'bug',
    });
    return gated(() => evaluator.failuresCaughtAs(error), flow, true);
  },
};

/** The TypeError of a read from a value that is missing whenever some ordinary failure happens. */
export function flowOfMissingValue(evaluator: Evaluator, scope: Scope, operation: Operation): Flow {
  const { absence, isDoubted, site, at } = operation;
  const position = { scope, at };
  const needed = neededBy(scope.summary, operation);
  const value = unclaimed(
    scope,
    (isOfLookUp(absence) ? lookUpBehind(scope.summary, needed) : undefined) ?? needed,
  );
  const reasons = [
    ...(absence && (absence !== 'not-found' || isFinderCall(value)) ? [absence] : []),
    ...(absence === 'no-entry' && isFinderCall(value) ? ['not-found' as const] : []),
    ...(absence === 'not-found' &&
    value.term.text === 'await' &&
    (selectsRow(plain(value)) || readsKey(plain(value)))
      ? ['no-row' as const]
      : []),
    ...(absence !== 'left-out' && isCall(value) && mayBeLeftOut(value.term.text, true)
      ? ['left-out' as const]
      : []),
    ...(absence === 'not-found' || absence === 'no-row' ? ['swallowed' as const] : []),
    ...(isDoubted ? ['doubted' as const] : []),
  ];
  const read: false | undefined | (Place & { step?: Step }) =
    reasons.length > 0 &&
    (operation.kind === 'pass' ? readInCallee(scope, operation) : { unit: scope.unit, site });
  const isInErrorBranch = (at: Point): boolean =>
    absence === 'failed-callback' && isReachedByFailure({ scope, at }, value);
  const isChecked = (at: Point): boolean =>
    absence !== 'part-of-error' && isTested({ scope, at }, value) && !isInErrorBranch(at);
  if (!read || isChecked(at) || isInLoopOverKeys(valueOf(scope, operation.part), value)) return NONE;
  if (isOfListedKey(value)) return NONE;
  const cause: Read['cause'] = (reason, more) => ({
    unit: read.unit,
    site: read.site,
    reason,
    classes: ['TypeError'],
    isRead: true,
    ...more,
  });
  const flow = reasons
    .map((reason) => READINGS[reason]({ evaluator, position, value, cause }))
    .find((each) => each !== NONE);
  // A later read comes to nothing, since the first has thrown.
  const isEarlier = (each: Operation): boolean =>
    each.kind !== 'pass' &&
    each.site < site &&
    neededBy(scope.summary, each) === needed &&
    !isChecked(each.at) &&
    (!isInErrorBranch(at) || isInErrorBranch(each.at));
  if (!flow || scope.summary.operations.some(isEarlier)) return NONE;
  return read.step ? through(position, flow, read.step) : flow;
}

/** `for (const key in rows) rows[key]` does not run where there are no rows. */
function isInLoopOverKeys(item: Value, owner: Value): boolean {
  const isKeys = (part: Value): boolean => isOperator(part, 'keys') && isSame(partOf(part, 0), owner);
  return item.term.kind === 'item' && mentions(partOf(item, 1), isKeys, 4);
}

/** `table[key]`, in the callback of `Object.keys(table).forEach`. */
function isOfListedKey(entry: Value): boolean {
  const key = entry.term.kind === 'item' ? partOf(entry, 1) : undefined;
  const taker = key?.term.kind === 'parameter' && homeOf(key.scope)?.taker;
  const list = taker && receiverOf(taker);
  return (
    !!list &&
    calleeSpelling(plain(list)) === 'Object.keys' &&
    spellingOf(partOf(plain(list), 1)) === spellingOf(partOf(entry, 0))
  );
}

function isFinderCall(value: Value): boolean {
  let call = value;
  while (call.term.kind === 'claim' || isOperator(call, 'await')) call = partOf(call, 0);
  const [callee] = call.scope.links.hasMember('namedFunctions', call.term.text) ? ownCalleesOf(call) : [];
  // The promise of an async function is there in any case.
  return (
    !!callee &&
    (call !== value || scopeOf(call.scope.links, callee).summary.form === 'plain') &&
    mayFindNothing(call)
  );
}

function readInCallee(scope: Scope, { term, part }: Operation): ReadInCallee | undefined {
  const call = valueOf(scope, part);
  if (!scope.links.hasMember('namedFunctions', call.term.text)) return undefined;
  return untestedReadInCallee(
    call,
    call.term.of.indexOf(term) - 1,
    (each, parameter, inner) =>
      each.kind !== 'pass' && unclaimed(inner, neededBy(inner.summary, each)).term === parameter.term,
  );
}

function unclaimed(scope: Scope, ref: Ref | undefined): Value {
  let value = valueOf(scope, ref);
  while (value.term.kind === 'claim') value = partOf(value, 0);
  return value;
}

function afterFailedMatch({ position, value, cause }: Read): Flow {
  const sides = [receiverOf(value), partOf(value, 1)];
  const [text, literal] = value.term.text === 'match' ? sides : sides.reverse();
  const pattern = literal && plain(literal).term;
  if (!text || pattern?.kind !== 'pattern' || mayMatchAnything(pattern.text) || isTested(position, text))
    return NONE;
  if (plain(text).term.kind === 'constant' || spellingOf(text).startsWith('process.version')) return NONE;
  return failing(
    cause('$ is null for text that does not match'),
    assess({ kind: 'condition', operands: [text], needsPattern: true }, false),
  );
}

/** A pattern that matches the empty text is mostly written to match any. */
function mayMatchAnything(literal: string): boolean {
  try {
    return new RegExp(literal.slice(1, literal.lastIndexOf('/'))).test('');
  } catch {
    // A pattern that needs its flags is taken on trust.
    return true;
  }
}
