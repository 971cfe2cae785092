import { ts } from 'ts-morph';
import { OBSERVABLES } from '../../hosts/apis/protocols';
import { matchesAny } from '../../hosts/model/patterns';
import { finalName, textOfName } from '../syntax/names';
import { argumentsOf, isNullish, receiverOf, unwrap, type Invocation } from '../syntax/nodes';
import { effectOfCallback } from './effect';
import { anyOf, caused, lazy, NONE, type Flow, type Result } from './flow';
import type { Walk } from './walk';

/** Drops the failures of a chain whose subscriber has no error callback. */
export function noteSubscription(walk: Walk, call: Invocation, received: Result): void {
  if (finalName(call.expression) !== OBSERVABLES.end || !receiverOf(call)) return;
  const isDeaf = (): boolean => isLibraryCall(walk, call) && hearsNoError(walk, call);
  walk.drop(
    'subscription',
    call,
    lazy(() => (isDeaf() ? received('subscribed') : NONE)),
  );
}

function hearsNoError({ resolver }: Walk, call: Invocation): boolean {
  const [observer, onError] = [argumentsOf(call)[0], argumentsOf(call)[OBSERVABLES.errorArgument]];
  if (onError && !isNullish(onError)) return false;
  if (!observer || /^console\./.test(observer.getText())) return true;
  return ts.isObjectLiteralExpression(observer)
    ? observer.properties.every(({ name }) => name && textOfName(name) !== OBSERVABLES.errorMember)
    : resolver.functionsOf(observer).length > 0;
}

/** How the observable or operator that a library's call makes can fail. */
export function failuresOfObservable(
  walk: Walk,
  call: Invocation,
  received: Result,
  given: readonly Result[],
): Flow {
  const name = finalName(call.expression) ?? '';
  const args = argumentsOf(call);
  const failuresOf = (result: Result): Flow => anyOf([result('subscribed'), result('returned')]);
  if (!isLibraryCall(walk, call)) return NONE;
  if (name === OBSERVABLES.chain) {
    const recovery = args.findLastIndex(isRecovery);
    const stages = given.slice(Math.max(recovery, 0));
    return anyOf([...(recovery < 0 ? [received] : []), ...stages].map((stage) => stage('subscribed')));
  }
  if (OBSERVABLES.relayedBy.includes(name)) return anyOf(given.map(failuresOf));
  // What such a callback throws, or its promise rejects with, is the finding of that operator.
  if (args[0] && [...OBSERVABLES.flattenedBy, ...OBSERVABLES.recoveredBy].includes(name))
    return effectOfCallback(walk, args[0]).result('subscribed');
  const reason = OBSERVABLES.failing.get(name);
  const hasFallback = name === 'timeout' && /\bwith\b/.test(args[0]?.getText() ?? '');
  return reason && !hasFallback ? caused(call, 'known', () => `${name} ${reason}`) : NONE;
}

function isRecovery(operator: ts.Expression): boolean {
  const node = unwrap(operator);
  return ts.isCallExpression(node) && OBSERVABLES.recoveredBy.includes(finalName(node.expression) ?? '');
}

function isLibraryCall({ resolver }: Walk, call: Invocation): boolean {
  return matchesAny(OBSERVABLES.packages, resolver.apiNamesOf(call.expression));
}
