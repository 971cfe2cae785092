import { CONVERSIONS, UNSEEN_VALIDATORS } from '../../hosts/apis/protocols';
import { cached } from '../../workspace/collections';
import type { Event, Point } from '../summarise/summary';
import { eitherOutcome, keysIn, shownBy, type Subject } from './conditions';
import { both, checkedKeys, either, factsOf, NO_FACTS, type Facts } from './facts';
import { decidingTest, eventsBefore, isDeadEnd, withHomes } from './history';
import { isSameRoot, pathOf } from './paths';
import {
  argumentsOf,
  bindingOf,
  calleesOf,
  calleeSpelling,
  enter,
  isCall,
  isOperator,
  ownCalleesOf,
  partOf,
  partsOf,
  plain,
  receiverOf,
  returnsOf,
  scopeOf,
  valueOf,
  variableOf,
  type Position,
  type Scope,
  type Value,
} from './values';

const MAX_CALL_DEPTH = 3;
const MAX_CALLEES_READ = 12;
const MAX_VALUES_READ = 24;

const fillings = new WeakMap<Scope, { root: Value; at: Point }[]>();

/** Each place where a unit writes to a value or adds to it. */
function fillingsIn(scope: Scope): { root: Value; at: Point }[] {
  return cached(fillings, scope, () =>
    scope.summary.events.flatMap((event) => {
      if (event.kind !== 'wrote' && event.kind !== 'passed') return [];
      const value = valueOf(scope, event.term);
      const target =
        event.kind === 'wrote' ? value : /^(push|add|set)$/.test(value.term.text) && receiverOf(value);
      return target ? { root: pathOf(target).root, at: event.before } : [];
    }),
  );
}

/** What the code has checked of one value and its parts. Each idiom for a check is known here, or in `conditions`. */
export class Checks implements Subject {
  private readonly known = new WeakMap<Scope, Map<Event, Facts>>();
  /** A function tests one call's result again and again. */
  private readonly answers = new WeakMap<Value, string[]>();
  private depth = 0;
  private calleesLeft = 0;

  constructor(readonly root: Value) {}

  /** What every way to a position has checked, also before the function around it was made. */
  at(position: Position): Facts {
    return [...withHomes(position)].map((each) => this.since(each)).reduce(both);
  }

  /** What a function checks on any of its ways. */
  anywhereIn(scope: Scope): Facts {
    const shown = (value: Value): Facts => eitherOutcome(shownBy(this, value));
    const ofEvent = (event: Event): Facts => {
      if (event.kind === 'test') return shown(valueOf(scope, event.term));
      if (event.kind !== 'passed') return NO_FACTS;
      const call = valueOf(scope, event.term);
      const asked = this.validationBy(call) ? this.givenTo(call) : [];
      return both(this.ofEvent(scope, event), factsOf(asked, 'asked'));
    };
    const verdicts = returnsOf(scope).filter((each) => keysIn(this.root, each).length === 0);
    return [...scope.summary.events.map(ofEvent), ...verdicts.map(shown)].reduce(both, NO_FACTS);
  }

  answeredBy(start: Value): string[] {
    const keys: string[] = [];
    const values = [start];
    for (let position = 0; position < Math.min(values.length, MAX_VALUES_READ); position++) {
      const value = plain(values[position] as Value);
      const { kind } = value.term;
      if (isCall(value)) keys.push(...cached(this.answers, value, () => this.answeredByCall(value)));
      else if (isOperator(value, 'typeof')) keys.push(...keysIn(this.root, partOf(value, 0)));
      else if (kind === 'name' || kind === 'object' || kind === 'either')
        keys.push(...this.collectedIn(value));
      values.push(...partsOf(value));
    }
    return keys;
  }

  private since(position: Position, point?: Point): Facts {
    let facts = NO_FACTS;
    for (const event of eventsBefore(position, point))
      facts = both(facts, this.ofEvent(position.scope, event));
    return facts;
  }

  private ofEvent(scope: Scope, event: Event): Facts {
    return cached(
      cached(this.known, scope, () => new Map<Event, Facts>()),
      event,
      () => {
        if (event.kind === 'join') return this.ofJoin(scope, event);
        if (event.kind === 'wrote') return factsOf(keysIn(this.root, valueOf(scope, event.term)), 'whole');
        if (event.kind === 'passed') return this.ofCall(valueOf(scope, event.term));
        if (event.kind !== 'test') return NO_FACTS;
        return shownBy(this, valueOf(scope, event.term))[event.holds ? 'whenTrue' : 'whenFalse'];
      },
    );
  }

  private ofJoin(scope: Scope, { ways, before, list }: Extract<Event, { kind: 'join' }>): Facts {
    const all = ways.map((at) => ({ at, facts: this.since({ scope, at }, before) }));
    // A loop that checks each item, and ends the function on a bad one, has checked the list.
    if (list !== undefined || all.every(({ facts }) => facts.size === 0)) return all[0]?.facts ?? NO_FACTS;
    const live = all.filter(({ at }) => !isDeadEnd(scope, at, before)).map(({ facts }) => facts);
    if (live.length < 2) return live[0] ?? NO_FACTS;
    // A validator's answer that stops nothing has checked nothing.
    return new Map(
      [...live.reduce(either)].filter(([key]) => !live.every((facts) => facts.get(key) === 'asked')),
    );
  }

