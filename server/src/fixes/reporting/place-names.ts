import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import type { HandlerEntry } from '../../analysis/judge/entries/entry-point';
import { declaredName, referenceName } from '../../analysis/syntax/names';
import { enclosingFunction, isFunctionNode } from '../../analysis/syntax/nodes';

/** The nearest named function around a node. A constructor and a `render` go by their class. */
export function ownerName(node: ts.Node): string | undefined {
  for (let fn = enclosingFunction(node); fn; fn = enclosingFunction(fn)) {
    const name = referenceName(fn);
    const isWholeClass = ts.isClassLike(fn.parent) && (ts.isConstructorDeclaration(fn) || name === 'render');
    const owner = isWholeClass ? declaredName(fn.parent) : name;
    if (owner && !/^(exports|default)$/.test(owner)) return owner;
  }
  return undefined;
}

/** A message cuts a long path short. A log has room for all of it. */
function wholeName({ name, event }: HandlerEntry): string {
  // With no key to go by, an entry point is named after its method, as in `command command`.
  return event === undefined ? name.replace(/^(\w+) \1$/, '$1') : name.replace(/\S+…/, () => event);
}

/** `'close' listener` fits many places, so it gets the function that registers it. */
export function locatedName(entry: HandlerEntry): string {
  const { handler, host } = entry;
  const name = wholeName(entry);
  const owner = ownerName(handler.node);
  const isTelling = host.serves !== undefined || declaredName(handler.node) !== undefined;
  return !owner || isTelling || name.split(' ').includes(owner) ? name : `${name} in ${owner}`;
}

/** Names the work at a place for a report: by its entry point, else by its function. */
export function placeName(analysis: Analysis, place: ts.Node): string | undefined {
  const entry =
    (isFunctionNode(place) ? analysis.entries.ofFunction(place)[0] : undefined) ??
    analysis.entries.around(place)[0];
  return (
    (entry && wholeName(entry)) ?? ownerName(place) ?? analysis.entries.mainOf(place.getSourceFile())?.name
  );
}
