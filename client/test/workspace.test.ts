import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { commands, extensions, window, workspace } from 'vscode';
import { applyFix, discardAll, finding, noFinding, open, until, uriOf, write } from './editor';

const parts = () => extensions.getExtension('bugproof.bugproof').activate();
const run = (name, ...args) => commands.executeCommand(`bugproof.${name}`, ...args);

describe('the workspace', () => {
  afterEach(discardAll);

  it('lists the warnings in the view, with the path and a fix, and stays current', async () => {
    const { entryPoints, status } = await parts();
    const worst = () => entryPoints.rows.find(({ label }) => label === 'Can end the process')?.children ?? [];
    await run('entryPoints.focus');
    await until('three warnings', () => worst().length === 3);
    await until('the count', () => /3 to act on/.test(status.text));
    const row = worst().find(({ label }) => label === 'feed.ts:9');
    assert.deepEqual(
      row.children.map(({ label }) => label),
      ['calls decode', 'JSON.parse throws on bad input'],
    );

    await run('guardEntryPoint', row);
    assert.match(window.activeTextEditor.document.getText(), /message listener in listenForQuotes failed/);
    await until('one row less', () => worst().length === 2);
    await run('groupByFile');
    assert.ok(entryPoints.rows.some(({ label }) => label === 'src/api.ts'));
    await run('groupByStatus');
  });

  it('previews all fixes, and applies them with one key', async () => {
    let isDone = false;
    const guarding = run('guardWorkspace').then(() => (isDone = true));
    await until('the preview', () =>
      window.tabGroups.activeTabGroup.activeTab?.label.startsWith('Guards to add'),
    );
    await until('the answer', () =>
      commands.executeCommand('workbench.action.acceptSelectedQuickOpenItem').then(() => isDone),
    );
    await guarding;
    const changed = workspace.textDocuments.filter(
      (each) => each.uri.scheme !== 'bugproof-guarded' && / failed:/.test(each.getText()),
    );
    assert.equal(changed.length, 3);
  });

  it('asks in a quick pick which main gets the global handler', async () => {
    await write('src/other.ts', 'function main() {}\nmain();\n');
    const { client } = await parts();
    const argument = { command: 'bugproof.server.mainsWithoutHandler', arguments: [] };
    await until(
      'two mains',
      async () => (await client.sendRequest('workspace/executeCommand', argument)).mains.length === 2,
    );
    let isDone = false;
    const creating = run('createGlobalHandler').then(() => (isDone = true));
    await until('the answer', () =>
      commands.executeCommand('workbench.action.closeQuickOpen').then(() => isDone),
    );
    await creating;
    await workspace.fs.delete(uriOf('src/other.ts'));
  });

  it('fills the Problems panel with a scan', async () => {
    await write('src/closed.ts', 'setTimeout((text: string) => atob(text));');
    await run('scanWorkspace');
    await finding(uriOf('src/closed.ts'));
    await workspace.fs.delete(uriOf('src/closed.ts'));
    await noFinding(uriOf('src/closed.ts'));
    await run('clearScan');
  });

  it('traces an error log', async () => {
    await write(
      'crash.log',
      'SyntaxError: bad\n    at decode (/srv/src/protocol.ts:12:31)\n    at Socket.<anonymous> (/srv/src/feed.ts:9:19)\n',
    );
    await run('openErrorLog', uriOf('crash.log'));
    const [{ label, children }] = (await parts()).crashes.rows;
    assert.equal(label, '1× SyntaxError: bad');
    assert.match(children[0].label, /JSON\.parse/);
    assert.deepEqual(
      [children.at(-1).label, children.at(-1).contextValue],
      ["came out of 'message' listener", 'fixable'],
    );
  });

  it('explains an entry point on hover', async () => {
    const { uri } = await open('src/api.ts');
    const hovers = await commands.executeCommand(
      'vscode.executeHoverProvider',
      uri,
      (await finding(uri)).range.start,
    );
    assert.ok(hovers.some(({ contents }) => contents[0].value.includes('unguarded entry point')));
  });

  it('restarts a server that is killed while messages are on their way', async () => {
    const { client } = await parts();
    const { pid } = client._serverProcess;
    process.kill(pid, 'SIGKILL');
    await Promise.allSettled(Array.from({ length: 20 }, () => client.sendNotification('$/unheard')));
    await until('a new server', () => client.isRunning() && client._serverProcess?.pid !== pid);
    await write('src/later.ts', 'setTimeout((text: string) => atob(text));');
    await finding((await open('src/later.ts')).uri);
    await workspace.fs.delete(uriOf('src/later.ts'));
  });

  it('routes to a global handler that it creates, and the project then compiles', async () => {
    const document = await open('src/feed.ts');
    await applyFix(document.uri, await finding(document.uri), 'Route to the global handler');
    await noFinding(document.uri);
    // `saveAll` saves open editors only, and VS Code opens the new file's a moment later.
    await open('src/error-handler.ts');
    await workspace.saveAll();
    assert.match(document.getText(), /void handleError\(error, 'message listener in listenForQuotes'\);/);
    const compiler = require.resolve('typescript/bin/tsc');
    const env = { ...process.env, ELECTRON_RUN_AS_NODE: '1' };
    const { status, stdout } = spawnSync(process.execPath, [compiler, '--noEmit', '--listFiles'], {
      cwd: uriOf('').fsPath,
      encoding: 'utf8',
      env,
    });
    assert.equal(status, 0, stdout);
    assert.match(stdout, /src\/error-handler\.ts/);
  });
});
