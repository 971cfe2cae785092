import { PRODUCTION_BUILD, RESULT_KINDS, type Kind } from '../../hosts/apis/language';
import type { Literal } from '../summarise/summary';
import { testsBefore, type Test } from './history';
import { itemOfConstant, resultOfPureCall, type Constant } from './pure-calls';
import {
  argumentsOf,
  bindingOf,
  calleeSpelling,
  enter,
  fieldOf,
  isCall,
  isOperator,
  isSame,
  made,
  ownCalleesOf,
  partOf,
  partsOf,
  plain,
  receiverOf,
  returnsOf,
  spellingOf,
  variableOf,
  type Value,
} from './values';

const MAX_DEPTH = 10;
const ORDERS: Partial<Record<string, (a: number, b: number) => boolean>> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};
const OPPOSITES: Partial<Record<string, string>> = { '!==': '==', '!=': '==', '<': '>=', '>': '<=' };

/** What is taken for granted while a condition is worked out. */
export interface Premises {
  tests?: readonly Test[];
  /** Decides a condition that the caller knows more about. */
  decide?: (condition: Value) => boolean | undefined;
  assumed?: { subject: Value; value: Literal };
  /** Set once an answer has rested on this being a production build. */
  usesBuild?: boolean;
}

/** The value, if it is known without running the code. */
export function constantOf(start: Value, premises: Premises = {}, depth: number = 0): Constant | undefined {
  const value = plain(start);
  const { kind, text, value: literal } = value.term;
  if (kind === 'constant') return { value: literal };
  if (depth > MAX_DEPTH) return undefined;
  if (premises.assumed && isSame(value, premises.assumed.subject)) return premises.assumed;
  const inner = (part: Value | undefined): Constant | undefined =>
    part && constantOf(part, premises, depth + 1);
  if (kind === 'operator')
    return constantOfOperator(value, inner, (part) => truthOf(part, premises, depth + 1));
  if (kind === 'either') return inner(choiceIn(value, premises, depth));
  if (kind === 'item') return itemOfConstant(value, inner);
  if (kind === 'call') return resultOfPureCall(value, inner);
  if (kind !== 'member' && kind !== 'name') return undefined;
  const build = PRODUCTION_BUILD.get(spellingOf(value));
  if (build !== undefined) {
    premises.usesBuild = true;
    return { value: build };
  }
  if (kind === 'name') return undefined;
  const owner = partOf(value, 0);
  const { constant } = owner.term.kind === 'name' && /^[A-Z]/.test(text) ? variableOf(value) : {};
  if (constant !== undefined) return { value: constant };
  const { kind: ownerKind, value: ownerValue } = plain(owner).term;
  if (ownerKind === 'constant' && (ownerValue ?? null) === null) return { value: undefined };
  const rest = text === 'length' && owner.term.text.startsWith('...') ? plain(owner).parts : undefined;
  if (rest && !rest.some((each) => isOperator(each, '...'))) return { value: rest.length };
  const field = fieldOf(owner, text);
  const mayHaveChanged = (): boolean =>
    value.scope.links.hasMember('assignments', text) && !isTakenApartAtOnce(owner);
  return field && !mayHaveChanged() ? inner(field) : undefined;
}

/** `open({ path })`, where `open` destructures its parameter: no code has had a name for the object. */
function isTakenApartAtOnce(owner: Value): boolean {
  if (owner.term.kind !== 'claim' || owner.term.text !== 'pattern') return false;
  const given = plain(owner);
  const { term, scope } = isOperator(given, 'default') ? plain(partOf(given, 0)) : given;
  const { definitions, terms } = scope.summary;
  return term.kind === 'constant' || !definitions.some((each) => terms[each.term] === term);
}

/** The one value that a variable can have after a join, if the tests rule out the other ways. */
function choiceIn(either: Value, premises: Premises, depth: number): Value | undefined {
  const { scope, term } = either;
  const join = scope.summary.events[term.at ?? -1];
  if (join?.kind !== 'join' || scope.bindings.length === 0 || depth > 2) return undefined;
  const isLive = (at: number): boolean =>
    testsBefore({ scope, at }, join.before).every(
      ({ value, holds }) => truthOf(value, premises, depth + 1) !== !holds,
    );
  const [only, another] = partsOf(either).filter((_, way) => isLive(join.ways[way] ?? -1));
  return another ? undefined : only;
}

