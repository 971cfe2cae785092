import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { packageOfName, packageOfSpecifier } from '../../analysis/resolve/api-names';
import { indexOf } from '../../analysis/syntax/file-index';
import { finalName } from '../../analysis/syntax/names';
import { ERROR_TRACKERS, TRACKS_ERROR } from '../../hosts/apis/answers';
import { cached } from '../../workspace/collections';
import type { Report } from '../text/fix';
import { borrow } from '../text/reach';
import { errorFor } from './precedents';

const trackerUsers = new WeakMap<object, ts.SourceFile[]>();

/** Gives the error to the service that recorded it while it was uncaught. Undefined where the application has none. */
export function trackAt(analysis: Analysis, place: ts.Node, error: string): Report | undefined {
  const { code, packages, programs, resolver } = analysis;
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
  for (const { expression, arguments: [given] = [] } of users.flatMap((file) => indexOf(file).invocations)) {
    const isTracking =
      TRACKS_ERROR.test(finalName(expression) ?? '') &&
      resolver.apiNamesOf(expression).some((name) => ERROR_TRACKERS.test(packageOfName(name)));
    const callee = isTracking && given && ts.isIdentifier(given) && borrow(analysis, expression, place);
    if (callee)
      return { lines: [`${callee.name}(${errorFor(analysis, given, source, error)});`], edits: callee.edits };
  }
  return { lines: [], edits: [], doubt: `${trackerOf(users[0])} would no longer get the error` };
}
