import { QUIET_PROMISES } from '../../hosts/apis/protocols';
import { matchesAny } from '../../hosts/model/patterns';
import { isNothing } from '../summarise/absences';
import type { Callee } from '../summarise/links';
import { START, type Term } from '../summarise/summary';
import { flowOfCallback, type Evaluator } from './calls';
import {
  anyOf,
  causeAt,
  failing,
  gated,
  isPromiseUse,
  NONE,
  seen,
  through,
  type Flow,
  type Question,
  type Use,
} from './flow';
import { decidingTest, withHomes } from './history';
import { flowOfThrow } from './throws';
import {
  argumentsOf,
  calleesOf,
  calleeSpelling,
  homeOf,
  partOf,
  plain,
  receiverOf,
  scopeOf,
  valueOf,
  type Position,
  type Scope,
  type Value,
} from './values';

/** Older libraries end a chain with `done`, which throws what it does not handle. */
const CHAINS = /^(then|catch|finally|done)$/;
const REJECTED = 'the promise is rejected with $';

/** For a call that builds or chains promises. Undefined for any other. */
export function flowOfPromiseCall(evaluator: Evaluator, call: Value, question: Question): Flow | undefined {
  const { kind, text } = call.term;
  const receiver = receiverOf(call);
  const isChained = kind === 'call' && receiver && CHAINS.test(text);
  const isStatic =
    (text === 'Promise' && kind === 'new') ||
    (receiver?.term.text === 'Promise' && calleeSpelling(call) === `Promise.${text}`);
  if (!isChained && !isStatic) return undefined;
  const handler =
    text === 'catch'
      ? 0
      : (text === 'then' || text === 'done') && !isNothing(partOf(call, 2).term)
        ? 1
        : undefined;
  const before = (): Flow =>
    isChained ? evaluator.failuresOf(receiver, 'awaited') : evaluator.failuresOf(partOf(call, 1), 'elements');
  if (question === 'floats' || question === 'caught') {
    const isStopped = question === 'caught' && (handler !== undefined || text === 'allSettled');
    const runs = isChained || text === 'Promise' || text === 'try' ? argumentsOf(call) : [];
    return anyOf([
      isStopped ? before() : NONE,
      ...runs.map((_, position) => flowOfCallback(evaluator, call, position, question)),
    ]);
  }
  if (!isPromiseUse(question)) return NONE;
  // Whether a chained callback throws or rejects, the chain rejects.
  const outcome = (position: number): Flow =>
    anyOf((['throws', 'returned'] as const).map((each) => flowOfCallback(evaluator, call, position, each)));
  if (handler !== undefined && isChained && !isNothing(partOf(call, handler + 1).term))
    return anyOf([
      handler === 1 ? outcome(0) : NONE,
      gated(before, afterRejection(call, handler, outcome(handler))),
    ]);
  if (text === 'finally' && exitsAtOnce(partOf(call, 1))) return NONE;
  if (isChained) return anyOf([before(), outcome(0)]);
  switch (text) {
    case 'Promise':
      return anyOf([flowOfCallback(evaluator, call, 0, 'throws'), ...settlings(evaluator, call)]);
    case 'resolve':
      return evaluator.failuresOf(partOf(call, 1), 'returned');
    case 'reject':
      return flowOfThrow(
        evaluator,
        { scope: call.scope, at: call.term.at ?? -1 },
        partOf(call, 1),
        causeAt(call, REJECTED),
      );
    case 'try':
      return outcome(0);
    default:
      return /^(all|race|any)$/.test(text) ? before() : NONE;
  }
}

/** `() => process.exit(code)`: the process is gone before anything hears of a rejection. */
function exitsAtOnce({ term, scope }: Value): boolean {
  if (term.kind !== 'function') return false;
  const inner = scopeOf(scope.links, { unit: term.text, context: scope.context });
  const [first] = inner.summary.operations.filter(({ kind }) => kind === 'call');
  const exit = first && valueOf(inner, first.term);
  return !!exit && calleeSpelling(exit) === 'process.exit' && first.at === START;
}

/** A handler that cannot be seen, or that only calls such code, is still a guard. */
function afterRejection({ scope, term }: Value, position: number, flow: Flow): Flow {
  return scope.links.callbacksAt(scope, term.site, position).some(({ kind }) => kind === 'own')
    ? seen(flow)
    : NONE;
}

/** A function and those that are nested in it. */
function scopesFrom(first: Scope): Scope[] {
  const scopes = [first];
  for (const { summary, links, context, bindings } of scopes)
    for (const unit of Object.keys(summary.closures))
      scopes.push(scopeOf(links, { unit, context }, bindings));
  return scopes;
}

