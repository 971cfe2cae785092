import { Checker, type Preferences } from '../service/checker';
import type { Ledger } from '../service/ledger/ledger';
import type { Report } from '../service/report';
import { emptyReport, survey, WORK_OUT, type Recall } from '../service/survey';
import { findTargets, type Targets } from '../service/targets';
import { InputError } from '../workspace/errors';
import { isInside, joinPath, kindOfPath } from '../workspace/paths';
import { printable, shownPath, type Terminal } from './output/terminal';

/** The files that one command was asked to look at. */
export interface Scope extends Targets {
  checker: Checker;
  paths: string[];
  roots: string[];
  ledger?: Ledger;
  recall: Recall;
}

export function openScope(given: readonly string[], { cwd }: Terminal, ledger?: Ledger): Scope {
  const paths = (given.length > 0 ? given : ['.']).map((path) => joinPath(cwd, path));
  const folders = paths.filter((path) => kindOfPath(path) === 'folder' && !isInside(cwd, path));
  const roots = [cwd, ...folders];
  const checker = new Checker(roots, { memory: ledger });
  const recall: Recall = ledger ? (...asked) => ledger.recall(checker, ...asked) : WORK_OUT;
  const targets = findTargets(checker.workspace, paths);
  if (
    targets.groups.length + targets.unread.length === 0 &&
    paths.some((path) => kindOfPath(path) === 'folder')
  ) {
    throw new InputError(`${paths.join(', ')}: no TypeScript or JavaScript files to check`);
  }
  return { checker, paths, roots, ledger, recall, ...targets };
}

interface SurveyOptions {
  /** Statuses take a look inside guarded code, which findings do not need. */
  withEntryPoints: boolean;
  /** May change a project's files before they are checked. */
  prepare?: (files: string[], report: Report) => void;
  /** Runs while the file's project is still in memory. */
  afterFile?: (file: string, report: Report) => void;
}

/** Checks each project in turn. */
export function surveyScope(
  scope: Scope,
  preferences: Preferences,
  terminal: Terminal,
  { withEntryPoints, prepare, afterFile }: SurveyOptions,
): Report {
  const { checker, groups, unreadable, unread, ledger, recall } = scope;
  const report = {
    ...emptyReport(),
    skipped: [...unreadable],
    failures: unreadable.length,
    unread: [...unread],
  };
  const total = groups.flat().length;
  try {
    for (const files of groups) {
      checker.workspace.keepOnlyProjectsOf(files);
      terminal.progress(`${report.files}/${total} loading`);
      prepare?.(files, report);
      checker.expect(files);
      for (const file of files) {
        terminal.progress(`${report.files + 1}/${total} ${shownPath(terminal, file)}`);
        survey(checker, file, preferences, report, withEntryPoints, recall);
        afterFile?.(file, report);
      }
      if (report.failures === 0) ledger?.keep(checker, files);
    }
  } finally {
    terminal.progress('');
  }
  return report;
}

export function warnOfSkipped({ skipped }: Report, terminal: Terminal): void {
  for (const { file, reason } of skipped)
    terminal.warn(`${printable(`bugproof: ${shownPath(terminal, file)}: ${reason}`)}\n`);
}
