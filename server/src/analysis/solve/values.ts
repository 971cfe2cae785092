import { NO_TRACE, type Trace } from '../../cache/trace-graph';
import { beginTrace, dependOn, endTrace } from '../../cache/tracing';
import { ITERATING_METHODS } from '../../hosts/apis/protocols';
import { cached } from '../../workspace/collections';
import { isNothing } from '../summarise/absences';
import type { Address, Callee, Instance, Links, OwnCallee, Variable } from '../summarise/links';
import { NOWHERE, type Point, type Ref, type Summary, type Term, type TermKind } from '../summarise/summary';

const MAX_STEPS = 24;
const MAX_SPREADS = 4;

/** The arguments of one call of a unit. */
export interface Binding {
  unit: string;
  args: readonly Value[];
  self?: Value;
}

/** A summary as seen from a chain of calls, the innermost first. */
export interface Scope extends Instance {
  links: Links;
  summary: Summary;
  bindings: readonly Binding[];
  /** What has been worked out for the unit with no bindings. Most questions come back to the same few values. */
  known: { values: Value[] };
  /** The same for these bindings, made when the first is asked for. */
  values: Value[] | undefined;
}

/** A term in its scope. One that no summary holds brings its own parts. */
export interface Value {
  term: Term;
  scope: Scope;
  parts?: Value[];
  /** The answer of `plain`, once it is known. */
  plain?: Value;
  /** What that answer rests on. */
  trace?: Trace;
}

/** A place in the run of a unit. */
export interface Position {
  scope: Scope;
  at: Point;
  /** What fails here is a call's result, such as its promise, and not the call. */
  isOfResult?: boolean;
}

const homes = new WeakMap<Scope['known'], Scope | undefined>();
const scopes = new WeakMap<Links, Map<string, Map<number, Scope>>>();

export function scopeOf(links: Links, { unit, context }: Instance, bindings: readonly Binding[] = []): Scope {
  const byUnit = cached(scopes, links, () => new Map<string, Map<number, Scope>>());
  const byContext = cached(byUnit, unit, () => new Map<number, Scope>());
  const scope = cached(byContext, context, () => ({
    unit,
    context,
    links,
    summary: links.summaryOf(unit),
    bindings: [],
    known: { values: [] },
    values: undefined,
  }));
  return bindings.length > 0 ? withBindings(scope, bindings) : scope;
}

function withBindings({ unit, context, links, summary, known }: Scope, bindings: readonly Binding[]): Scope {
  return { unit, context, links, summary, bindings, known, values: undefined };
}

export function valueOf(scope: Scope, ref: Ref = 0): Value {
  const values = scope.bindings.length > 0 ? (scope.values ??= []) : scope.known.values;
  return (values[ref] ??= valueIn(scope, scope.summary.terms[ref] as Term));
}

/** All values have one shape, which keeps the code that reads them fast. */
function valueIn(scope: Scope, term: Term, parts?: Value[]): Value {
  return { term, scope, parts, plain: undefined, trace: NO_TRACE };
}

export function valueAt({ links, bindings }: Scope, address: Address): Value {
  return valueOf(scopeOf(links, address, bindings), address.term);
}

export function made(scope: Scope, kind: TermKind, text: string, parts: Value[]): Value {
  return valueIn(scope, { kind, text, of: [], site: NOWHERE }, parts);
}

export function partsOf({ term, scope, parts }: Value): Value[] {
  return parts ?? term.of.map((ref) => valueOf(scope, ref));
}

/** A part that is not there is undefined, as a missing argument is. */
export function partOf({ term, scope, parts }: Value, position: number): Value {
  return parts ? (parts[position] ?? valueOf(scope, 0)) : valueOf(scope, term.of[position]);
}

/** The value as a caller further out sees it. */
export function bound(value: Value, bindings: readonly Binding[]): Value {
  if (bindings.length === 0) return value;
  // A callback's argument has its home's bindings already, and each link of a chain would double them.
  const own = value.scope.bindings;
  const scope = withBindings(value.scope, [...own, ...bindings.filter((each) => !own.includes(each))]);
  return valueIn(
    scope,
    value.term,
    value.parts?.map((part) => bound(part, bindings)),
  );
}

export function isOperator({ term }: Value, ...texts: string[]): boolean {
  return term.kind === 'operator' && texts.includes(term.text);
}

