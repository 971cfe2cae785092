import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { findAll, findOwn, isFunctionNode, isNegation, isVariableUse } from '../../analysis/syntax/nodes';
import { NAMES_A_CAUSE, SAYS_IT_FAILED } from '../../hosts/apis/answers';
import { asMessage } from '../text/errors';
import type { Report } from '../text/fix';
import { isReachable } from '../text/reach';
import { nested, type Lines } from '../text/style';
import { showsError } from './notifiers';

const DETAIL_KEY = /^(message|description|detail|text|body|content)$/;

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

/** A value of the refusal's branch, for a catch: `reply.message || 'words'` gives its words. */
function repeatedValue(analysis: Analysis, value: ts.Expression, place: ts.Node): string | undefined {
  const isAtHand = findAll(value, isVariableUse).every((name) => isReachable(analysis, name, place));
  if (isAtHand) return value.getText().includes('\n') ? undefined : value.getText();
  return ts.isBinaryExpression(value) && /^(\|\||\?\?)$/.test(value.operatorToken.getText())
    ? repeatedValue(analysis, value.right, place)
    : undefined;
}

/** The members of a notice. Where its detail was the reply's, it is the error's. */
function repeatedMembers(
  analysis: Analysis,
  { properties }: ts.ObjectLiteralExpression,
  place: ts.Node,
  error: string,
): string[] | undefined {
  const members = properties.flatMap((member) => {
    if (!ts.isPropertyAssignment(member)) return [];
    const key = member.name.getText();
    const value =
      repeatedValue(analysis, member.initializer, place) ??
      (DETAIL_KEY.test(key) ? asMessage(place.getSourceFile(), error) : undefined);
    return value ? `${key}: ${value},` : [];
  });
  return members.length === properties.length ? members : undefined;
}

function repeatedCall(
  analysis: Analysis,
  call: ts.CallExpression,
  place: ts.Node,
  error: string,
): Lines | undefined {
  const whole = repeatedValue(analysis, call, place);
  if (whole) return [`${whole};`];
  const callee = repeatedValue(analysis, call.expression, place);
  const [first, more] = call.arguments;
  if (!callee || !first) return undefined;
  if (ts.isObjectLiteralExpression(first) && !more) {
    const members = repeatedMembers(analysis, first, place, error);
    return members && [`${callee}({`, ...nested(members), '});'];
  }
  const given = call.arguments.flatMap((each) => repeatedValue(analysis, each, place) ?? []);
  return given.length === call.arguments.length ? [`${callee}(${given.join(', ')});`] : undefined;
}

/** The calls of a branch that does no more than read the reply, make these and leave. */
function callsOf(branch: ts.Statement): ts.CallExpression[] {
  const steps = (ts.isBlock(branch) ? branch.statements : [branch]).filter(
    (each) => !ts.isVariableStatement(each) && (!ts.isReturnStatement(each) || each.expression),
  );
  const calls = steps
    .filter(ts.isExpressionStatement)
    .map(({ expression }) => expression)
    .filter(ts.isCallExpression);
  return calls.length === steps.length ? calls.filter((call) => !call.getText().startsWith('console.')) : [];
}

/** What the function does when its request is refused, it can do when the request fails: in its own words and language. */
export function likeOwnRefusal(analysis: Analysis, place: ts.Node, error: string): Report | undefined {
  const lines = (isFunctionNode(place) ? findOwn(place.body, ts.isIfStatement) : [])
    .flatMap((test) => branchOnRefusal(test) ?? [])
    .map(callsOf)
    .filter((calls) => calls.some((call) => showsError(call) && suitsAnyFailure(call)))
    .map((calls) => calls.map((call) => repeatedCall(analysis, call, place, error)))
    .findLast((repeated) => repeated.every((each) => each !== undefined))
    ?.flat();
  return lines && { lines, edits: [], showsUser: true };
}
