import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { endsTheProcess } from '../../analysis/judge/programs/exits';
import { type GlobalHandler } from '../../analysis/judge/programs/global-handlers';
import { packageOfName, packageOfSpecifier } from '../../analysis/resolve/api-names';
import { callsOf } from '../../analysis/resolve/callers';
import { memberOf } from '../../analysis/resolve/member-lookup';
import { isFunctionValue } from '../../analysis/resolve/value';
import { indexOf } from '../../analysis/syntax/file-index';
import { finalName } from '../../analysis/syntax/names';
import {
  argumentsOf,
  contains,
  findAll,
  findOwn,
  isAsync,
  parametersOf,
  type FunctionNode,
  type Invocation,
} from '../../analysis/syntax/nodes';
import { ERROR_TRACKERS, SENTRY_PACKAGES, TRACKS_ERROR } from '../../hosts/apis/answers';
import { cached, unique } from '../../workspace/collections';
import type { Report } from '../text/fix';
import { importName, moduleKindOf } from '../text/imports';
import { borrow } from '../text/reach';
import { quoted, styleOf } from '../text/style';
import { isAnyLogCall } from './log-calls';
import { errorFor, HABIT, likeliestModels } from './precedents';
import { unquoted } from './reporters';

const trackerUsers = new WeakMap<object, ts.SourceFile[]>();

export function isTrackingCall({ resolver }: Analysis, { expression }: Invocation): boolean {
  // An import may have given the function another name.
  const mayTrack = ts.isIdentifier(expression) || TRACKS_ERROR.test(finalName(expression) ?? '');
  return (
    mayTrack &&
    resolver
      .apiNamesOf(expression)
      .some((name) => TRACKS_ERROR.test(/\w*$/.exec(name)?.[0] ?? '') && isTracker(packageOfName(name)))
  );
}

function isTracker(name: string): boolean {
  return ERROR_TRACKERS.test(name) || SENTRY_PACKAGES.test(name);
}

/** The files of a place's package that load a tracker. */
function trackerUsersAt({ code, packages }: Analysis, source: ts.SourceFile): ts.SourceFile[] {
  return cached(trackerUsers, code, () =>
    code.files.filter((file) => code.specifiersIn(file).map(packageOfSpecifier).some(isTracker)),
  ).filter((file) => packages.ownerOf(file.fileName) === packages.ownerOf(source.fileName));
}

/** A logger of the project's own, whose method for this level hands the error to a tracker. */
export function isTrackingLogger(analysis: Analysis, logger: ts.Expression, level: string): boolean {
  const { resolver } = analysis;
  return resolver
    .valuesOf(logger)
    .flatMap((value) => memberOf(resolver, value, level, resolver.start()))
    .filter(isFunctionValue)
    .some(({ node }) =>
      findAll(node.body, ts.isCallExpression).some((call) => isTrackingCall(analysis, call)),
    );
}

/** Gives the error to the service that recorded it while it was uncaught. Undefined where the application has none. */
export function trackAt(
  analysis: Analysis,
  handlers: readonly GlobalHandler[],
  place: ts.Node,
  error: string,
  where: string,
): Report | undefined {
  return (
    throughWrapper(analysis, handlers, place, error) ??
    toSentry(analysis, handlers, place.getSourceFile(), error, where) ??
    trackAlike(analysis, place, error)
  );
}

