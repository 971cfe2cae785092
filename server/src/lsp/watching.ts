import { DidChangeWatchedFilesNotification, FileChangeType, type FileEvent } from 'vscode-languageserver';
import { isDeclarationPath, isInstalledPath, isSourcePath, kindOfPath } from '../workspace/paths';
import { unreadLanguageOf } from '../workspace/unread';
import { isConfigurationPath } from '../workspace/workspace';
import { pathOfUri } from './documents';
import type { Session } from './session';

export function clientWatchesFiles({ capabilities }: Session): boolean {
  return capabilities.workspace?.didChangeWatchedFiles?.dynamicRegistration === true;
}

export async function watchFiles({ connection }: Session): Promise<void> {
  // A narrower pattern would miss a folder that is moved or deleted.
  await connection.client.register(DidChangeWatchedFilesNotification.type, {
    watchers: [{ globPattern: '**/*' }],
  });
}

/** Returns whether any of the events can change a finding. */
export function applyFileEvents({ checker, background }: Session, events: readonly FileEvent[]): boolean {
  let matters = false;
  for (const { uri, type } of events) {
    const file = pathOfUri(uri);
    if (!file || !isRelevant(file, type)) continue;
    const change = type === FileChangeType.Changed ? 'edited' : 'added-or-removed';
    checker.changedOnDisk(file, change);
    background.tell('changedOnDisk', file, change);
    matters = true;
  }
  return matters;
}

function isRelevant(file: string, type: FileChangeType): boolean {
  if (isConfigurationPath(file)) return true;
  if (isInstalledPath(file) || /\/\.git(\/|$)/.test(file)) return false;
  if (isSourcePath(file) || isDeclarationPath(file)) return true;
  return (
    (type === FileChangeType.Created && unreadLanguageOf(file) !== undefined) ||
    type === FileChangeType.Deleted ||
    (type === FileChangeType.Created && kindOfPath(file) === 'folder')
  );
}
