import { basename } from 'node:path';
import { commands, window, workspace } from 'vscode';
import type { Change, Ending } from '../../server/src/lsp/messages';
import { openingOf } from './tree';

/** A quick pick draws `$(name)` as an icon, and names in the user's code are not ours. */
function asLabel(text: string): string {
  return text.replaceAll('$(', '$ (');
}

/** One main that Bugproof is sure of needs no question. */
export async function askForMain(mains: readonly string[], isSure: boolean): Promise<string | undefined> {
  if (isSure) return mains[0];
  const items = mains.map((file) => ({ label: asLabel(workspace.asRelativePath(file)), file }));
  const options = {
    title: 'Create Global Handler',
    placeHolder: 'In which file does your application start?',
  };
  return (await window.showQuickPick(items, options))?.file;
}

export function askForReason(): Thenable<string | undefined> {
  return window.showInputBox({
    title: 'Ignore this finding',
    prompt: 'Why is this safe? The reason goes into a comment, for whoever reads the code next.',
    validateInput: (text) => (text.trim() === '' ? 'Give a reason.' : undefined),
  });
}

export function askForRevision(last: string): Thenable<string | undefined> {
  return window.showInputBox({
    title: 'Show Only What Is New',
    prompt: 'Since which git branch, tag or commit? HEAD shows what your uncommitted changes brought.',
    value: last,
  });
}

export async function goToEnding(endings: readonly Ending[]): Promise<void> {
  const items = endings.map((ending) => ({
    label: asLabel(ending.message.replace(/^\w/, (first) => `It ${first}`)),
    description: asLabel(`${basename(ending.file)}:${ending.line}`),
    opening: openingOf(ending),
  }));
  const chosen = await window.showQuickPick(items, { title: 'Where this throw ends up' });
  if (chosen)
    await commands.executeCommand(chosen.opening.command, ...(chosen.opening.arguments as unknown[]));
}

/** The first question has two rows only, so that it leaves the diff below it readable. */
export async function askWhichToApply(changes: readonly Change[]): Promise<Change[]> {
  const options = { title: 'Guard All Entry Points', ignoreFocusOut: true };
  const all = `Apply to ${changes.length === 1 ? 'this file' : `all ${changes.length} files`}`;
  const answer = await window.showQuickPick([all, 'Choose files…'], {
    ...options,
    placeHolder: 'Read the changes below. Escape leaves all as it is.',
  });
  if (answer === undefined) return [];
  if (answer === all) return [...changes];
  const items = changes.map((change) => ({
    label: asLabel(workspace.asRelativePath(change.file)),
    picked: true,
    change,
  }));
  const chosen = await window.showQuickPick(items, {
    ...options,
    placeHolder: 'Untick a file to leave it alone.',
    canPickMany: true,
  });
  return (chosen ?? []).map(({ change }) => change);
}