function constantOfOperator(
  value: Value,
  inner: (part: Value) => Constant | undefined,
  truth: (part: Value) => boolean | undefined,
): Constant | undefined {
  const { text } = value.term;
  const parts = partsOf(value);
  const [first, second] = [partOf(value, 0), partOf(value, 1)];
  if (text === '?:' || text === '&&' || text === '||') {
    const holds = truth(first);
    if (holds === undefined) return undefined;
    return inner(text === '?:' ? partOf(value, holds ? 1 : 2) : holds === (text === '&&') ? second : first);
  }
  const left = inner(first);
  if (text === 'typeof') {
    const kind = left ? typeof left.value : kindOf(first);
    return kind && { value: kind === 'array' ? 'object' : kind };
  }
  if (!left) return undefined;
  if (text === 'among') return { value: value.term.keys?.includes(String(left.value)) };
  if (text === 'instanceof') return { value: false };
  if (text === 'default') return left.value === undefined ? inner(second) : left;
  if (text === '??') return (left.value ?? null) === null ? inner(second) : left;
  if (text === '-' && parts.length === 1) return { value: -Number(left.value) };
  const texts = text === '+' && parts.length > 1 ? parts.map(inner) : [undefined];
  return texts.every((each) => each !== undefined) && texts.some((each) => typeof each.value === 'string')
    ? { value: texts.map((each) => String(each.value)).join('') }
    : undefined;
}

/** What a value is by the way that it was made, or by a library's word. Annotations of the project's do not count. */
export function kindOf(start: Value): Kind | undefined {
  const value = plain(start);
  const { term, scope } = value;
  if (term.kind === 'list') return 'array';
  if (term.kind === 'function') return 'function';
  if (term.kind === 'object' || term.kind === 'pattern') return 'object';
  if (term.kind === 'new') return /^(Array|Function|Proxy)$/.test(term.text) ? undefined : 'object';
  if (isOperator(value, '+'))
    return partsOf(value).some((part) => typeof part.term.value === 'string') ? 'string' : undefined;
  if (term.kind === 'call') {
    const name = partOf(value, 0).term.isOptional ? '' : calleeSpelling(value);
    return RESULT_KINDS.find(([names]) => names.test(name))?.[1];
  }
  const isDeclared =
    (term.kind === 'member' && !term.isOptional && partOf(value, 0).term.kind === 'name') ||
    term.kind === 'parameter';
  return isDeclared && scope.links.hasTrait(scope, term.site, 'promised-string') ? 'string' : undefined;
}

/** Whether a condition surely holds or surely fails. */
export function truthOf(start: Value, premises: Premises = {}, depth: number = 0): boolean | undefined {
  if (depth > MAX_DEPTH) return undefined;
  const value = plain(start);
  const inner = (part: Value): boolean | undefined => truthOf(part, premises, depth + 1);
  if (isOperator(value, '!')) {
    const truth = inner(partOf(value, 0));
    return truth === undefined ? undefined : !truth;
  }
  if (isOperator(value, '&&', '||')) {
    const deciding = value.term.text === '||';
    const sides = partsOf(value).map(inner);
    return sides.includes(deciding) ? deciding : sides.includes(undefined) ? undefined : !deciding;
  }
  const { kind, text } = value.term;
  if (kind === 'function' || kind === 'object' || kind === 'list' || kind === 'new') return true;
  const choice = kind === 'either' && choiceIn(value, premises, depth);
  if (choice) return inner(choice);
  const known = premises.decide?.(value) ?? truthByTests(value, premises.tests ?? []);
  if (known !== undefined) return known;
  const constant = (part: Value): Constant | undefined => constantOf(part, premises, depth + 1);
  if (kind === 'operator' && (ORDERS[text] || /^[=!]==?$/.test(text))) return compare(value, constant);
  if (calleeSpelling(value) === 'Array.isArray') {
    const given = kindOf(partOf(value, 1));
    return given && given === 'array';
  }
  const result = constant(value);
  if (result) return Boolean(result.value);
  // Such as `isDevelopment()`, or a test of an error's class.
  const isWorthReading =
    kind === 'call' && (premises.decide ?? (value.term.of.length === 1 && !receiverOf(value)));
  const [callee, another] = isWorthReading ? ownCalleesOf(value) : [];
  const [only, more] =
    callee && !another ? returnsOf(enter(value.scope, callee, bindingOf(value, callee))) : [];
  return only && !more ? inner(only) : undefined;
}

