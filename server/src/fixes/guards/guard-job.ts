import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { wayOf } from '../../analysis/judge/escapes/incidents';
import { startsOf } from '../../analysis/judge/escapes/starts';
import { isOpenLoop } from '../../analysis/syntax/loops';
import { dottedName } from '../../analysis/syntax/names';
import {
  contains,
  enclosingFunction,
  findOwn,
  isAssignment,
  isMemberAccess,
} from '../../analysis/syntax/nodes';
import { unique } from '../../workspace/collections';
import { catchingFor, withCatch } from '../answers/catching';
import { effectsOf } from '../answers/effects';
import { renewalAfter } from '../answers/renewals';
import { sceneOf } from '../answers/scene';
import { ownerName, placeName } from '../reporting/place-names';
import { wrapStatements } from '../text/blocks';
import type { FixContext } from '../text/fix';
import { isPreamble } from './guard-after-preamble';
import type { Guarded } from './guard-function';

/** The statements of one round of a loop without end, but for its pause. Without a pause, it would spin on a failure. */
function roundOfLoop(point: ts.Node): ts.Statement[] | undefined {
  const loop = ts.findAncestor(point, (each) => (ts.isFunctionLike(each) ? 'quit' : isOpenLoop(each)));
  const body = (loop as ts.IterationStatement | undefined)?.statement;
  const leaves = (node: ts.Node): node is ts.Node => ts.isBreakStatement(node) || ts.isReturnStatement(node);
  // A loop that works towards an end has somebody who waits for that.
  if (!body || !ts.isBlock(body) || findOwn(body, leaves).length > 0) return undefined;
  const pause = [body.statements.at(-1), body.statements[0]].find(
    (each) =>
      each &&
      ts.isExpressionStatement(each) &&
      ts.isAwaitExpression(each.expression) &&
      /\b(setTimeout|sleep|delay|wait|pause)\w*\(/.test(each.getText()),
  );
  return pause && body.statements.filter((each) => each !== pause);
}

function pauses({ resolver }: Analysis, renewal: ts.CallExpression): boolean {
  return [renewal, ...resolver.functionsOf(renewal.expression).map(({ node }) => node.body)].some((each) =>
    /\bsetTimeout\(/.test(each.getText()),
  );
}

/** The statements before the one by which a function sets its own next run. */
function roundOfTimer(analysis: Analysis, point: ts.Node): ts.Statement[] | undefined {
  const renewal = renewalAfter(analysis, point);
  const body = enclosingFunction(point)?.body;
  // Without a timer between, the next run would come at once, and fail again.
  if (!renewal || !pauses(analysis, renewal) || !body || !ts.isBlock(body)) return undefined;
  // A function that either tries again or gets on with its work is waiting for something, and is no job.
  const choice = ts.findAncestor(renewal, (each) => (each === body ? 'quit' : ts.isIfStatement(each)));
  if (
    choice &&
    ts.isIfStatement(choice) &&
    choice.elseStatement &&
    !findOwn(choice.elseStatement, ts.isCallExpression).some(
      (call) => call.expression.getText() === renewal.expression.getText(),
    )
  )
    return undefined;
  // `if (stopped) return;` must hold after a failure too.
  const before = body.statements.filter(({ end }) => end <= renewal.pos);
  return before.slice(0, before.findLastIndex((each) => !isPreamble(each)) + 1);
}

/** Whether the code after a round uses an object that the round makes, and so would meet nothing there after a failure. */
function feedsWhatFollows(round: readonly ts.Statement[], last: ts.Statement): boolean {
  const made = round.flatMap((statement) => [
    ...findOwn(statement, isAssignment).map(({ left }) => left.getText()),
    ...findOwn(statement, ts.isVariableDeclaration).map(({ name }) => name.getText()),
  ]);
  return findOwn(last.parent, isMemberAccess).some(
    ({ pos, expression }) => pos >= last.end && made.includes(expression.getText()),
  );
}

/** Whether the code after a round resets what the round works on, and so takes that work for done. */
function isTakenForDone(analysis: Analysis, round: readonly ts.Statement[], last: ts.Statement): boolean {
  const used = round
    .flatMap((statement) => findOwn(statement, ts.isExpression))
    .flatMap((each) => dottedName(each) ?? []);
  const after = findOwn(last.parent, ts.isExpression).filter(({ pos }) => pos >= last.end);
  return effectsOf(analysis, after).some(
    ({ kind, subject }) => kind === 'empties' && used.some((name) => subject.endsWith(` ${name}`)),
  );
}

/** Guards one round of a repeating job, so that the next one still comes. */
export function guardJob(context: FixContext): Guarded | undefined {
  const { analysis, mishaps } = context;
  const rounds = mishaps.map(
    (mishap) =>
      wayOf(mishap)
        .map((point) => [roundOfLoop(point) ?? roundOfTimer(analysis, point), point] as const)
        .findLast(([round, point]) => round?.some((each) => contains(each, point)))?.[0],
  );
  const [first, another] = unique(rounds.map((each) => each?.[0]));
  const [round] = rounds;
  if (!first || another || !round || rounds.includes(undefined)) return undefined;
  const last = round.at(-1) ?? first;
  if (feedsWhatFollows(round, last) || isTakenForDone(analysis, round, last)) return undefined;
  if (startsOf(analysis, first).starts.some(({ isCaught }) => isCaught)) return undefined;
  const scene = sceneOf(context, first, first.parent);
  const isInRound = (name: ts.Node): boolean => round.some((each) => contains(each, name));
  const where = ownerName(first) ?? placeName(analysis, first) ?? 'job';
  const catching = catchingFor(
    context,
    { ...scene, skipped: scene.skipped.filter(isInRound), resumes: true },
    where,
  );
  const edit = catching && wrapStatements(round, catching);
  return edit && { form: 'try', ...withCatch(catching, edit) };
}
