import { ts } from 'ts-morph';
import { LOG_LEVELS, LOGGER_NAME, WRITES_LOG } from '../../../hosts/apis/answers';
import { RESULT_OR_ERROR } from '../../../hosts/apis/protocols';
import { type Channel, type Runtime } from '../../../hosts/model/host';
import { matchesAny } from '../../../hosts/model/patterns';
import type { Result } from '../../../hosts/model/results';
import { OUTLIVES_REJECTIONS } from '../../../hosts/platforms';
import { READY_EVENTS } from '../../../hosts/records/servers';
import { isOutside } from '../../solve/failure';
import { indexOf } from '../../syntax/file-index';
import { addsListener, finalName } from '../../syntax/names';
import { isPageOnly } from '../../syntax/page-only';
import { receiverOf } from '../../syntax/nodes';
import type { EntryPoint, HandlerEntry } from '../entries/entry-point';
import { filedEventsOf } from '../entries/filed-events';
import { firstToHear } from '../programs/global-handlers';
import { isChosenEnd } from './chosen-ends';
import type { Court } from './court';
import { isErrand } from './errands';
import { isLaunch, withoutScreen } from './first-screens';
import { wayOf, type Incident } from './incidents';
import { isOutcomeShown } from './interface-state';
import { leavesCallerWaiting, skipsAnswer, skipsReply, wholeChainOf } from './owed-answers';
import { isQuietPromise } from './quiet-promises';
import { breaksTimerChain, schedulesItself } from './repeating-jobs';
import { isReadAfterWrite, isRefresh, isSideWork } from './side-work';
import { continuesStartUp } from './start-ups';
import { isInterval, setUpOf, startsOf, type Start } from './starts';
import { isShownByHandler, isWatchedByTry, whenSurvived, wouldDoMoreThanLog } from './survivals';
import { isForUser, isLoading, isUserAction } from './user-actions';

/** What becomes of any error that nothing catches in a file's code. */
export function lastResortIn(
  { packages, programs }: Court,
  source: ts.SourceFile,
  runtime: Runtime,
  channel: Channel,
): Result {
  const platform = runtime === 'node' ? programs.platformOf(source) : undefined;
  if (platform?.thread) return platform.onThrow;
  // Node makes an exception of a rejection that nobody hears, but a platform only logs it.
  const handlers = programs
    .lastResortsFor(source, runtime, channel)
    .filter(({ isOwn, channels }) => !(platform && channel === 'rejection' && isOwn && channels.length > 1));
  const ends = firstToHear(handlers).some(
    ({ endsOn, isOwn }) => endsOn.includes(channel) && (!platform || isOwn),
  );
  if (handlers.length > 0) return ends ? 'ends-process' : 'reported';
  if (runtime === 'browser') return 'logged';
  if (channel === 'rejection' && !platform && packages.needsNode(source.fileName, OUTLIVES_REJECTIONS))
    return 'reported';
  return platform?.[channel === 'throw' ? 'onThrow' : 'onRejection'] ?? 'ends-process';
}

export function homeOf(entry: EntryPoint): ts.SourceFile {
  return entry.kind === 'main' ? entry.source : (entry.call ?? entry.handler.node).getSourceFile();
}

