import { watch, type FSWatcher } from 'node:fs';
import { FileChangeType, type FileEvent } from 'vscode-languageserver';
import { URI } from 'vscode-uri';
import { foldersUpFrom, isInside, kindOfPath, parentOf } from '../workspace/paths';
import { logFailure, type Session } from './session';

/**
 * Stands in for a client that watches no files. It watches only the folders that lead to loaded code,
 * because an editor may be started in a home folder.
 */
export class FolderWatcher {
  private readonly watchers = new Map<string, FSWatcher | undefined>();

  constructor(
    private readonly session: Session,
    private readonly report: (event: FileEvent) => void,
  ) {}

  update(): void {
    const { checker, documents, roots } = this.session;
    const homes = new Set([...documents.files, ...checker.workspace.loadedFiles].map(parentOf));
    const isWanted = (folder: string): boolean =>
      homes.has(folder) || roots.some((root) => isInside(root, folder));
    const wanted = new Set([...homes].flatMap((home) => [...foldersUpFrom(home)]).filter(isWanted));
    for (const folder of this.watchers.keys()) if (!wanted.has(folder)) this.stop(folder);
    for (const folder of wanted)
      if (!this.watchers.has(folder) && kindOfPath(folder) === 'folder')
        this.watchers.set(folder, this.start(folder));
  }

  private start(folder: string): FSWatcher | undefined {
    try {
      return watch(folder, { persistent: false }, (kind, name) => {
        try {
          if (name) this.changed(`${folder.replace(/\/$/, '')}/${name}`, kind === 'change');
        } catch (error) {
          logFailure(error);
        }
      }).on('error', logFailure);
    } catch (error) {
      logFailure(error);
      return undefined;
    }
  }

  private changed(path: string, isEdit: boolean): void {
    // A folder that is made anew under the same name needs a new watcher.
    if (!isEdit) for (const folder of this.watchers.keys()) if (isInside(path, folder)) this.stop(folder);
    const { Changed, Created, Deleted } = FileChangeType;
    this.report({
      uri: URI.file(path).toString(),
      type: isEdit ? Changed : kindOfPath(path) ? Created : Deleted,
    });
  }

  private stop(folder: string): void {
    this.watchers.get(folder)?.close();
    this.watchers.delete(folder);
  }
}
