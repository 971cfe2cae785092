import assert from 'node:assert/strict';
import { TestProject } from '../support/project';

const options = { name: 'app.ts', warns: true, installed: false };
const SERVER = `import fs from 'node:fs'; import http from 'node:http'; http.createServer().listen(1);`;
const resultsOf = (input, name) =>
  new TestProject(input, { ...options, name }).warnings().map(({ result }) => result);

describe('a page whose start-up fails', () => {
  const page = (start) =>
    resultsOf(
      `import { createRoot } from 'react-dom/client'; const draw = () => createRoot(document.body).render(<a />); ${start}`,
      'app.jsx',
    );

  it('stays blank if it has not been drawn', () => {
    assert.deepEqual(page("fetch('/settings').then(() => { draw(); });"), ['blank-page']);
    assert.deepEqual(page("async function start() { await fetch('/settings'); draw(); } start();"), [
      'blank-page',
    ]);
  });

  it('does not if it is drawn anyway', () => {
    assert.deepEqual(page("fetch('/settings').then(console.log); draw();"), []);
    assert.deepEqual(
      page("async function start() { draw(); await fetch('/settings'); draw(); } start();"),
      [],
    );
  });
});

describe("a page's harmless calls", () => {
  const clicked = (code) =>
    resultsOf(
      `import { getAuth, signOut } from 'firebase/auth'; import { Duplex } from 'stream';
    export const Page = () => <a onClick={async (event) => { ${code} }} />;`,
      'app.jsx',
    );

  it('include a log-out from Firebase, and a choice between small settings', () => {
    assert.deepEqual(clicked('await signOut(getAuth());'), []);
    assert.deepEqual(
      clicked(
        "const count = Number(event.target.value); localStorage.setItem('a', count ? String(count) : '1');",
      ),
      [],
    );
    assert.deepEqual(clicked("await fetch('/');"), ['lost-action']);
  });
});

describe("a page's other failures", () => {
  it("in a setState callback take React's page down", () => {
    const page = `import { Component } from 'react'; export class Page extends Component {
      keep(event) { this.setState({}, () => JSON.parse(prompt())); } render() { return <a />; } }`;
    assert.deepEqual(resultsOf(page, 'app.jsx'), ['blank-page']);
  });

  it("in Svelte's await block leave a gap, which a global handler may explain", () => {
    const page = (more) => ({
      'A.svelte': `<script>${more} const load = () => fetch('/');</script>{#await load() then rows}{rows}{/await}`,
    });
    const handler = "window.addEventListener('unhandledrejection', (event) => alert(event.reason));";
    assert.deepEqual([resultsOf(page('')), resultsOf(page(handler))], [['lost-action'], []]);
  });

  it("include a sign-in through Better Auth, and not Electron's openPath", () => {
    const clicked = (head, code) =>
      resultsOf(
        `${head} export const Page = () => <a onClick={async () => { await ${code}; }} />;`,
        'app.jsx',
      );
    assert.deepEqual(
      clicked(
        "import { createAuthClient } from 'better-auth/react'; const auth = createAuthClient();",
        'auth.linkSocial({})',
      ),
      ['lost-action'],
    );
    assert.deepEqual(
      clicked(
        "import { shell } from 'electron'; shell.openPath('b').catch(console.error);",
        "shell.openPath('a')",
      ),
      [],
    );
  });
});

describe('who is left waiting', () => {
  it("a window, for the value that it asks of Electron's main process at once", () => {
    const main = `import { ipcMain } from 'electron'; import fs from 'node:fs/promises';
      ipcMain.on('read', async (event) => { event.returnValue = await fs.readFile('a'); });`;
    assert.deepEqual(resultsOf(main, 'app.js'), ['hangs']);
  });

  it("a user, where only a later request's finally clears the flag", () => {
    const page = `export const Page = ({ setBusy }) => <a onClick={async () => {
      setBusy(true); await fetch('/a'); fetch('/b').catch(alert).finally(() => setBusy(false)); }} />;`;
    assert.deepEqual(resultsOf(page, 'app.jsx'), ['stays-busy']);
  });

  it('nobody, for a promise that is dropped under an empty catch', () => {
    const page = (handling) =>
      `window.addEventListener('pagehide', () => { try { fetch('/a'); } catch (error) { ${handling} } });`;
    assert.deepEqual(
      [resultsOf(page(''), 'app.js'), resultsOf(page('alert(error);'), 'app.js')],
      [[], ['lost-action']],
    );
  });
});

describe('a lesser failure', () => {
  it('leaves no flag set that is cleared beside a dropped promise', () => {
    const page = `export const Page = ({ setBusy }) => <a onClick={() => { setBusy(true); fetch('/a'); setBusy(false); }} />;`;
    assert.deepEqual(resultsOf(page, 'app.jsx'), ['lost-action']);
  });

  it('gets no warning in a sample', () => {
    assert.deepEqual(
      resultsOf({ 'module_sample/use.js': `${SERVER} setInterval(() => fs.readFileSync('a'));` }),
      [],
    );
  });
});
