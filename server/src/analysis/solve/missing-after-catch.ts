// A catch that only logs leaves a variable or a result empty, and the failure comes back as a TypeError.
import { isNothing } from '../summarise/absences';
import type { Point } from '../summarise/summary';
import { anyOf, failing, gated, NONE, seen, type Flow } from './flow';
import { eventsBefore, isDeadEnd, testsBefore } from './history';
import { isHandedOver, type Read } from './missing-reads';
import {
  bindingOf,
  calleeSpelling,
  enter,
  isSame,
  made,
  ownCalleesOf,
  partOf,
  plain,
  receiverOf,
  scopeOf,
  spellingOf,
  valueOf,
  type Position,
  type Scope,
  type Value,
} from './values';

const MAX_HELPERS = 2;

function whenCaught({ evaluator, cause }: Read, reason: string, errors: readonly Value[]): Flow {
  const flow = failing(cause(reason, { followsFailure: true }), { trigger: 'bug' });
  return anyOf(errors.map((error) => gated(() => seen(evaluator.failuresCaughtAs(error)), flow)));
}

/** `await load().catch(console.error)`, or a variable that only a try gives a value. */
export function afterCatch(read: Read): Flow {
  const { position, value } = read;
  const error =
    value.term.kind === 'either'
      ? errorThatLeavesEmpty(position, value)
      : errorThatGivesNothing(plain(value));
  return error ? whenCaught(read, '$ is missing after the catch has run', [error]) : NONE;
}

/** The result of a function of the project's that catches a failure, and then gives nothing. */
export function afterSwallowedFailure(read: Read): Flow {
  const { position, value } = read;
  const call = plain(value);
  const isAwaited = value.term.kind !== 'call';
  const ownCatch = isAwaited && errorThatGivesNothing(call);
  if (ownCatch) return whenCaught(read, '$ is missing after the catch has run', [ownCatch]);
  const errors = errorsSwallowedBy(call, isAwaited);
  return errors.length === 0 ||
    isHandedOver(
      position,
      (part) => isSame(part, value),
      ({ term }) => term === call.term,
    )
    ? NONE
    : whenCaught(read, `$ is missing once ${call.term.text} has caught a failure`, errors);
}

function errorsSwallowedBy(call: Value, isAwaited: boolean, depth: number = 0): Value[] {
  const isOwn = call.term.kind === 'call' && call.scope.links.hasMember('namedFunctions', call.term.text);
  const [callee, another] = isOwn && depth < MAX_HELPERS ? ownCalleesOf(call) : [];
  if (!callee || another) return [];
  const scope = enter(call.scope, callee, bindingOf(call, callee));
  const { form, returns } = scope.summary;
  if (form === 'generator' || (form === 'async' && !isAwaited)) return [];
  return returns.flatMap(({ term, at }) => {
    const result = valueOf(scope, term);
    if (givesNothing(result)) return errorsLeadingTo(scope, at);
    const inner = plain(result);
    const caught = isAwaited ? errorThatGivesNothing(inner) : undefined;
    return (
      caught ?? (testsBefore({ scope, at }).length > 0 ? [] : errorsSwallowedBy(inner, isAwaited, depth + 1))
    );
  });
}

/** The errors whose catch runs on to a point, with no test on the way that could tell them apart. */
function errorsLeadingTo(scope: Scope, at: Point, since: Point = -1): Value[] {
  if (isDeadEnd(scope, at, since)) return [];
  for (const event of eventsBefore({ scope, at }, since)) {
    if (event.kind === 'caught') return [caughtBy(scope, event.attempt)];
    if (event.kind === 'test') return [];
    if (event.kind === 'join') return event.ways.flatMap((way) => errorsLeadingTo(scope, way, event.before));
  }
  return [];
}

function caughtBy(scope: Scope, attempt: number): Value {
  return { scope, term: { kind: 'caught', text: '', of: [], site: -1, value: attempt } };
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
  return caughtBy(scope, caught.attempt);
}

function isLogging(name: string): boolean {
  return /^(console|log|logger)\.\w+$/.test(name);
}

function givesNothing(result: Value): boolean {
  return isNothing(result.term) || isLogging(calleeSpelling(result));
}

function errorThatGivesNothing(call: Value): Value | undefined {
  const { scope, term } = call;
  const promise = term.kind === 'call' && term.text === 'catch' ? receiverOf(call) : undefined;
  if (!promise) return undefined;
  const handler = partOf(call, 1);
  const inner =
    handler.term.kind === 'function' &&
    scopeOf(scope.links, { unit: handler.term.text, context: scope.context });
  const leavesEmpty = inner
    ? inner.summary.returns.some(
        (each) => givesNothing(valueOf(inner, each.term)) && !isDeadEnd(inner, each.at, -1),
      )
    : isLogging(spellingOf(handler));
  return leavesEmpty ? made(scope, 'caught', '', [promise]) : undefined;
}
