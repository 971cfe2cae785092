import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { startsOf } from '../../analysis/judge/escapes/starts';
import { hostCatches } from '../../analysis/judge/escapes/verdicts';
import { callsOf } from '../../analysis/resolve/callers';
import { callsOfParameter } from '../../analysis/resolve/parameters';
import { indexOf } from '../../analysis/syntax/file-index';
import { chainStart, declaredName, finalName, isChainLink, isExecutor } from '../../analysis/syntax/names';
import {
  argumentsOf,
  callTaking,
  enclosingFunction,
  findAll,
  findOwn,
  isInvocation,
  literalText,
  outermostFunction,
  withWrappers,
  type Invocation,
} from '../../analysis/syntax/nodes';
import { RESPONSE } from '../../hosts/apis/answers';
import { hasWayToTell } from '../reporting/notifiers';
import { isText } from '../reporting/precedents';
import type { FixContext, Mishap, Report } from '../text/fix';
import { isReportedFurther } from './reported-further';
import type { Response } from './responses';
import { declarationOf, type Scene } from './scene';

const MAX_RETURNS = 3;
const SECRET_IN_ADDRESS = /[?&][\w-]*(key|token|secret|password)=/i;

/** Whom a catch tells. */
export interface Telling {
  response: Response;
  report: Report;
  /** What tells the user. It is the report where no more is needed, and undefined where there is no way. */
  notice: Report | undefined;
}

/** Whether a promise, or a chain on it, is dropped with no catch: here, or by a caller that it is returned to. */
function isDroppedBare(analysis: Analysis, promise: ts.Node, depth: number = 0): boolean {
  const { parent } = withWrappers(promise);
  if (ts.isPropertyAccessExpression(parent) && isChainLink(parent.parent))
    return (
      parent.name.text !== 'catch' &&
      argumentsOf(parent.parent as Invocation).length < 2 &&
      isDroppedBare(analysis, parent.parent, depth)
    );
  if (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent)) return depth > 0;
  const { resolver } = analysis;
  const fn =
    ts.isReturnStatement(parent) || ts.isArrowFunction(parent) ? enclosingFunction(promise) : undefined;
  return (
    fn !== undefined &&
    depth < MAX_RETURNS &&
    callsOf(resolver, fn, resolver.start()).some((call) => isDroppedBare(analysis, call, depth + 1))
  );
}

/** The promise that a catch rejects is dropped, or goes only to entry points that would let its error out. */
function rejectsToNobody(analysis: Analysis, { owner }: Response): boolean {
  const promise = owner && isExecutor(owner) ? callTaking(owner) : undefined;
  if (promise && isDroppedBare(analysis, promise)) return true;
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
  const whole = outermostFunction(region);
  return (whole ? findAll(whole, ts.isCallExpression) : []).some(
    ({ expression, arguments: [event] }) =>
      finalName(expression) === 'emit' && literalText(event) === 'error',
  );
}

/** Whoever gets the other failures of this code gets them in a form that the catch does not keep to. */
function expectsOtherForm({ owner, answers, handsErrorOn }: Response): string | undefined {
  if (!owner || !handsErrorOn) return undefined;
  if (answers === 'promise') {
    const reasons = isExecutor(owner) ? callsOfParameter(owner, 1).map((call) => argumentsOf(call)[0]) : [];
    return reasons.length > 0 && reasons.every((each) => each && isText(each))
      ? 'this promise rejects with a text for its other failures, and its callers may count on that'
      : undefined;
  }
  const failures = indexOf(owner.getSourceFile())
    .catches.flatMap((clause) => findOwn(clause, ts.isCallExpression))
    .filter((call) => finalName(call.expression) === 'json' && RESPONSE.test(chainStart(call).getText()));
  const hasStatus = (call: ts.Node): boolean =>
    /\.status(Code)?\b/.test(ts.findAncestor(call, ts.isCatchClause)?.getText() ?? '');
  return failures.length > 0 && !failures.some(hasStatus)
    ? 'the other routes here answer a failure with status 200, so their client may take an error page for data'
    : undefined;
}

/** A client's error quotes the address that it asked for. */
function hasSecretInAddress({ code }: Analysis, { node }: Mishap): boolean {
  const address = isInvocation(node) ? argumentsOf(node)[0] : undefined;
  const written = address && ts.isIdentifier(address) ? (declarationOf(code, address) ?? address) : address;
  return SECRET_IN_ADDRESS.test(written?.getText() ?? '');
}

/** Whoever closes a stream has often stopped listening to it. */
function failsClosingStream({ entries }: Analysis, { owner, handsErrorOn }: Response): boolean {
  return (
    handsErrorOn === true &&
    owner !== undefined &&
    /^_?destroy$/.test(declaredName(owner) ?? '') &&
    entries.ofFunction(owner).length > 0
  );
}

/** A stream that is made only to be put into somebody's options has no name by which to listen to it. */
function failsUnheardStream({ entries }: Analysis, { owner, handsErrorOn }: Response): boolean {
  const [maker] = owner && handsErrorOn ? entries.ofFunction(owner).flatMap(({ call }) => call ?? []) : [];
  return maker !== undefined && ts.isNewExpression(maker) && ts.isPropertyAssignment(maker.parent);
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
  const isPage = analysis.programs.runtimeOf(scene.place.getSourceFile()) === 'browser';
  const onlyLogs = isPage && !response.answers && !notice?.showsUser && (!notice || report.isConsole);
  if (onlyLogs && mishaps.length > 0 && mishaps.every(({ failure }) => failure?.cause.isRead))
    return 'a catch here would only log a TypeError, where the missing value needs a test';
  if (onlyLogs && hasWayToTell(analysis, scene.place.getSourceFile()))
    return 'a catch here could only log, as the browser does; "bugproof init" would show the error to the user';
  if (rejectsToNobody(analysis, response))
    return 'nothing catches the promise that this would reject, so the failure would only move';
  if (
    response.answers === 'caller' &&
    response.handsErrorOn &&
    mishaps.some((each) => hasSecretInAddress(analysis, each))
  )
    return 'the error may quote a secret from the address of this request, and would be passed on';
  if (failsClosingStream(analysis, response))
    return "the error would come out as an 'error' of a stream that is being closed, and that nobody may hear";
  if (failsUnheardStream(analysis, response))
    return "the error would come out as an 'error' of this stream, which nothing hears";
  if (response.answers) return expectsOtherForm(response);
  if (emitsItsErrors(scene))
    return "the other failures here are emitted as 'error', and a catch that logs would tell nobody who waits";
  const isOfDesktop = analysis.programs.kindOf(scene.place.getSourceFile()) === 'desktop';
  if (!report.showsUser && isOfDesktop && mishaps.some(({ result }) => result === 'lost-action'))
    return 'a catch here could only log, as Electron does; "bugproof init" would show the error to the user';
  const shown = mishaps.filter(({ result }) => result === 'error-box');
  if (report.isConsole && shown.length > 0)
    return 'the user sees this error in a dialog today, and would not see the console';
  // A logger is enough for work that nobody has asked for, unless its error is thrown to be seen. Somebody has given bad input, and waits.
  return !report.showsUser &&
    !notice?.showsUser &&
    shown.some(
      ({ node, steps, trigger }) => trigger === 'input' || (ts.isThrowStatement(node) && steps.length === 0),
    )
    ? 'the user sees this error in a dialog today, and would not see the log'
    : undefined;
}
