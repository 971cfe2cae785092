import { ts } from 'ts-morph';
import { calleeLabel } from '../syntax/names';
import { branchesOf, isAssignment, isInvocation, unwrap } from '../syntax/nodes';
import { evaluateInvocation } from './calls';
import { anyOf, caused, eitherResult, lazy, NO_RESULT, NONE, type Result } from './flow';
import { isUsedAsData, looksAsync } from './forgotten-awaits';
import { runAccessors, runDestructuredGetters, runIterator, runTag } from './implicit-calls';
import { isFieldSetUp, noteKept } from './kept-promises';
import { isAsyncStream } from './library-calls';
import { noteRead } from './missing-values';
import { isQueueWithoutEnd, noteAwait, noteClosure, noteMention, resultOfReference } from './stored-promises';
import type { Walk } from './walk';

/** Raises what the expression throws, and returns how its value can fail later. */
export function evaluate(walk: Walk, expression: ts.Expression): Result {
  const node = unwrap(expression);
  if (ts.isIdentifier(node)) {
    noteMention(walk, node);
    noteRead(walk, node);
    return resultOfReference(walk, node);
  }
  if (isInvocation(node)) {
    const result = evaluateInvocation(walk, node);
    noteRead(walk, node);
    if (isUsedAsData(node) && looksAsync(walk.resolver.code, node))
      walk.drop('used-as-data', node, result('dropped'));
    return result;
  }
  if (ts.isPropertyAccessExpression(node)) {
    evaluate(walk, node.expression);
    runAccessors(walk, node);
    noteRead(walk, node);
    return resultOfReference(walk, node);
  }
  if (ts.isTaggedTemplateExpression(node)) {
    visitChildren(walk, node);
    return runTag(walk, node);
  }
  if (ts.isAwaitExpression(node)) return evaluateAwait(walk, node);
  if (ts.isArrayLiteralExpression(node)) return evaluateArray(walk, node);
  if (ts.isBinaryExpression(node) || ts.isConditionalExpression(node)) return evaluateOperands(walk, node);
  if (ts.isVoidExpression(node)) dropResult(walk, node.expression);
  else if (ts.isSpreadElement(node)) return iterate(walk, node.expression, false);
  else if (ts.isYieldExpression(node) && node.asteriskToken && node.expression)
    iterate(walk, node.expression, false);
  else visit(walk, node);
  if (ts.isElementAccessExpression(node)) noteRead(walk, node);
  return NO_RESULT;
}

function visit(walk: Walk, node: ts.Node): void {
  if (ts.isFunctionLike(node) || ts.isClassLike(node)) noteClosure(walk, node);
  else visitChildren(walk, node);
}

export function visitChildren(walk: Walk, node: ts.Node): void {
  if (ts.isObjectBindingPattern(node)) runDestructuredGetters(walk, node);
  ts.forEachChild(node, (child) => {
    if (ts.isTypeNode(child) || ts.isDecorator(child)) return;
    const isName = 'name' in node && node.name === child && !ts.isShorthandPropertyAssignment(node);
    if (isName && ts.isIdentifier(child)) return;
    if (ts.isExpression(child)) evaluate(walk, child);
    else visit(walk, child);
  });
}

/** Evaluates an expression whose value nobody takes. */
export function dropResult(walk: Walk, expression: ts.Expression): void {
  const node = unwrap(expression);
  const branches = branchesOf(node);
  if (branches) {
    ts.forEachChild(node, (child) => {
      if (branches.includes(child as ts.Expression)) dropResult(walk, child as ts.Expression);
      else if (ts.isExpression(child)) evaluate(walk, child);
    });
    return;
  }
  const result = evaluate(walk, node);
  if (isAssignment(node) && isQueueWithoutEnd(node)) walk.drop('unused', node.right, result('dropped'));
  if (isFieldSetUp(node)) noteKept(walk, node, node.right, result);
  if (!isInvocation(node)) return;
  walk.drop('statement', node, result('dropped'));
  walk.drop('elements', node, result('elements'));
}

export function iterate(walk: Walk, expression: ts.Expression, isAwaited: boolean): Result {
  const result = evaluate(walk, expression);
  walk.raise(result('iterated'));
  runIterator(walk, expression);
  if (!isAwaited) return (use) => (use === 'elements' ? result(use) : NONE);
  const failure = caused(
    expression,
    'known',
    () => `${calleeLabel(expression)} rejects when its stream fails`,
  );
  walk.raise(result('elements'));
  walk.raise(lazy(() => (isAsyncStream(walk, expression) ? failure : NONE)));
  noteAwait(walk);
  return NO_RESULT;
}

function evaluateAwait(walk: Walk, node: ts.AwaitExpression): Result {
  const result = evaluate(walk, node.expression);
  walk.raise(result('awaited'));
  noteAwait(walk);
  noteRead(walk, node);
  // Awaiting an array does not await what is in it.
  const operand = unwrap(node.expression);
  if (isInvocation(operand) && ts.isExpressionStatement(node.parent))
    walk.drop('elements', operand, result('elements'));
  return NO_RESULT;
}

function evaluateArray(walk: Walk, node: ts.ArrayLiteralExpression): Result {
  const parts = node.elements.map((element) => ({
    isSpread: ts.isSpreadElement(element),
    result: evaluate(walk, element),
  }));
  return (use) =>
    use === 'elements'
      ? anyOf(parts.map(({ isSpread, result }) => result(isSpread ? 'elements' : 'returned')))
      : NONE;
}

function evaluateOperands(walk: Walk, node: ts.BinaryExpression | ts.ConditionalExpression): Result {
  const kept: readonly ts.Node[] = isAssignment(node) ? [node.right] : (branchesOf(node) ?? []);
  const operands = ts.isBinaryExpression(node)
    ? [node.left, node.right]
    : [node.condition, node.whenTrue, node.whenFalse];
  const results = operands.map((operand) => {
    const result = evaluate(walk, operand);
    return kept.includes(operand) ? result : NO_RESULT;
  });
  return eitherResult(results);
}
