import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import type { Drop } from '../../analysis/judge/escapes/evidence';
import { isWorthActingOn, judgeDrop } from '../../analysis/judge/escapes/verdicts';
import { finalName, isChainLink } from '../../analysis/syntax/names';
import type { FunctionNode, Invocation } from '../../analysis/syntax/nodes';
import { callTaking, catchAround, enclosingFunction, findOwn, receiverOf } from '../../analysis/syntax/nodes';
import { isAnswer } from '../answers/fall-throughs';
import { endsLink } from '../answers/unawaited';
import { hasNoWaitingCaller } from '../answers/waiting-callers';
import { isSurelyPromise } from '../answers/sure-values';
import type { Fix } from '../text/fix';
import { insert } from '../text/fix';
import { isLastAct } from '../text/last-acts';
import { addAwait } from './add-await';

function onlyCallbackOf(link: Invocation | undefined): Invocation | undefined {
  return link && finalName(link.expression) === 'then' && link.arguments?.length === 1 ? link : undefined;
}

/** The `then` that a promise would be returned to, or the one that this is returned to in turn. */
function outermostLink(node: ts.Expression): Invocation | undefined {
  let link = onlyCallbackOf(endsLink(node));
  while (link && ts.isReturnStatement(link.parent)) {
    const fn = enclosingFunction(link);
    link = onlyCallbackOf(fn && callTaking(fn));
  }
  return link;
}

/** A chain that nobody waits for, and whose last link is the catch that comes straight after this one. */
function isCaughtNext(link: ts.Node): boolean {
  const last = link.parent.parent;
  return (
    ts.isCallExpression(last) &&
    receiverOf(last) === link &&
    finalName(last.expression) === 'catch' &&
    last.arguments.length > 0 &&
    ts.isExpressionStatement(last.parent)
  );
}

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
  if (!link || !isCaughtNext(link)) return undefined;
  return { title: 'Return the promise', edits: [insert(node.getSourceFile(), node.getStart(), 'return ')] };
}

/** Nobody has been answered, whom the catch further out would answer again. */
function mayRejoin(analysis: Analysis, { kind, node }: Drop, fn: FunctionNode): boolean {
  const hasAnswered = findOwn(fn.body, ts.isCallExpression).some(
    (call) => call.end <= node.pos && isAnswer(call) && !ts.isReturnStatement(call.parent),
  );
  return (
    kind === 'statement' &&
    ts.isExpressionStatement(node.parent) &&
    !hasAnswered &&
    isSurelyPromise(analysis, node)
  );
}

/**
 * Brings a dropped promise under the catch that its author wrote for it. Only where it is the last thing to happen,
 * so that waiting for it delays nothing.
 */
export function rejoin(analysis: Analysis, drop: Drop): Fix | undefined {
  const fn = enclosingFunction(drop.node);
  return fn && mayRejoin(analysis, drop, fn)
    ? (awaitInTry(analysis, fn, drop.node) ?? returnToChain(drop.node))
    : undefined;
}

/** Whether the chain round a dropped promise needs a catch of its own, which then serves both. */
export function waitsForOuterCatch(analysis: Analysis, drop: Drop): boolean {
  const fn = enclosingFunction(drop.node);
  const link = outermostLink(drop.node);
  if (!fn || !link || !mayRejoin(analysis, drop, fn)) return false;
  return analysis
    .dropsIn(link.getSourceFile(), link)
    .some((outer) => outer.node === link && judgeDrop(analysis, outer).some(isWorthActingOn));
}
