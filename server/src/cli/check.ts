import { isAtLeast } from '../config/rule-names';
import { fixAll, UNTOLD_NOTE, type Change, type FixRun } from '../service/fix-all';
import type { Report } from '../service/report';
import { counted } from '../workspace/collections';
import { InputError, messageOf } from '../workspace/errors';
import { replaceText } from '../workspace/text-files';
import { FORMATS, type FormatName } from './output';
import { openScope, surveyScope, warnOfSkipped } from './scope';
import { diffOf, warnOfLeft } from './output/changes';
import { EXIT, type Terminal } from './output/terminal';

export interface CheckOptions {
  format: FormatName;
  fix?: boolean;
  dryRun?: boolean;
  strict?: boolean;
  all?: boolean;
  baseline: boolean;
}

export function check(paths: readonly string[], options: CheckOptions, terminal: Terminal): number {
  const { fix, dryRun, format } = options;
  if (dryRun && format !== 'text')
    throw new InputError(`--dry-run prints a diff, and cannot be combined with --format ${format}`);
  const scope = openScope(paths, terminal);
  const { workspace } = scope.checker;
  const preferences = { isStrict: options.strict, ignoresBaseline: !options.baseline };
  const changes: Change[] = [];
  const runs: FixRun[] = [];

  const mend = (files: string[], report: Report): void => {
    const editable = new Set(files);
    const run = fixAll(scope.checker, files, (file) => editable.has(file), preferences);
    runs.push(run);
    report.skipped.push(...run.failures);
    for (const change of run.changes) {
      try {
        if (!dryRun) replaceText(change.file, change.before, change.after);
        changes.push(change);
        if (!dryRun) continue;
      } catch (error) {
        report.skipped.push({ file: change.file, reason: `left alone: ${messageOf(error)}` });
      }
      // The report is about what is on disk.
      workspace.setUnsavedText(change.file, undefined);
    }
  };
  const report = surveyScope(scope, preferences, terminal, {
    withEntryPoints: format === 'json',
    prepare: fix || dryRun ? mend : undefined,
  });

  terminal.print(
    dryRun
      ? changes.map((change) => diffOf(change, terminal)).join('')
      : FORMATS[format](report, terminal, options),
  );
  warnOfLeft(
    runs.flatMap(({ left }) => left),
    terminal,
  );
  const untold = runs.reduce((sum, run) => sum + run.untold, 0);
  if (untold > 0)
    terminal.warn(`In a page, ${counted(untold, 'guard')} can only write to the console. ${UNTOLD_NOTE}\n`);
  if (fix || dryRun)
    terminal.warn(`${dryRun ? 'Would change' : 'Changed'} ${counted(changes.length, 'file')}.\n`);
  warnOfSkipped(report, terminal);
  if (report.skipped.length > 0) return EXIT.failed;
  return report.findings.some(({ severity }) => isAtLeast(severity, 'warning')) ? EXIT.findings : EXIT.clean;
}
