import { ts } from 'ts-morph';
import { dottedName, finalName } from '../syntax/names';
import {
  isAssignment,
  isFunctionNode,
  isInvocation,
  isMemberAccess,
  unwrap,
  type Invocation,
  type MemberAccess,
} from '../syntax/nodes';
import { isAssured, isSpecific } from './assurance';
import { followCall } from './calls';
import { isTest, test } from './conditions';
import { both, factsOf, isTable, isTextual, keyOf, levelAt, partOf, type Facts, type Tracked } from './data';
import { processData } from './sources';
import { followFunction, followStatements } from './statements';
import type { Trace } from './trace';

const { SyntaxKind } = ts;
const ARITHMETIC = /^([-*/%]|\*\*)=?$/;

/** Follows an expression, noting what it relies on, and returns the outside data that it stands for. */
export function follow(trace: Trace, node: ts.Expression): Tracked | undefined {
  if (ts.isIdentifier(node)) return trace.valueOf(node);
  if (node.kind <= SyntaxKind.LastToken) return undefined;
  if (ts.isParenthesizedExpression(node) || ts.isAwaitExpression(node) || ts.isSatisfiesExpression(node))
    return follow(trace, node.expression);
  if (ts.isAssertionExpression(node)) return claimed(trace, follow(trace, node.expression), node.type, node);
  if (ts.isNonNullExpression(node)) return followNonNull(trace, node);
  if (isMemberAccess(node)) return followAccess(trace, node);
  if (isInvocation(node)) return followCall(trace, node);
  if (isTest(node)) return outcomeOf(trace, node);
  if (ts.isBinaryExpression(node)) return followBinary(trace, node);
  if (ts.isConditionalExpression(node)) {
    const { whenTrue, whenFalse, eitherWay } = test(trace, node.condition);
    const branch = (facts: Facts, inner: ts.Expression): Tracked | undefined =>
      trace.aside(both(facts, eitherWay), () => unlessChecked(trace, follow(trace, inner)));
    const [first, second] = [branch(whenTrue, node.whenTrue), branch(whenFalse, node.whenFalse)];
    return first ?? second;
  }
  if (ts.isPrefixUnaryExpression(node) && node.operator === SyntaxKind.PlusToken)
    return asNumber(follow(trace, node.operand));
  if (ts.isTypeOfExpression(node)) {
    const value = follow(trace, node.expression);
    return value?.kind === 'datum' ? { kind: 'outcome', covers: [keyOf(value)] } : undefined;
  }
  if (ts.isVoidExpression(node) || ts.isDeleteExpression(node)) follow(trace, node.expression);
  else visitParts(trace, node);
  return undefined;
}

/** Follows whatever is inside a node. Data in it is stored or shown. */
export function visitParts(trace: Trace, node: ts.Node): void {
  if (isFunctionNode(node)) return void followFunction(trace, node);
  ts.forEachChild(node, (child) => {
    const isName = (node as ts.NamedDeclaration).name === child && !ts.isShorthandPropertyAssignment(node);
    if (isName || ts.isTypeNode(child)) return;
    if (ts.isExpression(child)) handOn(trace, follow(trace, child), child);
    else if (ts.isBlock(child)) followStatements(trace, child.statements);
    else visitParts(trace, child);
  });
}

/** A value that leaves our sight relies on the type that it was given, or on the field being there. */
export function handOn(trace: Trace, value: Tracked | undefined, node: ts.Node): void {
  if (value?.kind !== 'datum' || isInLogging(node)) return;
  if (value.type) trace.use(value, node, value.type);
  else if (value.path.length > 0 && value.path.at(-1) !== '[]') trace.use(value, node, 'something');
}

export function isLoggingCall(call: Invocation): boolean {
  return /(^|\.)(console|log|logger|debug)(\.\w+)?$/i.test(dottedName(call.expression) ?? '');
}

