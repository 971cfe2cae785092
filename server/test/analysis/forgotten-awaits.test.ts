import assert from 'node:assert/strict';
import { report } from '../support/cli';
import { checkFix, checkNoFix, samples, TestProject } from '../support/project';

const prelude = `import { readFile } from 'node:fs/promises'; async function load() { await fetch('/'); return { name: 'a' }; } async function calm() { return 1; }`;
const work = (body) => `export async function work(early: boolean) { ${body} }`;

describe('a promise that is used as its result', () => {
  samples(
    {
      'in a condition': work('if (!»load()) return;'),
      'in a log or a template': work("console.log(»readFile('a'), `${»load()}`);"),
      'in what is sent': `export function send(res: { json(value: unknown): void }) { const user = »load(); res.json({ user }); }`,
      'for a field': work('const user: any = »load(); return user.name;'),
      'for a body': work("const data: any = (await fetch('/')).»json(); return data.name;"),
      'not if it cannot reject': work('console.log(calm());'),
      'not if it is awaited too': work('const user = load(); console.log(user); await user;'),
      'not if it is handed on': work('return early && load();'),
      'not if it is given to other code': `export function hand(take: (value: unknown) => void) { take(load()); }`,
    },
    { prelude },
  );

  it('gets an await', () => {
    checkFix('Add await', `${prelude}\n${work('if (!load()) return;')}`, /if \(!await load\(\)\) return;/);
    checkFix('Add await', `${prelude}\n${work('return load().name;')}`, /return \(await load\(\)\)\.name;/, {
      name: 'app.js',
    });
  });

  it('gets no fix outside an async function', () => {
    checkNoFix(`${prelude}\nexport function check() { return !load(); }`);
  });

  it('is left alone by --fix', () => {
    const project = new TestProject(`${prelude}\n${work('if (!load()) return;')}`);
    const before = project.text();
    assert.equal(report(project.folder, '--fix').findings.length, 1);
    assert.equal(project.text(), before);
  });
});

describe('a promise that is kept for later', () => {
  const store = (mark, more = '') =>
    `class Store { ready: Promise<unknown>; constructor() { this.ready = ${mark}load(); ${more} } async get() { try { await this.ready; } catch (e) { console.error(e); } } }`;
  const reader = 'async function use() { try { await ready; } catch (e) { console.error(e); } }';
  samples(
    {
      'by a module, until an event': `const ready = »load(); ${reader} setInterval(use, 5);`,
      'not if the module goes on to read it': `const ready = load(); ${reader} use();`,
      'by an object that is left alone': `${store('»')} const store = new Store(); setInterval(() => store.get(), 5);`,
      'not by an object that is used at once': `${store('')} const store = new Store(); store.get();`,
      'not by an object that another file uses': {
        'store.ts': `${prelude} ${store('')} export const store = new Store();`,
        'app.ts': `import { store } from './store'; store.get();`,
      },
      'not by a field of the module itself': { 'app.cjs': `this.ready = fetch('/').catch(console.error);` },
      'not if its constructor listens': `${store('', 'this.ready.catch(console.error);')} export const store = new Store();`,
    },
    { prelude },
  );

  it('gets a listener of its own, and still rejects for its readers', () => {
    checkFix(
      'Add .catch',
      `${prelude}\n${store('')}\nexport const store = new Store();`,
      /this\.ready = load\(\);\s+this\.ready\.catch\(/,
    );
    checkFix(
      'Add .catch',
      `${prelude}\nconst ready = load();\nexport ${reader}`,
      /const ready = load\(\);\nready\.catch\(/,
    );
  });
});

describe('a promise that is left behind', () => {
  samples(
    {
      'by a helper that it is given to': `function track(job: Promise<unknown>) { »job.then(() => 1); }\n${work('track(load());')}`,
      'not by a helper that catches it': `function track(job: Promise<unknown>) { job.then(() => 1).catch(console.error); }\n${work('track(load());')}`,
      'by a return before its race': work(
        'const job = »load(); if (early) return; await Promise.race([job, calm()]);',
      ),
      'by a static block': 'export class Cache { static { »load(); } }',
    },
    { prelude },
  );
});
