import { ts } from 'ts-morph';
import { finalName, referenceName } from '../../syntax/names';
import {
  contains,
  enclosingFunction,
  findAll,
  isInvocation,
  mentionsOf,
  type Invocation,
} from '../../syntax/nodes';
import { unitAround } from '../../syntax/units';
import type { HandlerEntry } from '../entries/entry-point';
import type { Court } from './court';
import { flagsLeftSet, runsAfterFailure } from './interface-state';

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

/** Whether a dropped chain is what sets the timer for its function's next run, and does so only if all goes well. */
export function holdsRenewal(chain: ts.Node): boolean {
  const scheduler = enclosingFunction(chain);
  const name = scheduler && referenceName(scheduler);
  const renews = (call: Invocation): boolean =>
    finalName(call.expression) === 'setTimeout' && name !== undefined && mentionsOf(call, name).length > 0;
  const renewals = scheduler ? findAll(scheduler, isInvocation).filter(renews) : [];
  return (
    renewals.length > 0 && renewals.every((each) => contains(chain, each) && !runsAfterFailure(each, chain))
  );
}

/** Whether a failure leaves the flag set by which a job turns away its own later runs. */
export function leavesJobLocked(place: ts.Node): boolean {
  return flagsLeftSet(place).some(({ setting }) => {
    const turnsAway = ({ expression, thenStatement, end }: ts.IfStatement): boolean =>
      !!setting &&
      end <= setting.node.pos &&
      expression
        .getText()
        .split(/\s*\|\|\s*/)
        .includes(setting.target) &&
      findAll(thenStatement, ts.isReturnStatement).length > 0;
    return findAll(unitAround(place), ts.isIfStatement).some(turnsAway);
  });
}
