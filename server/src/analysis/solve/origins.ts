import { ONLY_COMPUTES } from '../../hosts/apis/harmless';
import {
  CONTROL_VALUE,
  ENVELOPE_FIELDS,
  ERROR_NAME,
  GLOBAL_ORIGINS,
  PAGE_DATA,
  PEER_STATE,
  SHORT_EVENT,
  TABLE_READS,
  USER_INPUT,
} from '../../hosts/apis/language';
import { PAGE_STATE } from '../../hosts/apis/page-state';
import { ORIGINS, type Origin } from '../../hosts/model/behaviour';
import { finalNamesOf, matchesAny } from '../../hosts/model/patterns';
import type { Callee, OwnCallee, Variable } from '../summarise/links';
import type { Term } from '../summarise/summary';
import type { Purpose } from './failure';
import { fieldsOf, MAX_CALLEES, testsThatSet } from './fields';
import { decidingTest } from './history';
import { originInPage, stateBehind, writtenInto } from './page-input';
import { pathOf } from './paths';
import { isKeyOfPeer } from './peer-keys';
import { textOf } from './texts';
import {
  argumentsOf,
  bindingOf,
  bound,
  calleesOf,
  enter,
  givenBy,
  homeOf,
  isOperator,
  made,
  partOf,
  partsOf,
  plain,
  receiverOf,
  returnsOf,
  scopeOf,
  spellingOf,
  valueAt,
  variableOf,
  type Scope,
  type Value,
} from './values';

const MAX_VALUES_READ = 160;
const MAX_CALLERS = 8;
const MAX_NESTED_STATES = 2;
const USER_INPUT_NAMES = new Set(finalNamesOf(USER_INPUT));

/** One question about where values come from. */
export class Tracing {
  /** The units whose parameters were met, and whose callers have not been looked at. */
  readonly openUnits = new Set<string>();
  private budget = MAX_VALUES_READ;
  private readonly active = new Set<Term>();

  constructor(
    /** No caller is left to come, so hosts and all callers are asked about a parameter. */
    private readonly isFinal: boolean,
    private readonly purpose: Purpose,
    /** A control whose value is a key of the program's table offers those keys, and is no text field. */
    private readonly isLookUp: boolean = false,
    /** The states of components whose writes have been looked at on the way here. */
    private states: readonly string[] = [],
  ) {}

  /** The origin that lies furthest outside the program. */
  ofAll(values: readonly Value[], least: Origin = 'own'): Origin {
    let origin = least;
    for (const value of values) if (origin !== 'input') origin = further(origin, this.of(value));
    return origin;
  }

  private of(start: Value): Origin {
    const value = plain(start);
    const { term } = value;
    if (term.kind === 'constant' || term.kind === 'pattern' || term.kind === 'function') return 'own';
    if (this.active.has(term)) return 'own';
    if (this.budget-- <= 0) return 'lost';
    this.active.add(term);
    const origin = this.purpose === 'content' ? this.ofContent(value) : this.ofPlain(value);
    this.active.delete(term);
    return origin;
  }

  /** Of all that a state is set to, only a user's input counts. A page trusts what its own server has sent. */
  private ofContent(value: Value): Origin {
    const { states } = this;
    const state = states.length < MAX_NESTED_STATES ? stateBehind(value) : undefined;
    if (!state || states.includes(state.id)) return this.ofPlain(value);
    const within = [...states, state.id];
    if (state.isTyped) return 'input';
    // Its writers are handlers, and a host is asked about those only at the end.
    if (!this.isFinal) this.openUnits.add(value.scope.unit);
    else if (
      new Tracing(true, 'content', false, within).ofAll(writtenInto(state, value.scope.links)) === 'input'
    )
      return 'input';
    // What was typed into one field of a state is not in the others.
    this.states = within;
    const origin = this.ofPlain(value);
    this.states = states;
    return origin;
  }

  private ofPlain(value: Value): Origin {
    switch (value.term.kind) {
      case 'parameter':
        return this.ofParameter(value, value, []);
      case 'member':
        return this.recovered(value, this.ofMember(value));
      case 'name':
        return GLOBAL_ORIGINS.get(value.term.text) ?? this.ofVariable(value.scope, variableOf(value));
      case 'call':
      case 'new':
        return this.recovered(value, this.ofCall(value));
      case 'this':
        return this.purpose === 'condition' ? 'own' : 'lost';
      case 'caught':
      case 'other':
        return GLOBAL_ORIGINS.get(value.term.text) ?? 'lost';
      default:
        return this.ofAll(
          partsOf(value).slice(this.purpose !== 'condition' && isOperator(value, '?:', '&&') ? 1 : 0),
        );
    }
  }

