import { cached, unique } from '../../workspace/collections';
import type { Point } from '../summarise/summary';
import { passing } from './error-classes';
import { failureOf, type Doubt, type Failure, type Step } from './failure';
import type { Asking, Crossing } from './flow';
import {
  decidingTest,
  eventsBefore,
  freshTestsBefore,
  NO_TESTS,
  testsBefore,
  withHomes,
  type Test,
} from './history';
import { hasSeenTo, isSearched } from './missing-reads';
import { assess, boundDoubt, isCheckedFirst, reassessed } from './triggers';
import { areRefuted, normalised, split, truthOf, type Premises } from './truth';
import {
  bound,
  isOperator,
  isSame,
  mentions,
  partsOf,
  plain,
  receiverOf,
  valueOf,
  variableOf,
  type Binding,
  type Position,
  type Scope,
  type Value,
} from './values';

/** Arguments are followed through this many calls. After that a failure counts as it then stands. */
const MAX_BINDINGS = { condition: 3, doubt: 8, environment: 1 };
const MAX_CONDITIONS = 6;
const UNCONDITIONAL: Crossing = { all: NO_TESTS, open: NO_TESTS, build: 'any' };

/** What the tests before a position mean for a failure that passes through it. */
interface Way {
  build: Crossing['build'];
  open: Test[];
  /** Failures that came the same way share their conditions, and so the work on them. */
  extended?: Map<readonly Test[], readonly Test[]>;
  isInLoop: boolean;
  /** It fills what its function keeps and returns, as in `if (!settings) load(); return settings`, which start-up has done. */
  isFirstUse: boolean;
}

const ways = new WeakMap<Scope, Map<Point, Way>>();

function dependsOnCaller({ value }: Test): boolean {
  return mentions(value, ({ term }) => term.kind === 'parameter' || term.kind === 'this', 16);
}

function isFirstUse(position: Position): boolean {
  const { scope } = position;
  const { form, returns, parameters } = scope.summary;
  if (form !== 'plain') return false;
  const isKept = ({ term }: Value): boolean => term.kind === 'member' || term.kind === 'name';
  const results = returns.map(({ term }) => plain(valueOf(scope, term)));
  const kept = results
    .flatMap((each) => (each.term.kind === 'either' || isOperator(each, '??', '||') ? partsOf(each) : each))
    .filter(isKept);
  // Whatever its parameters are, it may keep one value in a variable of its file, and give a copy.
  const isOwnCache = (value: Value): boolean =>
    value.term.kind === 'name' &&
    results.some((result) => mentions(result, (part) => isSame(part, value), 6)) &&
    variableOf(value).assigned.some(({ unit }) => unit === scope.unit);
  return testsBefore(position)
    .flatMap(split)
    .map(normalised)
    .filter(({ value, holds }) => !holds && isKept(value))
    .some(
      ({ value }) =>
        isOwnCache(value) ||
        (parameters.length === 0 && mentions(value, (part) => kept.some((each) => isSame(each, part)), 3)),
    );
}

function wayTo(position: Position): Way {
  return cached(
    cached(ways, position.scope, () => new Map<Point, Way>()),
    position.at,
    () => {
      const way: Way = {
        build: 'any',
        open: [],
        extended: undefined,
        isInLoop: false,
        isFirstUse: isFirstUse(position),
      };
      for (const event of eventsBefore(position)) way.isInLoop ||= event.kind === 'repeats' && event.isOpen;
      for (const test of testsBefore(position).flatMap(split)) {
        const premises: Premises = {};
        const truth = truthOf(test.value, premises);
        if (truth === !test.holds && way.build !== 'none')
          way.build = premises.usesBuild ? 'development' : 'none';
        if (truth === undefined && way.open.length < MAX_CONDITIONS && dependsOnCaller(test))
          way.open.push(test);
      }
      return way;
    },
  );
}

/** A copy that the caller may change. */
function after(step: Step | undefined, inner: Failure): Failure {
  const failure = failureOf(inner, inner);
  if (step) {
    failure.path = { step, rest: inner.path };
    failure.length++;
  }
  return failure;
}

function conditionsAfter(way: Way, conditions: readonly Test[]): readonly Test[] {
  if (way.open.length === 0 || conditions.length === 0) return conditions.length > 0 ? conditions : way.open;
  return cached((way.extended ??= new Map<readonly Test[], readonly Test[]>()), conditions, () =>
    unique([...conditions, ...way.open]).slice(0, MAX_CONDITIONS),
  );
}

