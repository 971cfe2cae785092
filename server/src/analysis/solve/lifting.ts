import { cached } from '../../workspace/collections';
import type { Point } from '../summarise/summary';
import { passing } from './error-classes';
import type { Failure, Step } from './failure';
import type { Asking } from './flow';
import { decidingTest, eventsBefore, freshTestsBefore, testsBefore, type Test } from './history';
import { assess, boundDoubt, isCheckedFirst, reassessed } from './triggers';
import { areRefuted, split, truthOf, type Premises } from './truth';
import {
  bound,
  isOperator,
  isSame,
  partsOf,
  mentions,
  plain,
  valueOf,
  type Position,
  type Scope,
  type Value,
} from './values';

/** Arguments are followed through this many calls. After that a failure counts as it then stands. */
const MAX_BINDINGS = { condition: 3, doubt: 8, environment: 1 };
const MAX_CONDITIONS = 6;

/** What the tests before a position mean for a failure that passes through it. */
interface Way {
  build: 'none' | 'development' | 'any';
  open: Test[];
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
  if (form !== 'plain' || parameters.length > 0) return false;
  const isKept = ({ term }: Value): boolean => term.kind === 'member' || term.kind === 'name';
  const kept = returns
    .map(({ term }) => plain(valueOf(scope, term)))
    .flatMap((each) => (each.term.kind === 'either' || isOperator(each, '??', '||') ? partsOf(each) : each))
    .filter(isKept);
  return testsBefore(position)
    .flatMap(split)
    .some(
      ({ value, holds }) =>
        !holds && isKept(value) && mentions(value, (part) => kept.some((each) => isSame(each, part)), 3),
    );
}

function wayTo(position: Position): Way {
  return cached(
    cached(ways, position.scope, () => new Map<Point, Way>()),
    position.at,
    () => {
      const way: Way = { build: 'any', open: [], isInLoop: false, isFirstUse: isFirstUse(position) };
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

function after(step: Step | undefined, failure: Failure): Failure {
  return step ? { ...failure, path: { step, rest: failure.path }, length: failure.length + 1 } : failure;
}

/** A failure as it is once it has passed through a position. */
export function passedThrough(position: Position, step: Step | undefined, inner: Failure): Failure[] {
  const failure = { ...after(step, inner), at: position.at };
  if (failure.cause.isUnseen) return [failure];
  const { build, open, isInLoop, isFirstUse } = wayTo(position);
  if (build === 'none') return [];
  if (build === 'development' || isFirstUse)
    return failure.isDormant ? [] : reassessed(failure, { trigger: 'bug' });
  if (isInLoop && position.scope.summary.form === 'async') failure.endsLoop = true;
  const added = open.filter((test) => !failure.conditions.includes(test));
  if (added.length > 0) failure.conditions = [...failure.conditions, ...added].slice(0, MAX_CONDITIONS);
  const isBare = failure.doubt?.kind === 'condition' && failure.doubt.operands.length === 0;
  const deciding = isBare && decidingTest(position);
  return deciding
    ? reassessed(failure, assess({ kind: 'condition', operands: [deciding] }, false))
    : [failure];
}

/** A callee's failure as its caller sees it, with the arguments in place of the parameters. */
export function lifted(asking: Asking, given: readonly Failure[], inner: Failure): readonly Failure[] {
  const { binding, call, scope, step } = asking;
  const failure = after(step, asking.isContinuation ? { ...inner, continuation: scope.unit } : inner);
  if (!binding || (!inner.doubt && inner.conditions.length === 0 && given.length === 0)) return [failure];
  const conditions = inner.conditions.map(({ value, holds }) => ({ value: bound(value, [binding]), holds }));
  const { thrown } = inner.cause;
  if (thrown && inner.length === 0 && plain(bound(thrown, [binding])).term.kind === 'caught')
    return passing(given, conditions);

  const position = call && { scope: call.scope, at: call.term.at ?? -1 };
  const tests = position && conditions.length > 0 ? freshTestsBefore(position, call.term.text) : [];
  const premises: Premises = { tests };
  if (areRefuted(conditions, premises))
    return premises.usesBuild && !inner.isDormant ? reassessed(failure, { trigger: 'bug' }) : [];
  const isOpen = (test: Test): boolean =>
    depthOf(test.value) < MAX_BINDINGS.condition && dependsOnCaller(test);
  const outer = { ...failure, conditions: conditions.filter(isOpen) };
  if (!inner.doubt || (inner.doubt.kind === 'key' && step)) return inner.doubt ? [] : [outer];

  const doubt = boundDoubt(inner.doubt, binding);
  if (doubt.kind === 'call' && position && isCheckedFirst(position, doubt.call, doubt.behaviour))
    return inner.isDormant ? [] : reassessed(outer, { trigger: 'unknown' });
  const [operand] = doubt.kind === 'call' ? [doubt.call] : doubt.operands;
  // A method that only throws is a placeholder, whatever its caller has tested.
  const isPlaceholder =
    !operand && binding.self && !(thrown && mentions(thrown, ({ term }) => term.kind === 'parameter'));
  const limit = MAX_BINDINGS[inner.trigger === 'environment' ? 'environment' : 'doubt'];
  if (isPlaceholder || (operand && depthOf(operand) > limit))
    return inner.isDormant ? [] : [{ ...outer, doubt: undefined }];
  return doubt.openUnits?.has(binding.unit) === false
    ? [{ ...outer, doubt }]
    : reassessed(outer, assess(doubt, false));
}

function depthOf({ scope }: Value): number {
  return scope.bindings.length;
}
