import { hasWayToTell } from '../reporting/notifiers';
import type { FixContext, Report } from '../text/fix';
import type { Lines } from '../text/style';
import { doubtAboutCleanUp, doubtAboutHeaders } from './clean-ups';
import { continuesStartUp } from './endings';
import { doubtAboutPlace } from './misplaced';
import { doubtAboutNotice } from './notices';
import type { Response } from './responses';
import type { Scene } from './scene';
import { doubtAboutSequel } from './sequels';
import { unansweredIn } from './waiters';

/** What a catch is made of. */
interface Parts {
  response: Response;
  report: Report;
  /** What tells the user. It is the report where no more is needed, and undefined where there is no way. */
  notice: Report | undefined;
  /** Why some flag would stay set. */
  stuck: string | undefined;
  lines: Lines;
}

/** Why somebody who hears of the error today, or should, would not. */
function doubtAboutHearers(
  { analysis, mishaps }: FixContext,
  { place }: Scene,
  { response, report, notice }: Parts,
): string | undefined {
  const own = response.handsErrorOn ? undefined : (report.doubt ?? notice?.doubt);
  if (own) return own;
  if (!notice && hasWayToTell(analysis, place.getSourceFile()))
    return 'a catch here could only log, as the browser does; "bugproof init" would show the error to the user';
  return !response.answers && report.isConsole && mishaps.some(({ result }) => result === 'error-box')
    ? 'the user sees this error in a dialog today, and would not see the console'
    : undefined;
}

/** The first reason why a catch might do harm in a scene, or fall short of what its maintainer would write. */
export function doubtAboutCatch(context: FixContext, scene: Scene, parts: Parts): string | undefined {
  const { analysis } = context;
  const { response, report, notice, stuck, lines } = parts;
  const isPage = analysis.programs.runtimeOf(scene.place.getSourceFile()) === 'browser';
  const isHalfStarted = (): boolean => !response.answers && !isPage && continuesStartUp(analysis, scene);
  return (
    response.doubt ??
    doubtAboutPlace(context, scene) ??
    stuck ??
    (notice && notice !== report ? doubtAboutNotice(context, scene, lines) : undefined) ??
    (isHalfStarted() ? 'the program would live on half started' : undefined) ??
    (isPage ? undefined : unansweredIn(analysis, scene, response)) ??
    doubtAboutCleanUp(scene, response, lines) ??
    doubtAboutHeaders(scene, response) ??
    doubtAboutSequel(context, scene, response.answers) ??
    doubtAboutHearers(context, scene, parts)
  );
}