  /** A text that cannot be traced may still be read from a place where the program keeps its own. */
  private recovered(value: Value, origin: Origin): Origin {
    return origin === 'lost' && this.purpose !== 'condition' && isKeptByProgram(value) ? 'stored' : origin;
  }

  private ofVariable(scope: Scope, { kind, assigned, inserted }: Variable): Origin {
    if (kind === 'foreign') return 'lost';
    if (kind === 'code' || (kind === 'stored' && this.purpose === 'condition')) return 'own';
    return this.ofAll(
      [...assigned, ...inserted].map((address) => valueAt(scope, address)),
      assigned.length > 0 ? 'own' : 'lost',
    );
  }

  private isChoice(member: string): boolean {
    return this.isLookUp && member === CONTROL_VALUE;
  }

  private ofMember(member: Value): Origin {
    const { term, scope } = member;
    const listed = GLOBAL_ORIGINS.get(spellingOf(member).replace(/^(window|document|self|globalThis)\./, ''));
    if (listed) return listed;
    // Whatever an object holds, its class is one of the program's.
    if (term.text === 'constructor') return 'own';
    const inPage = originInPage(member, this.purpose);
    if (inPage) return inPage;
    if (this.isLookUp && isKeyOfPeer(member)) return 'input';
    if (this.purpose === 'condition' && PEER_STATE.has(term.text)) return 'environment';
    if (
      term.site >= 0 &&
      USER_INPUT_NAMES.has(term.text) &&
      !this.isChoice(term.text) &&
      matchesAny(USER_INPUT, scope.links.namesAt(scope, term.site))
    )
      return isOffered(member) ? 'own' : 'input';
    const owner = plain(partOf(member, 0));
    const isObject = owner.term.kind === 'object' || owner.term.kind === 'new' || owner.term.kind === 'this';
    const variable =
      term.site < 0
        ? undefined
        : isObject || (owner.term.kind === 'name' && variableOf(owner).kind === 'code')
          ? variableOf(member)
          : undefined;
    const isWritten =
      variable?.kind === 'stored' && (owner.term.kind !== 'object' || variable.assigned.length > 1);
    if (isWritten || variable?.kind === 'code') return this.ofVariable(scope, variable);
    const { root, steps } = pathOf(member);
    if (root.term.kind === 'parameter') return this.ofParameter(member, root, steps);
    const fields = this.budget > 0 ? fieldsOf(owner, term.text) : undefined;
    const verdicts = this.purpose === 'condition' ? testsThatSet(owner, term.text) : [];
    return fields ? this.ofAll([...fields, ...verdicts]) : this.of(owner);
  }

  /** `part` is the parameter itself, or what `steps` lead to in it. */
  private ofParameter(part: Value, { term, scope }: Value, steps: readonly string[]): Origin {
    const { links } = scope;
    const taker = homeOf(scope)?.taker;
    const isError =
      term.value === 0 && ERROR_NAME.test(term.text) && taker !== undefined && !isEvent(term.text, taker);
    const takers = taker ? calleesOf(taker) : [];
    const isLibrary = takers.length > 0 && takers.every(({ kind }) => kind === 'library');
    const onlyComputes = (callee: Callee): boolean =>
      callee.kind === 'library' && matchesAny(ONLY_COMPUTES, callee.names);
    if (isError && (isLibrary || this.isFinal)) return takers.some(onlyComputes) ? 'own' : 'environment';
    if (!this.isFinal) {
      this.openUnits.add(scope.unit);
      return 'lost';
    }
    const given = isLibrary ? takers.map(givenByLibrary).find(Boolean) : undefined;
    const received =
      given ??
      links.receivedBy(
        scope.unit,
        Number(term.value),
        steps.filter((step) => !this.isChoice(step)),
      );
    // It sends what its user has typed, but only keys that it was given.
    if (received === 'other-half') return this.isLookUp ? 'own' : 'input';
    const isEmitted = received === 'emitted';
    if (received && !isEmitted) return received;
    const calls = (isEmitted ? links.emitsOf(scope) : links.callsOf(scope)).slice(0, MAX_CALLERS);
    this.active.delete(part.term);
    const passed = calls.map((address) =>
      bound(part, [
        bindingOf(valueAt(scopeOf(links, scope), address), { unit: scope.unit, skipped: Number(isEmitted) }),
      ]),
    );
    if (calls.length > 0) return this.ofAll(passed, isEmitted ? 'lost' : 'own');
    const [name, ...below] = term.value === 0 ? steps : [];
    const props = (name === undefined ? [] : links.propsOf(scope, name).slice(0, MAX_CALLERS)).map(
      (address) =>
        below.reduce(
          (whole, step) => made(scope, 'member', step, [whole]),
          valueAt(scopeOf(links, scope), address),
        ),
    );
    return this.ofAll(props, 'lost');
  }

