import { ts } from 'ts-morph';
import { dottedName, finalName } from '../syntax/names';
import { isNullish, literalText, receiverOf, unwrap } from '../syntax/nodes';
import { useMethod } from './calls';
import {
  both,
  dataIn,
  either,
  factsOf,
  isTextual,
  NO_FACTS,
  partOf,
  type Facts,
  type Level,
  type Tracked,
} from './data';
import { follow } from './expressions';
import { answerOfList } from './field-lists';
import { rootOf } from './sources';
import type { Trace } from './trace';

/** What a condition shows. `eitherWay` is for a validator whose answer could mean success or failure. */
export interface Shown {
  whenTrue: Facts;
  whenFalse: Facts;
  eitherWay: Facts;
}

const NOTHING: Shown = { whenTrue: NO_FACTS, whenFalse: NO_FACTS, eitherWay: NO_FACTS };
const { SyntaxKind } = ts;
const EQUALS = [SyntaxKind.EqualsEqualsEqualsToken, SyntaxKind.EqualsEqualsToken];
const DIFFERS = [SyntaxKind.ExclamationEqualsEqualsToken, SyntaxKind.ExclamationEqualsToken];
const ORDERS = [
  SyntaxKind.LessThanToken,
  SyntaxKind.LessThanEqualsToken,
  SyntaxKind.GreaterThanToken,
  SyntaxKind.GreaterThanEqualsToken,
];

function negated({ whenTrue, whenFalse, eitherWay }: Shown): Shown {
  return { whenTrue: whenFalse, whenFalse: whenTrue, eitherWay };
}

function ifTrue(value: Tracked | undefined, level: Level): Shown {
  if (value?.kind === 'outcome')
    return { ...NOTHING, eitherWay: new Map(value.covers.map((key) => [key, 'whole'])) };
  return value?.kind === 'datum' ? { ...NOTHING, whenTrue: factsOf([value], level) } : NOTHING;
}

export function isTest(node: ts.Expression): boolean {
  if (ts.isPrefixUnaryExpression(node)) return node.operator === SyntaxKind.ExclamationToken;
  const others = [SyntaxKind.InKeyword, SyntaxKind.InstanceOfKeyword];
  return (
    ts.isBinaryExpression(node) &&
    [...EQUALS, ...DIFFERS, ...ORDERS, ...others].includes(node.operatorToken.kind)
  );
}

/** Follows a condition, and says what each of its outcomes shows about the data. */
export function test(trace: Trace, condition: ts.Expression): Shown {
  const node = unwrap(condition);
  if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.ExclamationToken)
    return negated(test(trace, node.operand));
  if (!ts.isBinaryExpression(node)) {
    const shown =
      (ts.isCallExpression(node) && testCall(trace, node)) || ifTrue(follow(trace, node), 'present');
    return { ...shown, whenTrue: both(shown.whenTrue, presentIfTruthy(trace, node)) };
  }

  const {
    left,
    right,
    operatorToken: { kind },
  } = node;
  if (kind === SyntaxKind.AmpersandAmpersandToken)
    return conjunction(trace, test(trace, left), () => test(trace, right));
  if (kind === SyntaxKind.BarBarToken)
    return negated(conjunction(trace, negated(test(trace, left)), () => negated(test(trace, right))));
  if (EQUALS.includes(kind)) return testEquality(trace, left, right);
  if (DIFFERS.includes(kind)) return negated(testEquality(trace, left, right));
  if (!isTest(node)) return ifTrue(follow(trace, node), 'present');

  const [first, second] = [follow(trace, left), follow(trace, right)];
  if (kind === SyntaxKind.InstanceOfKeyword) return ifTrue(first, 'whole');
  if (kind === SyntaxKind.InKeyword) {
    const name = literalText(left);
    return ifTrue(name === undefined ? first : partOf(second, name), 'whole');
  }
  // NaN fails every comparison, and a count of arguments shows that they are there.
  const subject = first ?? second;
  return subject?.kind === 'outcome' || (subject?.kind === 'datum' && subject.holds === 'number')
    ? ifTrue(subject, 'whole')
    : NOTHING;
}

