import { ts } from 'ts-morph';
import { finalName, referenceName } from '../../syntax/names';
import { contains, enclosingFunction, findAll, isInvocation, withWrappers } from '../../syntax/nodes';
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

/** Whether a function sets the timer for its next run only if some work of its own goes well: in that chain, or after its await. */
export function skipsRenewal(work: ts.Node): boolean {
  const scheduler = enclosingFunction(work);
  const name = scheduler && referenceName(scheduler);
  if (!scheduler || name === undefined) return false;
  const isAwaited = ts.isAwaitExpression(withWrappers(work).parent);
  const renewals = findAll(scheduler, isInvocation).filter(
    (call) =>
      finalName(call.expression) === 'setTimeout' &&
      findAll(call, ts.isIdentifier).some(({ text }) => text === name),
  );
  const waitsForIt = (renewal: ts.Node): boolean =>
    (contains(work, renewal) || (isAwaited && renewal.pos >= work.end)) &&
    !runsAfterFailure(renewal, scheduler);
  return renewals.length > 0 && renewals.every(waitsForIt);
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