/** The project's own way to its tracker: a function that needs only the error, and is much used. */
function throughWrapper(
  analysis: Analysis,
  handlers: readonly GlobalHandler[],
  place: ts.Node,
  error: string,
): Report | undefined {
  const { resolver } = analysis;
  const callsWithError = (fn: FunctionNode): ts.CallExpression[] =>
    findOwn(fn.body, ts.isCallExpression).filter((call) =>
      call.arguments.some((each) => each.getText() === parametersOf(fn)[0]?.name.getText()),
    );
  const wrappers = unique([
    ...handlers.map(({ site }) => site.getSourceFile()),
    ...(handlers.length > 0 ? trackerUsersAt(analysis, place.getSourceFile()) : []),
  ])
    .flatMap((file) => indexOf(file).functions)
    .filter(
      (fn) =>
        !isAsync(fn) &&
        !contains(fn, place) &&
        callsWithError(fn).some((call) => isTrackingCall(analysis, call)),
    )
    .filter((fn) => !endsTheProcess(resolver, fn));
  for (const fn of wrappers) {
    const uses = callsOf(resolver, fn, resolver.start())
      .filter(ts.isCallExpression)
      .filter((call) => call.arguments.length === 1);
    for (const {
      expression,
      arguments: [given],
    } of uses.length >= HABIT ? likeliestModels(analysis, uses, place) : []) {
      const callee = given && borrow(analysis, expression, place);
      if (!callee) continue;
      const line = `${callee.name}(${errorFor(analysis, given, place.getSourceFile(), error)});`;
      return { lines: [line], edits: callee.edits, logsToo: callsWithError(fn).some(isAnyLogCall) };
    }
  }
  return undefined;
}

/** Its package, or the one round that, ships a command too. Electron's SDK does not load under plain Node. */
function mayRunWithoutElectron({ packages }: Analysis, source: ts.SourceFile): boolean {
  const own = packages.ownerOf(source.fileName);
  return [own, own && packages.ownerOf(own.folder)].some((each) => (each?.bins.length ?? 0) > 0);
}

/** Sentry's call is the same in each of its packages, so it needs no model. */
function toSentry(
  analysis: Analysis,
  handlers: readonly GlobalHandler[],
  source: ts.SourceFile,
  error: string,
  where: string,
): Report | undefined {
  const specifier = handlers
    .flatMap(({ site }) => [...indexOf(site.getSourceFile()).imports.keys()])
    .find((text) => SENTRY_PACKAGES.test(text));
  if (!specifier || !moduleKindOf(analysis, source)) return undefined;
  if (
    /\belectron\b/.test(specifier) &&
    mayRunWithoutElectron(analysis, source) &&
    !indexOf(source).imports.has(specifier)
  )
    return { lines: [], edits: [], doubt: `${specifier} would no longer get the error` };
  const hasNamespace = indexOf(source).imports.has(specifier) && /(\* as|const) Sentry\b/.test(source.text);
  const { name, edits } = hasNamespace
    ? { name: 'Sentry.captureException', edits: [] }
    : importName(analysis, source, 'captureException', { package: specifier });
  return {
    lines: [`${name}(${error}, { tags: { entryPoint: ${quoted(styleOf(source), unquoted(where))} } });`],
    edits,
  };
}

/** Calls any other tracker as the project's own code does. */
function trackAlike(analysis: Analysis, place: ts.Node, error: string): Report | undefined {
  const { code, programs } = analysis;
  const source = place.getSourceFile();
  const trackerOf = (file: ts.SourceFile): string | undefined =>
    code
      .specifiersIn(file)
      .map(packageOfSpecifier)
      .find((name) => ERROR_TRACKERS.test(name));
  const users = trackerUsersAt(analysis, source).filter(
    (file) => trackerOf(file) && programs.runtimeOf(file) === programs.runtimeOf(source),
  );
  if (!users[0]) return undefined;
  for (const call of users.flatMap((file) => indexOf(file).invocations)) {
    const [given] = argumentsOf(call);
    const callee =
      given &&
      ts.isIdentifier(given) &&
      isTrackingCall(analysis, call) &&
      borrow(analysis, call.expression, place);
    if (callee)
      return { lines: [`${callee.name}(${errorFor(analysis, given, source, error)});`], edits: callee.edits };
  }
  return { lines: [], edits: [], doubt: `${trackerOf(users[0])} would no longer get the error` };
}
