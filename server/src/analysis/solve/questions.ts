import type { ImplicitCall } from '../summarise/links';
import { NOWHERE, type Drop, type Moment, type Operation, type Term } from '../summarise/summary';
import { askingOf, flowOfCall, flowOfCallback, type Evaluator } from './calls';
import {
  anyOf,
  failing,
  gated,
  isPromiseUse,
  NONE,
  seen,
  through,
  unseen,
  type Flow,
  type Question,
  type Use,
} from './flow';
import { flowOfMissingValue } from './missing-values';
import { flowOfSubscription } from './observables';
import { flowOfDeferred, flowOfPromiseCall } from './promises';
import { flowOfFailedHandling } from './failed-handling';
import { flowOfSecondAnswer } from './second-answers';
import { flowOfThrow } from './throws';
import {
  calleesOf,
  isCall,
  isOperator,
  partOf,
  partsOf,
  plain,
  receiverOf,
  standsFor,
  valueAt,
  valueOf,
  variableOf,
  type Scope,
  type Value,
} from './values';
import { cached, cachedInCycle } from '../../workspace/collections';

/** A promise is followed through this many variables. */
const MAX_HOLDERS = 3;
/** Each branch that reuses a value doubles the ways to it. */
const MAX_WAYS = 4000;

const evaluator: Evaluator = { failuresOf: flowOfValue, failuresCaughtAs };

/** How failures come out of a unit, in terms of what its callees answer. */
export function flowOfUnit(scope: Scope, question: Question): Flow {
  const { form, returns, drops, operations } = scope.summary;
  const thrown = (): Flow => flowOfOperations(scope, ({ within }) => within === undefined);
  const returned = (use: Use): Flow => anyOf(returns.map((each) => flowOfReturn(scope, each, use)));
  if (question === 'floats' || question === 'caught') {
    const calls = operations.filter(({ kind }) => kind === 'call').map(({ term }) => valueOf(scope, term));
    const own =
      question === 'floats'
        ? drops.map((drop) => flowOfDrop(scope, drop))
        : [flowOfOperations(scope, ({ within }) => within !== undefined)];
    return anyOf([...own, ...calls.map((call) => flowOfAnyCall(call, question))]);
  }
  if (form === 'async') return isPromiseUse(question) ? anyOf([thrown(), returned('returned')]) : NONE;
  if (form === 'generator') return question === 'iterated' ? thrown() : NONE;
  return question === 'throws' ? thrown() : returned(question);
}

export function flowOfOperations(scope: Scope, isWanted: (operation: Operation) => boolean): Flow {
  const parts: Flow[] = [];
  for (const operation of scope.summary.operations) {
    const flow = mayFail(scope, operation) && isWanted(operation) ? flowOfOperation(scope, operation) : NONE;
    if (flow !== NONE)
      parts.push(inCatch(scope, operation.handling, through({ scope, at: operation.at }, flow)));
  }
  return anyOf(parts);
}

/** Most operations are plain reads, which are ruled out here at little cost. */
function mayFail({ links, summary }: Scope, { kind, part = 0, absence, isDoubted }: Operation): boolean {
  if (kind !== 'read' && kind !== 'write') return kind !== 'store' && kind !== 'add' && kind !== 'compute';
  return absence !== undefined || isDoubted || links.hasMember('accessors', summary.terms[part]?.text ?? '');
}

/** A catch runs only if its try can fail. One that calls an unseen logger is still a guard. */
function inCatch(scope: Scope, attempt: number | undefined, flow: Flow): Flow {
  if (attempt === undefined) return flow;
  return gated(() => flowOfAttempt(scope, attempt), seen(flow), scope.summary.attempts[attempt]?.failsUnseen);
}

const attempts = new WeakMap<Scope, Map<number, Flow>>();

function flowOfAttempt(scope: Scope, attempt: number): Flow {
  const known = cached(attempts, scope, () => new Map<number, Flow>());
  // A try in a loop can throw what it caught in an earlier turn.
  return cachedInCycle(known, attempt, NONE, () =>
    flowOfOperations(scope, ({ within }) => within === attempt),
  );
}

function failuresCaughtAs(error: Value): Flow {
  return error.parts
    ? flowOfValue(partOf(error, 0), 'awaited')
    : flowOfAttempt(error.scope, Number(error.term.value));
}

