import assert from 'node:assert/strict';
import { CancellationTokenSource } from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { bugproof, LEAN } from '../support/cli';
import { TestEditor } from '../support/lsp';
import { commitAll, layOut, read, writeFiles } from '../support/scratch';

const TIMER = 'setTimeout((a: string) => atob(a));\n';
const capabilities = {
  workspace: {
    applyEdit: true,
    workspaceEdit: { documentChanges: true, resourceOperations: ['create'], changeAnnotationSupport: {} },
  },
};

describe('the language server on a workspace', () => {
  let editor;
  const start = async (files, settings = {}) =>
    (editor = await TestEditor.start(layOut({ ...LEAN, ...files }), { capabilities, settings }));
  afterEach(() => editor.stop());

  it('scans closed files, keeps them current, and clears them', async () => {
    await start({
      'a.ts': `import { f } from './f';\nsetTimeout((a: string) => f(a));`,
      'f.ts': 'export const f = (a: string) => atob(a);',
      'other/tsconfig.json': '{',
      'other/b.ts': TIMER,
    });
    assert.equal(await editor.command('scan'), '1 warning in 3 files; 1 could not be checked.');
    assert.deepEqual(
      [editor.codes('a.ts'), editor.codes('other/b.ts')],
      [['unguarded-entry-point'], ['not-analysed']],
    );
    await editor.open('f.ts', 'export const f = (a: string) => a;');
    await editor.until(() => editor.codes('a.ts').length === 0);
    await editor.command('clearScan');
    await editor.until(() => editor.codes('other/b.ts').length === 0);
  });

  it('stops a scan that is cancelled', async () => {
    await start({ 'a.ts': TIMER });
    const source = new CancellationTokenSource();
    const scanning = editor.connection.sendRequest(
      'workspace/executeCommand',
      { command: 'bugproof.server.scan' },
      source.token,
    );
    await editor.until(() => editor.list);
    source.cancel();
    await scanning;
    assert.equal(editor.list.state, 'cancelled');
  });

  it('lists entry points, the worst first, and follows new files', async () => {
    await start({ 'a.ts': 'setTimeout(() => 1);' });
    await editor.command('watchEntryPoints', true);
    await editor.until(() => editor.list?.state === 'complete');
    writeFiles(editor.folder, { 'b.ts': TIMER });
    await editor.disk('created', 'b.ts');
    await editor.until(() => editor.list.entries.length === 2);
    assert.deepEqual(
      [editor.list.entries.map(({ status }) => status), editor.list.share.percent, editor.of('b.ts')],
      [['unguarded', 'safe'], 50, undefined],
    );
  });

  it('lists the warnings by result, puts build scripts last, and can show only what is new', async () => {
    await start({ 'scripts/a.ts': TIMER, 'src/b.ts': TIMER });
    commitAll(editor.folder);
    writeFiles(editor.folder, { 'src/c.ts': 'setInterval((a: string) => JSON.parse(a));' });
    const names = (places) => places.map(({ file }) => file.slice(editor.folder.length + 1));
    const warnings = () => editor.list.warnings.map(({ heading, findings }) => [heading, ...names(findings)]);
    await editor.disk('created', 'src/c.ts');
    await editor.command('watchEntryPoints', true);
    await editor.until(() => editor.list?.state === 'complete');
    assert.deepEqual(warnings(), [['Can end the process', 'src/b.ts', 'src/c.ts']]);
    assert.deepEqual(names(editor.list.entries), ['src/b.ts', 'src/c.ts', 'scripts/a.ts']);
    await assert.rejects(editor.command('showSince', 'nowhere'), /git knows no revision/);
    await editor.command('showSince', 'HEAD');
    await editor.until(() => editor.list.since && editor.list.state === 'complete');
    assert.deepEqual(warnings(), [['Can end the process', 'src/c.ts']]);
  });

  it('counts the source that it does not read', async () => {
    await start({ 'a.astro': '', 'b.ts': TIMER });
    await editor.command('scan');
    assert.deepEqual(editor.list.unread, [{ uri: editor.uri('a.astro'), reason: 'it is written in Astro' }]);
  });

  it('honours the baseline', async () => {
    await start({ 'a.ts': TIMER });
    await editor.open('a.ts');
    bugproof(editor.folder, 'baseline');
    await editor.disk('created', 'bugproof-baseline.json');
    assert.deepEqual(editor.codes('a.ts'), []);
  });

  it('explains an entry point in a hover, as text and with no cause twice, and in a lens', async () => {
    await start({ 'a.js': `process.on('[x](y)', (a) => atob(a));` }, { codeLens: true });
    const textDocument = { uri: editor.uri('a.js') };
    const { value } = (
      await editor.request('textDocument/hover', { textDocument, position: { line: 0, character: 22 } })
    ).contents;
    assert.ok(!value.includes('[x]'));
    assert.match(
      value,
      /unguarded entry point\n\nCalled by: process. A throw or a rejection ends the process\.$/,
    );
    assert.equal(
      (await editor.request('textDocument/codeLens', { textDocument }))[0].command.title,
      "'[x](y)' listener: unguarded. Guard it",
    );
  });

  it('guards a file at once, and the workspace after a preview', async () => {
    await start({ 'a.ts': `// top\n${TIMER}${TIMER}// end\n`, 'b.ts': TIMER });
    await editor.open('a.ts');
    assert.equal(await editor.command('guardFile', editor.uri('a.ts')), 'Added 2 guards.');
    const [{ edits }] = editor.applied.documentChanges;
    assert.match(
      TextDocument.applyEdits(TextDocument.create('', '', 1, read(editor.folder, 'a.ts')), edits),
      /^\/\/ top\n(setTimeout[^]*?catch[^]*?\n\}\);\n){2}\/\/ end\n$/,
    );
    await editor.command('guardWorkspace');
    assert.deepEqual(
      [
        editor.applied.documentChanges.length,
        Object.values(editor.applied.changeAnnotations)[0].needsConfirmation,
      ],
      [2, true],
    );
    assert.deepEqual(await editor.actions('a.ts', undefined, ['source.fixAll']), []);
  });

  it('creates the global handler in one edit', async () => {
    await start({ 'main.ts': 'function main() {}\nmain();\n' });
    assert.equal(await editor.command('createGlobalHandler'), 'The global handler is installed in main.ts.');
    assert.deepEqual(
      editor.applied.documentChanges.map((change) => change.uri ?? change.textDocument.uri),
      ['error-handler.ts', 'error-handler.ts', 'main.ts'].map(editor.uri),
    );
  });
});
