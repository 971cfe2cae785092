import { setImmediate as yieldToMessages } from 'node:timers/promises';
import type { Finding } from '../../rules/finding';
import { Checker, type Preferences } from '../../service/checker';
import { traceCrashes, type CrashReport } from '../../service/crashes/trace-crashes';
import { previewFixAll, type FixRun } from '../../service/fix-all';
import { findApplicationMains } from '../../service/init';
import type { Report } from '../../service/report';
import { Comparison } from '../../service/since/comparison';
import { emptyReport, survey } from '../../service/survey';
import { append, compareText, unique } from '../../workspace/collections';
import type { Skipped } from '../../workspace/discovery';
import { messageOf } from '../../workspace/errors';
import { isInside, kindOfPath } from '../../workspace/paths';
import { readTextIfPresent } from '../../workspace/text-files';
import { isConfigurationPath, type DiskChange } from '../../workspace/workspace';

/** The editor's settings for each workspace folder in which Bugproof is on. */
export type Folders = [root: string, preferences: Preferences][];

export interface FileResult extends Pick<Report, 'findings' | 'entryPoints'> {
  file: string;
  failure?: string;
  unread?: string;
}

export type ScanEvent =
  | { kind: 'files'; files: string[]; unread: Skipped[] }
  | { kind: 'result'; result: FileResult; done: number; total: number };

/** Work on the whole workspace. It runs in a thread of its own, with its own copy of the projects. */
export class Jobs {
  private readonly checker = new Checker([], { toleratesBrokenConfig: true });
  /** The files that each project had loaded when it was last scanned to the end. */
  private readonly scanned = new Map<string, Set<string>>();
  private generation = 0;

  constructor(private readonly emit: (event: ScanEvent) => void) {}

  reset(roots: string[]): void {
    this.checker.workspace.reset(roots);
    this.forgetScans();
  }

  forgetScans(): void {
    this.scanned.clear();
    this.cancel();
  }

  setUnsavedText(file: string, text: string | undefined): void {
    const isChange = (text ?? readTextIfPresent(file)) !== this.checker.workspace.textOf(file);
    if (!isChange && text !== undefined) return;
    this.checker.workspace.setUnsavedText(file, text);
    if (isChange) this.touch(file);
  }

  changedOnDisk(file: string, change: DiskChange): void {
    this.checker.changedOnDisk(file, change);
    if (change === 'edited' && !isConfigurationPath(file)) this.touch(file);
    else this.forgetScans();
  }

  cancel(): void {
    this.generation++;
  }

  /** Checks the projects that have changed since their last scan. Returns whether it came to the end. */
  async scan(folders: Folders, first: string[]): Promise<boolean> {
    const generation = ++this.generation;
    const { workspace } = this.checker;
    const { groups, failures, unread } = this.targetsIn(folders);
    this.emit({ kind: 'files', files: groups.flat(), unread });
    for (const result of failures) this.emit({ kind: 'result', result, done: 0, total: 1 });
    const urgency = (file: string): number => Number(first.includes(file));
    const due = groups
      .filter(([file = '']) => !this.scanned.has(workspace.projectIdOf(file)))
      .map((files) => files.toSorted((a, b) => urgency(b) - urgency(a)))
      .sort(([a = ''], [b = '']) => urgency(b) - urgency(a));
    const total = due.flat().length;
    let done = 0;
    for (const files of due) {
      workspace.keepOnlyProjectsOf([...files, ...first]);
      for (const file of files) {
        await yieldToMessages();
        if (generation !== this.generation) return false;
        this.emit({
          kind: 'result',
          result: this.resultOf(file, preferencesIn(folders, file)),
          done: ++done,
          total,
        });
      }
      this.noteScanned(files);
    }
    return true;
  }

  guardAll(folders: Folders): FixRun {
    const { groups, failures } = this.targetsIn(folders);
    const runs = groups.map((files) => {
      this.checker.workspace.keepOnlyProjectsOf(files);
      return previewFixAll(this.checker, files, preferencesIn(folders, files[0] ?? ''));
    });
    return {
      changes: runs.flatMap((run) => run.changes),
      fixed: runs.reduce((sum, run) => sum + run.fixed, 0),
      untold: runs.reduce((sum, run) => sum + run.untold, 0),
      left: runs.flatMap((run) => run.left),
      failures: [
        ...failures.map(({ file, failure = '' }) => ({ file, reason: failure })),
        ...runs.flatMap((run) => run.failures),
      ],
    };
  }

  /** Each workspace folder may be a repository of its own. */
  newSince(folders: Folders, revision: string, findings: Finding[], checked: string[]): Finding[] {
    return folders.flatMap(([root, preferences]) =>
      new Comparison(this.checker, [root], revision, preferences).newAmong(
        findings.filter(({ file }) => preferencesIn(folders, file) === preferences),
        checked,
      ),
    );
  }

  applicationMains(folders: Folders): string[] {
    return this.targetsIn(folders).groups.flatMap((files) => {
      this.checker.workspace.keepOnlyProjectsOf(files);
      return findApplicationMains(this.checker, files);
    });
  }

  traceCrashes(roots: string[], log: string): CrashReport {
    return traceCrashes(this.checker, roots, log);
  }

  /** A broken configuration costs its own files, and not the scan. */
  private targetsIn(folders: Folders): { groups: string[][]; failures: FileResult[]; unread: Skipped[] } {
    const { workspace } = this.checker;
    const byProject = new Map<string, string[]>();
    const failures: FileResult[] = [];
    const fail = (file: string, failure: string): number =>
      failures.push({ file, failure, findings: [], entryPoints: [] });
    const listings = folders
      .filter(([root]) => kindOfPath(root) === 'folder')
      .map(([root]) => workspace.list(root));
    for (const { file, reason } of listings.flatMap(({ unreadable }) => unreadable)) fail(file, reason);
    for (const file of unique(listings.flatMap(({ sources }) => sources)).sort(compareText)) {
      try {
        append(byProject, workspace.projectIdOf(file), file);
      } catch (error) {
        fail(file, messageOf(error));
      }
    }
    return { groups: [...byProject.values()], failures, unread: listings.flatMap(({ unread }) => unread) };
  }

  private resultOf(file: string, preferences: Preferences): FileResult {
    const report = emptyReport();
    try {
      survey(this.checker, file, preferences, report, true);
      return {
        file,
        findings: report.findings,
        entryPoints: report.entryPoints,
        unread: report.unread[0]?.reason,
        failure: report.skipped[0]?.reason,
      };
    } catch (error) {
      return { file, findings: [], entryPoints: [], failure: messageOf(error) };
    }
  }

  private noteScanned([file = '']: string[]): void {
    const { workspace } = this.checker;
    try {
      this.scanned.set(workspace.projectIdOf(file), new Set(workspace.projectOf(file).loadedFiles));
    } catch {
      // Each of its files has reported this failure, and the next scan tries again.
    }
  }

  private touch(file: string): void {
    this.cancel();
    for (const [project, files] of this.scanned) if (files.has(file)) this.scanned.delete(project);
  }
}

function preferencesIn(folders: Folders, file: string): Preferences {
  return (
    folders.filter(([root]) => isInside(root, file)).sort(([a], [b]) => b.length - a.length)[0]?.[1] ?? {}
  );
}