export function resultOfEntry(court: Court, entry: EntryPoint, channel: Channel, incident: Incident): Result {
  const source = homeOf(entry);
  const isLogged = (channel === 'throw' ? entry.host.onThrow : entry.host.onRejection) === 'logged';
  const last = lastResortIn(court, source, entry.runtime, channel);
  // What a host logs itself never reaches a global handler.
  const result = isLogged && (last === 'ends-process' || entry.host.swallows) ? 'logged' : last;
  const isOfLaunch = entry.kind === 'main' || isLaunch(entry);
  const unseen =
    last === 'logged' && isOfLaunch && isOutside(incident) && withoutScreen(court, source, wayOf(incident));
  if (unseen) return unseen;
  if (entry.kind === 'main') return atStartUp(court, source, result, incident, false);
  // A shutdown that trips over a missing value leaves the rest of its work undone.
  if (entry.host.phase === 'start-or-end' && incident.failure?.cause.isRead && entry.event?.startsWith('SIG'))
    return result;
  if (entry.host.phase)
    return entry.host.phase === 'command' ? atStartUp(court, source, result, incident, true) : loudly(result);
  if (isInReadyFile(court, entry, incident)) return loudly(result);
  if (entry.host.stopsOn?.some((trigger) => trigger === incident.trigger)) return 'stops-job';
  if (entry.host.failureResult && isOutside(incident))
    return isShownByHandler(court, source, { runtime: entry.runtime, channel }, result)
      ? result
      : entry.host.failureResult;
  if (channel === 'throw' && entry.host.throwResult) return entry.host.throwResult;
  if (result === 'ends-process' && isChosenEnd(court, entry, incident)) return 'dies-loudly';
  if (result === 'ends-process' && stopsStartUp(court, entry, incident))
    return atStartUp(court, source, result, incident, false);
  if (result === 'ends-process' || result === 'error-box')
    return court.programs.kindOf(source) === 'script' ? 'dies-loudly' : result;
  if (entry.runtime === 'node' && leavesCallerWaiting(court, entry, incident.failure)) return 'hangs';
  // What a window sends its own main process is seldom malformed.
  const isLikely = entry.runtime === 'browser' || incident.trigger === 'environment';
  if (channel === 'rejection' && isLikely && skipsReply(entry, wayOf(incident)[0] ?? incident.node))
    return 'hangs';
  const isLeftToIt = entry.runtime === 'node' && !entry.host.serves && isOutside(incident);
  if (isLeftToIt && skipsAnswer(court, entry.handler.node, wayOf(incident))) return 'hangs';
  if (isOutside(incident) && breaksTimerChain(entry, incident.steps[0]?.node ?? incident.node))
    return 'stops-job';
  const starts = (): Start[] => {
    const setUp = isInterval(entry) ? undefined : setUpOf(court, entry);
    return setUp ? startsOf(court, setUp).starts : [];
  };
  return whenSurvived(
    court,
    source,
    { runtime: entry.runtime, channel },
    result,
    incident,
    [],
    () => isUserAction(court, entry) || starts().some((start) => isForUser(court, start)),
  );
}

/** One listener may pass each event on to its file of a folder, that of the start-up too. */
function isInReadyFile({ code }: Court, { call, handler }: HandlerEntry, { steps }: Incident): boolean {
  const file = (steps[0]?.into ?? handler.node).getSourceFile();
  return (
    call !== undefined &&
    addsListener(call) &&
    READY_EVENTS.includes(filedEventsOf(code, call).get(file) ?? '')
  );
}

/** A callback that carries the start-up on fails as the start-up does, unless it is that of a mere errand. */
function stopsStartUp(court: Court, { handler, call }: HandlerEntry, incident: Incident): boolean {
  return (
    isOutside(incident) &&
    continuesStartUp(court, handler.node) &&
    !(call && isErrand(court, call, { node: call }))
  );
}

