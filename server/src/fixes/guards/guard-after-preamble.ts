import { ts } from 'ts-morph';
import { finalName } from '../../analysis/syntax/names';
import { contains, findAll, isFunctionNode, isInvocation } from '../../analysis/syntax/nodes';
import { errorTestOf } from '../answers/error-callbacks';
import { wrapStatements, type CatchClause } from '../text/blocks';
import type { Edit } from '../text/fix';

/** `event.preventDefault()`, or a test of plain names that only leaves. Neither is part of the work. */
export function isPreamble(statement: ts.Statement): boolean {
  if (ts.isExpressionStatement(statement))
    return (
      ts.isCallExpression(statement.expression) &&
      /^(preventDefault|stop\w*Propagation)$/.test(finalName(statement.expression.expression) ?? '')
    );
  const mayFail = (node: ts.Node): node is ts.Node =>
    isInvocation(node) ||
    ts.isAwaitExpression(node) ||
    ts.isElementAccessExpression(node) ||
    (ts.isPropertyAccessExpression(node) && !node.questionDotToken);
  return (
    ts.isIfStatement(statement) &&
    !statement.elseStatement &&
    /^\{?\s*return;?\s*\}?$/.test(statement.thenStatement.getText()) &&
    findAll(statement.expression, mayFail).length === 0
  );
}

/** `if (!name) { alert('…'); return; }`. On a server, reading the request there could itself fail. */
function isCheckOfForm(statement: ts.Statement): boolean {
  if (!ts.isIfStatement(statement) || statement.elseStatement) return false;
  return (
    findAll(statement, ts.isReturnStatement).length > 0 &&
    findAll(statement, ts.isAwaitExpression).length === 0
  );
}

/** Begins the try where a handler's work begins. */
export function guardAfterPreamble(
  { statements, parent }: ts.Block,
  points: readonly ts.Node[],
  clause: CatchClause,
  inner: readonly Edit[],
  isInPage: boolean,
): Edit | undefined {
  const errorTest = isFunctionNode(parent) ? errorTestOf(parent) : undefined;
  const first = statements.findIndex(
    (each) =>
      !(isPreamble(each) || each === errorTest || (isInPage && isCheckOfForm(each))) ||
      points.some((point) => contains(each, point)),
  );
  const work = statements.slice(first);
  const startsItsLine = work[0]?.getFullText().slice(0, work[0].getLeadingTriviaWidth()).includes('\n');
  return first > 0 && startsItsLine ? wrapStatements(work, clause, inner) : undefined;
}
