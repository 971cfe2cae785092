import type { ts } from 'ts-morph';
import type { Analysis } from '../../analysis';
import { enclosingFunction } from '../../syntax/nodes';
import type { HandlerEntry } from './entry-point';

export function entryOfFunction(analysis: Analysis, fn: ts.Node): HandlerEntry | undefined {
  return analysis
    .entriesTouching(fn.getSourceFile())
    .find((entry): entry is HandlerEntry => entry.kind === 'handler' && entry.handler.node === fn);
}

/** The entry point whose code holds this node, if it is written inside one. */
export function entryAround(analysis: Analysis, node: ts.Node): HandlerEntry | undefined {
  for (let fn = enclosingFunction(node); fn; fn = enclosingFunction(fn)) {
    const entry = entryOfFunction(analysis, fn);
    if (entry) return entry;
  }
  return undefined;
}
