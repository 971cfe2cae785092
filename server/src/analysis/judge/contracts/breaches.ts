import { ts } from 'ts-morph';
import { STATE_SETTERS } from '../../../hosts/apis/protocols';
import { matchesAny } from '../../../hosts/model/patterns';
import { matters, type Result } from '../../../hosts/model/results';
import { cached } from '../../../workspace/collections';
import { runsAsAsync } from '../../syntax/coroutines';
import { isChainLink } from '../../syntax/names';
import { callTaking, isFunctionNode } from '../../syntax/nodes';
import { unitAround } from '../../syntax/units';
import type { Court } from '../escapes/court';
import { unboundedRenderingOf } from '../escapes/renderings';
import { resultOfEntry, resultsAt } from '../escapes/results';
import { isCaughtAt, startsOf } from '../escapes/starts';
import { hostCatches } from '../escapes/verdicts';
import type { DataUse, Reliance } from './data';
import { stackOf } from './stacks';

const MAX_BREACHES = 8;

/** What data of the wrong shape does. */
export interface Breach {
  use: DataUse;
  result: Result;
}

/** Each distinct use that does harm. With none, the first use. */
export function breachesOf(court: Court, reliance: Reliance): [Breach, ...Breach[]] {
  const { origin, uses } = reliance;
  const harmless: Breach = { use: uses[0], result: 'reported' };
  if (origin.party !== 'stranger' && !(origin.party === 'service' && mayBeRefusal(reliance)))
    return [harmless];
  const results = new Map<ts.Node, Result | undefined>();
  const resultOf = (use: DataUse): Result | undefined => {
    if (isKeptForRendering(court, use)) return 'blank-page';
    if (!use.throws) return undefined;
    const { top, way, isDropped } = stackOf(court, use);
    if (way.some(isCaughtAt)) return undefined;
    const dropped = droppedChainTaking(use.node) ?? (isDropped ? top : undefined);
    if (dropped)
      return [resultsAt(court, dropped, 'rejection')({ trigger: 'input', node: use.node, steps: [] })].find(
        matters,
      );
    return cached(results, unitAround(top), () => resultsOf(court, top, use.node).find(matters));
  };
  const breaches = new Map<string, Breach>();
  for (const use of uses) {
    const result = breaches.size < MAX_BREACHES && resultOf(use);
    // Once a part has been read, a later read of it on the same way cannot fail.
    const way = [use.calls.at(-1)?.pos, use.calls[0]?.pos, ...use.datum.path].join();
    if (result) cached(breaches, way, () => ({ use, result }));
  }
  const [first = harmless, ...others] = breaches.values();
  return [first, ...others];
}

/**
 * A service keeps its word, except in an error reply, so only code that never looks at the status can meet another
 * shape. Where the request itself is unguarded, that is the finding.
 */
function mayBeRefusal({ origin }: Reliance): boolean {
  return isCaughtAt(origin.node) && !/\.(ok|status(Code)?)\b/.test(unitAround(origin.node).getText());
}

/** A list or an object that is put into a page's state fails in the next render, where no try is. */
function isKeptForRendering({ resolver }: Court, { node, need }: DataUse): boolean {
  const call = callTaking(node);
  return (
    !!call &&
    typeof need !== 'string' &&
    (need.flags & ts.TypeFlags.Object) !== 0 &&
    matchesAny(STATE_SETTERS, resolver.apiNamesOf(call.expression))
  );
}

/** A function that gives a promise rejects it for a bad argument, and a chain that is a statement leaves that to nobody. */
function droppedChainTaking(argument: ts.Node): ts.Node | undefined {
  const call = callTaking(argument);
  let end: ts.Node | undefined = call;
  while (end && ts.isPropertyAccessExpression(end.parent) && isChainLink(end.parent.parent))
    end = end.parent.parent;
  return call && end && end !== call && ts.isExpressionStatement(end.parent) ? call : undefined;
}

function resultsOf(court: Court, top: ts.Node, node: ts.Node): Result[] {
  return startsOf(court, top).starts.flatMap((start) => {
    const unit = unitAround(start.node);
    const by = start.by === 'unseen' && isFunctionNode(unit) ? unboundedRenderingOf(court, unit) : start.by;
    if (typeof by !== 'object' || start.isCaught || !start.isOnStack) return [];
    const channel = runsAsAsync(by.handler.node) ? 'rejection' : 'throw';
    return by.handler.wrapped === 'guarded' || hostCatches(court, by, channel)
      ? []
      : resultOfEntry(court, by, channel, { trigger: 'input', node, steps: [] });
  });
}