export function isCall({ term }: Value): boolean {
  return term.kind === 'call' || term.kind === 'new';
}

export function argumentsOf(call: Value): Value[] {
  return partsOf(call).slice(1);
}

export function receiverOf(call: Value): Value | undefined {
  let callee = partOf(call, 0);
  while (callee.term.kind === 'claim') callee = partOf(callee, 0);
  return callee.term.kind === 'member' || callee.term.kind === 'item' ? partOf(callee, 0) : undefined;
}

/** `JSON.parse` for a chain of names, as it is written. */
export function spellingOf(value: Value): string {
  const { kind, text } = value.term;
  if (kind === 'member') return `${spellingOf(partOf(value, 0))}.${text}`;
  return kind === 'claim' ? spellingOf(partOf(value, 0)) : kind === 'name' || kind === 'other' ? text : '?';
}

export function calleeSpelling(call: Value): string {
  return isCall(call) ? spellingOf(partOf(call, 0)) : '';
}

export function calleesOf({ term, scope }: Value): Callee[] {
  return scope.links.calleesAt(scope, term.site);
}

export function ownCalleesOf(call: Value): OwnCallee[] {
  return calleesOf(call).filter((callee) => callee.kind === 'own');
}

export function variableOf({ term, scope }: Value): Variable {
  return scope.links.variableAt(scope, term.site);
}

export function bindingOf(call: Value, { unit, skipped }: Pick<OwnCallee, 'unit' | 'skipped'>): Binding {
  const args =
    skipped === null ? [made(call.scope, 'operator', '...', [])] : argumentsOf(call).slice(skipped);
  return { unit, args, self: call.term.kind === 'call' && skipped === 0 ? receiverOf(call) : undefined };
}

/** The callee's scope in one call. A closure sees the caller's bindings too. */
export function enter({ links, bindings }: Scope, callee: Instance, binding: Binding): Scope {
  const { summary } = scopeOf(links, callee);
  return scopeOf(links, callee, [binding, ...bindings.filter(({ unit }) => unit === summary.parent)]);
}

export function returnsOf(scope: Scope): Value[] {
  return scope.summary.returns.map(({ term }) => valueOf(scope, term));
}

/** What the language's own methods give to the callback at this position. */
export function givenBy(call: Value, argument: number): Value[] | undefined {
  const { scope, term } = call;
  const receiver = receiverOf(call);
  if (!receiver) return undefined;
  if (term.text === 'then' && argument === 0) return [made(scope, 'operator', 'await', [receiver])];
  if (term.text === 'catch' || term.text === 'then') return [made(scope, 'caught', '', [receiver])];
  if (argument > 0 || !ITERATING_METHODS.test(term.text)) return undefined;
  const [item, other] = [made(scope, 'item', '', [receiver]), made(scope, 'other', '', [])];
  return term.text.startsWith('reduce') ? [other, item, other] : [item, other, other];
}

/** The functions that are made in a unit, and not in one of those. */
export function closuresOf({ links, context, summary }: Scope): Scope[] {
  return Object.keys(summary.closures).map((unit) => scopeOf(links, { unit, context }));
}

/** Where a nested function is made, and the call that it is written in. */
export function homeOf(scope: Scope): (Position & { taker?: Value; argument: number }) | undefined {
  const { links, known, bindings } = scope;
  const home = cached(homes, known, () => {
    const instance = links.parentOf(scope);
    return instance && scopeOf(links, instance);
  });
  const parent = home && bindings.length > 0 ? withBindings(home, bindings) : home;
  const closure = parent?.summary.closures[scope.unit];
  if (!parent || !closure) return undefined;
  const taker = closure.taker === undefined ? undefined : valueOf(parent, closure.taker);
  return { scope: parent, at: closure.at, taker, argument: closure.argument ?? 0 };
}

