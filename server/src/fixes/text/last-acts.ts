import { ts } from 'ts-morph';
import { isFunctionNode, withWrappers } from '../../analysis/syntax/nodes';

/** Whether a function does nothing after this expression or statement, in whichever branch that stands. */
export function isLastAct(act: ts.Node): boolean {
  const node = withWrappers(act);
  const { parent } = node;
  if (isFunctionNode(parent)) return parent.body === node;
  if (ts.isReturnStatement(parent)) return true;
  if (ts.isBlock(parent)) {
    const next = parent.statements.find(({ pos }) => pos >= node.end);
    return next ? ts.isReturnStatement(next) && !next.expression : isLastAct(parent);
  }
  const isBranch = ts.isIfStatement(parent) && parent.expression !== node;
  return (isBranch || ts.isExpressionStatement(parent) || ts.isAwaitExpression(parent)) && isLastAct(parent);
}