function flowOfOperation(scope: Scope, operation: Operation): Flow {
  const { kind, site, part, absence, isDoubted } = operation;
  const { links, unit } = scope;
  const value = valueOf(scope, operation.term);
  const missing = (absence ?? isDoubted) ? flowOfMissingValue(evaluator, scope, operation) : NONE;
  const implicit = (way: ImplicitCall, question: Question): Flow =>
    anyOf(links.implicitCalleesAt(scope, site, way).map((callee) => askingOf(scope, site, callee, question)));
  switch (kind) {
    case 'call':
      return anyOf([
        missing,
        flowOfAnyCall(value, 'throws'),
        flowOfSecondAnswer(value),
        flowOfFailedHandling(evaluator, value, operation),
      ]);
    case 'await':
      return flowOfValue(value, 'awaited');
    case 'throw':
      return flowOfThrow(evaluator, { scope, at: operation.at }, value, {
        unit,
        site,
        reason: '$ is thrown',
      });
    case 'read':
    case 'write':
      return links.hasMember('accessors', valueOf(scope, part).term.text)
        ? anyOf([missing, implicit(kind, 'throws')])
        : missing;
    case 'iterate':
      return anyOf([missing, flowOfValue(value, 'iterated'), implicit(kind, 'iterated')]);
    case 'pass':
      return missing;
    case 'dispose':
      return anyOf([implicit(kind, 'throws'), implicit(kind, 'awaited')]);
    case 'stream': {
      const cause = { unit, site, reason: '$ rejects when its stream fails' };
      const broken = links.hasTrait(scope, site, 'stream')
        ? failing(cause, { trigger: 'environment' })
        : NONE;
      return anyOf([flowOfValue(value, 'iterated'), flowOfValue(value, 'elements'), broken]);
    }
    default:
      return NONE;
  }
}

function flowOfAnyCall(call: Value, question: Question): Flow {
  return flowOfPromiseCall(evaluator, call, question) ?? flowOfCall(evaluator, call, question);
}

/** The values that a returned expression can come out as, without their casts. */
function outcomesOf(value: Value): Value[] {
  if (value.term.kind === 'claim') return outcomesOf(partOf(value, 0));
  return isOperator(value, '?:') ? partsOf(value).slice(1).flatMap(outcomesOf) : [value];
}

/**
 * After `result.catch(report); return result;` the promise is heard, whoever drops it. In
 * `return isPromise(result) ? result.catch(report) : result`, the bare result is no promise.
 */
export function flowOfReturn(scope: Scope, { term, at }: Moment, use: Use): Flow {
  const { terms, returns } = scope.summary;
  const catches = (call: Value, { term: wanted }: Value): boolean => {
    const { kind, text, of } = call.term;
    const receiver =
      kind === 'call' && (text === 'catch' || (text === 'then' && of.length > 2)) && receiverOf(call);
    const promise = receiver && (receiver.term.text === 'resolve' ? partOf(receiver, 1) : receiver);
    return !!promise && outcomesOf(promise)[0]?.term === wanted;
  };
  const isHeard = (value: Value): boolean =>
    use === 'dropped'
      ? terms.some((each) => each.kind === 'call' && catches({ term: each, scope }, value))
      : returns.some((each) => outcomesOf(valueOf(scope, each.term)).some((other) => catches(other, value)));
  const unheard = outcomesOf(valueOf(scope, term)).filter((value) => !isHeard(value));
  return through({ scope, at }, anyOf(unheard.map((value) => flowOfValue(value, use))));
}

/** How the promise that a call gives fails for whoever awaits it. */
export function flowOfResult(scope: Scope, call: number): Flow {
  return flowOfValue(valueOf(scope, call), 'awaited');
}

const walk = { depth: 0, ways: 0 };

/** How a value fails when it is put to this use. Past a bound, a call counts as unseen, and nothing else is followed. */
function flowOfValue(value: Value, use: Use): Flow {
  if (walk.depth === 0) walk.ways = 0;
  if (++walk.ways > MAX_WAYS) return isCall(value) && value.term.site !== NOWHERE ? unseen(value) : NONE;
  walk.depth++;
  try {
    return flowByKind(value, use);
  } finally {
    walk.depth--;
  }
}

