import writeFileAtomic from 'write-file-atomic';
import { BASELINE_FILE_NAME, baselineEntryOf, baselineText, readBaseline } from '../service/baseline';
import { counted, unique } from '../workspace/collections';
import { InputError, messageOf } from '../workspace/errors';
import { isInside, joinPath, kindOfPath, parentOf } from '../workspace/paths';
import { openScope, surveyScope, warnOfSkipped } from './scope';
import { EXIT, printable, shownPath, type Terminal } from './output/terminal';

/** Records today's findings. Entries for files that this run did not check stay as they are. */
export function baseline(
  paths: readonly string[],
  { strict }: { strict?: boolean },
  terminal: Terminal,
): number {
  const scope = openScope(paths, terminal);
  const homeOf = (path: string): string => {
    const folder = kindOfPath(path) === 'folder' ? path : parentOf(path);
    const given = scope.paths.find((each) => isInside(each, path) && kindOfPath(each) === 'folder');
    const top = isInside(terminal.cwd, path) ? terminal.cwd : (given ?? folder);
    return scope.checker.baselines.fileFor(folder) ?? joinPath(top, BASELINE_FILE_NAME);
  };
  // Read first: a baseline that cannot be read must not be replaced.
  const before = new Map(unique(scope.groups.flat().map(homeOf)).map((file) => [file, readBaseline(file)]));
  const report = surveyScope(scope, { isStrict: strict, ignoresBaseline: true }, terminal, {
    withEntryPoints: false,
  });
  const wasChecked = (file: string): boolean =>
    scope.paths.some((path) => isInside(path, file)) &&
    !report.skipped.some((each) => isInside(each.file, file));

  for (const [file, entries] of before) {
    const folder = parentOf(file);
    const kept = entries.filter((entry) => !wasChecked(joinPath(folder, entry.file)));
    const fresh = report.findings
      .filter((each) => wasChecked(each.file) && homeOf(each.file) === file)
      .map((each) => baselineEntryOf(folder, each));
    try {
      writeFileAtomic.sync(file, baselineText([...kept, ...fresh]));
    } catch (error) {
      throw new InputError(`${file}: ${messageOf(error)}`);
    }
    const others = kept.length > 0 ? `, and kept ${kept.length} of other files` : '';
    terminal.print(
      `Recorded ${counted(fresh.length, 'finding')} in ${printable(shownPath(terminal, file))}${others}.\n`,
    );
  }
  warnOfSkipped(report, terminal);
  return report.skipped.length > 0 ? EXIT.failed : EXIT.clean;
}
