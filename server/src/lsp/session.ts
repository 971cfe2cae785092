import type { ClientCapabilities, Connection } from 'vscode-languageserver';
import type { Checker, Preferences } from '../service/checker';
import type { Documents } from './documents';
import type { SettingsStore } from './settings';

/** What the parts of the server share. */
export interface Session {
  connection: Connection;
  capabilities: ClientCapabilities;
  checker: Checker;
  documents: Documents;
  settings: SettingsStore;
}

/** Undefined where Bugproof is turned off, or leaves the file out. */
export async function preferencesFor(
  { settings, documents, checker }: Session,
  file: string,
): Promise<Preferences | undefined> {
  const { enable, policy, rules } = await settings.of(documents.uriOf(file));
  return enable && !checker.workspace.leavesOut(file) ? { settings: { policy, rules } } : undefined;
}