/** For a promise that nobody waits for, or an emitter that nobody hears. It fares as the code that started it does. */
export function resultsAt(court: Court, place: ts.Node, channel: Channel): (incident: Incident) => Result {
  const { programs } = court;
  const source = place.getSourceFile();
  let found: Start[] | undefined;
  return (incident) => {
    // Whoever called it, a failure that needs a mistake is a hint, so the search is not worth its time.
    const starts =
      incident.trigger === 'bug' || incident.trigger === 'unknown'
        ? []
        : (found ??= startsOf(court, place).starts);
    const entries = starts.flatMap(({ by }) => (typeof by === 'string' ? [] : by));
    const [only, another] = new Set(entries.map(({ runtime }) => runtime));
    // Code that both sides load runs where the function that it is given lives.
    const given = incident.steps[0]?.into?.getSourceFile();
    const home = given && programs.runsInBoth(source) ? given : source;
    const usual = only && !another && entries.length === starts.length ? only : programs.runtimeOf(home);
    const runtime = isPageOnly(place) ? 'browser' : usual;
    const last = lastResortIn(court, source, runtime, channel);
    const isUnheard = last === 'ends-process' && !programs.lastResortsFor(source, runtime, channel)[0];
    const result = isUnheard && starts.length > 0 && isQuietPromise(court, place) ? 'reported' : last;
    if (result !== 'ends-process' && result !== 'error-box') {
      if (
        runtime === 'node' &&
        isOutside(incident) &&
        skipsAnswer(court, wholeChainOf(place), wayOf(incident))
      )
        return 'hangs';
      const isOfLaunch = result === 'logged' && starts.some(({ by }) => isLaunch(by));
      const unseen = isOfLaunch && withoutScreen(court, wholeChainOf(place), wayOf(incident));
      if (unseen) return unseen;
      const isAskedFor = (): boolean =>
        (!isSideWork(place) &&
          !isRefresh(court, place) &&
          !isReadAfterWrite(place, wayOf(incident)) &&
          starts.some(
            (start) =>
              isForUser(court, start) && (start.isOnStack || !starts.some((each) => isLoading(court, each))),
          )) ||
        (!incident.failure?.cause.isOptional &&
          (isOutcomeShown(place) ||
            (runtime === 'node' &&
              programs.platformOf(source)?.kind === 'server' &&
              !starts.every(asksForAnswerOnly)) ||
            (runtime === 'browser' ? wouldDoMoreThanLog(place) : isWatchedByTry(place))));
      return writesLog(place)
        ? result
        : whenSurvived(court, source, { runtime, channel }, result, incident, [place], isAskedFor);
    }
    if (programs.kindOf(source) === 'script') return 'dies-loudly';
    const isOnce = ({ by, node }: Start): boolean =>
      typeof by === 'string'
        ? by === 'start-up'
        : by.host.phase !== undefined ||
          isOneAnswer(court, by) ||
          programs.kindOf(node.getSourceFile()) === 'script';
    // The first run of a job is no part of the start-up that sets it going.
    const isRepeated =
      starts.some((start) => start.isRepeated) ||
      incident.steps.some(({ into }) => into && schedulesItself(court, into));
    return starts.length > 0 && starts.every(isOnce) && !isRepeated && !isErrand(court, place, incident)
      ? atStartUp(
          court,
          source,
          result,
          incident,
          entries.some(({ host }) => host.phase === 'command'),
        )
      : result;
  };
}

/** The callback of one read or query. It runs as often as the code that asks, which is a start of its own. */
function isOneAnswer({ resolver }: Court, { call, event }: HandlerEntry): boolean {
  return (
    call !== undefined &&
    event === undefined &&
    matchesAny(RESULT_OR_ERROR, resolver.apiNamesOf(call.expression))
  );
}

/** Nobody has asked for a line of the log, whatever action it is written in. */
function writesLog(place: ts.Node): boolean {
  if (!ts.isCallExpression(place)) return false;
  const [name = '', logger] = [finalName(place.expression), receiverOf(place)];
  return (
    WRITES_LOG.test(name) ||
    (LOG_LEVELS.includes(name) && LOGGER_NAME.test((logger && finalName(logger)) ?? ''))
  );
}

/** A hosted server does all its work for requests, but a GET asks only for its answer. */
function asksForAnswerOnly({ by }: Start): boolean {
  return typeof by !== 'string' && /^(GET|HEAD) /.test(by.name);
}

function loudly(result: Result): Result {
  return result === 'ends-process' || result === 'error-box' ? 'dies-loudly' : result;
}

/** A start that cannot go on should die. A job that it has set going should not, nor a command that is given bad input. */
function atStartUp(
  { programs }: Court,
  source: ts.SourceFile,
  result: Result,
  { trigger, failure, steps }: Incident,
  isCommand: boolean,
): Result {
  const kind = programs.kindOf(source);
  if (result !== 'ends-process' || kind === 'script') return loudly(result);
  // A server may be shipped as a command, but its start-up is a server's.
  const serves = (): boolean =>
    [source, ...steps.flatMap(({ into }) => into?.getSourceFile() ?? [])].some((file) =>
      indexOf(file).calls.has('listen'),
    );
  if (isCommand || (kind === 'command' && !serves())) {
    const hasHandler = programs.lastResortsFor(source, 'node', 'rejection').length > 0;
    return trigger === 'input' && !failure?.isPresumed && !hasHandler ? 'stack-trace' : 'dies-loudly';
  }
  return failure?.endsLoop ? result : 'dies-loudly';
}