/** What a parameter, `this` or a variable with one value stands for. */
export function standsFor(value: Value): Value | undefined {
  const { term, scope } = value;
  if (term.kind === 'name') {
    const { assigned, inserted } = variableOf(value);
    return assigned[0] && assigned.length === 1 && inserted.length === 0
      ? valueAt(scope, assigned[0])
      : undefined;
  }
  if (term.kind !== 'parameter' && term.kind !== 'this') return undefined;
  const depth = scope.bindings.findIndex(({ unit }) => unit === scope.unit);
  const binding = scope.bindings[depth];
  const rest = scope.bindings.slice(depth + 1);
  if (term.kind === 'this') return binding?.self && bound(binding.self, rest);
  const position = Number(term.value);
  if (!binding) {
    const home = homeOf(scope);
    return home?.taker && givenBy(home.taker, home.argument)?.[position];
  }
  const { args } = binding;
  if (term.text.startsWith('...')) return bound(made(scope, 'list', '', args.slice(position)), rest);
  const spread = args.slice(0, position + 1).find((each) => isOperator(each, '...'));
  return bound(
    spread
      ? made(spread.scope, 'item', '', [partsOf(spread)[0] ?? made(scope, 'other', '', [])])
      : (args[position] ?? valueOf(scope, 0)),
    rest,
  );
}

/** Sees through names, casts and awaits. */
export function plain(start: Value): Value {
  if (start.plain) {
    dependOn(start.trace ?? NO_TRACE);
    return start.plain;
  }
  const mark = beginTrace();
  let value = start;
  for (let steps = 0; steps < MAX_STEPS; steps++) {
    const { kind, text } = value.term;
    const isWrapper = kind === 'claim' || (kind === 'operator' && text === 'await');
    const next = isWrapper ? partOf(value, 0) : standsFor(value);
    if (!next) break;
    value = next;
  }
  start.trace = endTrace(mark);
  return (start.plain = value);
}

/** The values that a choice, or a variable with several, can come out as. */
export function choicesOf(value: Value): Value[] | undefined {
  if (value.term.kind === 'either' || isOperator(value, '||', '??', 'default')) return partsOf(value);
  if (isOperator(value, '?:', '&&')) return partsOf(value).slice(1);
  const assigned = value.term.kind === 'name' ? variableOf(value).assigned : [];
  return assigned.length > 0 ? assigned.map((address) => valueAt(value.scope, address)) : undefined;
}

/** A member of an object that is written out. Undefined where that cannot be told. */
export function fieldOf(owner: Value, name: string, depth: number = 0): Value | undefined {
  const object = plain(owner);
  if (depth > MAX_SPREADS) return undefined;
  if (isOperator(object, 'default')) {
    const isLeftOut = plain(partOf(object, 0)).term.kind === 'constant';
    return fieldOf(partOf(object, isLeftOut ? 1 : 0), name, depth + 1);
  }
  if (calleeSpelling(object) === 'Object.freeze') return fieldOf(partOf(object, 1), name, depth + 1);
  const { keys } = object.term;
  if (!keys) return undefined;
  // The last mention of a name wins.
  for (let position = keys.length - 1; position >= 0; position--) {
    const part = partOf(object, position);
    if (keys[position] === name) return part;
    if (keys[position] !== '...' || isNothing(plain(part).term)) continue;
    const field = fieldOf(part, name, depth + 1);
    if (!field || field.term !== field.scope.summary.terms[0]) return field;
  }
  return valueOf(object.scope, 0);
}

/** Whether two values are worked out in the same way from the same things. */
export function isSame(first: Value, second: Value, depth: number = 0): boolean {
  const [a, b] = [plain(first), plain(second)];
  const { kind, text, value } = a.term;
  if (kind !== b.term.kind || depth > 6) return false;
  if (kind === 'name') return variableOf(a).id === variableOf(b).id;
  if (a.term === b.term && a.scope.bindings.length === b.scope.bindings.length) return true;
  if (kind === 'parameter' || kind === 'new' || kind === 'other' || kind === 'caught')
    return a.term === b.term;
  const [left, right] = [partsOf(a), partsOf(b)];
  return (
    text === b.term.text &&
    value === b.term.value &&
    left.length === right.length &&
    left.every((part, position) => isSame(part, right[position] as Value, depth + 1))
  );
}

/** Whether a value, or anything that it is made of, passes the test. The search is bounded. */
export function mentions(start: Value, test: (value: Value) => boolean, limit: number = 60): boolean {
  const found = [start];
  for (let position = 0; position < found.length && position < limit; position++) {
    const next = found[position] as Value;
    if (next.term.kind === 'constant') continue;
    const value = plain(next);
    if (test(value)) return true;
    found.push(...partsOf(value));
  }
  return false;
}
