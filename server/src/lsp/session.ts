import type { ClientCapabilities, Connection } from 'vscode-languageserver';
import type { Checker, Preferences } from '../service/checker';
import type { Folders } from './background/jobs';
import type { Background } from './background/thread';
import type { Documents } from './documents';
import type { Memory } from './memory';
import type { SettingsStore } from './settings';

/** What the parts of the server share. */
export interface Session {
  connection: Connection;
  capabilities: ClientCapabilities;
  /** The workspace folders. */
  roots: string[];
  checker: Checker;
  background: Background;
  documents: Documents;
  settings: SettingsStore;
  memory: Memory;
}

export function logFailure(error: unknown): void {
  console.error('bugproof:', error);
}

/** Undefined where Bugproof is turned off, or leaves the file out. */
export async function preferencesFor(
  { settings, documents, checker }: Session,
  file: string,
): Promise<Preferences | undefined> {
  const { enable, policy, rules } = await settings.of(documents.uriOf(file));
  return enable && !checker.workspace.leavesOut(file) ? { settings: { policy, rules } } : undefined;
}

export async function enabledFolders({ roots, settings, documents }: Session): Promise<Folders> {
  const folders: Folders = [];
  for (const root of roots) {
    const { enable, policy, rules } = await settings.of(documents.uriOf(root));
    if (enable) folders.push([root, { settings: { policy, rules } }]);
  }
  return folders;
}
