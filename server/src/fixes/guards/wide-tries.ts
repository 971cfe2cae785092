import { ts } from 'ts-morph';
import { dropsOf } from '../../analysis/judge/escapes/evidence';
import { tellsUser } from '../../analysis/judge/escapes/interface-state';
import { isWorthActingOn, judgeDrop } from '../../analysis/judge/escapes/verdicts';
import { finalName, shorten, workName } from '../../analysis/syntax/names';
import { contains, findOwn, isAsync, type FunctionNode } from '../../analysis/syntax/nodes';
import { FINISHES_RESPONSE, RESPONSE } from '../../hosts/apis/answers';
import type { Catching } from '../answers/catching';
import { ownerName } from '../reporting/place-names';
import type { FixContext } from '../text/fix';

/** A longer try no longer shows its reader what it is there for. */
const MAX_LINES_ROUND_A_THROW = 15;

/** A screenful. To indent more than that buries the fix in its diff. */
const MAX_LINES_INDENTED = 50;

function linesOf(node: ts.Node): number {
  return node.getText().split('\n').length;
}

/** Its callbacks are part of the function's work, and a try would seem to cover them. */
function isOpenChain(node: ts.Node): boolean {
  return ts.isCallExpression(node) && finalName(node.expression) === 'then';
}

export function doubtAboutDrops({ analysis }: FixContext, fn: FunctionNode): string | undefined {
  const dropped = dropsOf(analysis, fn, () => true).find((drop) =>
    judgeDrop(analysis, drop).some((each) => isWorthActingOn(each) || isOpenChain(drop.node)),
  );
  return (
    dropped &&
    `${shorten(workName(dropped.node) ?? 'a promise')} is not awaited, so it would fail past this try`
  );
}

/** Why a try round all of a function is not what its author would write. */
export function doubtAboutWideTry(
  context: FixContext,
  fn: FunctionNode,
  points: readonly ts.Node[],
  catching: Catching,
): string | undefined {
  const { body } = fn;
  const dropping = doubtAboutDrops(context, fn);
  if (dropping) return dropping;
  const answersItself = (clause: ts.CatchClause): boolean =>
    findOwn(clause, ts.isCallExpression).some(
      (call) =>
        FINISHES_RESPONSE.test(finalName(call.expression) ?? '') ||
        call.arguments.some((each) => RESPONSE.test(each.getText())),
    );
  const isRival = (each: ts.TryStatement): boolean =>
    each.catchClause !== undefined &&
    !points.some((point) => contains(each, point)) &&
    ((catching.answers === 'caller' && answersItself(each.catchClause)) ||
      (each.parent === body && 2 * linesOf(each) > linesOf(body)) ||
      (each.parent === body && each.finallyBlock !== undefined && tellsUser(each.catchClause)));
  const [only, more] = ts.isBlock(body) ? body.statements : [];
  const isAllInTry = only && !more && ts.isTryStatement(only) && only.catchClause !== undefined;
  if (isAllInTry || findOwn(body, ts.isTryStatement).some(isRival))
    return 'some of this function is in a try already, and a second one round it would answer differently';
  if (failsAsOne(context, fn, catching)) return undefined;
  return doubtAboutDepth(context, fn, catching) ?? doubtAboutLength([body]);
}

/** A route has one answer for any failure, and what follows an await is all skipped by its failure. */
function failsAsOne({ analysis }: FixContext, fn: FunctionNode, { endsProcess }: Catching): boolean {
  return analysis.entries.ofFunction(fn).some(({ host }) => host.serves) || (isAsync(fn) && !endsProcess);
}

/** Bad input spoils all the work on it. A file or a device that fails in a helper may spoil only a part. */
export function doubtAboutDepth(
  context: FixContext,
  fn: FunctionNode,
  catching: Catching,
): string | undefined {
  if (catching.answers || failsAsOne(context, fn, catching)) return undefined;
  const isRelay = !ts.isBlock(fn.body) || fn.body.statements.length === 1;
  const deep = context.mishaps.find(
    ({ trigger, steps }) => trigger === 'environment' && steps.length > (isRelay ? 2 : 0),
  );
  return (
    deep &&
    `the failure arises in ${ownerName(deep.node) ?? 'another function'}, and is best dealt with there`
  );
}

export function doubtAboutLength(code: readonly ts.Node[]): string | undefined {
  return code.reduce((sum, node) => sum + linesOf(node), 0) > MAX_LINES_ROUND_A_THROW
    ? 'the failure is best tested where it arises, and not caught round all of this code'
    : undefined;
}

export function isVeryLong({ body }: FunctionNode): boolean {
  return linesOf(body) > MAX_LINES_INDENTED;
}
