import { RESULT_OR_ERROR, ROW_FINDERS, TELLING_CALLS } from '../../hosts/apis/protocols';
import { matchesAny } from '../../hosts/model/patterns';
import { isNothing, neededBy } from '../summarise/absences';
import type { Callee } from '../summarise/links';
import type { Absence, Event, Operation } from '../summarise/summary';
import type { Evaluator } from './calls';
import type { Cause } from './failure';
import { failing, gated, NONE, seen, type Flow } from './flow';
import { eventsBefore, isDeadEnd, possibleEventsBefore, testsBefore } from './history';
import { pathOf } from './paths';
import { assess } from './triggers';
import {
  argumentsOf,
  calleesOf,
  calleeSpelling,
  homeOf,
  isOperator,
  isSame,
  made,
  mentions,
  partOf,
  partsOf,
  plain,
  receiverOf,
  returnsOf,
  scopeOf,
  spellingOf,
  valueOf,
  type Position,
  type Scope,
  type Value,
} from './values';

interface Read {
  evaluator: Evaluator;
  position: Position;
  value: Value;
  cause: (reason: string, more?: Partial<Cause>) => Cause;
}

const READINGS: Record<Absence, (read: Read) => Flow> = {
  'failed-callback': afterFailedCallback,
  'no-match': afterFailedMatch,
  'no-entry': afterFailedLookup,
  'no-row': (read) => afterFailedFind(read, partOf(read.value, 0)),
  cancelled: ({ cause }) =>
    failing(cause('$ is undefined when the user cancels'), { trigger: 'environment' }),
  doubted: inSpiteOfDoubt,
  'after-catch': afterCatch,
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
  const { absence, site, at } = operation;
  const { operations } = scope.summary;
  const needed = neededBy(scope.summary, operation);
  let value = valueOf(scope, needed);
  while (value.term.kind === 'claim') value = partOf(value, 0);
  // A later read comes to nothing, since the first has thrown.
  const isFirst =
    operations.find((each) => each.absence && neededBy(scope.summary, each) === needed) === operation;
  if (!absence || !isFirst || (absence !== 'part-of-error' && isTested({ scope, at }, value))) return NONE;
  const cause: Read['cause'] = (reason, more) => ({
    unit: scope.unit,
    site,
    reason,
    classes: ['TypeError'],
    isRead: true,
    ...more,
  });
  return READINGS[absence]({ evaluator, position: { scope, at }, value, cause });
}

function isTested(position: Position, value: Value): boolean {
  return testsBefore(position).some((test) => mentions(test.value, (part) => isSame(part, value)));
}

/** Whether a call that does more than tell somebody has been given the value. It may have made sure of it. */
function isHandedOver(position: Position, isIt: (value: Value) => boolean, except?: Value): boolean {
  return [...possibleEventsBefore(position)].some((event) => {
    const call = event.kind === 'passed' ? valueOf(position.scope, event.term) : undefined;
    if (
      !call ||
      call.term === except?.term ||
      TELLING_CALLS.test(calleeSpelling(call).replace('?', partOf(call, 0).term.text))
    )
      return false;
    return (
      pathOf(call).root.term === call.term &&
      call.term.text !== 'parse' &&
      argumentsOf(call).some((each) => mentions(each, isIt, 8))
    );
  });
}

/** `data` in `readFile(path, (error, data) => …)`. */
function afterFailedCallback(read: Read): Flow {
  const { position, value, cause } = read;
  const { scope } = position;
  const [error, taker] = [valueOf(scope, scope.summary.parameters[0]), homeOf(scope)?.taker];
  const isListed =
    taker &&
    calleesOf(taker).some((callee) => callee.kind === 'library' && matchesAny(RESULT_OR_ERROR, callee.names));
  if (isListed && isTested(position, error)) return afterFailedFind(read, taker);
  if (!isListed || isHandedOver(position, ({ term }) => term === error.term || term === value.term))
    return NONE;
  return failing(cause(`$ is undefined when ${taker.term.text} fails`), { trigger: 'environment' });
}

/** A row that is sought by a key from outside need not exist. */
function afterFailedFind({ position, value, cause }: Read, find: Value): Flow {
  const isOfDatabase = (callee: Callee): boolean =>
    callee.kind === 'library' && callee.behaviour?.gives === 'stored';
  const keys = argumentsOf(find).slice(0, 1);
  const isDemanded = argumentsOf(find).some((each) =>
    plain(each).term.keys?.some((key) => /^(upsert|rejectOnEmpty)$/.test(key)),
  );
  if (!ROW_FINDERS.test(find.term.text) || isDemanded || !calleesOf(find).some(isOfDatabase)) return NONE;
  if (isHandedOver(position, (part) => isSame(part, value), find)) return NONE;
  return failing(
    cause('$ is null for a key that the database does not hold'),
    assess({ kind: 'key', operands: keys }, false),
  );
}

