import type { ts } from 'ts-morph';
import { CALLBACK_HOST } from '../../../hosts';
import type { Analysis } from '../../analysis';
import { unitOf } from '../../flow/effect';
import { calleeLabel, declaredName } from '../../syntax/names';
import { callTaking, enclosingFunction, parametersOf } from '../../syntax/nodes';
import { isContinuationName } from '../../resolve/parameters';
import { hostCatches } from '../escapes/verdicts';
import type { HandlerEntry } from './entry-point';

/** Whether code here can see the `callback` parameter of a function around it. */
export function seesContinuation(node: ts.Node): boolean {
  for (let fn = enclosingFunction(node); fn; fn = enclosingFunction(fn)) {
    if (parametersOf(fn).some(({ name }) => isContinuationName(name))) return true;
  }
  return false;
}

/**
 * In `load(file, callback)`, the callback runs at the top of the stack as much as the `readFile` callback
 * that calls it. It is an entry point of its own: one finding, where the request can still be answered.
 */
export function continuationsOf(analysis: Analysis, first: HandlerEntry): HandlerEntry[] {
  if (!passesOnContinuations(first) || hostCatches(analysis, first, 'throw')) return [];
  const entries = new Map([[first.handler.node, first]]);
  for (const { handler } of entries.values()) {
    for (const node of analysis.continuationsIn({
      kind: 'summary',
      unit: unitOf(handler),
      question: 'throws',
    })) {
      if (entries.has(node)) continue;
      const call = callTaking(node);
      const name = `${call ? calleeLabel(call.expression) : (declaredName(node) ?? 'anonymous')} callback`;
      const host = { ...CALLBACK_HOST, onThrow: first.host.onThrow };
      entries.set(node, {
        kind: 'handler',
        host,
        name,
        runtime: first.runtime,
        handler: { kind: 'function', node },
        isContinuation: true,
      });
    }
  }
  return [...entries.values()].slice(1);
}

export function passesOnContinuations({ handler, call, reference, isContinuation }: HandlerEntry): boolean {
  const site = call ?? reference;
  return isContinuation === true || (site !== undefined && seesContinuation(site) && !handler.frame);
}