/** What an executor, or any function in it, does with `resolve` and `reject`. */
function settlings(evaluator: Evaluator, promise: Value): Flow[] {
  const { term } = partOf(promise, 1);
  if (term.kind !== 'function') return [];
  const { links, context, bindings } = promise.scope;
  const executor = scopeOf(links, { unit: term.text, context }, bindings);
  const [resolve, reject] = executor.summary.parameters.map((ref) => valueOf(executor, ref).term);
  const is =
    (parameter: Term | undefined) =>
    (value: Value): boolean =>
      (value.term.kind === 'claim' || value.term.text === parameter?.text) && plain(value).term === parameter;
  return settlingsIn(evaluator, executor, is(resolve), is(reject));
}

/** `deferred.promise`, where `deferred` is made here by a call such as `Promise.withResolvers()`. */
export function flowOfDeferred(evaluator: Evaluator, promise: Value, use: Use): Flow {
  const deferred = plain(partOf(promise, 0));
  const isQuiet = (callee: Callee): boolean =>
    callee.kind === 'library' && matchesAny(QUIET_PROMISES, callee.names);
  if (!isPromiseUse(use) || (use === 'dropped' && calleesOf(deferred).some(isQuiet))) return NONE;
  const is =
    (name: string) =>
    (value: Value): boolean => {
      const member = value.term.kind === 'name' && value.term.text.includes(name) ? plain(value) : value;
      return (
        member.term.kind === 'member' &&
        member.term.text === name &&
        plain(partOf(member, 0)).term === deferred.term
      );
    };
  return anyOf(settlingsIn(evaluator, deferred.scope, is('resolve'), is('reject')));
}

function settlingsIn(
  evaluator: Evaluator,
  executor: Scope,
  isResolve: (value: Value) => boolean,
  isReject: (value: Value) => boolean,
): Flow[] {
  return scopesFrom(executor).flatMap((scope) =>
    scope.summary.operations.map(({ kind, term: ref, at, site }) => {
      const value = valueOf(scope, ref);
      const position = { scope, at };
      const isCalled = kind === 'call';
      const flow =
        isCalled && isReject(partOf(value, 0))
          ? rejection(evaluator, value, position, executor)
          : isCalled && isResolve(partOf(value, 0))
            ? evaluator.failuresOf(partOf(value, 1), 'returned')
            : isCalled && argumentsOf(value).some(isReject)
              ? handedOver(evaluator, value)
              : // Kept for later, as in a deferred: whether anything calls it cannot be seen from here.
                kind === 'store' && isReject(value)
                ? failing(
                    {
                      unit: scope.unit,
                      site,
                      reason: 'the promise can be rejected through $',
                      isUnseen: true,
                    },
                    { trigger: 'unknown' },
                  )
                : NONE;
      const way = flow === NONE ? [] : [...withHomes(position)];
      return way
        .slice(0, way.findIndex((each) => each.scope.unit === executor.unit) + 1)
        .reduce((inner, each) => through(each, inner), flow);
    }),
  );
}

function isLibraryCall(call: Value | undefined): boolean {
  return call !== undefined && calleesOf(call).every(({ kind }) => kind === 'library');
}

function rejection(evaluator: Evaluator, call: Value, position: Position, executor: Scope): Flow {
  const [reason, cause] = [partOf(call, 1), causeAt(call, REJECTED)];
  const taker = position.scope.unit === executor.unit ? undefined : homeOf(position.scope)?.taker;
  const flow = flowOfThrow(evaluator, position, reason, cause);
  const promise = taker && /^(catch|then|done)$/.test(taker.term.text) && receiverOf(taker);
  if (promise)
    return flow.kind === 'failure' && taker.term.text === 'catch'
      ? gated(() => evaluator.failuresOf(promise, 'awaited'), flow)
      : flow;
  // With no test of its own, it is rejected whenever a timer runs out or an event comes.
  const isOnEvent =
    !decidingTest(position) &&
    flow.kind === 'failure' &&
    (isLibraryCall(taker) || (!taker && position.scope.unit !== executor.unit));
  return isOnEvent ? failing({ ...cause, thrown: reason }, { trigger: 'environment' }) : flow;
}

/** `work().then(resolve, reject)`, or `socket.on('error', reject)`. */
function handedOver(evaluator: Evaluator, call: Value): Flow {
  const promise = /^(then|catch|done)$/.test(call.term.text) && receiverOf(call);
  if (promise) return evaluator.failuresOf(promise, 'awaited');
  return failing(causeAt(call, '$ can reject the promise'), {
    trigger: isLibraryCall(call) ? 'environment' : 'unknown',
  });
}
