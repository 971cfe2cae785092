import { ts } from 'ts-morph';
import type { BusyFlag } from '../../analysis/judge/escapes/interface-state';
import { isShownAtCause } from '../../analysis/judge/escapes/survivals';
import { CHANNELS } from '../../analysis/judge/escapes/verdicts';
import { isWebWorker } from '../../analysis/judge/programs/runtime';
import { unique } from '../../workspace/collections';
import { consoleBanIn, exempted } from '../reporting/console-ban';
import { likeOwnRefusal } from '../reporting/failure-branches';
import { mistakeReport } from '../reporting/users-mistakes';
import { isMeantToBeQuiet, noticeAt } from '../reporting/notifiers';
import { CONSOLE_REPORTER } from '../reporting/reporters';
import type { CatchClause } from '../text/blocks';
import { knowingError } from '../text/errors';
import { editsOf, type Edit, type FixContext, type Mending, type Report } from '../text/fix';
import { nested, styleOf, type Lines } from '../text/style';
import { unlessAborted } from './aborts';
import { clearingFor } from './busy-flags';
import { doubtAboutCatch } from './doubts';
import { canReachProcess, endingFor, ENDINGS } from './endings';
import { isReportedFurther } from './reported-further';
import { responseAt, type Response } from './responses';
import { sceneOf, type Scene } from './scene';
import { listingFor } from './hook-dependencies';

/** A catch clause that reports and responds, with the edits elsewhere that it depends on. */
export interface Catching extends CatchClause, Mending {
  /** The flags that its last lines clear. */
  flags?: BusyFlag[];
  answers?: Response['answers'];
  endsProcess?: boolean;
  /** It answers with the host's status for bad input. */
  refusesRequest?: boolean;
}

/** A fix that is made of a catch and these edits. */
export function withCatch({ edits, doubt, leavesUserUntold }: Catching, ...own: Edit[]): Mending {
  return { edits: [...edits, ...own], doubt, leavesUserUntold };
}

/** The catch's variable must not hide a parameter, nor anything else that is in scope. */
export function errorNameAt({ analysis }: FixContext, place: ts.Node): string {
  const isFree = (name: string): boolean =>
    !analysis.code.checker.resolveName(name, place, ts.SymbolFlags.Value, true);
  return ['error', 'caught', 'failure'].find(isFree) ?? 'caughtError';
}

export function catchingAt(context: FixContext, place: ts.Node, where: string): Catching | undefined {
  return catchingFor(context, sceneOf(context, place), where);
}

/** All that a catch must do in a scene. Undefined where it cannot be written. */
export function catchingFor(
  context: FixContext,
  scene: Scene,
  where: string,
  error: string = errorNameAt(context, scene.place),
  response: Response | undefined = responseAt(context.analysis, scene, error),
): Catching | undefined {
  const { analysis, reporter } = context;
  const { place } = scene;
  const ending = endingFor(context, scene);
  const report = reporter.report(place, error, where);
  if (!response || !report || (ending && !canReachProcess(analysis, place))) return undefined;
  const { answers, handsErrorOn } = response;
  if (ending === 'now' && !answers) return fatalCatch(context, place, error, where);

  const isPage = analysis.programs.runtimeOf(place.getSourceFile()) === 'browser';
  const needsNotice =
    isPage && !report.showsUser && !answers && isUserWaiting(context) && !isMeantToBeQuiet(place);
  const notice = needsNotice ? noticeFor(context, place, error) : report;
  const ban = report.isConsole ? consoleBanIn(place.getSourceFile()) : undefined;
  const keepsError =
    notice?.logsToo || (ban && notice?.lines.some((line) => line.includes(`${error}.message`)));
  const reports =
    notice && keepsError && (report.isConsole ?? report.isOnlyLog)
      ? [notice]
      : unique([report, notice ?? report]);
  const told = isReportedFurther(analysis, scene, response, report) ? [] : reports;
  const { flags, doubt: stuck } = clearingFor(analysis, scene);
  // Whoever is given the error decides what it means for the process.
  const end = ending && !handsErrorOn ? [ENDINGS[ending]] : [];
  const clearings = flags.map(({ clearing }) => clearing.statement);
  // A notice that is copied from another branch may clear the same flag.
  const telling = told.flatMap((each) => each.lines).filter((line) => !clearings.includes(line));
  const reporting = exempted(telling, ban);
  const abort = isPage && !answers ? unlessAborted(analysis, scene, reporting) : undefined;
  const lines = [...(abort?.lines ?? reporting), ...response.lines, ...end, ...clearings];
  const listing =
    notice && notice !== report ? listingFor(analysis, place, lines, notice.declares) : undefined;
  return {
    error,
    lines,
    handler: lines.length === 1 ? response.handler : undefined,
    edits: [...response.edits, ...editsOf(told), ...(listing?.edits ?? [])],
    flags,
    answers,
    leavesUserUntold: !notice,
    doubt:
      doubtAboutCatch(context, scene, { response, report, notice, stuck, flags, lines }) ??
      listing?.doubt ??
      abort?.doubt,
  };
}

