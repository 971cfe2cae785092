import assert from 'node:assert/strict';
import { checker, samples, TestProject } from '../support/project';

const SERVER = `import http from 'node:http'; import net from 'node:net';\nhttp.createServer().listen(1);`;

describe('failures in a server that are no news to its author', () => {
  samples(
    {
      'a promise that an exit cuts short': `
        setInterval(() => { fetch('http://a.b'); process.exit(1); }, 9);
        setInterval(() => { »fetch('http://a.b'); if (Date.now() > 1) process.exit(1); }, 9);`,
      "an 'error' listener that logs, and then throws on purpose": `
        net.connect(1).on('error', (error) => { console.error(error); throw error; });
        net.connect(2).on('error', »(error) => { throw error; });`,
      'the address of a page that the program drives': `
        import puppeteer from 'puppeteer';
        const tab = await (await puppeteer.launch()).newPage();
        tab.on('load', () => { console.log(new URL(tab.url()).origin); });
        tab.on('console', »(message) => { console.log(new URL(message.text()).origin); });`,
    },
    { name: 'app.js', warns: true, prelude: SERVER },
  );
});

describe('failures in a page that lose nothing', () => {
  samples(
    {
      'a reload when a dialog closes': `import { useEffect } from 'react';
        const Dialog = ({ onClose }) => <b onClick={() => { onClose(); }} />;
        export function Page({ show }) {
          const load = async () => show(await fetch('/a'));
          const save = async () => show(await fetch('/b'));
          useEffect(() => { load(); }, []);
          return <><Dialog onClose={() => { load(); }} /><Dialog onClose={() => { »save(); }} /></>;
        }`,
    },
    { name: 'app.jsx', warns: true },
  );

  it('takes no flag for busy that only another branch clears', () => {
    const project = new TestProject(
      `export const Page = ({ isMany, setBulk }) => <b onClick={async () => {
        if (isMany) { setBulk(true); await fetch('/a'); return; }
        setBulk(false);
      }} />;`,
      { name: 'app.jsx' },
    );
    assert.match(project.warnings()[0].message, /without telling the user/);
  });
});

it('reads the > and } that Babel allows in the text of JSX', () => {
  const project = new TestProject(`export const Page = () => <b onClick={() => fetch('/a')}>a > b }</b>;`, {
    name: 'app.jsx',
  });
  assert.equal(checker.check(project.path('app.jsx')).syntaxError, undefined);
  assert.equal(project.warnings().length, 1);
});
