import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import type { HandlerEntry } from '../../analysis/judge/entries/entry-point';
import { dottedName } from '../../analysis/syntax/names';
import { unwrap } from '../../analysis/syntax/nodes';
import { insert, type Edit } from '../text/fix';
import { isRemovedByName } from '../guards/guard-reference';

/** Gives a method its object back. A guard would only report the same failure on each call. */
export function bindMethod(analysis: Analysis, { reference, handler }: HandlerEntry): Edit[] | undefined {
  const access = reference && unwrap(reference);
  const owner = access && ts.isPropertyAccessExpression(access) && dottedName(access.expression);
  // The bound copy could never be removed.
  if (!owner || isRemovedByName(analysis, handler)) return undefined;
  return [insert(access.getSourceFile(), access.end, `.bind(${owner})`)];
}