function isInLogging(node: ts.Node): boolean {
  return (
    ts.findAncestor(
      node.parent,
      (each) =>
        ts.isThrowStatement(each) ||
        (ts.isStatement(each) ? 'quit' : isInvocation(each) && isLoggingCall(each)),
    ) !== undefined
  );
}

function unlessChecked(trace: Trace, value: Tracked | undefined): Tracked | undefined {
  if (value?.kind !== 'datum') return value;
  const level = levelAt(trace.facts, keyOf(value));
  return level === 'whole' || level === 'typed' ? undefined : level ? { ...value, isOptional: true } : value;
}

/** A cast or an annotation checks nothing. It counts once the value is used. */
export function claimed(
  trace: Trace,
  value: Tracked | undefined,
  annotation: ts.TypeNode | undefined,
  claim: ts.Node,
): Tracked | undefined {
  if (value?.kind !== 'datum' || !annotation) return value;
  const { checker } = trace.analysis.code;
  const written = checker.getTypeFromTypeNode(annotation);
  const type =
    written.getSymbol()?.name === 'Promise' ? (checker.getAwaitedType(written) ?? written) : written;
  if (!isSpecific(type, value.holds)) return { ...value, type: undefined };
  if (isAssured(trace.facts, value, type)) return value;
  const result = { ...value, type, claim: value.claim ?? claim };
  trace.noteName(claim, result);
  return result;
}

function followNonNull(trace: Trace, node: ts.NonNullExpression): Tracked | undefined {
  const value = follow(trace, node.expression);
  if (value?.kind !== 'datum' || value.holds !== 'optional-text') return value;
  return {
    ...value,
    type: value.type ?? trace.analysis.code.checker.getStringType(),
    claim: value.claim ?? node,
  };
}

export function asNumber(value: Tracked | undefined): Tracked | undefined {
  if (value?.kind !== 'datum' || value.isOptional || isTable(value)) return undefined;
  return { ...value, holds: 'number', type: undefined };
}

function outcomeOf(trace: Trace, condition: ts.Expression): Tracked | undefined {
  const { whenTrue, whenFalse, eitherWay } = test(trace, condition);
  const keys = new Set(
    [whenTrue, whenFalse, eitherWay].flatMap((facts) =>
      [...facts].filter(([, level]) => level !== 'present').map(([key]) => key),
    ),
  );
  return keys.size > 0 ? { kind: 'outcome', covers: [...keys] } : undefined;
}

/** Reads a member. Only a field's own fields need a check for that: they are what is often missing. */
export function readPart(
  trace: Trace,
  owner: Tracked | undefined,
  name: string,
  node: ts.Node,
  isOptional: boolean,
): Tracked | undefined {
  if (owner?.kind !== 'datum') return partOf(owner, name);
  if (isTable(owner) && name === 'length') return { kind: 'outcome', covers: [keyOf(owner)] };
  if (owner.holds === 'anything' ? owner.path.length > 0 && owner.path.at(-1) !== '[]' : !isTable(owner)) {
    if (!isOptional && !owner.isOptional)
      trace.use(owner, node, isTextual(owner) ? 'string' : name === 'length' ? 'sequence' : 'object');
  }
  const part = name === 'length' ? undefined : partOf(owner, name);
  if (part?.kind !== 'datum') return part;
  const { checker } = trace.analysis.code;
  const member = owner.type?.getNonNullableType().getProperty(name);
  const type = member && checker.getTypeOfSymbol(member);
  return { ...part, claim: owner.claim, type: type && isSpecific(type) ? type : undefined, isOptional };
}

