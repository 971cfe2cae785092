import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { parameterShift, type HandlerEntry } from '../../analysis/judge/entries/entry-point';
import { wrappedFunctions } from '../../analysis/judge/entries/wrappers';
import { finalName, isExecutor, textOfName } from '../../analysis/syntax/names';
import {
  callTaking,
  contains,
  enclosingFunction,
  isFunctionNode,
  parametersOf,
  receiverOf,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { CONNECTIONS, FAILED_RESPONSE, NODE_RESPONSE_METHODS, RESPONSE } from '../../hosts/apis/answers';
import type { GuardIdiom } from '../../hosts/model/host';
import { matchesAny } from '../../hosts/model/patterns';
import type { Edit } from '../text/fix';
import { isVisible, parameterAt, type NamedParameter } from '../text/parameters';
import { isReachable } from '../text/reach';
import type { Lines } from '../text/style';
import { typeFrom } from '../text/type-imports';
import { acknowledgement } from './acknowledgements';
import { errorCallbackOf } from './error-callbacks';
import { canRun, handedOnTo } from './handed-on';
import { fillIdiom, traitsOf, type Traits } from './idioms';
import { ownFailureBody, sentBy } from './own-failures';
import { callsAmong, declarationOf, type Scene } from './scene';
import {
  answeredBefore,
  endsBySettling,
  isOwnValue,
  isSettledAfter,
  subjectOf,
  wouldAnswer,
  wouldSignal,
} from './waiters';

/** What a catch does after it has reported the error, so that nobody is left waiting. */
export interface Response extends Traits {
  lines: Lines;
  /** The function that the lines only call with the error. */
  handler?: string;
  edits: Edit[];
  /** The function whose caller is answered, or has been already. */
  owner?: FunctionNode;
  /** The object whose promise is rejected, where that is kept apart from its executor. */
  deferred?: ts.Expression;
  /** The error goes to an error-first callback. */
  callsBack?: boolean;
  doubt?: string;
}

const NO_RESPONSE: Response = { lines: [], edits: [] };

/**
 * A catch answers whomever the guarded code would have answered, and nobody else.
 * Undefined if somebody waits and cannot be told.
 */
export function responseAt(analysis: Analysis, scene: Scene, error: string): Response | undefined {
  return responseFrom(analysis, scene, error, ts.findAncestor(scene.place, isFunctionNode));
}

/** What some lines call first. Two answers through one function are one too many. */
function calleeIn(lines: Lines): string | undefined {
  return lines[0]?.split('(')[0];
}

function responseFrom(
  analysis: Analysis,
  scene: Scene,
  error: string,
  first: FunctionNode | undefined,
): Response | undefined {
  const { place } = scene;
  // Closing a connection tells its peer, but not whoever waits further out.
  const andOuter = (closing: Response | undefined, fn: FunctionNode): Response | undefined => {
    const outer = closing && responseFrom(analysis, scene, error, enclosingFunction(fn));
    if (!outer?.lines.length || !closing) return outer && closing;
    if (calleeIn(outer.lines) === calleeIn(closing.lines)) return closing;
    return { ...outer, lines: [...closing.lines, ...outer.lines], edits: [...closing.edits, ...outer.edits] };
  };
  for (let fn = first; fn; fn = enclosingFunction(fn)) {
    if (isExecutor(fn)) {
      if (fn === first && fn !== place && ts.isExpression(place) && endsBySettling(fn, place))
        return { ...NO_RESPONSE, owner: fn };
      // A promise that an executor drops is the work that it waits for, unless it settles without that.
      const isOwnWork = fn === first && ts.isCallExpression(place) && !isSettledAfter(fn, place);
      const isWaiting = wouldAnswer(analysis, scene, parametersOf(fn)) || wouldSignal(scene, fn);
      if (fn !== place && !isOwnWork && !isWaiting) continue;
      const reject = parameterAt(analysis.code, fn, 1, ['resolve', 'reject'], true);
      const mayBeSettled =
        fn !== place &&
        !wouldAnswer(analysis, scene, parametersOf(fn).slice(0, 1)) &&
        isListener(analysis, first);
      const doubt = mayBeSettled
        ? 'the promise may be settled by then, and would take the error nowhere'
        : undefined;
      return reject && isVisible(analysis.code, reject.name, fn, place)
        ? {
            lines: [`${reject.name}(${error});`],
            handler: reject.name,
            edits: reject.edits,
            owner: fn,
            answers: 'promise',
            handsErrorOn: true,
            doubt,
          }
        : undefined;
    }
    const entry = analysis.entries.ofFunction(fn)[0] ?? entryWrapping(analysis, fn);
    const idiom = entry?.host.guard;
    if (entry && idiom) {
      const statements = (scene.isBadInput && idiom.forBadInput) || idiom.statements;
      const call = { entry, idiom: { ...idiom, statements }, fn, place, error };
      if (!isOwed(analysis, scene, call)) continue;
      const response = once(analysis, scene, fn, waitersOf(call), () => respondAsHost(analysis, call));
      if (response && idiom.callsBack) return { ...response, callsBack: response.handsErrorOn };
      return idiom.nested === false ? andOuter(response, fn) : response;
    }
    const closing = entry && closeConnection(analysis, scene, entry);
    if (closing) return andOuter(closing, fn);
    const response =
      (entry ? undefined : respondFromHelper(analysis, scene, fn, error)) ??
      forwardToCallback(analysis, scene, fn, error);
    if (response) return response;
  }
  return failResponse(analysis, scene) ?? rejectDeferred(analysis, scene, error) ?? NO_RESPONSE;
}

/** `pending.reject(…)`, which the skipped code calls for its other failures. */
function rejectDeferred(
  analysis: Analysis,
  { skipped, region, place }: Scene,
  error: string,
): Response | undefined {
  if (place !== region) return undefined;
  const isFromOutside = (holder: ts.Expression): boolean =>
    contains(region, holder) &&
    !contains(region, declarationOf(analysis.code, holder) ?? region.getSourceFile());
  const deferred = callsAmong(skipped)
    .filter((call) => finalName(call.expression) === 'reject')
    .map(receiverOf)
    .find((each) => each && ts.isIdentifier(each) && isOwnValue(analysis, each) && isFromOutside(each));
  const lines = [`${deferred?.getText()}.reject(${error});`];
  return deferred && { lines, edits: [], deferred, answers: 'promise', handsErrorOn: true };
}

function isListener({ entries }: Analysis, fn: ts.Node | undefined): boolean {
  return (
    fn !== undefined && entries.ofFunction(fn).some(({ event }) => event !== undefined && event !== 'error')
  );
}

/** A response that came some other way than from a known host, such as through a proxy's event. */
function failResponse(analysis: Analysis, scene: Scene): Response | undefined {
  const response = callsAmong(scene.skipped)
    .filter(
      (call) => NODE_RESPONSE_METHODS.test(finalName(call.expression) ?? '') && call.arguments.length > 0,
    )
    .map(subjectOf)
    .find(
      (each) => ts.isIdentifier(each) && RESPONSE.test(each.text) && isReachable(analysis, each, scene.place),
    );
  const parameter = response && declarationOf(analysis.code, response);
  if (!parameter || !ts.isParameter(parameter) || !isFunctionNode(parameter.parent)) return undefined;
  const type = analysis.code.checker.getTypeAtLocation(parameter);
  if (!(type.flags & ts.TypeFlags.Any) && !type.getProperty('headersSent')) return undefined;
  const lines = FAILED_RESPONSE.map((line) => line.replaceAll('$1', () => response.getText()));
  return once(analysis, scene, parameter.parent, [parameter], () => ({
    lines,
    edits: [],
    ...traitsOf(FAILED_RESPONSE),
  }));
}

/** Nobody is answered twice. */
function once(
  analysis: Analysis,
  scene: Scene,
  owner: FunctionNode,
  waiters: readonly ts.Node[],
  respond: () => Response | undefined,
): Response | undefined {
  const answered = answeredBefore(analysis, scene, waiters);
  if (answered === 'all') return { ...NO_RESPONSE, owner };
  const response = respond();
  const isTwice = answered === 'some' && !response?.isTested;
  const doubt = isTwice
    ? 'it can fail both before and after its answer, which a catch would repeat'
    : response?.doubt;
  return response && { ...response, owner, doubt };
}

/** The parameters through which a handler answers: those that its host's idiom uses, and a response. */
function waitersOf({ entry, idiom, fn }: HostCall): ts.ParameterDeclaration[] {
  const parameters = parametersOf(fn).slice(parameterShift(entry, fn));
  if (idiom.acknowledges) return parameters.slice(-1);
  const used = [...idiom.statements.join().matchAll(/\$(\d)/g)].map(([, position]) => Number(position));
  return parameters.filter((_each, position) => [...used, entry.host.serves?.response].includes(position));
}

function skipsCallOn({ skipped }: Scene, receiver: ts.Expression | undefined, method: RegExp): boolean {
  return callsAmong(skipped).some(
    (call) =>
      method.test(finalName(call.expression) ?? '') && subjectOf(call).getText() === receiver?.getText(),
  );
}

function isOwed(analysis: Analysis, scene: Scene, call: HostCall): boolean {
  const { entry, idiom, fn, place } = call;
  if (idiom.onlyIfSkips) return skipsCallOn(scene, entry.receiver, new RegExp(`^${idiom.onlyIfSkips}$`));
  if (fn === place) return true;
  return (
    (idiom.nested !== false || (fn === enclosingFunction(place) && !isListener(analysis, place))) &&
    wouldAnswer(analysis, scene, waitersOf(call))
  );
}

function closeConnection(
  analysis: Analysis,
  scene: Scene,
  { receiver, handler }: HandlerEntry,
): Response | undefined {
  if (!receiver || !skipsCallOn(scene, receiver, /^(write|end)$/)) return undefined;
  return matchesAny(CONNECTIONS, analysis.resolver.apiNamesOf(receiver)) &&
    isReachable(analysis, receiver, scene.place)
    ? { lines: [`${receiver.getText()}.destroy();`], edits: [], owner: handler.node, answers: 'caller' }
    : undefined;
}

/** A wrapped route gets the same arguments as its wrapper, as far as it declares them. */
function entryWrapping(analysis: Analysis, fn: FunctionNode): HandlerEntry | undefined {
  const wrapper = callTaking(fn);
  return analysis.entries.touching(fn.getSourceFile()).find((entry): entry is HandlerEntry => {
    if (entry.kind !== 'handler' || !wrapper || entry.reference !== wrapper) return false;
    return (
      parametersOf(fn).length >= (entry.host.guard?.parameters?.length ?? 0) &&
      wrappedFunctions(analysis.resolver, entry).includes(fn)
    );
  });
}

interface HostCall {
  entry: HandlerEntry;
  idiom: GuardIdiom;
  fn: FunctionNode;
  place: ts.Node;
  error: string;
}

function inOwnForm({ entry, idiom, fn, place }: HostCall): string[] | undefined {
  const response = textOfName(parametersOf(fn)[entry.host.serves?.response ?? -1]?.name);
  if (!idiom.inOwnForm || !response || parameterShift(entry, fn) > 0) return undefined;
  const form = { nothing: idiom.inOwnForm, all: idiom.inOwnFormUnlessSent, part: undefined }[
    sentBy(fn, response, place)
  ];
  const body = form && ownFailureBody(fn);
  return body ? form.map((line) => line.replace('$body', () => body)) : undefined;
}

function respondAsHost(analysis: Analysis, call: HostCall): Response | undefined {
  const { idiom, fn, place } = call;
  const shift = parameterShift(call.entry, fn);
  const used = new Map<string, NamedParameter | undefined>();
  const callbackType =
    idiom.callbackType === undefined
      ? undefined
      : typeFrom(
          analysis.code.program.getCompilerOptions(),
          fn.getSourceFile(),
          call.entry.host.package ?? '',
          idiom.callbackType,
        );
  const statements = idiom.acknowledges
    ? [acknowledgement(analysis, fn, idiom) ?? []].flat()
    : (inOwnForm(call) ?? idiom.statements);
  for (const [, position = '', bracket] of statements.join().matchAll(/\$(\d)(\()?/g)) {
    if (used.has(position)) continue;
    const parameter = parameterAt(
      analysis.code,
      fn,
      Number(position) + shift,
      idiom.parameters ?? [],
      bracket !== undefined,
      callbackType,
    );
    if (!parameter || !isVisible(analysis.code, parameter.name, fn, place)) return undefined;
    used.set(position, parameter);
  }
  const edits = [...used.values()].flatMap((parameter) => parameter?.edits ?? []);
  const lines = fillIdiom(statements, call, (position) => used.get(position)?.name ?? '');
  const handler = used.get(/^\$(\d)\(\$error\);$/.exec(statements.join())?.[1] ?? '')?.name;
  return { lines, handler, edits, ...(lines.length > 0 && traitsOf(statements)) };
}

function respondFromHelper(
  analysis: Analysis,
  scene: Scene,
  fn: FunctionNode,
  error: string,
): Response | undefined {
  const { place } = scene;
  const handed = handedOnTo(analysis, fn);
  const idiom = handed?.entry.host.guard;
  const statements = [idiom?.statements, idiom?.otherwise].find(
    (each) => handed && each?.length && canRun(analysis, each, handed),
  );
  if (!handed || !statements || idiom?.onlyIfSkips) return undefined;
  const waiters = [...handed.parameters].flatMap(([position, parameter]) => (position > 0 ? parameter : []));
  const nameAt = (position: string): string => handed.parameters.get(Number(position))?.name.getText() ?? '';
  const used = [...statements.join().matchAll(/\$(\d)/g)].map(([, position = '']) => nameAt(position));
  if (
    !wouldAnswer(analysis, scene, waiters) ||
    !used.every((name) => isVisible(analysis.code, name, fn, place))
  )
    return undefined;
  const lines = fillIdiom(statements, { entry: handed.entry, place, error }, nameAt);
  return once(analysis, scene, fn, waiters, () => ({ lines, edits: [], ...traitsOf(statements) }));
}

function forwardToCallback(
  analysis: Analysis,
  scene: Scene,
  fn: FunctionNode,
  error: string,
): Response | undefined {
  const waiters = parametersOf(fn).slice(-1);
  const callback = wouldAnswer(analysis, scene, waiters) && errorCallbackOf(analysis, fn, scene.place, error);
  // A callback that throws inside the try would be called again by the catch.
  if (!callback || (callback.canThrow && !scene.isNarrow)) return undefined;
  return once(analysis, scene, fn, waiters, () => ({
    lines: [callback.statement],
    edits: [],
    doubt: callback.isDeaf
      ? `a caller's ${callback.name} ignores its error, and would go on as if all were well`
      : callback.hasAlternative
        ? `without ${callback.name}, this work ends in another way, which a catch would leave out`
        : undefined,
    answers: 'caller',
    handsErrorOn: true,
    callsBack: true,
  }));
}
