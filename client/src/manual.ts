import { commands, TabInputText, Uri, window, workspace, type Disposable, type Tab } from 'vscode';

export function openManual(home: Uri): Thenable<unknown> {
  return commands.executeCommand('markdown.showPreview', Uri.joinPath(home, 'docs/README.md'));
}

/** A diagnostic's link can only open a file, and that shows raw Markdown. So such a tab is swapped for the rendered page. */
export function renderRulePages(home: Uri): Disposable {
  const folder = Uri.joinPath(home, 'docs/rules/').path.toLowerCase();
  const render = async (tab: Tab): Promise<void> => {
    const uri = tab.input instanceof TabInputText ? tab.input.uri : undefined;
    // Whoever works on Bugproof itself wants to edit them.
    if (!uri?.path.toLowerCase().startsWith(folder) || workspace.getWorkspaceFolder(uri)) return;
    await window.tabGroups.close(tab);
    await commands.executeCommand('markdown.showPreview', uri);
  };
  return window.tabGroups.onDidChangeTabs(({ opened }) => {
    Promise.all(opened.map(render)).catch(console.error);
  });
}
