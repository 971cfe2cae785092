import { watch, type FSWatcher } from 'node:fs';
import { Checker } from '../service/checker';
import { InputError, messageOf } from '../workspace/errors';
import { isDeclarationPath, isSourcePath, joinPath, kindOfPath, parentOf } from '../workspace/paths';
import { isConfigurationPath } from '../workspace/workspace';
import { complain, type Terminal } from './output/terminal';

/** An editor's save, or a checkout, is many events. */
const QUIET_MS = 100;
const CLEAR_SCREEN = '\x1b[2J\x1b[H';

/** Runs a check now, and again after each change below the working folder or these paths, until the process is stopped. */
export function watchAndCheck(paths: readonly string[], check: () => void, terminal: Terminal): void {
  const { cwd } = terminal;
  let watchers: FSWatcher[] = [];
  let timer: NodeJS.Timeout | undefined;
  const changed = (folder: string, name: string | null): void => {
    const path = joinPath(folder, name ?? '');
    const isCode = isSourcePath(path) || isDeclarationPath(path) || isConfigurationPath(path);
    // A folder that has gone can be told from a file only by its name.
    if (!isCode && (kindOfPath(path) === 'file' || /\.\w*~?$/.test(path))) return;
    clearTimeout(timer);
    timer = setTimeout(run, QUIET_MS);
  };
  const listen = (): void => {
    const { workspace } = new Checker([cwd]);
    const tops = [cwd, ...paths.map((path) => joinPath(cwd, path))]
      .map((path) => (kindOfPath(path) === 'file' ? parentOf(path) : path))
      .filter((path) => kindOfPath(path) === 'folder');
    const stale = watchers;
    watchers = [...new Set(tops.flatMap((top) => workspace.list(top).folders))].map((folder) =>
      watch(folder, (_kind, name) => changed(folder, name)).on('error', () => changed(folder, null)),
    );
    for (const watcher of stale) watcher.close();
  };
  const run = (): void => {
    if (terminal.isInteractive) terminal.print(CLEAR_SCREEN);
    try {
      listen();
      check();
    } catch (error) {
      // The next change may mend it.
      complain(
        terminal,
        error instanceof InputError ? error.message : `the check failed: ${messageOf(error)}`,
      );
    }
    terminal.warn('Watching for changes. Press Ctrl+C to stop.\n');
  };
  run();
}
