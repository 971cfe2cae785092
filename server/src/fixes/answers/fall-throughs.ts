import { ts } from 'ts-morph';
import { finalName } from '../../analysis/syntax/names';
import { findOwn, type FunctionNode } from '../../analysis/syntax/nodes';
import { AWAITED_CALLBACK, FINISHES_RESPONSE } from '../../hosts/apis/answers';

export function lastOf(branch: ts.Statement): ts.Statement | undefined {
  return ts.isBlock(branch) ? branch.statements.at(-1) : branch;
}

function isAnswer({ expression }: ts.CallExpression): boolean {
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
  const answersRequest = ({ thenStatement }: ts.IfStatement): boolean =>
    /\b(res|response|reply)\.|\bnext\(/.test(thenStatement.getText());
  return fallThroughsBefore(fn, place).some(answersRequest)
    ? 'a test above answers and then goes on, so it needs a return before another can be added'
    : undefined;
}
