import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import type { Drop } from '../../analysis/judge/escapes/evidence';
import { isWorthActingOn, judgeDrop } from '../../analysis/judge/escapes/verdicts';
import { finalName } from '../../analysis/syntax/names';
import {
  callTaking,
  enclosingFunction,
  findOwn,
  type FunctionNode,
  type Invocation,
} from '../../analysis/syntax/nodes';
import { isAnswer } from './fall-throughs';
import { isSurelyPromise } from './sure-values';
import { endsLink } from './unawaited';

function onlyCallbackOf(link: Invocation | undefined): Invocation | undefined {
  return link && finalName(link.expression) === 'then' && link.arguments?.length === 1 ? link : undefined;
}

/** The `then` that a promise would be returned to, or the one that this is returned to in turn. */
export function outermostLink(node: ts.Expression): Invocation | undefined {
  let link = onlyCallbackOf(endsLink(node));
  while (link && ts.isReturnStatement(link.parent)) {
    const fn = enclosingFunction(link);
    link = onlyCallbackOf(fn && callTaking(fn));
  }
  return link;
}

/** Nobody has been answered, whom the catch further out would answer again. */
export function mayRejoin(analysis: Analysis, { kind, node }: Drop, fn: FunctionNode): boolean {
  if (kind !== 'statement' || !ts.isExpressionStatement(node.parent)) return false;
  const hasAnswered = findOwn(fn.body, ts.isCallExpression).some(
    (call) => call.end <= node.pos && isAnswer(call) && !ts.isReturnStatement(call.parent),
  );
  return !hasAnswered && isSurelyPromise(analysis, node);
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
