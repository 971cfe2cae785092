import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import type { Drop } from '../../analysis/judge/escapes/evidence';
import { finalName, isChainLink } from '../../analysis/syntax/names';
import type { FunctionNode } from '../../analysis/syntax/nodes';
import { callTaking, catchAround, enclosingFunction, findAll, findOwn } from '../../analysis/syntax/nodes';
import { catchAfter, doubtAboutOuterCatch, mayRejoin, outermostLink } from '../answers/outer-catches';
import { hasNoWaitingCaller } from '../answers/waiting-callers';
import type { Fix } from '../text/fix';
import { insert } from '../text/fix';
import { isLastAct } from '../text/last-acts';
import { addAwait } from './add-await';

function awaitInTry(analysis: Analysis, fn: FunctionNode, node: ts.Expression): Fix | undefined {
  const attempt = catchAround(node)?.parent;
  if (!attempt || attempt.finallyBlock || attempt.tryBlock.statements.at(-1) !== node.parent)
    return undefined;
  // A catch that has awaited work to deal with may be meant for that alone.
  if (findOwn(attempt.tryBlock, ts.isAwaitExpression).length > 0) return undefined;
  const isUnnoticed = isLastAct(attempt) && hasNoWaitingCaller(analysis, fn) && !isChainLink(callTaking(fn));
  const edits =
    isUnnoticed &&
    findOwn(attempt.catchClause ?? attempt, ts.isThrowStatement).length === 0 &&
    addAwait(node);
  return edits ? { title: 'Add await', edits } : undefined;
}

function returnToChain(node: ts.Expression): Fix | undefined {
  const link = outermostLink(node);
  if (!link || !catchAfter(link)) return undefined;
  const own = ts.isCallExpression(node) && finalName(node.expression) === 'catch' ? node : undefined;
  // Two catches for one failure would each tell whoever waits.
  const isDealtWith = own !== undefined && findAll(own.arguments[0] ?? own, ts.isThrowStatement).length === 0;
  return isDealtWith
    ? undefined
    : { title: 'Return the promise', edits: [insert(node.getSourceFile(), node.getStart(), 'return ')] };
}

/**
 * Brings a dropped promise under the catch that its author wrote for it. Only where it is the last thing to happen,
 * so that waiting for it delays nothing.
 */
export function rejoin(analysis: Analysis, drop: Drop): Fix | undefined {
  const fn = enclosingFunction(drop.node);
  const fix =
    fn && mayRejoin(analysis, drop, fn)
      ? (awaitInTry(analysis, fn, drop.node) ?? returnToChain(drop.node))
      : undefined;
  return fix && { ...fix, doubt: doubtAboutOuterCatch(analysis, drop) };
}
