import assert from 'node:assert/strict';
import { commands, DiagnosticSeverity, window, workspace } from 'vscode';
import {
  applyFix,
  discardAll,
  finding,
  findings,
  noFinding,
  open,
  replaceText,
  until,
  uriOf,
  write,
} from './editor';

describe('diagnostics and quick-fixes', () => {
  afterEach(discardAll);

  it('flags an unguarded listener, with the path to the throw', async () => {
    const document = await open('src/feed.ts');
    const diagnostic = await finding(document.uri);
    assert.equal(diagnostic.severity, DiagnosticSeverity.Warning);
    assert.equal(document.getText(diagnostic.range), '(packet) =>');
    assert.deepEqual(
      diagnostic.relatedInformation.map(({ location }) => location.uri.path.split('/').pop()),
      ['feed.ts', 'protocol.ts'],
    );
    await commands.executeCommand('vscode.open', diagnostic.code.target);
    await until('the rendered page', () =>
      /Preview.*unguarded-entry-point/.test(window.tabGroups.activeTabGroup.activeTab?.label),
    );
  });

  it('clears the warning with its quick-fix', async () => {
    const document = await open('src/feed.ts');
    await applyFix(document.uri, await finding(document.uri), 'Guard with try/catch');
    await noFinding(document.uri);
    assert.match(
      document.getText(),
      /console\.error\('message listener in listenForQuotes failed:', error\);/,
    );
  });

  it('fixes a Vue component, and keeps its template', async () => {
    const template = '<template>\n  <button @click="save(1)">Save</button>\n</template>\n';
    await write(
      'src/Save.vue',
      `${template}<script setup>\nasync function save(id) {\n  await fetch(id);\n}\n</script>\n`,
    );
    const document = await open('src/Save.vue');
    const diagnostic = await finding(document.uri);
    assert.equal(document.getText(diagnostic.range), 'save');
    await applyFix(document.uri, diagnostic, 'Guard with try/catch');
    await noFinding(document.uri);
    assert.ok(document.getText().startsWith(`${template}<script setup>\nasync function save(id) {\n  try {`));
    await discardAll();
    await workspace.fs.delete(uriOf('src/Save.vue'));
  });

  it('refreshes an open caller when its callee is edited', async () => {
    const caller = await open('src/feed.ts');
    await finding(caller.uri);
    await replaceText(await open('src/protocol.ts'), 'JSON.parse(packet.toString())', 'packet.length');
    await noFinding(caller.uri);
  });

  it('checks an untitled file', async () => {
    const content = 'setTimeout(() => new URL(String(Date.now())));';
    const document = await workspace.openTextDocument({ language: 'typescript', content });
    await window.showTextDocument(document);
    assert.match((await finding(document.uri)).message, /new URL throws/);
  });

  it('follows the settings, and bugproof.json over them', async () => {
    const { uri } = await open('src/api.ts');
    const hasSeverity = (severity) =>
      until(`severity ${severity}`, () => findings(uri)[0]?.severity === severity);
    await finding(uri);
    await workspace.getConfiguration('bugproof').update('rules', { 'unguarded-entry-point': 'error' }, true);
    await hasSeverity(DiagnosticSeverity.Error);
    await write('bugproof.json', '{ "rules": { "unguarded-entry-point": "information" } }');
    await hasSeverity(DiagnosticSeverity.Information);
    await workspace.fs.delete(uriOf('bugproof.json'));
    await workspace.getConfiguration('bugproof').update('rules', undefined, true);
    await hasSeverity(DiagnosticSeverity.Warning);
  });

  it('works after a restart', async () => {
    await commands.executeCommand('bugproof.restart');
    const { uri } = await open('src/store.ts');
    assert.match((await finding(uri, 'floating-rejection')).message, /writeFile rejects/);
  });
});
