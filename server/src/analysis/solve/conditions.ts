import { isNothing } from '../summarise/absences';
import { both, either, factsOf, keyOf, NO_FACTS, type Facts, type Level } from './facts';
import { ANY_ITEM, isSameRoot, pathOf } from './paths';
import { piecesOf, textOf } from './texts';
import { calleeSpelling, isOperator, made, partOf, partsOf, plain, receiverOf, type Value } from './values';

/** What each outcome of a condition shows. */
export interface Shown {
  whenTrue: Facts;
  whenFalse: Facts;
}

/** Whose parts the conditions are read for. */
export interface Subject {
  root: Value;
  /** The parts that a value gives a verdict on, such as a validator's result does. */
  answeredBy(value: Value): string[];
}

const MAX_DEPTH = 14;
const TO_NUMBER = /^(Number|(Number\.)?parse(Int|Float))$/;

export function eitherOutcome({ whenTrue, whenFalse }: Shown): Facts {
  return both(whenTrue, whenFalse);
}

function negated({ whenTrue, whenFalse }: Shown): Shown {
  return { whenTrue: whenFalse, whenFalse: whenTrue };
}

/** The parts of the root that a value is. `data[name]` in a loop over written-out names is each of them. */
export function keysIn(root: Value, value: Value): string[] {
  const path = pathOf(value);
  if (!isSameRoot(path.root, root)) return [];
  const names =
    path.steps.at(-1) === ANY_ITEM && plain(value).term.kind === 'item'
      ? listedNames(partOf(plain(value), 1))
      : [];
  return names.length > 0
    ? names.map((name) => keyOf([...path.steps.slice(0, -1), name]))
    : [keyOf(path.steps)];
}

function listedNames(key: Value): string[] {
  return piecesOf(key).flatMap((piece) =>
    /^Object\.(keys|entries)$/.test(calleeSpelling(piece))
      ? (plain(partOf(piece, 1)).term.keys ?? [])
      : (textOf(piece) ?? []),
  );
}

export function shownBy(subject: Subject, condition: Value, depth: number = 0): Shown {
  // A variable can be defined by itself: `ok = ok && next`.
  if (depth > MAX_DEPTH) return { whenTrue: NO_FACTS, whenFalse: NO_FACTS };
  const shownByPart = (part: Value): Shown => shownBy(subject, part, depth + 1);
  const value = plain(condition);
  const [left, right] = [partOf(value, 0), partOf(value, 1)];
  if (isOperator(value, '!')) return negated(shownByPart(left));
  if (isOperator(value, '&&')) return conjunction(shownByPart(left), shownByPart(right));
  if (isOperator(value, '||'))
    return negated(conjunction(negated(shownByPart(left)), negated(shownByPart(right))));
  if (isOperator(value, '===', '==')) return shownByEquality(subject, left, right);
  if (isOperator(value, '!==', '!=')) return negated(shownByEquality(subject, left, right));
  if (isOperator(value, 'instanceof')) return ifTrue(subject, [left], 'whole');
  if (isOperator(value, 'in'))
    return ifTrue(subject, [made(value.scope, 'item', '', [right, left]), left], 'whole');
  if (isOperator(value, '<', '<=', '>', '>=')) {
    // NaN fails every comparison, and a count of arguments shows that they are there.
    const isNumber = (side: Value): boolean =>
      TO_NUMBER.test(calleeSpelling(side)) || side.term.text === 'length' || isOperator(side, '+');
    const shown = ifTrue(
      subject,
      [left, right].map(plain).filter((side) => isNumber(side) || keysIn(subject.root, side).length === 0),
      'whole',
    );
    return {
      ...shown,
      whenFalse: [left, right].some((side) => plain(side).term.text === 'length')
        ? shown.whenTrue
        : shown.whenFalse,
    };
  }
  const shown =
    (value.term.kind === 'call' && shownByCall(subject, value)) || ifTrue(subject, [value], 'present');
  return { ...shown, whenTrue: both(shown.whenTrue, presentIfTruthy(subject, value)) };
}

function ifTrue(subject: Subject, values: Value[], level: Level): Shown {
  const keys = values.flatMap((value) => keysIn(subject.root, value));
  if (keys.length > 0) return { whenTrue: factsOf(keys, level), whenFalse: NO_FACTS };
  const asked = factsOf(
    values.flatMap((value) => subject.answeredBy(value)),
    'asked',
  );
  return { whenTrue: asked, whenFalse: asked };
}

function conjunction(first: Shown, second: Shown): Shown {
  const asked = new Map([...first.whenFalse, ...second.whenFalse].filter(([, level]) => level === 'asked'));
  return {
    whenTrue: both(first.whenTrue, second.whenTrue),
    whenFalse: both(asked, either(first.whenFalse, both(first.whenTrue, second.whenFalse))),
  };
}

/** `header?.startsWith('a')` can hold only if the header is there. */
function presentIfTruthy(subject: Subject, value: Value): Facts {
  const { kind, isOptional } = value.term;
  if (kind !== 'call' && kind !== 'member' && kind !== 'item') return NO_FACTS;
  const owner = partOf(value, 0);
  return both(
    isOptional ? factsOf(keysIn(subject.root, owner), 'present') : NO_FACTS,
    presentIfTruthy(subject, owner),
  );
}

function shownByEquality(subject: Subject, left: Value, right: Value): Shown {
  const sides = [plain(left), plain(right)];
  const typeTest = sides.find((side) => isOperator(side, 'typeof'));
  if (typeTest) {
    const [tested, type] = [[partOf(typeTest, 0)], sides.map(textOf).find(Boolean)];
    return type === 'undefined'
      ? negated(ifTrue(subject, tested, 'present'))
      : ifTrue(subject, tested, type === 'object' ? 'object-or-null' : 'whole');
  }
  const shown = ifTrue(subject, sides, 'whole');
  return sides.some(({ term }) => isNothing(term))
    ? { ...shown, whenFalse: ifTrue(subject, sides, 'present').whenTrue }
    : shown;
}

function shownByCall(subject: Subject, call: Value): Shown | undefined {
  const { term, scope } = call;
  const [first, receiver] = [partOf(call, 1), receiverOf(call)];
  const shown = (values: Value[], level: Level = 'whole'): Shown => ifTrue(subject, values, level);
  const field = (owner: Value, key: Value): Value[] => [made(scope, 'item', '', [owner, key]), key];
  if (term.text === 'isArray') return shown([first], 'typed');
  if (/^is(Finite|Integer|SafeInteger)$/.test(term.text)) return shown([first]);
  if (term.text === 'isNaN') return negated(shown([first]));
  if (term.text === 'hasOwn') return shown(field(first, partOf(call, 2)));
  if (!receiver) return undefined;
  if (term.text === 'hasOwnProperty') return shown(field(receiver, first));
  if (/^(includes|has|test)$/.test(term.text) && keysIn(subject.root, first).length > 0)
    return shown([first]);
  if (term.text !== 'every' && term.text !== 'some') return undefined;
  const list = plain(receiver);
  const items = (list.term.kind === 'list' ? partsOf(list) : [made(scope, 'item', '', [list])]).filter(
    (item) => keysIn(subject.root, item).length > 0,
  );
  if (items.length === 0) return undefined;
  return term.text === 'every' ? shown(items) : negated(shown(items));
}
