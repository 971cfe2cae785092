import { CALLBACK_HOST } from '../../../hosts';
import { calleeLabel, declaredName } from '../../syntax/names';
import { callTaking, isFunctionNode } from '../../syntax/nodes';
import { passesOnContinuations } from '../entries/continuations';
import type { HandlerEntry } from '../entries/entry-point';
import type { Court } from './court';
import { flowOfFunction, isKnown } from './evidence';
import { hostCatches } from './verdicts';

/**
 * In `load(file, callback)`, the callback runs at the top of the stack as much as the `readFile` callback
 * that calls it. It is an entry point of its own: one finding, where the request can still be answered.
 */
export function continuationsOf(court: Court, first: HandlerEntry): HandlerEntry[] {
  if (!passesOnContinuations(first) || hostCatches(court, first, 'throw')) return [];
  const entries = new Map([[first.handler.node, first]]);
  for (const { handler } of entries.values()) {
    for (const { continuation } of court.solver
      .failuresOf(flowOfFunction(court, handler, 'throws'))
      .filter(isKnown)) {
      const node = continuation === undefined ? undefined : court.linker.unitOf(continuation);
      if (!node || !isFunctionNode(node) || entries.has(node)) continue;
      const call = callTaking(node);
      entries.set(node, {
        kind: 'handler',
        host: { ...CALLBACK_HOST, onThrow: first.host.onThrow },
        name: `${call ? calleeLabel(call.expression) : (declaredName(node) ?? 'anonymous')} callback`,
        runtime: first.runtime,
        handler: { kind: 'function', node },
        isContinuation: true,
      });
    }
  }
  return [...entries.values()].slice(1);
}