/** A failure as it is once it has passed through a position. */
export function passedThrough(position: Position, step: Step | undefined, inner: Failure): Failure[] {
  const failure = after(step, inner);
  failure.at = position.at;
  if (failure.cause.isUnseen) return [failure];
  const way = wayTo(position);
  if (way.build === 'none') return [];
  // A promise that is kept fails each later caller too.
  if (way.build === 'development' || (way.isFirstUse && !position.isOfResult))
    return failure.isDormant ? [] : reassessed(failure, { trigger: 'bug' });
  if (way.isInLoop && position.scope.summary.form === 'async') failure.endsLoop = true;
  failure.conditions = conditionsAfter(way, failure.conditions);
  const isBare = failure.doubt?.kind === 'condition' && failure.doubt.operands.length === 0;
  const deciding = isBare && decidingTest(position);
  return deciding
    ? reassessed(failure, assess({ kind: 'condition', operands: [deciding] }, false))
    : [failure];
}

function positionOf({ call }: Asking): Position | undefined {
  return call && { scope: call.scope, at: call.term.at ?? -1 };
}

/** What one call makes of the conditions inside its callee. */
function crossingOf(asking: Asking, binding: Binding, inner: readonly Test[]): Crossing {
  if (inner.length === 0 && !asking.choice) return UNCONDITIONAL;
  return cached((asking.crossings ??= new Map<readonly Test[], Crossing>()), inner, () => {
    const all = inner.map(({ value, holds }) => ({ value: bound(value, [binding]), holds }));
    if (asking.choice) all.unshift(asking.choice);
    const position = positionOf(asking);
    const premises: Premises = {
      tests: position && freshTestsBefore(position, asking.call?.term.text ?? ''),
    };
    if (areRefuted(all, premises))
      return { all, open: NO_TESTS, build: premises.usesBuild ? 'development' : 'none' };
    const open = all.filter((test) => depthOf(test.value) < MAX_BINDINGS.condition && dependsOnCaller(test));
    return { all, open, build: 'any' };
  });
}

/**
 * A callee's failure as its caller sees it, with the arguments in place of the parameters.
 * Arguments are not followed round a cycle of calls.
 */
export function lifted(
  asking: Asking,
  given: readonly Failure[],
  inner: Failure,
  isInCycle: boolean,
): readonly Failure[] {
  const { binding, scope, step } = asking;
  const failure = after(step, inner);
  if (asking.isContinuation) failure.continuation = scope.unit;
  const isUnconditional = !inner.doubt && inner.conditions.length === 0 && !asking.choice;
  if (!binding || (isUnconditional && given.length === 0)) return [failure];
  const { all, open, build } = crossingOf(asking, binding, inner.conditions);
  const { thrown } = inner.cause;
  if (thrown && inner.length === 0 && plain(bound(thrown, [binding])).term.kind === 'caught')
    return passing(given, all);
  if (build !== 'any')
    return build === 'development' && !inner.isDormant ? reassessed(failure, { trigger: 'bug' }) : [];
  failure.conditions = isInCycle ? NO_TESTS : open;
  if (!inner.doubt) return [failure];

  const doubt = boundDoubt(inner.doubt, binding);
  const position = positionOf(asking);
  if (doubt.kind === 'key' && step && (!position || isKeySeenTo(position, doubt))) return [];
  const text = doubt.kind === 'condition' && doubt.needsPattern ? doubt.operands[0] : undefined;
  if (text && position && [...withHomes(position)].some((each) => isSearched(each, text))) return [];
  if (doubt.kind === 'call' && position && isCheckedFirst(position, doubt.call, doubt.behaviour))
    return inner.isDormant ? [] : reassessed(failure, { trigger: 'unknown' });
  const [operand] = doubt.kind === 'call' ? [doubt.call] : doubt.operands;
  // A method that only throws is a placeholder, whatever its caller has tested.
  const isPlaceholder =
    !operand && binding.self && !(thrown && mentions(thrown, ({ term }) => term.kind === 'parameter'));
  const limit = MAX_BINDINGS[inner.trigger === 'environment' ? 'environment' : 'doubt'];
  const isSettled = isPlaceholder || (operand && depthOf(operand) > limit) || (isInCycle && inner.length > 0);
  if (!isSettled && doubt.openUnits?.has(binding.unit) !== false)
    return reassessed(failure, assess(doubt, false));
  failure.doubt = isSettled ? undefined : doubt;
  return isSettled && inner.isDormant ? [] : [failure];
}

/** What a caller finds in one table says nothing of another, if that one's own code doubts it. */
function isKeySeenTo(
  position: Position,
  { operands, doubtedTable }: Extract<Doubt, { kind: 'key' }>,
): boolean {
  const isOfOtherTable = (call: Value): boolean =>
    doubtedTable !== undefined && call.term.text === 'get' && receiverOf(call)?.term.text !== doubtedTable;
  return [...withHomes(position)].some((each) => hasSeenTo(each, operands, isOfOtherTable));
}

function depthOf({ scope }: Value): number {
  return scope.bindings.length;
}