function compare(comparison: Value, constant: (part: Value) => Constant | undefined): boolean | undefined {
  const { text } = comparison.term;
  const right = constant(partOf(comparison, 1));
  const left = right && constant(partOf(comparison, 0));
  const asksIfEqual = text.startsWith('=');
  if (!left)
    return right && (right.value ?? null) === null && !ORDERS[text] && kindOf(partOf(comparison, 0))
      ? !asksIfEqual
      : undefined;
  const [a, b] = text.length === 2 ? [left.value ?? null, right.value ?? null] : [left.value, right.value];
  if (ORDERS[text]) return typeof a === 'number' && typeof b === 'number' ? ORDERS[text](a, b) : undefined;
  return text.length === 2 && a !== null && b !== null && typeof a !== typeof b
    ? undefined
    : (a === b) === asksIfEqual;
}

/** Takes `!` off, and splits an `a && b` that holds or an `a || b` that does not. */
export function split(test: Test): Test[] {
  return splitAt(test, 0);
}

function splitAt({ value: start, holds }: Test, depth: number): Test[] {
  const value = plain(start);
  // A variable can be defined by itself.
  if (depth > 12) return [{ value, holds }];
  if (isOperator(value, '!')) return splitAt({ value: partOf(value, 0), holds: !holds }, depth + 1);
  return isOperator(value, holds ? '&&' : '||')
    ? partsOf(value).flatMap((side) => splitAt({ value: side, holds }, depth + 1))
    : [{ value, holds }];
}

/** A test in one spelling, so that `!list.length` and `list.length === 0` compare equal, as do `has` and `get`. */
export function normalised({ value, holds }: Test): Test {
  const { kind, text } = value.term;
  const receiver = isCall(value) && (text === 'get' || text === 'has') && receiverOf(value);
  if (receiver) return { value: made(value.scope, 'item', '', [receiver, ...argumentsOf(value)]), holds };
  if (kind !== 'operator') return { value, holds };
  const operator = OPPOSITES[text] ?? text.replace('===', '==');
  const truth = holds === !OPPOSITES[text];
  const [left, right] = [plain(partOf(value, 0)), plain(partOf(value, 1)).term];
  const isNullish = operator === '==' && (right.value ?? null) === null;
  const isEmpty =
    right.value === 0 && /^(length|size)$/.test(left.term.text) && (operator === '==' || operator === '<=');
  return right.kind === 'constant' && (isNullish || isEmpty)
    ? normalised({ value: left, holds: !truth })
    : { value: made(value.scope, 'operator', operator, partsOf(value)), holds: truth };
}

function truthByTests(condition: Value, tests: readonly Test[]): boolean | undefined {
  if (tests.length === 0) return undefined;
  const asked = normalised({ value: condition, holds: true });
  const known = tests
    .flatMap(split)
    .map(normalised)
    .find(({ value }) => isSame(value, asked.value));
  return known && known.holds === asked.holds;
}

/** The few values that a test lets through, as `kind === 'a' || kind === 'b'` or `KINDS.includes(kind)` does. */
function admittedBy({ value, holds }: Test): { subject: Value; values: Literal[] } | undefined {
  const { term, scope } = value;
  if (isOperator(value, holds ? '||' : '&&')) {
    const [a, b] = partsOf(value).map((side) => admittedBy(split({ value: side, holds })[0] as Test));
    return a && b && isSame(a.subject, b.subject)
      ? { subject: a.subject, values: [...a.values, ...b.values] }
      : undefined;
  }
  const listing = (subject: Value, items: Value[]): ReturnType<typeof admittedBy> => {
    const values = items.map((item) => constantOf(item)?.value);
    return values.length > 0 && values.every((each) => each !== undefined) ? { subject, values } : undefined;
  };
  if (isOperator(value, holds ? '===' : '!==')) return listing(partOf(value, 0), [partOf(value, 1)]);
  if (!holds || term.kind !== 'call') return undefined;
  const receiver = /^(includes|has)$/.test(term.text) && receiverOf(value);
  if (receiver) {
    const holder = plain(receiver);
    const list = holder.term.kind === 'new' ? plain(partOf(holder, 1)) : holder;
    return list.term.kind === 'list' ? listing(partOf(value, 1), partsOf(list)) : undefined;
  }
  const { admits } = scope.links.signatureAt(scope, term.site);
  return admits && { subject: partOf(value, 1), values: admits };
}

/** Whether these conditions cannot all be met. */
export function areRefuted(conditions: readonly Test[], premises: Premises): boolean {
  const fail = (given: Premises): boolean =>
    conditions.some(({ value, holds }) => truthOf(value, given) === !holds);
  if (fail(premises)) return true;
  if (!conditions.some(({ value }) => isOperator(value, '===', '!=='))) return false;
  return (premises.tests ?? []).flatMap(split).some((test) => {
    const admitted = admittedBy(test);
    return admitted?.values.every((value) => fail({ assumed: { subject: admitted.subject, value } }));
  });
}