  private ofCall(call: Value): Origin {
    const { term, scope } = call;
    const receiver = receiverOf(call);
    const operands = [...(receiver ? [receiver] : []), ...argumentsOf(call)];
    if (receiver && term.text === 'then') {
      const args = givenBy(call, 0) ?? [];
      const callbacks = ownCallbacksOf(call);
      if (callbacks.length > 0)
        return this.ofAll(
          callbacks.flatMap((each) => returnsOf(enter(scope, each, { unit: each.unit, args }))),
        );
    }
    if (receiver && /^(then|catch|finally)$/.test(term.text)) return this.of(receiver);
    const callees = calleesOf(call).slice(0, MAX_CALLEES);
    const origins = callees.map((callee): Origin => {
      if (callee.kind === 'own')
        return term.kind === 'new'
          ? this.ofAll(operands)
          : this.ofResult(enter(scope, callee, bindingOf(call, callee)));
      if (this.purpose === 'content' && matchesAny(PAGE_STATE.readers, callee.names)) return 'input';
      const given = givenByLibrary(callee);
      // Libraries that wrap the browser's storage keep its method.
      if (term.text === 'getItem' && scope.links.holds(scope, term.site, 'stored-by-project'))
        return 'stored';
      if (given === 'stored' && term.text === 'getItem') return 'input';
      const [maker] = callee.behaviour?.runs === 'returned' ? ownCallbacksOf(call) : [];
      if (maker) return this.ofAll(returnsOf(scopeOf(scope.links, maker)));
      if (given ?? callee.behaviour?.validates === 'throws') return given ?? 'own';
      const isPlain = callee.isPlatform || callee.names.some((name) => name.startsWith('?:.'));
      const isStatic =
        callee.isPlatform &&
        receiver?.term.kind === 'name' &&
        variableOf(receiver).kind === 'foreign' &&
        /^[A-Z]|^path$/.test(receiver.term.text);
      return this.ofAll(
        operands.slice(isStatic ? 1 : 0),
        isPlain && term.text !== 'Promise' ? 'own' : 'lost',
      );
    });
    return origins.reduce(further, callees.length > 0 ? 'own' : 'lost');
  }

  /** A function that answers with one constant or another, answers by what it tests. */
  private ofResult(scope: Scope): Origin {
    const results = returnsOf(scope);
    const choosing =
      this.purpose === 'condition' && results.length > 1
        ? scope.summary.returns.filter((_, position) => results[position]?.term.kind === 'constant')
        : [];
    return this.ofAll([...results, ...choosing.flatMap(({ at }) => decidingTest({ scope, at }) ?? [])]);
  }
}

/** The project's functions that a call is given first. */
function ownCallbacksOf({ scope, term }: Value): OwnCallee[] {
  return scope.links.callbacksAt(scope, term.site, 0).filter((each) => each.kind === 'own');
}

/** `e` is short for both, and what it listens to tells which. */
function isEvent(parameter: string, taker: Value): boolean {
  const { name, takers, failures } = SHORT_EVENT;
  return parameter === name && takers.test(taker.term.text) && !failures.test(textOf(partOf(taker, 1)) ?? '');
}

/** `event.target.value`, in the handler of a control that takes no text. */
function isOffered(value: Value): boolean {
  const { root, steps } = pathOf(value);
  const { term, scope } = root;
  return term.kind === 'parameter' && scope.links.receivedBy(scope.unit, Number(term.value), steps) === 'own';
}

/** A message is handed over or waited for. A record that is looked up at once has been put there. */
function isEntryOfTable(record: Value): boolean {
  let made = record;
  while (made.term.kind === 'item') made = plain(partOf(made, 0));
  return made.term.kind === 'call' && TABLE_READS.test(made.term.text);
}

function isKeptByProgram(value: Value): boolean {
  const { term, scope } = value;
  if (term.kind !== 'member')
    return PAGE_DATA.readers.test(term.text) && PAGE_DATA.names.test(String(partOf(value, 1).term.value));
  const owner = plain(partOf(value, 0));
  const isMessage = ENVELOPE_FIELDS.has(term.text) && !isEntryOfTable(owner);
  return owner.term.text === PAGE_DATA.holder || (!isMessage && scope.links.isWrittenAsJson(term.text));
}

function further(a: Origin, b: Origin): Origin {
  return ORIGINS.indexOf(a) > ORIGINS.indexOf(b) ? a : b;
}

function givenByLibrary(callee: Callee): Origin | undefined {
  const behaviour = callee.kind === 'library' ? callee.behaviour : null;
  return behaviour?.gives ?? (behaviour?.trigger === 'environment' ? 'environment' : undefined);
}
