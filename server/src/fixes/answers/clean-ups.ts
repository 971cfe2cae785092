import { ts } from 'ts-morph';
import type { BusyFlag } from '../../analysis/judge/escapes/interface-state';
import { callsOfParameter } from '../../analysis/resolve/parameters';
import { finalName, isExecutor, shorten } from '../../analysis/syntax/names';
import { contains, findAll, type FunctionNode } from '../../analysis/syntax/nodes';
import { AWAITED_CALLBACK, DESCRIBES_A_FILE, NAMES_A_FILE, RESPONSE } from '../../hosts/apis/answers';
import { ERROR_NAME } from '../../hosts/apis/language';
import { isAnyLogCall } from '../reporting/log-calls';
import type { Lines } from '../text/style';
import { isInOtherBranch } from './branches';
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

/** The `cleanup()` that stands before each `reject(…)` of a promise. */
function callsBeforeEachRejection(executor: FunctionNode): ts.CallExpression[] {
  const [first = [], ...others] = callsOfParameter(executor, 1).map(({ parent: statement }) =>
    (ts.isBlock(statement.parent)
      ? statement.parent.statements.filter(({ end }) => end <= statement.pos)
      : []
    )
      .filter(ts.isExpressionStatement)
      .map(({ expression }) => expression)
      .filter(ts.isCallExpression),
  );
  const isEverywhere = (call: ts.Node): boolean =>
    others.every((calls) => calls.some((each) => each.getText() === call.getText()));
  return others.length > 0 ? first.filter(isEverywhere) : [];
}

/** Whether a header's name or value is given to the answer, and not looked up. */
function isSet({ parent }: ts.Node): boolean {
  return ts.isPropertyAssignment(parent)
    ? ts.isCallExpression(parent.parent.parent)
    : ts.isCallExpression(parent) && parent.arguments.length > 1;
}

/** A header that says what a good answer holds would go out with the error too. */
export function doubtAboutHeaders(
  { points, place }: Scene,
  { owner, answers }: Response,
): string | undefined {
  const comesFirst = (header: ts.Node): boolean =>
    [place, ...points].some((point) => header.end <= point.pos && !isInOtherBranch(header, point));
  if (!owner || answers !== 'caller') return undefined;
  const header = findAll(owner, ts.isStringLiteralLike).find(
    (each) => DESCRIBES_A_FILE.test(each.text) && isSet(each) && comesFirst(each),
  );
  const isAttached = findAll(owner, ts.isCallExpression).some(
    (call) => finalName(call.expression) === NAMES_A_FILE && comesFirst(call),
  );
  const name = header?.text ?? (isAttached ? "the file's name" : undefined);
  return name && `${name} is set before the failure, so the error would arrive as the file`;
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
  const owed = [
    ...callsAmong(skipped).filter(
      (call) =>
        ts.isExpressionStatement(call.parent) &&
        onFailure.includes(call.getText()) &&
        !waysOut.some((each) => contains(each, call)),
    ),
    ...(owner && isExecutor(owner) ? callsBeforeEachRejection(owner) : []),
  ].find(
    (call) =>
      !isAnswer(call) &&
      !isAnyLogCall(call) &&
      !lines.some((line) => line.startsWith(call.expression.getText())),
  );
  return owed && `${shorten(owed.getText())} follows each other outcome, and a catch would skip it`;
}

/** A worker that marks itself free, and then says so to whoever gives it work, must say so after a failure too. */
export function doubtAboutHandover(flags: readonly BusyFlag[]): string | undefined {
  const callAfter = ({ clearing: { node } }: BusyFlag): ts.CallExpression[] => {
    const block = node.parent.parent;
    const next = ts.isBlock(block) ? block.statements.find(({ pos }) => pos >= node.parent.end) : undefined;
    return next && ts.isExpressionStatement(next) && ts.isCallExpression(next.expression)
      ? [next.expression]
      : [];
  };
  const call = flags.flatMap(callAfter).find((each) => !isAnyLogCall(each));
  return (
    call && `${shorten(call.expression.getText())} follows once the work is over, and a catch would skip it`
  );
}
