import { withoutScreen } from '../../analysis/judge/escapes/first-screens';
import type { BusyFlag } from '../../analysis/judge/escapes/interface-state';
import { skipsReply } from '../../analysis/judge/escapes/owed-answers';
import { wayOf } from '../../analysis/judge/escapes/incidents';
import { continuesStartUp } from '../../analysis/judge/escapes/start-ups';
import type { FixContext, Mishap } from '../text/fix';
import type { Lines } from '../text/style';
import { doubtAboutCleanUp, doubtAboutHandover, doubtAboutHeaders } from './clean-ups';
import { ENDINGS } from './endings';
import { doubtAboutErrorHandlers } from './error-middleware';
import { lateTestFor } from './fall-throughs';
import { doubtAboutLivingOn } from './fatal-failures';
import { doubtAboutHearers, type Telling } from './hearers';
import { doubtAboutUndone } from './left-undone';
import { doubtAboutPlace } from './misplaced';
import { doubtAboutNotice } from './notices';
import { doubtAboutOwedWork } from './owed-work';
import type { Response } from './responses';
import type { Scene } from './scene';
import { doubtAboutSequel } from './sequels';
import { unansweredIn } from './waiters';

/** What a catch is made of. */
interface Parts extends Telling {
  /** Why some flag would stay set. */
  stuck: string | undefined;
  flags: readonly BusyFlag[];
  lines: Lines;
}

/** No catch knows in what form a page expects to hear of a failure from its worker or its main process. */
function doubtAboutReply(
  { analysis }: FixContext,
  { region, points }: Scene,
  { answers }: Response,
): string | undefined {
  const isSkipped = analysis.entries
    .ofFunction(region)
    .some((entry) => points.some((point) => skipsReply(entry, point)));
  return isSkipped && !answers
    ? 'a failure skips the reply to this message, so its sender would still wait'
    : undefined;
}

function doubtAboutScreen({ analysis, mishaps }: FixContext, { region }: Scene): string | undefined {
  const staysBlank = (mishap: Mishap): boolean =>
    mishap.result === 'blank-page' && withoutScreen(analysis, region, wayOf(mishap)) !== undefined;
  return mishaps.some(staysBlank)
    ? 'the page would still be blank, since nothing has drawn it yet'
    : undefined;
}

/** The first reason why a catch might do harm in a scene, or fall short of what its maintainer would write. */
export function doubtAboutCatch(context: FixContext, scene: Scene, parts: Parts): string | undefined {
  const { analysis } = context;
  const { response, report, notice, stuck, flags, lines } = parts;
  const isPage = analysis.programs.runtimeOf(scene.place.getSourceFile()) === 'browser';
  const onlyLogs = !isPage && !response.answers;
  return (
    response.doubt ??
    doubtAboutPlace(context, scene) ??
    (context.mishaps.length > 0 &&
    context.mishaps.every(({ node, failure }) => failure?.cause.isRead && lateTestFor(node))
      ? 'the function tests for this value further down, and the read belongs after that test'
      : undefined) ??
    doubtAboutScreen(context, scene) ??
    stuck ??
    (notice?.lines.length && notice !== report ? doubtAboutNotice(context, scene, lines) : undefined) ??
    (onlyLogs && continuesStartUp(analysis, scene.region)
      ? 'the program would live on half started'
      : undefined) ??
    (isPage ? undefined : unansweredIn(analysis, scene, response)) ??
    doubtAboutReply(context, scene, response) ??
    doubtAboutCleanUp(scene, response, lines) ??
    (onlyLogs ? doubtAboutHandover(flags) : undefined) ??
    doubtAboutHeaders(scene, response) ??
    doubtAboutErrorHandlers(analysis, response) ??
    doubtAboutSequel(context, scene, response.answers) ??
    (onlyLogs ? doubtAboutUndone(analysis, scene, lines) : undefined) ??
    (onlyLogs && !lines.includes(ENDINGS.later) ? doubtAboutLivingOn(context, scene) : undefined) ??
    doubtAboutHearers(context, scene, parts) ??
    (isPage ? undefined : doubtAboutOwedWork(context, scene, response, lines))
  );
}
