import { append, compareText, unique } from '../workspace/collections';
import type { Skipped } from '../workspace/discovery';
import { InputError } from '../workspace/errors';
import { isInstalledPath, isSourcePath, kindOfPath } from '../workspace/paths';
import { unreadLanguageOf } from '../workspace/unread';
import type { Workspace } from '../workspace/workspace';

export interface Targets {
  /** The files to check, project by project, so that only one project need be in memory. */
  groups: string[][];
  unreadable: Skipped[];
  unread: Skipped[];
}

/** A folder stands for its source files; a file is checked even if a listing would leave it out. */
export function findTargets(workspace: Workspace, paths: readonly string[]): Targets {
  const unreadable: Skipped[] = [];
  const unread: Skipped[] = [];
  const files = paths.flatMap((path) => {
    const kind = kindOfPath(path);
    if (!kind) throw new InputError(`${path}: no such file or folder`);
    if (isInstalledPath(`${path}/`)) throw new InputError(`${path}: code under node_modules is not checked`);
    const reason = kind === 'file' ? unreadLanguageOf(path) : undefined;
    if (reason) unread.push({ file: path, reason });
    if (reason) return [];
    // A hook hands over every file of a commit.
    if (kind === 'file') return isSourcePath(path) ? [path] : [];
    const listing = workspace.list(path);
    unreadable.push(...listing.unreadable);
    unread.push(...listing.unread);
    return listing.sources;
  });
  const byProject = new Map<string, string[]>();
  for (const file of unique(files).sort(compareText)) {
    workspace.adopt(file);
    append(byProject, workspace.projectIdOf(file), file);
  }
  return { groups: [...byProject.values()], unreadable, unread };
}
