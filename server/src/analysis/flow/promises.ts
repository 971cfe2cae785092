import { ts } from 'ts-morph';
import { chainStart, dottedName, finalName, textOfName } from '../syntax/names';
import {
  argumentsOf,
  callTaking,
  findOwn,
  isAssignment,
  isInlineFunction,
  isNullish,
  mentionsOf,
  receiverOf,
  unwrap,
  type InlineFunction,
  type Invocation,
} from '../syntax/nodes';
import { truthOf } from './constants';
import { answerOf, effectOfCallback, type Effect } from './effect';
import { classTestsBefore, passing } from './error-classes';
import {
  anyOf,
  caused,
  gated,
  knownOnly,
  lazy,
  NO_RESULT,
  NONE,
  promiseOf,
  type Flow,
  type Result,
} from './flow';
import { describeThrown, isCaughtRejection, strengthOf } from './throws';
import type { Walk } from './walk';

/** The result of a call that builds or chains promises; undefined for any other call. */
export function evaluatePromiseCall(
  walk: Walk,
  call: Invocation,
  received: Result,
  given: readonly Result[],
): Result | undefined {
  const callee = dottedName(call.expression);
  const [first] = argumentsOf(call);
  switch (callee) {
    case 'Promise':
      return first && ts.isNewExpression(call) ? promiseOf(rejectionOfExecutor(walk, first)) : NO_RESULT;
    case 'Promise.resolve':
      return promiseOf(given[0]?.('returned') ?? NONE);
    case 'Promise.reject':
      return ts.isCallExpression(call) && !isCaughtRejection(first)
        ? promiseOf(rejectionBy(walk, call))
        : NO_RESULT;
    case 'Promise.all':
    case 'Promise.race':
    case 'Promise.any':
      return promiseOf(given[0]?.('elements') ?? NONE);
    case 'Promise.allSettled':
      walk.caught.push(given[0]?.('elements') ?? NONE);
      return NO_RESULT;
    case 'Promise.try':
      return promiseOf(outcomeOf(walk, first));
  }
  const method = receiverOf(call) && ts.isCallExpression(call) ? finalName(call.expression) : undefined;
  if (method !== 'then' && method !== 'catch' && method !== 'finally') return undefined;
  const [onSuccess, onFailure] = method === 'catch' ? [undefined, first] : argumentsOf(call);
  const before = received('awaited');
  if (!onFailure || isNullish(onFailure) || method === 'finally')
    return promiseOf(anyOf([before, outcomeOf(walk, onSuccess)]));
  walk.caught.push(before);
  return promiseOf(
    anyOf([
      outcomeOf(walk, onSuccess),
      passedOn(walk, onFailure, before),
      gated(before, knownOnly(outcomeOf(walk, onFailure))),
    ]),
  );
}

function rejectionBy(walk: Walk, call: ts.CallExpression): Flow {
  const [reason] = call.arguments;
  const describe = (): string => `the promise is rejected${reason ? ` with ${describeThrown(reason)}` : ''}`;
  return lazy(() => caused(call, strengthOf(walk.resolver.code, call), describe, { thrown: reason }));
}

function passedOn({ resolver: { code } }: Walk, callback: ts.Expression, rejection: Flow): Flow {
  const isRethrow = (node: ts.Node): node is ts.Node =>
    ts.isThrowStatement(node)
      ? isCaughtRejection(node.expression)
      : ts.isCallExpression(node) &&
        dottedName(node.expression) === 'Promise.reject' &&
        isCaughtRejection(node.arguments[0]);
  const fn = unwrap(callback);
  const error = (isInlineFunction(fn) && textOfName(fn.parameters[0]?.name)) || '';
  return anyOf(
    findOwn(fn, isRethrow).map((rethrow) => passing(code, rejection, classTestsBefore(code, rethrow, error))),
  );
}

function runCallback(walk: Walk, callback: ts.Expression): () => Effect {
  let known: Effect | undefined;
  const effect = (): Effect => (known ??= effectOfCallback(walk, callback));
  walk.callees.push((question) => lazy(() => answerOf(effect(), question)));
  return effect;
}

/** Whether a chained callback throws or rejects, the chain rejects. */
function outcomeOf(walk: Walk, callback: ts.Expression | undefined): Flow {
  if (!callback) return NONE;
  const effect = runCallback(walk, callback);
  return lazy(() => anyOf([effect().throws, effect().result('returned')]));
}

function rejectionOfExecutor(walk: Walk, argument: ts.Expression): Flow {
  const effect = runCallback(walk, argument);
  // The constructor ignores what an async executor returns.
  walk.drop(
    'executor',
    argument,
    lazy(() => effect().result('dropped')),
  );
  const executor = unwrap(argument);
  const settled = isInlineFunction(executor)
    ? lazy(() => anyOf([...rejections(walk, executor), ...adoptions(walk, executor)]))
    : NONE;
  return anyOf([lazy(() => effect().throws), settled]);
}

function mentionsOfParameter(executor: InlineFunction, position: number): ts.Identifier[] {
  const name = textOfName(executor.parameters[position]?.name);
  return name === undefined ? [] : mentionsOf(executor.body, name);
}

function rejections(walk: Walk, executor: InlineFunction): Flow[] {
  return mentionsOfParameter(executor, 1).map((reject) => {
    const { parent } = reject;
    if (isNeverReached(walk, reject, executor)) return NONE;
    const chain = chainEndingIn(reject);
    if (chain)
      return {
        kind: 'summary',
        unit: { kind: 'expression', node: chain, frame: walk.frame },
        question: 'awaited',
      };
    if (ts.isCallExpression(parent) && parent.expression === reject) return rejectionBy(walk, parent);
    // Kept for later, as in a deferred: whether anything calls it cannot be seen from here.
    const strength = isAssignment(parent) ? 'unknown' : 'known';
    return caused(
      callTaking(reject) ?? reject,
      strength,
      () => `the promise can be rejected through ${reject.text}`,
    );
  });
}

/** `work()` in `work().then(resolve, reject)` and `work().then(show)` in `work().then(show).catch(reject)`. */
function chainEndingIn(reject: ts.Identifier): ts.Expression | undefined {
  const call = callTaking(reject);
  const method = call && finalName(call.expression);
  const isHandler = call && argumentsOf(call)[method === 'catch' ? 0 : method === 'then' ? 1 : -1] === reject;
  const chain = isHandler ? receiverOf(call) : undefined;
  return chain && ts.isCallExpression(unwrap(chain)) ? chain : undefined;
}

/** Under `if (signal)` or `signal?.…`, in a call that gives no signal. */
function isNeverReached({ resolver, frame }: Walk, mention: ts.Node, executor: InlineFunction): boolean {
  for (let node = mention; frame && node !== executor; node = node.parent) {
    const { parent } = node;
    const test =
      ts.isIfStatement(parent) && node === parent.thenStatement
        ? parent.expression
        : ts.isCallChain(parent) && node !== parent.expression
          ? chainStart(parent)
          : undefined;
    if (test && truthOf(resolver, test, frame) === false) return true;
  }
  return false;
}

/** `resolve(promise)` takes on that promise's fate. */
function adoptions(walk: Walk, executor: InlineFunction): Flow[] {
  return mentionsOfParameter(executor, 0).flatMap((resolve): Flow[] => {
    const { parent } = resolve;
    const node =
      ts.isCallExpression(parent) && parent.expression === resolve ? parent.arguments[0] : undefined;
    if (!node || !ts.isCallExpression(unwrap(node))) return [];
    return [{ kind: 'summary', unit: { kind: 'expression', node, frame: walk.frame }, question: 'returned' }];
  });
}
