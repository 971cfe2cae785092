import { ts } from 'ts-morph';
import { finalName } from '../syntax/names';
import {
  argumentsOf,
  isAsync,
  isInlineFunction,
  isMemberAccess,
  receiverOf,
  returnedExpressions,
  unwrap,
  type Invocation,
} from '../syntax/nodes';
import { calleesOf } from '../resolve/call-results';
import { isExternal, UNKNOWN } from '../resolve/value';
import { answerOf, combine, type Effect } from './effect';
import { evaluate } from './expressions';
import { anyOf, lazy, NO_RESULT, NONE, type Result } from './flow';
import { effectOfLibraryCall } from './library-calls';
import { noteRead } from './missing-values';
import { failuresOfObservable, noteSubscription } from './observables';
import { effectOfOwnCall, isForAnotherTopic } from './own-calls';
import { isDeclaredPlain } from '../resolve/promise-types';
import { evaluatePromiseCall } from './promises';
import { rethrowThroughHelper } from './rethrows';
import { noteAnswer } from './second-answers';
import type { Walk } from './walk';

export function evaluateInvocation(walk: Walk, call: Invocation): Result {
  const receiver = receiverOf(call);
  const callee = unwrap(call.expression);
  const received = receiver ? evaluate(walk, receiver) : NO_RESULT;
  if (ts.isElementAccessExpression(callee)) {
    evaluate(walk, callee.argumentExpression);
    noteRead(walk, callee);
  } else if (!isMemberAccess(callee)) evaluate(walk, callee);
  const given = argumentsOf(call).map((argument) => evaluate(walk, argument));

  const promise = evaluatePromiseCall(walk, call, received, given);
  if (promise) return promise;

  let known: Effect | undefined;
  const effect = (): Effect => (known ??= effectOf(walk, call));
  const method = finalName(callee);
  walk.raise(lazy(() => effect().throws));
  walk.callees.push((question) => lazy(() => answerOf(effect(), question)));
  rethrowThroughHelper(walk, call, effect);
  noteAnswer(walk, call);
  noteSubscription(walk, call, received);
  if (method === 'from' && given[0]) walk.raise(given[0]('iterated'));
  if (method === 'next' && receiver) walk.raise(received('iterated'));
  if (method !== undefined && /each$|^(filter|find|some|every)$/i.test(method)) {
    for (const argument of argumentsOf(call)) {
      const callback = unwrap(argument);
      const isCandidate = isInlineFunction(callback)
        ? isAsync(callback) || returnedExpressions(callback).length > 0
        : method === 'forEach';
      if (isCandidate)
        walk.drop(
          'callback',
          argument,
          lazy(() => effect().dropped?.get(argument) ?? NONE),
        );
    }
  }
  // `promises.filter(Boolean)` still holds the promises.
  const keepsElements = method !== undefined && /^(filter|concat|flat|slice)$/.test(method);
  return (use) =>
    anyOf([
      lazy(() => (isDeclaredPlain(walk.resolver.code, call) ? NONE : effect().result(use))),
      keepsElements && use === 'elements' ? received(use) : NONE,
      use === 'subscribed' ? lazy(() => failuresOfObservable(walk, call, received, given)) : NONE,
    ]);
}

function effectOf(walk: Walk, call: Invocation): Effect {
  const { resolver, frame } = walk;
  const callees = calleesOf(resolver, call, resolver.start(frame));
  // A callback that this call was not given is not called.
  const unresolved = frame && ts.isIdentifier(unwrap(call.expression)) ? [] : [UNKNOWN];
  return combine(
    (callees.length > 0 ? callees : unresolved)
      .filter((callee) => !isForAnotherTopic(callee, frame))
      .map((callee) =>
        isExternal(callee) ? effectOfLibraryCall(walk, call, callee) : effectOfOwnCall(walk, call, callee),
      ),
  );
}
