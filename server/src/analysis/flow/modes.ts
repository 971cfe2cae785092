import { ts } from 'ts-morph';
import type { Code } from '../resolve/code';
import { declaredName } from '../syntax/names';
import {
  type FunctionNode,
  type Invocation,
  findOwn,
  isFunctionNode,
  isIdentifierNamed,
  literalText,
} from '../syntax/nodes';
import type { Flow, Step } from './flow';

const MANY_USES = 5;
const NEARBY_CALLS = 3;

export function hasManyUses(code: Code, fn: FunctionNode): boolean {
  const name = declaredName(fn);
  if (name === undefined) return false;
  if (ts.isAccessor(fn)) return fn.getSourceFile().text.split(`.${name}`).length > MANY_USES;
  const calls = code.mentions('calls', name);
  let uses = 0;
  return (
    calls.length >= MANY_USES && calls.some((call) => !callsNamesake(code, call, fn) && ++uses === MANY_USES)
  );
}

/** Another file's own function of the same name. Methods go by their name, which spares the checker. */
function callsNamesake(code: Code, { expression }: Invocation, fn: FunctionNode): boolean {
  if (!ts.isIdentifier(expression)) return false;
  const declaration = code.symbolOf(expression)?.valueDeclaration;
  const target = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : declaration;
  return target !== undefined && target !== fn && isFunctionNode(target);
}

/**
 * A function that many call has modes, picked by its arguments, and most callers never take a given one.
 * So a path through such a branch is weaker evidence, unless the call itself decides the branch.
 */
export function weighBranch(code: Code, condition: ts.Expression, flow: Flow): Flow {
  const isShared = (name: ts.Identifier): boolean => {
    const declares = (node: ts.Node): boolean =>
      isFunctionNode(node) && node.parameters.some((each) => isIdentifierNamed(each.name, name.text));
    const fn = ts.findAncestor(name, declares);
    const isMember = ts.isPropertyAccessExpression(name.parent) && name.parent.name === name;
    return !isMember && fn !== undefined && isFunctionNode(fn) && hasManyUses(code, fn);
  };
  const shared = findOwn(condition, ts.isIdentifier).filter(isShared);
  if (shared.length === 0) return flow;
  const spelt = findOwn(condition, ts.isBinaryExpression).map(textComparedIn);
  return { kind: shared.some((name) => spelt.includes(name)) ? 'doubtful' : 'optional', flow };
}

/** `name` in `name === 'all'` and in `name[0] === '/'`. */
function textComparedIn({
  left,
  operatorToken: { kind },
  right,
}: ts.BinaryExpression): ts.Identifier | undefined {
  const isEquality =
    kind === ts.SyntaxKind.EqualsEqualsEqualsToken || kind === ts.SyntaxKind.EqualsEqualsToken;
  if (!isEquality || !literalText(right)) return undefined;
  const isCharacter = ts.isElementAccessExpression(left) && ts.isNumericLiteral(left.argumentExpression);
  const text = isCharacter ? left.expression : left;
  return ts.isIdentifier(text) ? text : undefined;
}

export function isRemote(code: Code, steps: readonly Step[]): boolean {
  const called = steps.map(({ into }) => into).filter(isFunctionNode);
  if (called.length <= NEARBY_CALLS) return false;
  // The entry point may itself stand in a helper that registers handlers for many callers.
  const isShared = (node: ts.Node): boolean => isFunctionNode(node) && hasManyUses(code, node);
  const entry = ts.findAncestor(steps[0]?.node, isFunctionNode);
  return called.slice(0, -1).some(isShared) || ts.findAncestor(entry?.parent, isShared) !== undefined;
}
