import assert from 'node:assert/strict';
import { rmSync } from 'node:fs';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { LEAN } from '../support/cli';
import { TestEditor } from '../support/lsp';
import { layOut, writeFiles } from '../support/scratch';

const CALLER = `import { decode } from './lib/decode';\nsetTimeout((text: string) => decode(text));\n`;
const THROWS = `export const decode = (text: string) => JSON.parse(text);`;
const SAFE = `export const decode = (text: string) => text;`;
const FLAGGED = ['unguarded-entry-point'];

describe('the language server', () => {
  let editor;
  const start = async (options?, files = {}) => {
    editor = await TestEditor.start(
      layOut({ ...LEAN, 'app.ts': CALLER, 'lib/decode.ts': THROWS, ...files }),
      options,
    );
    await editor.open('app.ts');
  };
  afterEach(() => editor.stop());

  it('pushes diagnostics with their path, and prefers unsaved text', async () => {
    await start();
    const [{ source, code, severity, relatedInformation }] = editor.of('app.ts');
    assert.deepEqual([source, code, severity], ['bugproof', 'unguarded-entry-point', 2]);
    assert.equal(relatedInformation.at(-1).location.uri, editor.uri('lib/decode.ts'));
    await editor.open('lib/decode.ts', SAFE);
    assert.deepEqual(editor.codes('app.ts'), []);
    await editor.close('lib/decode.ts');
    assert.deepEqual(editor.codes('app.ts'), FLAGGED);
  });

  it('follows files that change, go and come on disk', async () => {
    await start();
    writeFiles(editor.folder, { 'lib/decode.ts': SAFE });
    await editor.disk('changed', 'lib/decode.ts');
    assert.deepEqual(editor.codes('app.ts'), []);
    rmSync(`${editor.folder}/lib`, { recursive: true });
    await editor.disk('deleted', 'lib');
    assert.match(editor.of('app.ts')[0].message, /cannot be seen/);
    writeFiles(editor.folder, { 'lib/decode.ts': THROWS });
    await editor.disk('created', 'lib');
    assert.match(editor.of('app.ts')[0].message, /JSON\.parse/);
  });

  it('watches the disk itself for a client that does not', async () => {
    await start({ watchesFiles: false });
    const shows = (pattern) =>
      editor.until(() => !editor.status.isBusy && pattern.test(editor.of('app.ts')[0]?.message ?? 'nothing'));
    writeFiles(editor.folder, { 'lib/decode.ts': SAFE });
    await shows(/^nothing$/);
    rmSync(`${editor.folder}/lib`, { recursive: true });
    await shows(/cannot be seen/);
    writeFiles(editor.folder, { 'lib/decode.ts': THROWS });
    await shows(/JSON\.parse/);
    writeFiles(editor.folder, { 'bugproof.json': { rules: { 'unguarded-entry-point': 'off' } } });
    await shows(/^nothing$/);
    assert.deepEqual([editor.codes('app.ts'), editor.status.failures], [[], []]);
  });

  it('marks a broken configuration in its file, keeps the last good one, and recovers', async () => {
    await start({}, { 'bugproof.json': { exclude: ['app.ts'] } });
    const configure = async (text) => {
      writeFiles(editor.folder, { 'bugproof.json': text });
      await editor.disk('changed', 'bugproof.json');
    };
    await configure('{\n  "polcy": 1\n}');
    const [{ message, range }] = editor.of('bugproof.json');
    assert.match(message, /Did you mean "policy"\? .* the last good version/);
    assert.deepEqual(
      [range.start, range.end],
      [
        { line: 1, character: 2 },
        { line: 1, character: 9 },
      ],
    );
    assert.deepEqual([editor.of('app.ts'), editor.status.failures.length], [[], 1]);
    await configure('{}');
    assert.deepEqual(
      [editor.codes('app.ts'), editor.of('bugproof.json'), editor.status.failures],
      [FLAGGED, [], []],
    );
  });

  it('keeps the exclusions of a configuration that was never good', async () => {
    await start({}, { 'bugproof.json': '{ "exclude": ["app.ts"] "policy": 3' });
    assert.deepEqual([editor.of('app.ts'), editor.codes('bugproof.json')], [[], ['bad-configuration']]);
  });

  it('sends a client that declares nothing only what every client knows', async () => {
    await start({ isBare: true, capabilities: { workspace: { applyEdit: true } } });
    const [diagnostic] = editor.of('app.ts');
    assert.deepEqual(Object.keys(diagnostic).sort(), ['code', 'message', 'range', 'severity', 'source']);
    const place = { textDocument: { uri: editor.uri('app.ts') }, position: diagnostic.range.start };
    const { contents } = await editor.request('textDocument/hover', place);
    assert.deepEqual([contents.kind, contents.value.includes('**')], ['plaintext', false]);
    const [action] = await editor.actions('app.ts');
    assert.deepEqual(Object.keys(action), ['title', 'command', 'arguments']);
    await editor.request('workspace/executeCommand', action);
    assert.match(editor.applied.changes[editor.uri('app.ts')][0].newText, /try \{/);
  });

  it('counts a byte-order mark that the buffer keeps', async () => {
    await start();
    const text = '\uFEFFsetTimeout((a: string) => atob(a));';
    await editor.type('app.ts', text);
    const buffer = TextDocument.create('', '', 1, text);
    assert.equal(buffer.getText(editor.of('app.ts')[0].range), '(a: string) =>');
    const [{ edit }] = await editor.actions('app.ts');
    assert.match(
      TextDocument.applyEdits(buffer, edit.changes[editor.uri('app.ts')]),
      /^\uFEFFsetTimeout\(\(a: string\) => \{\n {2}try/,
    );
  });

  it('has a client ask for the reason of an ignore comment, which stays one comment', async () => {
    await start({
      capabilities: { workspace: { applyEdit: true }, experimental: { bugproofAsksForReasons: true } },
    });
    const { command, edit } = (await editor.actions('app.ts')).find(({ title }) =>
      title.startsWith('Ignore'),
    );
    assert.deepEqual([command.command, edit], ['bugproof.ignore', undefined]);
    await editor.command('ignore', { finding: command.arguments[0], reason: 'ours\nexit(); */ $&' });
    assert.equal(
      editor.applied.changes[editor.uri('app.ts')][0].newText,
      '// bugproof-ignore unguarded-entry-point: ours exit(); * / $&\n',
    );
  });

  it('takes settings', async () => {
    await start({ settings: { rules: { 'unguarded-entry-point': 'error' } } });
    assert.equal(editor.of('app.ts')[0].severity, 1);
    await editor.notify('workspace/didChangeConfiguration', { settings: { bugproof: { enable: false } } });
    assert.deepEqual(editor.of('app.ts'), []);
  });

  it('serves several roots and an untitled file', async () => {
    await start(
      { folders: ['', 'other'] },
      { 'other/tsconfig.json': LEAN['tsconfig.json'], 'other/b.ts': 'setTimeout((a: string) => atob(a));' },
    );
    await editor.open('other/b.ts');
    await editor.open('untitled:Untitled-1', 'setTimeout((a) => atob(a));', 'javascript');
    assert.deepEqual(['app.ts', 'other/b.ts', 'untitled:Untitled-1'].map(editor.codes), [
      FLAGGED,
      FLAGGED,
      FLAGGED,
    ]);
  });

  it('puts the edit in the action for a client that cannot resolve it', async () => {
    await start({ capabilities: { workspace: { workspaceEdit: { documentChanges: true } } } });
    const [{ title, kind, isPreferred, edit }] = await editor.actions('app.ts');
    assert.deepEqual([title, kind, isPreferred], ['Guard with try/catch', 'quickfix', true]);
    const [{ textDocument, edits }] = edit.documentChanges;
    assert.equal(textDocument.version, 1);
    await editor.type('app.ts', TextDocument.applyEdits(TextDocument.create('', '', 1, CALLER), edits));
    assert.deepEqual(editor.of('app.ts'), []);
  });

  it('resolves an action whose keys come back in another order, for a client like Neovim', async () => {
    await start({
      capabilities: {
        textDocument: { codeAction: { dataSupport: true, resolveSupport: { properties: ['edit'] } } },
        workspace: { workspaceEdit: { resourceOperations: ['create'] } },
      },
    });
    const route = (await editor.actions('app.ts')).find(({ title }) => title.startsWith('Route'));
    const { start: from, end } = route.data.range;
    const data = { ...route.data, range: { end, start: from } };
    const { edit } = await editor.request('codeAction/resolve', { ...route, data });
    assert.deepEqual(edit.documentChanges[0], { kind: 'create', uri: editor.uri('error-handler.ts') });
  });

  it('refuses to resolve an action after the text has changed', async () => {
    await start({
      capabilities: {
        textDocument: { codeAction: { dataSupport: true, resolveSupport: { properties: ['edit'] } } },
      },
    });
    const [action] = await editor.actions('app.ts');
    assert.equal(action.edit, undefined);
    assert.ok((await editor.request('codeAction/resolve', action)).edit.changes[editor.uri('app.ts')]);
    await editor.type('app.ts', `${CALLER}// more`);
    await assert.rejects(editor.request('codeAction/resolve', action), /has changed/);
  });

  it('keeps quiet about a half-typed function, and checks the others', async () => {
    await start();
    await editor.type('app.ts', `${CALLER}setTimeout((text: string) => { decode(text); if ( });`);
    assert.deepEqual(
      editor.of('app.ts').map(({ range }) => range.start.line),
      [1],
    );
  });
});
