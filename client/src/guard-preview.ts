import { basename } from 'node:path';
import { commands, Uri, window, workspace, type Disposable } from 'vscode';
import type { Change } from '../../server/src/lsp/messages';
import { asLabel } from './questions';

const SCHEME = 'bugproof-guarded';
const TITLE = 'Guards to add';

/** Shows planned changes side by side with today's code, and asks which files to change. */
export class GuardPreview {
  private readonly texts = new Map<string, string>();
  private plans = 0;
  private readonly provider: Disposable = workspace.registerTextDocumentContentProvider(SCHEME, {
    provideTextDocumentContent: (uri) => this.texts.get(uri.toString()),
  });

  /** Empty if the user backs out. */
  async choose(changes: readonly Change[]): Promise<Change[]> {
    const query = String(++this.plans);
    const resources = changes.map(({ file, after }) => {
      const [before, guarded] = [Uri.file(file), Uri.file(file).with({ scheme: SCHEME, query })];
      this.texts.set(guarded.toString(), after);
      return [before, before, guarded];
    });
    await commands.executeCommand('vscode.changes', TITLE, resources);
    const items = changes.map((change) => ({
      label: asLabel(basename(change.file)),
      description: asLabel(workspace.asRelativePath(change.file)),
      picked: true,
      change,
    }));
    const chosen = await window.showQuickPick(items, {
      title: 'Guard these files?',
      placeHolder: 'Read the changes below. Untick a file to leave it alone, and press Enter.',
      canPickMany: true,
      ignoreFocusOut: true,
    });
    const tabs = window.tabGroups.all.flatMap((group) => group.tabs);
    await window.tabGroups.close(tabs.filter(({ label }) => label.startsWith(TITLE)));
    this.texts.clear();
    return (chosen ?? []).map(({ change }) => change);
  }

  dispose(): void {
    this.provider.dispose();
  }
}
