// Which call of a library's an error-first callback gets its error and its result from.
import { ONLY_COMPUTES } from '../../hosts/apis/harmless';
import { SYNCHRONOUS_METHODS } from '../../hosts/apis/io';
import { ERROR_NAME } from '../../hosts/apis/language';
import { RESULT_OR_ERROR } from '../../hosts/apis/protocols';
import { matchesAny } from '../../hosts/model/patterns';
import { isNothing } from '../summarise/absences';
import type { Callee } from '../summarise/links';
import { testsBefore } from './history';
import { isTested } from './missing-reads';
import { split } from './truth';
import {
  argumentsOf,
  bindingOf,
  bound,
  calleesOf,
  closuresOf,
  homeOf,
  isSame,
  ownCalleesOf,
  partOf,
  plain,
  scopeOf,
  valueOf,
  type Scope,
  type Value,
} from './values';

const MAX_RELAYS = 2;

export interface Answer {
  call: Value;
  /** Its result reaches the callback also where it is empty, and no function on the way makes an error of that. */
  isUnchecked: boolean;
}

export function errorOf(scope: Scope): Value {
  return valueOf(scope, scope.summary.parameters[0]);
}

function givesResultOrError({ term }: Value, callee: Callee): boolean {
  if (callee.kind !== 'library' || matchesAny(ONLY_COMPUTES, callee.names)) return false;
  const isOfClient = callee.behaviour?.coversClient !== undefined && !SYNCHRONOUS_METHODS.test(term.text);
  return isOfClient || matchesAny(RESULT_OR_ERROR, callee.names);
}

/** The call that answers a callback, if it gives no result with an error. The project's own functions may stand between. */
export function callAnswering(scope: Scope, depth: number = 0): Answer | undefined {
  const { taker, argument = 0 } = homeOf(scope) ?? {};
  return taker && callBehind(taker, argument, depth);
}

/** The same, for a value that is the result of such a callback. */
export function callGiving({ term, scope }: Value): Value | undefined {
  const isResult = term.kind === 'parameter' && term.value === 1 && ERROR_NAME.test(errorOf(scope).term.text);
  const answer = isResult ? callAnswering(scope) : undefined;
  return answer?.isUnchecked ? answer.call : undefined;
}

function withClosures(scope: Scope): Scope[] {
  return [scope, ...closuresOf(scope).flatMap(withClosures)];
}

function callBehind(call: Value, position: number, depth: number): Answer | undefined {
  if (calleesOf(call).some((callee) => givesResultOrError(call, callee))) return { call, isUnchecked: true };
  const [callee, another] = depth < MAX_RELAYS ? ownCalleesOf(call) : [];
  if (!callee || another || callee.skipped !== 0) return undefined;
  const inner = scopeOf(call.scope.links, callee);
  const callback = inner.summary.terms[inner.summary.parameters[position] ?? -1];
  const isCallback = (value: Value): boolean => plain(value).term === callback;
  const behind = (each: Value): Answer | undefined => {
    if (isCallback(partOf(each, 0))) return relayedBy(each, depth + 1);
    const handedAt = argumentsOf(each).findIndex(isCallback);
    return handedAt < 0 ? undefined : callBehind(each, handedAt, depth + 1);
  };
  const answers = withClosures(inner).flatMap((scope) =>
    scope.summary.operations.flatMap(
      ({ kind, term }) => (kind === 'call' && behind(valueOf(scope, term))) || [],
    ),
  );
  const answer = answers.find(({ isUnchecked }) => isUnchecked) ?? answers[0];
  return answer && { ...answer, call: bound(answer.call, [bindingOf(call, callee)]) };
}

/** `done(error)`, `done(error, rows)` or `done(null, rows)`, in the callback that was given those. */
function relayedBy(done: Value, depth: number): Answer | undefined {
  const { scope, term } = done;
  const [error, result] = [errorOf(scope), valueOf(scope, scope.summary.parameters[1])];
  const [first, second] = [plain(partOf(done, 1)).term, plain(partOf(done, 2)).term];
  const isRelay = (first === error.term || isNothing(first)) && (second === result.term || isNothing(second));
  const answer = isRelay && ERROR_NAME.test(error.term.text) ? callAnswering(scope, depth) : undefined;
  if (!answer) return undefined;
  const position = { scope, at: term.at ?? -1 };
  const tests = testsBefore(position).flatMap(split);
  const isKnown = (value: Value, holds: boolean): boolean =>
    tests.some((test) => test.holds === holds && isSame(test.value, value));
  const handsOnUntested = second === result.term && !isTested(position, result);
  const isUnchecked = handsOnUntested || (isKnown(result, false) && !isKnown(error, true));
  return isUnchecked || first === error.term
    ? { call: answer.call, isUnchecked: isUnchecked && answer.isUnchecked }
    : undefined;
}
