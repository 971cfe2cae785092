import { ts } from 'ts-morph';
import { finalName } from '../../analysis/syntax/names';
import { contains, findOwn } from '../../analysis/syntax/nodes';
import type { FixContext, Mishap } from '../text/fix';
import type { Scene } from './scene';

function isStorageWrite({ node }: Mishap): boolean {
  return ts.isCallExpression(node) && finalName(node.expression) === 'setItem';
}

/** Why a catch here, though harmless, is not what these failures call for. */
export function doubtAboutPlace({ mishaps }: FixContext, { region, points }: Scene): string | undefined {
  const isInCatch = (point: ts.Node): boolean =>
    !ts.isThrowStatement(point) &&
    findOwn(region, ts.isCatchClause).some((clause) => contains(clause, point));
  if (points.length > 0 && points.every(isInCatch) && mishaps.every(({ failure }) => failure?.cause.isRead))
    return 'the catch that is there fails itself, and a second one round it would hide the first error';
  return mishaps.length > 0 && mishaps.every(isStorageWrite)
    ? 'only a write to storage fails, and it is not plain whether the rest should go on without it'
    : undefined;
}
