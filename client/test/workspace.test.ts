import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { commands, extensions, window, workspace } from 'vscode';
import { applyFix, discardAll, finding, noFinding, open, until, uriOf, write } from './editor';

const parts = () => extensions.getExtension('bugproof.bugproof').activate();
const run = (name, ...args) => commands.executeCommand(`bugproof.${name}`, ...args);

describe('the workspace', () => {
  afterEach(discardAll);

  it('lists entry points in the view, with the path and a fix, and stays current', async () => {
    const { entryPoints, status } = await parts();
    const unguarded = () => entryPoints.rows.find(({ label }) => label === 'Unguarded')?.children ?? [];
    await run('entryPoints.focus');
    await until('three unguarded rows', () => unguarded().length === 3);
    await until('the share', () => /\d+% guarded/.test(status.text));
    const row = unguarded().find(({ label }) => label === "'message' listener");
    assert.deepEqual(
      row.children.map(({ label }) => label),
      ['calls decode', 'JSON.parse throws on bad input'],
    );

    await run('guardEntryPoint', row);
    assert.match(window.activeTextEditor.document.getText(), /message listener failed/);
    await until('one row less', () => unguarded().length === 2);
    await run('groupByFile');
    assert.ok(entryPoints.rows.some(({ label }) => label === 'src/api.ts'));
    await run('groupByStatus');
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
    assert.match(document.getText(), /void handleError\(error, 'message listener'\);/);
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
