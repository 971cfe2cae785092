// What becomes of a failure that the program outlives.
import { ts } from 'ts-morph';
import { type Channel, type Runtime } from '../../../hosts/model/host';
import type { Result } from '../../../hosts/model/results';
import { catchAround, findOwn } from '../../syntax/nodes';
import { unitAround } from '../../syntax/units';
import type { Court } from './court';
import { wayOf, type Incident } from './incidents';
import { isShownByInterceptor } from './interceptors';
import {
  flagsLeftSet,
  isAnnounced,
  isNoticeOfPromise,
  isShownByHook,
  isToldAt,
  isToldByOperator,
  tellsUser,
  type BusyFlag,
} from './interface-state';
import { wholeChainOf } from './owed-answers';
import { leavesJobLocked, skipsRenewal } from './repeating-jobs';

/** A try round a dropped promise shows that its author wanted to hear of the failure, unless its catch is empty. */
export function isWatchedByTry(place: ts.Node): boolean {
  return (catchAround(place)?.block.statements.length ?? 0) > 0;
}

/** A page's console gets the error anyway, so nothing is lost with a catch that only logs. */
export function wouldDoMoreThanLog(place: ts.Node): boolean {
  const clause = catchAround(place);
  return clause !== undefined && (tellsUser(clause) || findOwn(clause, ts.isThrowStatement).length > 0);
}

function isWaitedFor({ parent }: ts.Node): boolean {
  const statement = parent.parent;
  return (
    ts.isAwaitExpression(parent) &&
    ts.isExpressionStatement(statement) &&
    ts.isBlock(statement.parent) &&
    statement.parent.statements.at(-1) !== statement
  );
}

export function isShownByHandler(
  { programs }: Court,
  source: ts.SourceFile,
  { runtime, channel }: { runtime: Runtime; channel: Channel },
  result: Result,
): boolean {
  return (
    result === 'reported' &&
    programs.lastResortsFor(source, runtime, channel).some(({ showsUser }) => showsUser)
  );
}

/** The program goes on, so what matters is who is left waiting. */
export function whenSurvived(
  court: Court,
  source: ts.SourceFile,
  { runtime, channel }: { runtime: Runtime; channel: Channel },
  result: Result,
  incident: Incident,
  above: ts.Node[],
  isAskedFor: () => boolean,
): Result {
  const { trigger, node, failure } = incident;
  // Work is not optional if later work waits for it.
  const isOptional = failure?.cause.isOptional && !above.some(isWatchedByTry) && !isWaitedFor(node);
  if (trigger === 'bug' || trigger === 'unknown' || isOptional) return result;
  if (runtime === 'node' && above.length > 0 && failure?.endsLoop) return 'stops-job';
  const way = wayOf(incident);
  if (
    runtime === 'node' &&
    (way.some(leavesJobLocked) || [...above.map(wholeChainOf), ...way].some(skipsRenewal))
  )
    return 'stops-job';
  // What follows a dropped promise in its own function runs whatever becomes of it.
  const isSkipped = ({ clearing }: BusyFlag): boolean =>
    !above.some(
      (dropped) =>
        unitAround(dropped) === unitAround(clearing.node) &&
        ts.isExpressionStatement(wholeChainOf(dropped).parent),
    );
  if (runtime === 'browser' && [...above, ...way].some((each) => flagsLeftSet(each).some(isSkipped)))
    return 'stays-busy';
  if (
    isShownByHandler(court, source, { runtime, channel }, result) ||
    (runtime === 'node' && result === 'reported') ||
    way.slice(above.length).some((each) => isToldAt(court.resolver, each)) ||
    (runtime === 'browser' && isShownAtCause(court, node))
  )
    return 'reported';
  return isAskedFor() ? 'lost-action' : result;
}

/** Whether a page tells its user of a failure where that arises, before any catch sees it. */
export function isShownAtCause(court: Court, cause: ts.Node): boolean {
  return (
    isNoticeOfPromise(cause) ||
    isShownByHook(cause) ||
    isAnnounced(court.resolver, cause) ||
    isToldByOperator(cause) ||
    isShownByInterceptor(court, cause)
  );
}
