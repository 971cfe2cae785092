import { ts } from 'ts-morph';
import { finalName } from '../../analysis/syntax/names';
import { contains, findAll, findOwn, isFunctionNode, isInvocation } from '../../analysis/syntax/nodes';
import { errorTestOf } from '../answers/error-callbacks';
import type { Catching } from '../answers/catching';
import { wrapStatements } from '../text/blocks';
import type { Edit } from '../text/fix';

function canFail(condition: ts.Expression): boolean {
  const mayFail = (node: ts.Node): node is ts.Node =>
    isInvocation(node) ||
    ts.isAwaitExpression(node) ||
    ts.isElementAccessExpression(node) ||
    (ts.isPropertyAccessExpression(node) && !node.questionDotToken);
  return findAll(condition, mayFail).length > 0;
}

/** `event.preventDefault()`, or a test of plain names that only leaves. Neither is part of the work. */
export function isPreamble(statement: ts.Statement): boolean {
  if (ts.isExpressionStatement(statement))
    return (
      ts.isCallExpression(statement.expression) &&
      /^(preventDefault|stop\w*Propagation)$/.test(finalName(statement.expression.expression) ?? '')
    );
  return (
    ts.isIfStatement(statement) &&
    !statement.elseStatement &&
    /^\{?\s*return;?\s*\}?$/.test(statement.thenStatement.getText()) &&
    !canFail(statement.expression)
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

/** Where all that is left is one `if`, whose other way does nothing or only deals with a callback's error. */
function branchOfWork(
  [only, more]: readonly ts.Statement[],
  points: readonly ts.Node[],
  errorTest: ts.Node | undefined,
): readonly ts.Statement[] | undefined {
  if (!only || more || !ts.isIfStatement(only) || points.length === 0) return undefined;
  if (canFail(only.expression) || (only.elseStatement && only !== errorTest)) return undefined;
  const branch = only.elseStatement ?? only.thenStatement;
  return ts.isBlock(branch) && points.every((each) => contains(branch, each)) ? branch.statements : undefined;
}

function waitsOnlyAtItsEnd(statements: readonly ts.Statement[]): boolean {
  const first = statements.findIndex((each) => findOwn(each, ts.isAwaitExpression).length > 0);
  return first === statements.length - 1;
}

/** Begins the try where a handler's work begins. */
export function guardAfterPreamble(
  { statements, parent }: ts.Block,
  points: readonly ts.Node[],
  clause: Catching,
  inner: readonly Edit[],
  isInPage: boolean,
): Edit | undefined {
  const errorTest = isFunctionNode(parent) ? errorTestOf(parent) : undefined;
  const first = statements.findIndex(
    (each) =>
      !(isPreamble(each) || each === errorTest || (isInPage && isCheckOfForm(each))) ||
      points.some((point) => contains(each, point)),
  );
  // Where nobody is owed an answer, what a listener does before its one wait needs no guard.
  const isLastWait = !isInPage && !clause.answers && inner.length === 0 && waitsOnlyAtItsEnd(statements);
  const branch =
    branchOfWork(statements.slice(first), points, errorTest) ??
    (isLastWait ? branchOfWork(statements.slice(-1), points, undefined) : undefined);
  const work = branch ?? statements.slice(first);
  const startsItsLine = work[0]?.getFullText().slice(0, work[0].getLeadingTriviaWidth()).includes('\n');
  return (first > 0 || branch) && startsItsLine ? wrapStatements(work, clause, inner) : undefined;
}
