import { OBSERVABLES } from '../../hosts/apis/protocols';
import { matchesAny } from '../../hosts/model/patterns';
import { isNothing } from '../summarise/absences';
import type { Evaluator } from './calls';
import { anyOf, causeAt, failing, NONE, type Flow } from './flow';
import { argumentsOf, calleesOf, partOf, plain, receiverOf, spellingOf, type Value } from './values';

function isOfObservables(call: Value, patterns: string[] = OBSERVABLES.packages): boolean {
  return calleesOf(call).some((callee) => callee.kind === 'library' && matchesAny(patterns, callee.names));
}

/** The failures of a chain whose subscriber has no error callback. */
export function flowOfSubscription(evaluator: Evaluator, call: Value): Flow {
  const { scope, term } = call;
  const [chain, observer] = [receiverOf(call), plain(partOf(call, 1))];
  if (!chain || !isNothing(partOf(call, OBSERVABLES.errorArgument + 1).term) || !isOfObservables(call))
    return NONE;
  const isDeaf = observer.term.keys
    ? observer.term.keys.every((key) => key !== OBSERVABLES.errorMember && key !== '...')
    : isNothing(observer.term) ||
      spellingOf(observer).startsWith('console.') ||
      scope.links.callbacksAt(scope, term.site, 0).some(({ kind }) => kind === 'own');
  return isDeaf ? evaluator.failuresOf(chain, 'subscribed') : NONE;
}

/** `firstValueFrom(request)` and `request.toPromise()` reject as their observable fails. */
export function flowOfAwaitedObservable(evaluator: Evaluator, call: Value): Flow {
  if (!OBSERVABLES.awaitedBy.includes(call.term.text)) return NONE;
  const source = argumentsOf(call)[0] ?? receiverOf(call);
  return source && isOfObservables(call) ? evaluator.failuresOf(source, 'subscribed') : NONE;
}

/** How the observable or operator that a library's call makes can fail. */
export function flowOfObservable(
  evaluator: Evaluator,
  call: Value,
  ofCallback: (position: number) => Flow,
): Flow {
  if (!isOfObservables(call)) return NONE;
  const name = call.term.text;
  const args = argumentsOf(call);
  if (name === OBSERVABLES.chain) {
    const recovery = args.findLastIndex(({ term }) => OBSERVABLES.recoveredBy.includes(term.text));
    const source = recovery < 0 ? receiverOf(call) : undefined;
    return anyOf(
      [...(source ? [source] : []), ...args.slice(Math.max(recovery, 0))].map((stage) =>
        evaluator.failuresOf(stage, 'subscribed'),
      ),
    );
  }
  if (OBSERVABLES.relayedBy.includes(name))
    return anyOf(
      args.flatMap((each) => [
        evaluator.failuresOf(each, 'subscribed'),
        evaluator.failuresOf(each, 'returned'),
      ]),
    );
  // What such a callback throws, or its promise rejects with, is the finding of that operator.
  if ([...OBSERVABLES.flattenedBy, ...OBSERVABLES.recoveredBy].includes(name)) return ofCallback(0);
  const reason = OBSERVABLES.failing.get(isOfObservables(call, OBSERVABLES.requests) ? 'ajax' : name);
  return reason && !args[0]?.term.keys?.includes('with')
    ? failing(causeAt(call, `$ ${reason}`), { trigger: 'environment' })
    : NONE;
}
