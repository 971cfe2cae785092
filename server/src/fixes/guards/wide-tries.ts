import { ts } from 'ts-morph';
import { dropsOf } from '../../analysis/judge/escapes/evidence';
import { isWorthActingOn, judgeDrop } from '../../analysis/judge/escapes/verdicts';
import { shorten, workName } from '../../analysis/syntax/names';
import { contains, isAsync, type FunctionNode } from '../../analysis/syntax/nodes';
import type { FixContext } from '../text/fix';

/** A longer try no longer shows its reader what it is there for. */
const MAX_LINES_ROUND_A_THROW = 15;

function linesOf(node: ts.Node): number {
  return node.getText().split('\n').length;
}

/** Why a try round all of a function is not what its author would write. */
export function doubtAboutWideTry(
  { analysis }: FixContext,
  fn: FunctionNode,
  points: readonly ts.Node[],
): string | undefined {
  const { body } = fn;
  const dropped = dropsOf(analysis, fn, () => true).find((drop) =>
    judgeDrop(analysis, drop).some(isWorthActingOn),
  );
  if (dropped)
    return `${shorten(workName(dropped.node) ?? 'a promise')} is not awaited, so it would fail past this try`;
  const own = ts.isBlock(body) ? body.statements.filter(ts.isTryStatement) : [];
  const isMost = (each: ts.TryStatement): boolean =>
    each.catchClause !== undefined &&
    2 * linesOf(each) > linesOf(body) &&
    !points.some((point) => contains(each, point));
  if (own.some(isMost))
    return 'most of this function is in a try already, and a second one round it would answer differently';
  const isPage = analysis.programs.runtimeOf(fn.getSourceFile()) === 'browser';
  return isPage && !isAsync(fn) && linesOf(body) > MAX_LINES_ROUND_A_THROW
    ? 'the failure is best tested where it arises, and not caught round all of this function'
    : undefined;
}
