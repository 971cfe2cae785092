import type { Finding } from '../rules/finding';
import type { Checker, Preferences } from '../service/checker';
import { fixAll, UNTOLD_NOTE, type FixRun } from '../service/fix-all';
import type { Change } from '../service/change';
import type { Report } from '../service/report';
import { counted } from '../workspace/collections';
import { messageOf } from '../workspace/errors';
import { replaceText } from '../workspace/text-files';
import { diffOf, warnOfLeft } from './output/changes';
import type { Terminal } from './output/terminal';

/** Carries out `--fix` or `--dry-run`, one project at a time. */
export class Mender {
  private readonly changes: Change[] = [];
  private readonly runs: FixRun[] = [];

  constructor(
    private readonly checker: Checker,
    private readonly preferences: Preferences,
    private readonly isDry: boolean,
  ) {}

  mend(files: string[], report: Report, isWanted: (finding: Finding) => boolean): void {
    const { checker, isDry } = this;
    const editable = new Set(files);
    const run = fixAll(checker, files, (file) => editable.has(file), this.preferences, isWanted);
    this.runs.push(run);
    report.skipped.push(...run.failures);
    for (const change of run.changes) {
      try {
        if (!isDry) replaceText(change.file, change.before, change.after);
        this.changes.push(change);
        if (!isDry) continue;
      } catch (error) {
        report.skipped.push({ file: change.file, reason: `left alone: ${messageOf(error)}` });
      }
      // The report is about what is on disk.
      checker.workspace.setUnsavedText(change.file, undefined);
    }
  }

  diff(terminal: Terminal): string {
    return this.changes.map((change) => diffOf(change, terminal)).join('');
  }

  /** Says what was left alone, and how much was changed. */
  account(terminal: Terminal): void {
    warnOfLeft(
      this.runs.flatMap(({ left }) => left),
      terminal,
    );
    const untold = this.runs.reduce((sum, run) => sum + run.untold, 0);
    if (untold > 0)
      terminal.warn(`In a page, ${counted(untold, 'guard')} can only write to the console. ${UNTOLD_NOTE}\n`);
    terminal.warn(`${this.isDry ? 'Would change' : 'Changed'} ${counted(this.changes.length, 'file')}.\n`);
  }
}