function flowByKind(value: Value, use: Use): Flow {
  const { term, scope } = value;
  const all = (values: Value[], as: Use = use): Flow => anyOf(values.map((each) => flowOfValue(each, as)));
  if (isCall(value))
    return through({ scope, at: term.at ?? -1, isOfResult: true }, flowOfAnyCall(value, use));
  switch (term.kind) {
    case 'claim':
    case 'either':
      return all([...new Set(term.of)].map((ref) => valueOf(scope, ref)));
    case 'operator':
      if (isOperator(value, '...')) return use === 'returned' ? all(partsOf(value), 'elements') : NONE;
      return isOperator(value, '?:', '&&')
        ? all(partsOf(value).slice(1))
        : isOperator(value, '||', '??', 'default')
          ? all(partsOf(value))
          : NONE;
    case 'list':
      return use === 'elements' ? all(partsOf(value), 'returned') : NONE;
    case 'item':
      return use === 'awaited' ? all([partOf(value, 0)], 'elements') : NONE;
    case 'parameter':
    case 'name':
    case 'member':
      return whileFollowing(value, () => flowOfHolder(value, use));
    default:
      return NONE;
  }
}

const followed: Term[] = [];

/** A queue such as `tail = tail.then(job)` leads back to itself. */
function whileFollowing({ term }: Value, follow: () => Flow): Flow {
  if (followed.length >= MAX_HOLDERS || followed.includes(term)) return NONE;
  followed.push(term);
  try {
    return follow();
  } finally {
    followed.pop();
  }
}

/** The failures of whatever was put into a variable, a parameter or a field. */
function flowOfHolder(holder: Value, use: Use): Flow {
  const { term, scope } = holder;
  const held = (values: Value[], as: Use): Flow => {
    const flow = anyOf(values.map((value) => flowOfValue(value, as)));
    return through({ scope, at: -1 }, flow, { unit: scope.unit, site: term.site });
  };
  if (term.kind === 'parameter') {
    const given = scope.bindings.length > 0 ? standsFor(holder) : undefined;
    const calls = given ? [] : scope.links.promiseGiversAt(scope, term.site);
    return held(
      given ? [given] : calls.map((call) => partOf(valueAt(scope, call), Number(term.value) + 1)),
      use,
    );
  }
  if (term.kind === 'member' && term.text === 'promise' && isCall(plain(partOf(holder, 0))))
    return flowOfDeferred(evaluator, holder, use);
  // Looking up every `a.b` that a function returns would cost more than it finds.
  const isField = term.kind === 'member';
  if (isField && partOf(holder, 0).term.kind !== 'this' && use !== 'awaited') return NONE;
  const { assigned, inserted } = variableOf(holder);
  return anyOf([
    // What is known to be a promise here may have been stored as one of several things.
    held(
      assigned.map((address) => valueAt(scope, address)),
      isField && use === 'awaited' ? 'returned' : use,
    ),
    use === 'elements'
      ? held(
          inserted.map((address) => valueAt(scope, address)),
          'returned',
        )
      : NONE,
  ]);
}

/** How a value that nobody waits for can fail. */
export function flowOfDrop(scope: Scope, drop: Drop): Flow {
  const flow = seen(flowOfDropped(valueOf(scope, drop.term), drop));
  return inCatch(scope, drop.handling, through({ scope, at: drop.at }, flow));
}

function flowOfDropped(value: Value, { kind, site, argument = 0 }: Drop): Flow {
  const { scope } = value;
  const isSo = (fact: 'looks-async' | 'kept-unheard'): boolean => scope.links.holds(scope, site, fact);
  const ignoresIt = (): boolean =>
    calleesOf(value).some((callee) => callee.kind === 'library' && callee.behaviour?.runs === 'dropped');
  switch (kind) {
    case 'elements':
      return flowOfValue(value, 'elements');
    case 'awaited-late':
    case 'left-behind':
      return anyOf([flowOfValue(value, 'dropped'), flowOfValue(value, 'elements')]);
    case 'callback':
    case 'executor':
      return kind === 'executor' || ignoresIt()
        ? flowOfCallback(evaluator, value, argument, 'dropped')
        : NONE;
    case 'subscription':
      return flowOfSubscription(evaluator, value);
    case 'kept':
    case 'used-as-data':
      return isSo(kind === 'kept' ? 'kept-unheard' : 'looks-async') ? flowOfValue(value, 'dropped') : NONE;
    default:
      return flowOfValue(value, 'dropped');
  }
}
