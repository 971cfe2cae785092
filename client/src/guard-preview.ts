import { commands, Uri, window, workspace, type Disposable } from 'vscode';
import type { Change } from '../../server/src/lsp/messages';
import { askWhichToApply } from './questions';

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
    const chosen = await askWhichToApply(changes);
    const tabs = window.tabGroups.all.flatMap((group) => group.tabs);
    await window.tabGroups.close(tabs.filter(({ label }) => label.startsWith(TITLE)));
    this.texts.clear();
    return chosen;
  }

  dispose(): void {
    this.provider.dispose();
  }
}
