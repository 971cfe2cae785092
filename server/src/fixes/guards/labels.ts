import { ts } from 'ts-morph';
import type { HandlerEntry } from '../../analysis/judge/entries/entry-point';
import { declaredName, referenceName } from '../../analysis/syntax/names';
import { isFunctionNode } from '../../analysis/syntax/nodes';
import { unique } from '../../workspace/collections';
import { locatedName } from '../reporting/place-names';
import type { FixContext } from '../text/fix';

/** What a report calls a handler, so that its reader can find it. */
export function labelOf({ analysis, mishaps }: FixContext, entry: HandlerEntry): string {
  const { handler, name, event, host } = entry;
  const own = declaredName(handler.node);
  // One function that serves many routes belongs to none of them.
  if (own && name.includes('…')) return own;
  if (own && unique(analysis.entries.ofFunction(handler.node).map((each) => each.name)).length > 1)
    return own;
  if (event !== undefined || host.serves) return locatedName(entry);
  // Timers and callbacks all look alike, but for their work.
  const [callee, another] = unique(mishaps.map(({ steps }) => steps[0]?.into));
  const isOneStep = !ts.isBlock(handler.node.body) || handler.node.body.statements.length === 1;
  const work =
    own ?? (callee && !another && isOneStep && isFunctionNode(callee) ? referenceName(callee) : undefined);
  if (work && name.split(' ').includes(work)) return name;
  return work ? `${work} in ${name}` : locatedName(entry);
}