function followAccess(trace: Trace, node: MemberAccess): Tracked | undefined {
  const owner = follow(trace, node.expression);
  const index = ts.isElementAccessExpression(node) ? node.argumentExpression : undefined;
  if (index) {
    const key = follow(trace, index);
    if (key?.kind === 'datum' && key.type) trace.use(key, index, key.type);
  }
  const isItem = index && !(ts.isNumericLiteral(index) && owner?.kind === 'datum' && isTable(owner));
  const name = finalName(node) ?? (index && !isItem ? index.getText() : '[]');
  const value = owner
    ? readPart(trace, owner, name, node, node.questionDotToken !== undefined)
    : ts.isPropertyAccessExpression(node)
      ? processData(trace, node)
      : undefined;
  // The path of the program and of Node are always there.
  if (
    value?.kind === 'datum' &&
    /^argv\0[01]$/.test(value.root) &&
    dottedName(node.expression) === 'process.argv'
  )
    return undefined;
  trace.noteName(node, value);
  return value;
}

function followBinary(trace: Trace, node: ts.BinaryExpression): Tracked | undefined {
  const { left, right, operatorToken } = node;
  if (isAssignment(node)) return followAssignment(trace, node);
  if (operatorToken.kind === SyntaxKind.AmpersandAmpersandToken) {
    if (isTest(unwrap(right))) return outcomeOf(trace, node);
    const { whenTrue, eitherWay } = test(trace, left);
    const value = trace.aside(both(whenTrue, eitherWay), () => unlessChecked(trace, follow(trace, right)));
    return value?.kind === 'datum' ? { ...value, isOptional: true } : value;
  }
  if (operatorToken.kind === SyntaxKind.BarBarToken && isTest(unwrap(left))) return outcomeOf(trace, node);
  const [first, second] = [follow(trace, left), follow(trace, right)];
  const operator = operatorToken.getText();
  if (operator === '||' || operator === '??') return withDefault(first) ?? second;
  if (!first && !second) return undefined;
  const isOfType = (side: ts.Expression, flags: ts.TypeFlags): boolean =>
    (trace.analysis.code.checker.getTypeAtLocation(side).flags & flags) !== 0;
  for (const [value, side, other] of [
    [first, left, right],
    [second, right, left],
  ] as const) {
    const adds = operator.startsWith('+');
    if (ARITHMETIC.test(operator) || (adds && isOfType(other, ts.TypeFlags.NumberLike)))
      trace.use(value, side, 'number');
    else if (adds && !isOfType(other, ts.TypeFlags.StringLike) && !isInLogging(side))
      trace.use(value, side, 'scalar');
    else handOn(trace, value, side);
  }
  return undefined;
}

/** `Number(x) || 10` is a number, and `process.env.X ?? 'a'` is text that the code has thought about. */
export function withDefault(value: Tracked | undefined): Tracked | undefined {
  if (value?.kind !== 'datum') return value;
  return value.holds === 'number' ? undefined : { ...value, isOptional: true };
}

function followAssignment(trace: Trace, { left, right }: ts.BinaryExpression): Tracked | undefined {
  const value = follow(trace, right);
  const target = unwrap(left);
  const old = ts.isIdentifier(target) || isMemberAccess(target) ? follow(trace, target) : undefined;
  if (old?.kind === 'datum' && value?.kind !== 'datum') trace.learn(factsOf([old], 'whole'));
  if (ts.isIdentifier(target)) {
    const [declaration] = value ? trace.analysis.code.declarationsOf(target) : [];
    const annotation = declaration && ts.isVariableDeclaration(declaration) ? declaration.type : undefined;
    if (value) trace.bind(target, claimed(trace, value, annotation, right));
  } else if (value?.kind === 'datum' && old?.kind !== 'datum') {
    const type = trace.analysis.code.checker.getTypeAtLocation(left);
    if (isSpecific(type) && isTypeScript(left)) trace.use(value, right, type);
    else handOn(trace, value, right);
  }
  return value;
}

/** In JavaScript a type is a guess of the compiler's, and no promise of the author's. */
export function isTypeScript(node: ts.Node): boolean {
  return !(node.flags & ts.NodeFlags.JavaScriptFile);
}
