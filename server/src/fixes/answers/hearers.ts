import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { startsOf } from '../../analysis/judge/escapes/starts';
import { hostCatches } from '../../analysis/judge/escapes/verdicts';
import { finalName, isExecutor } from '../../analysis/syntax/names';
import { callTaking, findAll, literalText } from '../../analysis/syntax/nodes';
import { hasWayToTell } from '../reporting/notifiers';
import type { FixContext, Report } from '../text/fix';
import { isReportedFurther } from './reported-further';
import type { Response } from './responses';
import type { Scene } from './scene';

/** Whom a catch tells. */
export interface Telling {
  response: Response;
  report: Report;
  /** What tells the user. It is the report where no more is needed, and undefined where there is no way. */
  notice: Report | undefined;
}

/** The promise that a catch rejects goes only to entry points that would let its error out. */
function rejectsToNobody(analysis: Analysis, { owner }: Response): boolean {
  const promise = owner && isExecutor(owner) ? callTaking(owner) : undefined;
  const starts = promise ? startsOf(analysis, promise).starts.filter(({ isOnStack }) => isOnStack) : [];
  return (
    starts.length > 0 &&
    starts.every(
      ({ by, isCaught }) =>
        !isCaught && typeof by !== 'string' && !by.host.phase && !hostCatches(analysis, by, 'rejection'),
    )
  );
}

/** The function round a callback passes its other failures on as an 'error' event, and somebody waits for that. */
function emitsItsErrors({ region }: Scene): boolean {
  const outermost = (node: ts.Node): ts.Node | undefined => {
    const outer = ts.findAncestor(node.parent, ts.isFunctionLike);
    return outer && (outermost(outer) ?? outer);
  };
  const whole = outermost(region);
  return (whole ? findAll(whole, ts.isCallExpression) : []).some(
    ({ expression, arguments: [event] }) =>
      finalName(expression) === 'emit' && literalText(event) === 'error',
  );
}

/** Why somebody who hears of the error today, or should, would not. */
export function doubtAboutHearers(
  { analysis, mishaps }: FixContext,
  scene: Scene,
  { response, report, notice }: Telling,
): string | undefined {
  // A host that is given the error only prints it, unless the application has middleware that does more.
  const [route] = response.owner ? analysis.entries.ofFunction(response.owner) : [];
  const isHeardFurther = route?.host.serves ? isReportedFurther(analysis, scene, response, report) : true;
  const own = response.handsErrorOn && isHeardFurther ? undefined : (report.doubt ?? notice?.doubt);
  if (own) return own;
  if (!notice && hasWayToTell(analysis, scene.place.getSourceFile()))
    return 'a catch here could only log, as the browser does; "bugproof init" would show the error to the user';
  if (rejectsToNobody(analysis, response))
    return 'nothing catches the promise that this would reject, so the failure would only move';
  if (response.answers) return undefined;
  if (emitsItsErrors(scene))
    return "the other failures here are emitted as 'error', and a catch that logs would tell nobody who waits";
  return report.isConsole && mishaps.some(({ result }) => result === 'error-box')
    ? 'the user sees this error in a dialog today, and would not see the console'
    : undefined;
}
