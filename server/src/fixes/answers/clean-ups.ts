import { ts } from 'ts-morph';
import { finalName, shorten } from '../../analysis/syntax/names';
import { contains, findAll } from '../../analysis/syntax/nodes';
import { AWAITED_CALLBACK, RESPONSE } from '../../hosts/apis/answers';
import { ERROR_NAME } from '../../hosts/apis/language';
import { isLogCall } from '../reporting/loggers';
import type { Lines } from '../text/style';
import type { Response } from './responses';
import { callsAmong, type Scene } from './scene';
import { subjectOf } from './waiters';

/** The code that runs only after some failure: a catch, or the branch of an `if (err)`. */
function isWayOutOnFailure(node: ts.Node): node is ts.Node {
  const { parent } = node;
  return (
    ts.isCatchClause(node) ||
    (parent !== undefined &&
      ts.isIfStatement(parent) &&
      parent.thenStatement === node &&
      ERROR_NAME.test(parent.expression.getText()))
  );
}

/** What a function does both when its work goes well and when it fails, it owes after this failure too. */
export function doubtAboutCleanUp(
  { region, skipped }: Scene,
  { owner }: Response,
  lines: Lines,
): string | undefined {
  const whole = owner && contains(owner, region) ? owner : region;
  if (ts.isSourceFile(whole)) return undefined;
  const waysOut = findAll(whole, isWayOutOnFailure);
  const onFailure = waysOut
    .flatMap((each) => findAll(each, ts.isExpressionStatement))
    .map(({ expression }) => expression.getText());
  const isAnswer = (call: ts.CallExpression): boolean =>
    [AWAITED_CALLBACK, RESPONSE].some((waiter) => waiter.test(finalName(subjectOf(call)) ?? ''));
  const owed = callsAmong(skipped).find(
    (call) =>
      ts.isExpressionStatement(call.parent) &&
      onFailure.includes(call.getText()) &&
      !waysOut.some((each) => contains(each, call)) &&
      !isAnswer(call) &&
      !isLogCall(call) &&
      !lines.some((line) => line.startsWith(call.expression.getText())),
  );
  return owed && `${shorten(owed.getText())} follows each other outcome, and a catch would skip it`;
}
