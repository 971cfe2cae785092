import { ts } from 'ts-morph';
import { cached } from '../../workspace/collections';
import type { Code } from '../resolve/code';
import { dottedName, finalName } from '../syntax/names';
import {
  contains,
  enclosingFunction,
  findOwn,
  isIdentifierNamed,
  isInvocation,
  isNullish,
  isThis,
  parametersOf,
  receiverOf,
  unwrap,
  type FunctionNode,
  type Invocation,
} from '../syntax/nodes';
import {
  conditionsAt,
  isNegation,
  leaves,
  needOfOperator,
  type PathCondition,
} from '../syntax/path-conditions';
import { laterWrites } from '../resolve/declarations';
import { passedArguments } from '../resolve/frames';
import { admitsOnlyCases, switchMissedAt } from './admitted-values';
import { kindOf, truthOfKindTest, type Kind } from './argument-kinds';

const MAX_DEPTH = 12;

/** A test in one spelling, so that `!list.length` and `list.length === 0` compare equal. */
interface Claim {
  text: string;
  holds: boolean;
}

/** Where an expression is read. Inside a callee, parameters and `this` stand for what the call gives. */
interface Scope {
  code: Code;
  callee?: { fn: FunctionNode; call: Invocation };
}

const ownThrows = new WeakMap<FunctionNode, ts.ThrowStatement[]>();

export function throwsIn(fn: FunctionNode): ts.ThrowStatement[] {
  return cached(ownThrows, fn, () =>
    fn.body.getText().includes('throw') ? findOwn(fn.body, ts.isThrowStatement) : [],
  );
}

/** Whether the caller has already made the test that leads to this throw: `if (map.has(k)) mustGet(k)`. */
export function isRuledOut(code: Code, call: Invocation, fn: FunctionNode, node: ts.ThrowStatement): boolean {
  const scope = { code, callee: { fn, call } };
  const needed = conditionsAt(node);
  const missed = switchMissedAt(node);
  const key = missed && argumentFor(scope, missed.expression);
  const known = needed.length > 0 || key ? conditionsAt(call) : [];
  const isRefutedBy = (facts: PathCondition[]): boolean =>
    needed.some(({ condition, holds }) => truthBy(scope, facts, condition) === !holds) ||
    facts.some((fact) => key && admitsOnlyCases(code, fact, key, missed));
  // The first pass spares most calls the search for what has changed since.
  return isRefutedBy(known) && isRefutedBy(known.filter((fact) => isStillTrueAt(fact, call)));
}

/** What the call gives for a name, if that is a parameter which keeps its value. */
function argumentFor({ code, callee }: Scope, expression: ts.Expression): ts.Expression | undefined {
  const name = unwrap(expression);
  if (!callee || !ts.isIdentifier(name)) return undefined;
  const parameters = parametersOf(callee.fn);
  const parameter = parameters.find(
    (each) => isIdentifierNamed(each.name, name.text) && !each.dotDotDotToken,
  );
  const isKept =
    parameter &&
    code.symbolOf(name)?.valueDeclaration === parameter &&
    laterWrites(code, parameter).assigned.length === 0;
  return isKept ? passedArguments(callee.call)?.[parameters.indexOf(parameter)] : undefined;
}

function truthBy(scope: Scope, facts: PathCondition[], condition: ts.Expression): boolean | undefined {
  const node = unwrap(condition);
  if (isNegation(node)) {
    const truth = truthBy(scope, facts, node.operand);
    return truth === undefined ? undefined : !truth;
  }
  const need = ts.isBinaryExpression(node) ? needOfOperator(node) : undefined;
  if (ts.isBinaryExpression(node) && need !== undefined) {
    const sides = [node.left, node.right].map((side) => truthBy(scope, facts, side));
    return sides.includes(!need) ? !need : sides.includes(undefined) ? undefined : need;
  }
  const kindIn = (subject: ts.Expression): Kind | undefined => {
    const given = argumentFor(scope, subject);
    return given && kindOf(scope.code, given);
  };
  const byKind = truthOfKindTest(node, kindIn);
  if (byKind !== undefined || facts.length === 0) return byKind;
  const asked = claimOf(scope, node);
  for (const { condition, holds } of asked ? facts : []) {
    const claim = claimOf({ code: scope.code }, condition);
    if (asked && claim?.text === asked.text) return (claim.holds === holds) === asked.holds;
  }
  return undefined;
}

