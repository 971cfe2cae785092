import { setTimeout as delay } from 'node:timers/promises';
import { commands, languages, Range, Uri, window, workspace, WorkspaceEdit } from 'vscode';

export const uriOf = (path) => Uri.joinPath(workspace.workspaceFolders[0].uri, path);

export async function open(path) {
  const document = await workspace.openTextDocument(uriOf(path));
  await window.showTextDocument(document, { preview: false });
  return document;
}

export const write = (path, text) => workspace.fs.writeFile(uriOf(path), Buffer.from(text));

export async function until(what, probe) {
  for (const deadline = Date.now() + 90_000; Date.now() < deadline; await delay(100)) {
    const result = await probe();
    if (result) return result;
  }
  throw new Error(`timed out waiting for ${what}`);
}

export const findings = (uri, rule = 'unguarded-entry-point') =>
  languages.getDiagnostics(uri).filter(({ source, code }) => source === 'bugproof' && code.value === rule);

export const finding = (uri, rule?) => until(`a finding in ${uri.path}`, () => findings(uri, rule)[0]);

export const noFinding = (uri, rule?) =>
  until(`no finding in ${uri.path}`, () => findings(uri, rule).length === 0);

async function quickFixesAt(uri, range) {
  try {
    return await commands.executeCommand('vscode.executeCodeActionProvider', uri, range, 'quickfix', 20);
  } catch (error) {
    // VS Code can cancel the request while other extensions are still starting.
    if (error.name === 'Canceled') return [];
    throw error;
  }
}

export async function applyFix(uri, diagnostic, title) {
  const action = await until(`the fix "${title}"`, async () => {
    const actions = await quickFixesAt(uri, diagnostic.range);
    return actions.find((each) => each.title === title && each.edit);
  });
  await workspace.applyEdit(action.edit);
}

export async function replaceText(document, before, after) {
  const start = document.getText().indexOf(before);
  if (start < 0) throw new Error(`${before} is not in ${document.uri.path}`);
  const edit = new WorkspaceEdit();
  edit.replace(
    document.uri,
    new Range(document.positionAt(start), document.positionAt(start + before.length)),
    after,
  );
  await workspace.applyEdit(edit);
}

export async function discardAll() {
  for (const document of workspace.textDocuments.filter(({ isDirty }) => isDirty)) {
    await window.showTextDocument(document);
    await commands.executeCommand('workbench.action.revertAndCloseActiveEditor');
  }
  await commands.executeCommand('workbench.action.closeAllEditors');
}
