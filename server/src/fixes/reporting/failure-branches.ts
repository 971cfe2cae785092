import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { findAll, findOwn, isFunctionNode, isNegation, isVariableUse } from '../../analysis/syntax/nodes';
import { NAMES_A_CAUSE, SAYS_IT_FAILED } from '../../hosts/apis/answers';
import type { Report } from '../text/fix';
import { isReachable } from '../text/reach';
import { showsError } from './notifiers';

/** What runs when a reply says that its request was refused: the `else` of `if (reply.ok)`. */
function branchOnRefusal({
  expression,
  thenStatement,
  elseStatement,
}: ts.IfStatement): ts.Statement | undefined {
  const tested = isNegation(expression) ? expression.operand : expression;
  if (!ts.isPropertyAccessExpression(tested) || !/^(ok|success)$/.test(tested.name.text)) return undefined;
  return isNegation(expression) ? thenStatement : elseStatement;
}

/** Whether the call says that the work failed, and not why. */
function suitsAnyFailure({ arguments: given }: ts.CallExpression): boolean {
  const texts = given.flatMap((each) => findAll(each, ts.isStringLiteralLike)).map(({ text }) => text);
  return (
    texts.some((text) => /\W/.test(text) && SAYS_IT_FAILED.test(text)) &&
    !texts.some((text) => NAMES_A_CAUSE.test(text))
  );
}

/** What the function does when its request is refused, it can do when the request fails: in its own words and language. */
export function likeOwnRefusal(analysis: Analysis, place: ts.Node): Report | undefined {
  const canRepeat = (call: ts.CallExpression): boolean =>
    !call.getText().includes('\n') &&
    findAll(call, isVariableUse).every((name) => isReachable(analysis, name, place));
  const callsOf = (branch: ts.Statement): ts.CallExpression[] => {
    const steps = (ts.isBlock(branch) ? branch.statements : [branch]).filter(
      (each) => !ts.isReturnStatement(each) || each.expression,
    );
    const calls = steps
      .filter(ts.isExpressionStatement)
      .map(({ expression }) => expression)
      .filter(ts.isCallExpression);
    return calls.length === steps.length && calls.every(canRepeat) ? calls : [];
  };
  const calls = (isFunctionNode(place) ? findOwn(place.body, ts.isIfStatement) : [])
    .flatMap((test) => branchOnRefusal(test) ?? [])
    .map(callsOf)
    .findLast((each) => each.some((call) => showsError(call) && suitsAnyFailure(call)));
  const lines = calls
    ?.filter((call) => !call.getText().startsWith('console.'))
    .map((call) => `${call.getText()};`);
  return lines && { lines, edits: [], showsUser: true };
}