/** An await, an assignment, or another call on the same object since the test may have changed its answer. */
function isStillTrueAt({ condition }: PathCondition, call: Invocation): boolean {
  const home = enclosingFunction(call)?.body ?? call.getSourceFile();
  const repeats = (node: ts.Node): boolean =>
    ts.isIterationStatement(node, false) && contains(home, node) && !contains(node, condition);
  const loop = ts.findAncestor(call, repeats);
  const names = new Set(findOwn(condition, ts.isExpression).flatMap((each) => dottedName(each) ?? []));
  const isTested = (node: ts.Expression | undefined): boolean => !!node && names.has(dottedName(node) ?? '');
  const readsState = /[.(]/.test(condition.getText());
  const mayChangeIt = (node: ts.Node): node is ts.Node => {
    const isBetween = node.pos >= condition.end && node.end <= call.pos && !isInBranchOff(node, call);
    if (!isBetween && !(loop && contains(loop, node))) return false;
    if (ts.isAwaitExpression(node) || ts.isYieldExpression(node)) return readsState;
    if (isInvocation(node)) return readsState && changesReceiver(node, call) && isTested(receiverOf(node));
    if (!ts.isBinaryExpression(node)) return false;
    const { kind } = node.operatorToken;
    return (
      kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment && isTested(node.left)
    );
  };
  return findOwn(home, mayChangeIt).length === 0;
}

function changesReceiver(earlier: Invocation, call: Invocation): boolean {
  const name = finalName(earlier.expression) ?? '';
  return (
    name === finalName(call.expression) || /^(delete|remove|clear|pop|shift|splice|close|reset)/.test(name)
  );
}

/** In the body of an earlier `if` that returns, which the path to the call did not take. */
function isInBranchOff(node: ts.Node, call: Invocation): boolean {
  return (
    ts.findAncestor(node, (each) =>
      contains(each, call) ? 'quit' : ts.isStatement(each) && ts.isIfStatement(each.parent) && leaves(each),
    ) !== undefined
  );
}

const OPPOSITES: Record<string, string> = { '!==': '===', '!=': '==', '<': '>=', '>': '<=' };

function claimOf(scope: Scope, condition: ts.Expression): Claim | undefined {
  const node = unwrap(condition);
  const present = (value: ts.Expression, holds: boolean): Claim | undefined => {
    const text = spell(scope, value)?.replace(/\.get\(([^()]*)\)$/, '.has($1)');
    return text === undefined ? undefined : { text, holds };
  };
  if (!ts.isBinaryExpression(node)) return present(node, true);
  const written = node.operatorToken.getText();
  const operator = (OPPOSITES[written] ?? written).replace('===', '==');
  const holds = !(written in OPPOSITES);
  const isEmptiness = /^(length|size)$/.test(finalName(node.left) ?? '') && node.right.getText() === '0';
  if (operator === '==' && isNullish(node.right)) return present(node.left, !holds);
  if (isEmptiness && (operator === '==' || operator === '<=')) return present(node.left, !holds);
  const [left, right] = [spell(scope, node.left), spell(scope, node.right)];
  return left && right ? { text: `${left} ${operator} ${right}`, holds } : undefined;
}

/** The expression in the caller's words. Undefined where it has none. */
function spell(scope: Scope, expression: ts.Expression | undefined, depth: number = 0): string | undefined {
  if (!expression || depth > MAX_DEPTH) return undefined;
  const node = unwrap(expression);
  const { code, callee } = scope;
  const join = (parts: readonly ts.Expression[], make: (texts: string[]) => string): string | undefined => {
    const texts = parts.map((part) => spell(scope, part, depth + 1));
    return texts.every((text) => text !== undefined) ? make(texts) : undefined;
  };
  if (ts.isLiteralExpression(node)) return ts.isStringLiteralLike(node) ? `'${node.text}'` : node.text;
  if (isThis(node)) return callee ? spell({ code }, receiverOf(callee.call), depth + 1) : 'this';
  if (ts.isPropertyAccessExpression(node))
    return join([node.expression], ([owner]) => `${owner}.${node.name.text}`);
  if (ts.isElementAccessExpression(node))
    return join([node.expression, node.argumentExpression], ([owner, key]) => `${owner}[${key}]`);
  if (ts.isCallExpression(node))
    return join([node.expression, ...node.arguments], ([name, ...args]) => `${name}(${args.join()})`);
  if (ts.isTypeOfExpression(node)) return join([node.expression], ([value]) => `typeof ${value}`);
  if (!ts.isIdentifier(node)) return node.kind <= ts.SyntaxKind.LastToken ? node.getText() : undefined;
  const declaration = code.symbolOf(node)?.valueDeclaration;
  if (!declaration || !enclosingFunction(declaration)) return node.text;
  const isConstant =
    ts.isVariableDeclaration(declaration) && ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const;
  const value = isConstant ? spell(scope, declaration.initializer, depth + 1) : undefined;
  if (value !== undefined || !callee || !contains(callee.fn, declaration)) return value ?? node.text;
  const position = parametersOf(callee.fn).findIndex((each) => each === declaration && !each.dotDotDotToken);
  return spell({ code }, passedArguments(callee.call)?.[position], depth + 1);
}
