import { ts } from 'ts-morph';
import type { Code } from '../code';
import { calleeLabel, declaredName, finalName, shorten } from '../syntax/names';
import { argumentsOf, enclosingFunction, findAll, findOwn, isInvocation, unwrap } from '../syntax/nodes';
import { caused, NONE, type Flow, type Strength } from './flow';

const PLACEHOLDER =
  /not (yet )?implemented|unimplemented|NotImplemented|\bTODO\b|abstract method|must (be )?(implement|overrid)/i;
const ASSERTION =
  /unreachable|(should|can|must)( ?no?t| never) (ever )?(happen|be reached|get here|occur)|invariant|assertion|internal error|illegal ?state|\bimpossible\b|\bbug\b/i;
const ASSERTING_FUNCTION =
  /^(invariant|(debug|release)?[aA]ssert(Is)?(Defined|Exists|NonNull\w*|NotNull\w*|True|That)?)$/;

export function flowOfThrow(code: Code, node: ts.ThrowStatement): Flow {
  if (isExhaustivenessCheck(code, node)) return NONE;
  return caused(node, strengthOf(code, node), () => `${describeThrown(node.expression)} is thrown`);
}

export function describeThrown(expression: ts.Expression): string {
  const thrown = unwrap(expression);
  if (!isInvocation(thrown)) return shorten(thrown.getText());
  const [first] = argumentsOf(thrown);
  const text = first && textOf(first);
  return text ? `${calleeLabel(thrown.expression)} "${shorten(text)}"` : calleeLabel(thrown.expression);
}

function textOf(node: ts.Expression): string | undefined {
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isTemplateExpression(node))
    return [node.head, ...node.templateSpans.map((span) => span.literal)].map((part) => part.text).join('…');
  if (!ts.isBinaryExpression(node) || node.operatorToken.kind !== ts.SyntaxKind.PlusToken) return undefined;
  return `${textOf(node.left) ?? '…'}${textOf(node.right) ?? '…'}`;
}

function strengthOf(code: Code, node: ts.ThrowStatement): Strength {
  const text = node.expression.getText();
  const fn = enclosingFunction(node);
  if (PLACEHOLDER.test(text)) return 'placeholder';
  if (ASSERTION.test(text) || (fn && ASSERTING_FUNCTION.test(declaredName(fn) ?? ''))) return 'assertion';
  return followsEveryCase(code, node) ? 'assertion' : 'known';
}

function isNeverType(node: ts.Node): node is ts.Node {
  return node.kind === ts.SyntaxKind.NeverKeyword;
}

/** `assertNever(x)`, `const check: never = x; throw …`, or `throw new UnreachableCase(x)`. */
function isExhaustivenessCheck(code: Code, node: ts.ThrowStatement): boolean {
  const takesNever = (fn: ts.Node | undefined): boolean =>
    fn !== undefined && ts.isFunctionLike(fn) && fn.parameters.some(({ type }) => type && isNeverType(type));
  if (takesNever(enclosingFunction(node))) return true;
  const isBranch = ts.isDefaultClause(node.parent) || ts.isBlock(node.parent);
  const block = isBranch && !ts.isFunctionLike(node.parent.parent) ? node.parent : node;
  if (findOwn(block, isNeverType).length > 0) return true;
  const thrown = unwrap(node.expression);
  if (!isInvocation(thrown) || !/unreachable|exhaust|never/i.test(finalName(thrown.expression) ?? ''))
    return false;
  return findAll(thrown, ts.isIdentifier).some(
    (name) => code.checker.getTypeAtLocation(name).flags & ts.TypeFlags.Never,
  );
}

/** The default of a switch whose cases cover its type: reached only if the type is a lie. */
function followsEveryCase(code: Code, node: ts.ThrowStatement): boolean {
  const clause = ts.isBlock(node.parent) ? node.parent.parent : node.parent;
  if (!ts.isDefaultClause(clause)) return false;
  const type = code.checker.getTypeAtLocation(clause.parent.parent.expression);
  if (!type.isUnion() || !type.types.every((part) => part.flags & ts.TypeFlags.Unit)) return false;
  return clause.parent.clauses.filter(ts.isCaseClause).length >= type.types.length;
}