  /** What is known once a call has returned. */
  private ofCall(call: Value): Facts {
    if (call.term.text === 'forEach')
      return this.ofCallees(this.callbacksOf(call), (inner) => this.atReturns(inner));
    if (!this.isGiven(call)) return NO_FACTS;
    const validation = this.validationBy(call);
    if (validation === 'throws') return factsOf(this.givenTo(call), 'whole');
    if (validation !== 'asserts')
      return validation ? NO_FACTS : this.ofCallees(this.calleesOf(call), (inner) => this.atReturns(inner));
    const asserted = shownBy(this, partOf(call, 1)).whenTrue;
    return both(asserted, factsOf(argumentsOf(call).length > 1 ? checkedKeys(asserted) : [], 'whole'));
  }

  private atReturns(scope: Scope): Facts {
    const all = scope.summary.returns.map(({ at }) => this.since({ scope, at }));
    return all.length > 0 ? all.reduce(either) : NO_FACTS;
  }

  private answeredByCall(call: Value): string[] {
    if (CONVERSIONS.functions.test(calleeSpelling(call)) || call.term.text === 'parse') return [];
    const isPredicate = (): boolean =>
      call.scope.links.signatureAt(call.scope, call.term.site).predicate !== undefined;
    const isGiven = this.isGiven(call);
    const callees = isGiven ? this.calleesOf(call) : [];
    if (callees.length > 0 && isPredicate()) return this.givenTo(call);
    const tested = this.ofCallees([...callees, ...this.callbacksOf(call)], (inner) => this.anywhereIn(inner));
    return callees.length > 0
      ? checkedKeys(tested)
      : [...tested.keys(), ...(isGiven ? this.givenTo(call) : [])];
  }

  /** `if (typeof name !== 'string') problems.push(…)` stops nothing yet, but `problems` then holds the answer. */
  private collectedIn(holder: Value): string[] {
    const { scope, term } = holder;
    const { events } = scope.summary;
    const join = events[term.at ?? -1];
    if (term.kind === 'name' && variableOf(holder).inserted.length === 0) return [];
    const points =
      join?.kind === 'join'
        ? join.ways
        : fillingsIn(scope).flatMap(({ root, at }) => (isSameRoot(root, holder) ? at : []));
    const direct = { root: this.root, answeredBy: () => [] };
    return points
      .flatMap((at) => decidingTest({ scope, at }) ?? [])
      .flatMap((test) => checkedKeys(eitherOutcome(shownBy(direct, test))));
  }

  private ofCallees(scopes: Scope[], read: (scope: Scope) => Facts): Facts {
    const [scope] = scopes;
    if (this.depth === 0) this.calleesLeft = MAX_CALLEES_READ;
    if (!scope || this.depth === MAX_CALL_DEPTH || this.calleesLeft-- <= 0) return NO_FACTS;
    this.depth++;
    const facts = read(scope);
    this.depth--;
    return facts;
  }

  private calleesOf(call: Value): Scope[] {
    return ownCalleesOf(call)
      .reverse()
      .map((callee) => enter(call.scope, callee, bindingOf(call, callee)));
  }

  private callbacksOf(call: Value): Scope[] {
    const { term } = partOf(call, 1);
    const { links, context, bindings } = call.scope;
    return term.kind === 'function' && /^(forEach|filter|find|some|every)$/.test(call.term.text)
      ? [scopeOf(links, { unit: term.text, context }, bindings)]
      : [];
  }

  /** Whether a call is given the value, a part of it, or the outcome of a test of it. */
  private isGiven(call: Value): boolean {
    const holds = (value: Value, depth: number): boolean => {
      const { root } = pathOf(value);
      const { kind } = root.term;
      const isMadeOfParts =
        kind === 'operator' ||
        kind === 'object' ||
        kind === 'list' ||
        (kind === 'call' && /^(is[A-Z]|test|includes)/.test(root.term.text));
      return (
        isSameRoot(root, this.root) ||
        (isMadeOfParts && depth < 3 && partsOf(root).some((part) => holds(part, depth + 1)))
      );
    };
    return argumentsOf(call).some((each) => each.term.kind !== 'constant' && holds(each, 0));
  }

  /** A validator may be given its data inside an object that is put together for it. */
  private givenTo(call: Value): string[] {
    return argumentsOf(call)
      .map(plain)
      .flatMap((each) => (each.term.kind === 'object' ? partsOf(each) : each))
      .flatMap((each) => keysIn(this.root, each));
  }

  private validationBy(call: Value): 'throws' | 'asserts' | 'result' | undefined {
    if (!this.isGiven(call)) return undefined;
    const callees = calleesOf(call);
    const behaviour = callees.flatMap((callee) => (callee.kind === 'library' && callee.behaviour) || [])[0];
    if (behaviour?.asserts ?? behaviour?.validates) return behaviour.validates ?? 'asserts';
    if (call.scope.links.signatureAt(call.scope, call.term.site).predicate === 'asserts') return 'throws';
    const isUnseen = callees.every(
      (callee) => callee.kind === 'library' && !callee.isPlatform && !callee.behaviour?.throws,
    );
    return isUnseen && UNSEEN_VALIDATORS.test(call.term.text) ? 'throws' : undefined;
  }
}
