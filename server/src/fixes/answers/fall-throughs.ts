import { ts } from 'ts-morph';
import { finalName } from '../../analysis/syntax/names';
import { findOwn, isMemberAccess, isNegation, type FunctionNode } from '../../analysis/syntax/nodes';
import { unitAround } from '../../analysis/syntax/units';
import { AWAITED_CALLBACK, BEGINS_RESPONSE, FINISHES_RESPONSE, RESPONSE } from '../../hosts/apis/answers';
import { subjectOf } from './waiters';

export function lastOf(branch: ts.Statement): ts.Statement | undefined {
  return ts.isBlock(branch) ? branch.statements.at(-1) : branch;
}

export function isAnswer({ expression }: ts.CallExpression): boolean {
  const name = finalName(expression) ?? '';
  return AWAITED_CALLBACK.test(name) || FINISHES_RESPONSE.test(name);
}

/** Whether a branch's last act is to answer whoever waits. */
export function endsInAnswer(branch: ts.Statement): boolean {
  const last = lastOf(branch);
  return (
    !!last &&
    ts.isExpressionStatement(last) &&
    ts.isCallExpression(last.expression) &&
    isAnswer(last.expression)
  );
}

/** The `if`s of a function, before some place in it, that answer whoever waits and then run on to that place. */
export function fallThroughsBefore({ body }: FunctionNode, place: ts.Node): ts.IfStatement[] {
  const leaves = (node: ts.Node): node is ts.Node => ts.isReturnStatement(node) || ts.isThrowStatement(node);
  return (ts.isBlock(body) ? body.statements.filter(ts.isIfStatement) : []).filter(
    ({ end, thenStatement, elseStatement }) =>
      end <= place.pos &&
      !elseStatement &&
      findOwn(thenStatement, leaves).length === 0 &&
      findOwn(thenStatement, ts.isCallExpression).some(isAnswer),
  );
}

/** Why a refusal at this place could be the second answer to a request. */
export function doubtAboutRefusal(fn: FunctionNode, place: ts.Node): string | undefined {
  const isOfResponse = (call: ts.CallExpression): boolean =>
    [subjectOf(call), ...call.arguments].some((each) => RESPONSE.test(each.getText()));
  const answersRequest = ({ thenStatement }: ts.IfStatement): boolean =>
    findOwn(thenStatement, ts.isCallExpression).some(
      (call) => isOfResponse(call) || call.expression.getText() === 'next',
    );
  if (fallThroughsBefore(fn, place).some(answersRequest))
    return 'a test above answers and then goes on, so it needs a return before another can be added';
  const hasBegun = findOwn(fn.body, ts.isCallExpression).some(
    (call) =>
      call.end <= place.pos && BEGINS_RESPONSE.test(finalName(call.expression) ?? '') && isOfResponse(call),
  );
  return hasBegun ? 'the answer has begun by then, so the test belongs further up' : undefined;
}

/** The `if (!row)` that a function has for a value, though only after this read of it. */
export function lateTestFor(read: ts.Node): ts.IfStatement | undefined {
  const name = isMemberAccess(read) ? read.expression.getText() : undefined;
  return findOwn(unitAround(read), ts.isIfStatement).find(
    ({ pos, expression }) =>
      pos >= read.end && isNegation(expression) && expression.operand.getText() === name,
  );
}
