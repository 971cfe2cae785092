import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import type { GlobalHandler } from '../../analysis/judge/programs/global-handlers';
import { packageOfName, packageOfSpecifier } from '../../analysis/resolve/api-names';
import { indexOf } from '../../analysis/syntax/file-index';
import { finalName } from '../../analysis/syntax/names';
import { argumentsOf, type Invocation } from '../../analysis/syntax/nodes';
import { ERROR_TRACKERS, SENTRY_PACKAGES, TRACKS_ERROR } from '../../hosts/apis/answers';
import { cached } from '../../workspace/collections';
import type { Report } from '../text/fix';
import { importName, moduleKindOf } from '../text/imports';
import { borrow } from '../text/reach';
import { quoted, styleOf } from '../text/style';
import { errorFor } from './precedents';
import { unquoted } from './reporters';

const trackerUsers = new WeakMap<object, ts.SourceFile[]>();

export function isTrackingCall({ resolver }: Analysis, { expression }: Invocation): boolean {
  return (
    TRACKS_ERROR.test(finalName(expression) ?? '') &&
    resolver
      .apiNamesOf(expression)
      .map(packageOfName)
      .some((name) => ERROR_TRACKERS.test(name) || SENTRY_PACKAGES.test(name))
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
    toSentry(analysis, handlers, place.getSourceFile(), error, where) ?? trackAlike(analysis, place, error)
  );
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
  const { code, packages, programs } = analysis;
  const source = place.getSourceFile();
  const trackerOf = (file: ts.SourceFile): string | undefined =>
    code
      .specifiersIn(file)
      .map(packageOfSpecifier)
      .find((name) => ERROR_TRACKERS.test(name));
  const users = cached(trackerUsers, code, () => code.files.filter(trackerOf)).filter(
    (file) =>
      packages.ownerOf(file.fileName) === packages.ownerOf(source.fileName) &&
      programs.runtimeOf(file) === programs.runtimeOf(source),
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
