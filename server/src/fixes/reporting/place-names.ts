import type { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { referenceName } from '../../analysis/syntax/names';
import { enclosingFunction, isFunctionNode } from '../../analysis/syntax/nodes';

/** Names the work at a place for a report: by its entry point, else by its function. */
export function placeName(analysis: Analysis, place: ts.Node): string | undefined {
  const entry =
    (isFunctionNode(place) ? analysis.entries.ofFunction(place)[0] : undefined) ??
    analysis.entries.around(place)[0];
  if (entry) return entry.name;
  for (let fn = enclosingFunction(place); fn; fn = enclosingFunction(fn)) {
    const name = referenceName(fn);
    if (name) return name;
  }
  return analysis.entries.mainOf(place.getSourceFile())?.name;
}