/** A failure that the page shows already gets no second message. */
function noticeFor({ analysis, mishaps }: FixContext, place: ts.Node, error: string): Report | undefined {
  if (mishaps.every(({ node }) => isShownAtCause(analysis, node)))
    return { lines: [], edits: [], showsUser: true };
  if (isWebWorker(place.getSourceFile())) return undefined;
  return likeOwnRefusal(analysis, place, error) ?? noticeAt(analysis, place, error);
}

function isUserWaiting({ mishaps }: FixContext): boolean {
  return mishaps.some(
    ({ result }) => result === 'lost-action' || result === 'stays-busy' || result === 'blank-page',
  );
}

/** With more causes than this, a catch round a command is no answer to one mistake of its user's. */
const FEW_CAUSES = 3;

/** The failures are many or lie deep in the command, and their messages were not written for its user. */
function hidesMany({ mishaps }: FixContext): boolean {
  const raw = mishaps.filter(({ failure }) => !failure?.cause.thrown);
  return raw.length > FEW_CAUSES || mishaps.some(({ steps }) => steps.length > 1);
}

function doubtAboutExit(context: FixContext, source: ts.SourceFile): string | undefined {
  const {
    analysis: { programs },
    mishaps,
  } = context;
  // The file may install its handler on the way here, and not as it loads.
  const isHandled =
    programs.lastResorts.all.some(({ runtime, file }) => runtime === 'node' && file === source.fileName) ||
    CHANNELS.some((channel) => programs.lastResortsFor(source, 'node', channel).length > 0);
  if (isHandled)
    return "this failure must end the process, and the application's global handler would no longer see it";
  if (mishaps.some(({ result }) => result === 'ends-process'))
    return 'the program cannot go on from here, so with a catch the process would still end';
  return mishaps[0]?.result === 'stack-trace' && hidesMany(context)
    ? 'a catch here would also hide the stack of each other failure of the command'
    : undefined;
}

/** It prints on standard error, as the crash did: the exit would cut a logger short. */
function fatalCatch(context: FixContext, place: ts.Node, error: string, where: string): Catching {
  const source = place.getSourceFile();
  const lines =
    context.mishaps[0]?.result === 'stack-trace'
      ? mistakeReport(context, place, error, where)
      : CONSOLE_REPORTER.report(place, error, where).lines;
  const doubt = doubtAboutExit(context, source);
  return {
    error,
    lines: [...exempted(lines, consoleBanIn(source)), ENDINGS.now],
    edits: [],
    doubt,
    endsProcess: true,
  };
}

/** The clause as a callback, after `before` and closed by `after`. */
export function asCallback(
  source: ts.SourceFile,
  { error, lines, handler }: CatchClause,
  before: string,
  after: string,
  type: string = 'unknown',
): Lines {
  if (handler) return [`${before}${handler}${after}`];
  const { isTypeScript, isOldFashioned, hasBareParameters } = styleOf(source);
  const parameter = isTypeScript && type ? `${error}: ${type}` : error;
  const isBare = hasBareParameters && !isOldFashioned && /^\w+$/.test(parameter);
  const body = type === 'Error' ? lines.map((line) => knowingError(line, error)) : lines;
  return [`${before}${isBare ? parameter : `(${parameter})`} => {`, ...nested(body), `}${after}`];
}