/** `header?.startsWith('a')` can hold only if the header is there. */
function presentIfTruthy(trace: Trace, node: ts.Expression): Facts {
  if (!ts.isOptionalChain(node)) return NO_FACTS;
  if (ts.isNonNullExpression(node) || !node.questionDotToken) return presentIfTruthy(trace, node.expression);
  const base = dottedName(node.expression) === undefined ? undefined : follow(trace, node.expression);
  return factsOf(dataIn(base).filter(isTextual), 'present');
}

function conjunction(trace: Trace, first: Shown, testSecond: () => Shown): Shown {
  const second = trace.aside(both(first.whenTrue, first.eitherWay), testSecond);
  return {
    whenTrue: both(first.whenTrue, second.whenTrue),
    whenFalse: either(first.whenFalse, both(first.whenTrue, second.whenFalse)),
    eitherWay: both(first.eitherWay, second.eitherWay),
  };
}

function testEquality(trace: Trace, left: ts.Expression, right: ts.Expression): Shown {
  const sides = [unwrap(left), unwrap(right)];
  const typeTest = sides.find(ts.isTypeOfExpression);
  if (typeTest) {
    const type = literalText(sides.find((side) => side !== typeTest));
    const value = follow(trace, typeTest.expression);
    if (type === 'undefined') return negated(ifTrue(value, 'present'));
    return ifTrue(value, type === 'object' ? 'typed' : 'whole');
  }
  const [first, second] = [follow(trace, left), follow(trace, right)];
  const shown = ifTrue(first ?? second, 'whole');
  return sides.some(isNullish) ? { ...shown, whenFalse: ifTrue(first ?? second, 'present').whenTrue } : shown;
}

function testCall(trace: Trace, call: ts.CallExpression): Shown | undefined {
  const name = finalName(call.expression) ?? '';
  const [first, second] = call.arguments;
  const receiver = receiverOf(call);
  if (!first) return undefined;
  if (name === 'isArray') return ifTrue(follow(trace, first), 'typed');
  if (/^is(Finite|Integer|SafeInteger)$/.test(name)) return ifTrue(follow(trace, first), 'whole');
  if (name === 'isNaN') return negated(ifTrue(follow(trace, first), 'whole'));
  if (name === 'hasOwn' && second) {
    const [owner, key] = [follow(trace, first), literalText(second)];
    return ifTrue(key === undefined ? follow(trace, second) : partOf(owner, key), 'whole');
  }
  if (!receiver || !/^(includes|has|test|every|some|hasOwnProperty)$/.test(name)) return undefined;
  const values = unwrap(receiver);
  if (/^(every|some)$/.test(name) && ts.isArrayLiteralExpression(values)) {
    const data = values.elements.flatMap((each) => dataIn(follow(trace, each)));
    const all = { ...NOTHING, whenTrue: factsOf(data, 'whole') };
    if (data.length > 0) return name === 'every' ? all : negated(all);
  }
  const listed = answerOfList(trace, call);
  if (listed) return ifTrue(listed, 'whole');
  const owner = follow(trace, receiver);
  const key = literalText(first);
  if (name === 'hasOwnProperty' && key !== undefined) return ifTrue(partOf(owner, key), 'whole');
  if (name === 'has' && key !== undefined && !owner)
    return { ...NOTHING, whenTrue: new Map([[rootOf(trace, call, true), 'present']]) };
  if (owner) useMethod(trace, owner, call);
  if (name !== 'every' && name !== 'some') return ifTrue(follow(trace, first), 'whole');
  const items = ifTrue(partOf(owner, '[]'), 'whole');
  return name === 'every' ? items : negated(items);
}
