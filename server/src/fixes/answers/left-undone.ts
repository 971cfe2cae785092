import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { calleeLabel, finalName, shorten } from '../../analysis/syntax/names';
import {
  contains,
  enclosingFunction,
  findAll,
  findOwn,
  isAssignment,
  isAsync,
  isFunctionNode,
  isMemberAccess,
  literalText,
} from '../../analysis/syntax/nodes';
import { unitAround } from '../../analysis/syntax/units';
import { ENDS_STREAM, REQUEST_ID, SAYS_IT_FAILED, SENDS_TO_PEER } from '../../hosts/apis/answers';
import { caughtNameAt } from '../reporting/precedents';
import type { Lines } from '../text/style';
import { closingCallIn } from './closing-calls';
import { intervalsAmong } from './renewals';
import { callsAmong, declarationOf, type Scene } from './scene';

// Work that a failure skips, and that nothing makes up for after a catch that only logs.

/** The stream was made round the guarded code, and its reader has it already. */
function streamLeftOpen({ code }: Analysis, { region }: Scene): ts.CallExpression | undefined {
  // The catch also gets the failures that nobody has foreseen, and those may come earlier.
  return findAll(region, ts.isCallExpression).find((call) => {
    const declaration = ENDS_STREAM.test(finalName(call.expression) ?? '') && declarationOf(code, call);
    return (
      declaration &&
      ts.isVariableDeclaration(declaration) &&
      enclosingFunction(declaration) !== undefined &&
      !contains(region, declaration)
    );
  });
}

/** The calls by which the functions that a failure comes up through deal with their later failures. */
function repliesToOtherFailures({ below }: Scene): ts.CallExpression[] {
  return below.flatMap((node) =>
    findAll(unitAround(node), ts.isCallExpression).filter(
      (call) => call.pos >= node.end && caughtNameAt(call) !== undefined,
    ),
  );
}

/** `event.reply('done')` in the guarded code, where the handler round it sends `event.reply('error')` for its other failures. */
function replyWithCounterpart({ entries }: Analysis, { region }: Scene): ts.CallExpression | undefined {
  const isListener = (node: ts.Node): boolean =>
    isFunctionNode(node) &&
    (entries.ofFunction(node).some(({ event }) => event !== undefined) || !enclosingFunction(node));
  const failures = findAll(ts.findAncestor(region, isListener) ?? region, ts.isCallExpression).filter(
    (call) => !contains(region, call) && SAYS_IT_FAILED.test(literalText(call.arguments[0]) ?? ''),
  );
  return findAll(region, ts.isCallExpression).find(
    (call) =>
      SENDS_TO_PEER.test(finalName(call.expression) ?? '') &&
      failures.some(({ expression }) => expression.getText() === call.expression.getText()),
  );
}

/** `send({ id: message.id, … })`: the peer tells its answer by that id, and waits for it. */
function replyById({ code }: Analysis, { region, skipped }: Scene): ts.CallExpression | undefined {
  const echoesId = ({ name, initializer }: ts.PropertyAssignment): boolean =>
    REQUEST_ID.test(name.getText()) &&
    ts.isPropertyAccessExpression(initializer) &&
    initializer.name.text === name.getText() &&
    declarationOf(code, initializer)?.parent === region;
  return callsAmong(skipped).find(
    (call) =>
      /^(send|reply)/.test(finalName(call.expression) ?? '') &&
      call.arguments.flatMap((each) => findAll(each, ts.isPropertyAssignment)).some(echoesId),
  );
}

/** `file.path = …` in a listener: the emitter reads that as soon as the listener returns. */
function argumentLeftUnfilled({ code, entries }: Analysis, { region, points }: Scene): ts.Node | undefined {
  if (!isFunctionNode(region) || isAsync(region)) return undefined;
  const isOfListener = entries.ofFunction(region).some(({ event }) => event !== undefined);
  const isOfArgument = (target: ts.Expression): boolean =>
    isMemberAccess(target) && declarationOf(code, target)?.parent === region;
  return (isOfListener ? findOwn(region.body, isAssignment) : [])
    .filter(({ end }) => points.some(({ pos }) => pos < end))
    .map(({ left }) => left)
    .find(isOfArgument);
}

export function doubtAboutUndone(analysis: Analysis, scene: Scene, lines: Lines): string | undefined {
  if (scene.resumes) return undefined;
  const reply = [
    closingCallIn(scene, lines) ?? [],
    repliesToOtherFailures(scene),
    replyWithCounterpart(analysis, scene) ?? [],
  ]
    .flat()
    .find(({ expression }) => SENDS_TO_PEER.test(finalName(expression) ?? ''));
  if (reply)
    return `${calleeLabel(reply.expression)} tells the peer of each other outcome, and a catch would not`;
  const answer = replyById(analysis, scene);
  if (answer)
    return `a failure skips ${calleeLabel(answer.expression)}, so the sender of the request would wait`;
  const unfilled = argumentLeftUnfilled(analysis, scene);
  if (unfilled)
    return `a failure leaves ${shorten(unfilled.getText())} unset, and the event's sender would go on without it`;
  const stream = streamLeftOpen(analysis, scene);
  if (stream) return `a failure skips ${calleeLabel(stream.expression)}, so its reader would wait for ever`;
  return intervalsAmong(scene.skipped, scene.points).length > 0
    ? 'a failure skips setInterval, so a repeating job would never start'
    : undefined;
}
