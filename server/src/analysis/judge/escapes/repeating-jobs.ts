import type { ts } from 'ts-morph';
import { finalName, referenceName } from '../../syntax/names';
import { contains, enclosingFunction, findAll, isInvocation } from '../../syntax/nodes';
import type { HandlerEntry } from '../entries/entry-point';
import type { Court } from './court';
import { runsAfterFailure } from './interface-state';

function isOneShotTimer({ host, call }: HandlerEntry): boolean {
  return host.name === 'timer' && call !== undefined && finalName(call.expression) === 'setTimeout';
}

/** Whether a function sets a timer that calls it again. */
export function schedulesItself({ entries }: Court, fn: ts.Node): boolean {
  return entries
    .ofFunction(fn)
    .some((entry) => isOneShotTimer(entry) && entry.call && contains(fn, entry.call));
}

/** Whether a timer's callback sets the next timer only once it has got past this place. */
export function breaksTimerChain(entry: HandlerEntry, place: ts.Node): boolean {
  const { call, handler } = entry;
  if (!call || !isOneShotTimer(entry) || !contains(handler.node, place)) return false;
  const scheduler = enclosingFunction(call);
  const name = scheduler && referenceName(scheduler);
  const renewals = findAll(handler.node, isInvocation).filter(
    (each) => each === call || (name !== undefined && finalName(each.expression) === name),
  );
  return (
    renewals.length > 0 &&
    renewals.every((each) => each.pos >= place.end && !runsAfterFailure(each, handler.node))
  );
}