/** The function's own test for the value comes too late, or does not stop it. */
function inSpiteOfDoubt({ position, value, cause }: Read): Flow {
  const { scope, at } = position;
  const findsItMissing = (event: Event): boolean => {
    const test = event.kind === 'test' && event.holds ? valueOf(scope, event.term) : undefined;
    return test !== undefined && isOperator(test, '!') && isSame(partOf(test, 0), value);
  };
  const tests = scope.summary.events.flatMap((event, point) => (findsItMissing(event) ? [point] : []));
  const goesOn = (event: Event): boolean =>
    event.kind === 'join' &&
    event.ways.some(
      (way) =>
        [...eventsBefore({ scope, at: way }, event.before)].some(findsItMissing) &&
        !isDeadEnd(scope, way, event.before),
    );
  const [first] = tests;
  const isWrong =
    first !== undefined &&
    (first > at || ([...eventsBefore(position)].some(goesOn) && testsBefore(position, first).length === 0));
  if (!isWrong || isHandedOver(position, (part) => isSame(part, value), plain(value))) return NONE;
  const keys = argumentsOf(plain(value));
  return failing(
    cause('$ is used although its own function allows for it to be missing'),
    assess({ kind: 'key', operands: keys }, false),
  );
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
    assess({ kind: 'condition', operands: [text] }, false),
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

/** A lookup by a key of the program's own mostly finds what it seeks. Another party can send any key. */
function afterFailedLookup({ position, value, cause }: Read): Flow {
  const { scope, term } = value;
  const table = term.kind === 'item' ? partOf(value, 0) : receiverOf(value);
  const keys = keysOf(partOf(value, 1)).filter((key) =>
    mentions(key, (part) => part.term.kind === 'parameter', 12),
  );
  if (!table || keys.length === 0) return NONE;
  const isMap = (): boolean =>
    calleesOf(value).some((callee) => callee.kind === 'library' && matchesAny(MAP_READS, callee.names));
  if (term.kind === 'item' ? plain(table).term.kind !== 'object' : term.text === 'get' && !isMap())
    return NONE;
  const isKey = (part: Value): boolean =>
    keys.some((key) => isSame(part, key) || isSame(part, pathOf(key).root));
  const isUsedBefore = scope.summary.operations.some(
    (each) =>
      each.site < term.site &&
      each.part !== undefined &&
      ![term, partOf(value, 0).term].includes(valueOf(scope, each.part).term) &&
      valueOf(scope, each.term).term.text === table.term.text,
  );
  const asksAboutKey = testsBefore(position).some((test) =>
    mentions(
      test.value,
      (part) =>
        !isOperator(part, 'typeof', '!', '&&', '||') &&
        part.term.kind !== 'member' &&
        partsOf(part).some((each) => keys.some((key) => isSame(each, key))),
    ),
  );
  if (isUsedBefore || asksAboutKey || isHandedOver(position, isKey, value)) return NONE;
  return failing(
    cause('$ finds nothing for some key that the sender can choose'),
    assess({ kind: 'key', operands: keys }, false),
  );
}

const MAP_READS = ['global:{Map,ReadonlyMap}*.get'];

/** The key itself, or what `find((user) => user.id === id)` compares with. */
function keysOf(given: Value): Value[] {
  if (given.term.kind !== 'function') return [given];
  const { links, context } = given.scope;
  const [test, another] = returnsOf(scopeOf(links, { unit: given.term.text, context }));
  return test && !another && isOperator(test, '===', '==')
    ? partsOf(test).filter(
        (side) => pathOf(side).steps[0] !== '[]' || pathOf(side).root.term.kind === 'parameter',
      )
    : [];
}

/** `await load().catch(console.error)`, or a variable that only a try gives a value. */
function afterCatch({ evaluator, position, value, cause }: Read): Flow {
  const error =
    value.term.kind === 'either'
      ? errorThatLeavesEmpty(position, value)
      : errorThatGivesNothing(partOf(value, 0));
  if (!error) return NONE;
  const flow = failing(cause('$ is missing after the catch has run', { followsFailure: true }), {
    trigger: 'bug',
  });
  return gated(() => seen(evaluator.failuresCaughtAs(error)), flow);
}

function errorThatLeavesEmpty(position: Position, { scope, term }: Value): Value | undefined {
  const join = scope.summary.events[term.at ?? -1];
  // Any test since the catch may be about the failure.
  if (join?.kind !== 'join' || testsBefore(position, term.at).length > 0) return undefined;
  const at = join.ways.find((_, way) => isNothing(valueOf(scope, term.of[way]).term));
  const events =
    at === undefined || isDeadEnd(scope, at, join.before)
      ? []
      : [...eventsBefore({ scope, at }, join.before)];
  const caught = events.find((event) => event.kind === 'caught');
  if (!caught || events.some(({ kind }) => kind === 'test' || kind === 'join')) return undefined;
  return { scope, term: { kind: 'caught', text: '', of: [], site: -1, value: caught.attempt } };
}

function errorThatGivesNothing(call: Value): Value | undefined {
  const { scope } = call;
  const [promise, handler] = [receiverOf(call), partOf(call, 1)];
  const isLogging = (name: string): boolean => /^(console|log|logger)\.\w+$/.test(name);
  const inner =
    handler.term.kind === 'function' &&
    scopeOf(scope.links, { unit: handler.term.text, context: scope.context });
  const givesNothing = inner
    ? inner.summary.returns.some(({ term, at }) => {
        const result = valueOf(inner, term);
        return (isNothing(result.term) || isLogging(calleeSpelling(result))) && !isDeadEnd(inner, at, -1);
      })
    : isLogging(spellingOf(handler));
  return promise && givesNothing ? made(scope, 'caught', '', [promise]) : undefined;
}
