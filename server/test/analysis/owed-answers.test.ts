import assert from 'node:assert/strict';
import { TestProject } from '../support/project';

const HANDLER = `process.on('uncaughtException', (error) => console.error(error));`;

function resultsOf(body, helper = '', rules = undefined) {
  const files = {
    'app.js': `import express from 'express'; import fs from 'node:fs'; import http from 'node:http'; ${HANDLER} ${helper}
      express().get('/', (req, res, next) => { ${body}; }).listen(1);`,
    'package.json': { type: 'module', dependencies: { express: '^4.0.0' } },
  };
  return new TestProject(files).warnings(rules).map(({ result }) => result);
}

describe('under a global handler that lets the server go on, a request', () => {
  for (const [title, [body, helper]] of Object.entries({
    'a chain that was to answer': [`fetch('http://a.b').then((reply) => res.json(reply.ok))`],
    'a chain that was to call next': [`fetch('http://a.b').then(() => next())`],
    'a callback that was to answer': [
      `fs.stat('a', (err, stats) => { if (err) throw err; res.json(stats); })`,
    ],
    'a helper that was to answer': [
      'answer(res)',
      `async function answer(res) { res.json(await fetch('http://a.b')); }`,
    ],
    'a helper that has refused only other requests': [
      'answer(req, res)',
      `async function answer(req, res) { if (req.query.a) return res.end(); res.json(await fetch('http://a.b')); }`,
    ],
  }))
    it(`hangs with ${title}`, () => assert.deepEqual(resultsOf(body, helper), ['hangs']));

  for (const [title, [body, helper]] of Object.entries({
    'its route answers by itself': [`fetch('http://a.b').then(console.log); res.end()`],
    'a finally answers': [`fetch('http://a.b').finally(() => res.end())`],
    'the helper has answered first': [
      'answer(res)',
      `async function answer(res) { res.end(); await fetch('http://a.b'); }`,
    ],
    'the work only sets another server up': [
      'serve(); res.end()',
      `async function serve() { await fetch('http://a.b'); http.createServer((req, res) => res.end()); }`,
    ],
  }))
    it(`does not hang where ${title}`, () => assert.deepEqual(resultsOf(body, helper), []));
});

describe('under that handler', () => {
  const FETCH = `fetch('http://a.b')`;
  const awaited = (made) => ['load().then(() => res.end(), () => res.end())', `const load = () => ${made};`];
  for (const [title, [body, helper]] of Object.entries({
    'a promise that the chain was to resolve': awaited(
      `new Promise((resolve) => { ${FETCH}.then(resolve); })`,
    ),
    'a promise with an async executor': awaited(
      `new Promise(async (resolve) => { resolve(await ${FETCH}); })`,
    ),
    'a callback': [
      'load(() => res.end())',
      `function load(done) { ${FETCH}.then((reply) => done(null, reply)); }`,
    ],
  }))
    it(`the caller of ${title} hangs`, () => assert.deepEqual(resultsOf(body, helper), ['hangs']));

  it('no caller hangs if a timer settles its promise', () =>
    assert.deepEqual(
      resultsOf(...awaited(`new Promise((resolve) => { ${FETCH}.then(resolve); setTimeout(resolve, 9); })`)),
      [],
    ));

  it("nor if an 'error' listener rejects it", () =>
    assert.deepEqual(
      resultsOf(
        ...awaited(
          `new Promise((resolve, reject) => { process.stdin.on('error', reject); ${FETCH}.then(resolve); })`,
        ),
      ),
      [],
    ));

  it('a request hangs with the emitter that was to answer it', () => {
    const results = (body) => resultsOf(body, '', ['missing-error-listener']);
    assert.deepEqual(results(`fs.createReadStream('a').pipe(res)`), ['hangs']);
    assert.deepEqual(results(`http.get('http://a.b', (reply) => reply.pipe(res))`), ['hangs']);
    assert.deepEqual(results(`http.get('http://a.b'); res.end()`), []);
  });

  it('a job stops with the chain that sets its next run', () => {
    const job = (link) =>
      resultsOf('res.end()', `function poll() { ${FETCH}.${link}(() => setTimeout(poll, 9)); } poll();`);
    assert.deepEqual(job('then'), ['stops-job']);
    assert.deepEqual(job('finally'), []);
  });

  it('a job stops behind the flag that keeps its runs apart', () => {
    const job = (test) =>
      resultsOf(
        'res.end()',
        `let isOn = false; setInterval(async () => { ${test} isOn = true; await ${FETCH}; isOn = false; });`,
      );
    assert.deepEqual(job('if (isOn) return;'), ['stops-job']);
    assert.deepEqual(job(''), []);
  });
});

it('leaves a class component busy that starts out so', () => {
  const results = (first) =>
    new TestProject(
      `import { Component } from 'react'; export class Page extends Component { state = { loading: ${first} };
        componentDidMount() { fetch('/').then(() => this.setState({ loading: false })); } render() { return <b />; } }`,
      { name: 'app.tsx' },
    )
      .warnings()
      .map(({ result }) => result);
  assert.deepEqual(results(true), ['stays-busy']);
  assert.deepEqual(results(false), []);
});

describe('a listener of the main process that rejects', () => {
  const resultsOfListener = (body) =>
    new TestProject({
      'main.js': `import { ipcMain } from 'electron'; import fs from 'node:fs/promises';
        ipcMain.on('open', async (event, file) => { ${body}; });`,
      'package.json': { type: 'module', main: 'main.js', devDependencies: { electron: '^28.0.0' } },
    })
      .warnings()
      .map(({ result }) => result);

  it('leaves its window waiting for the reply', () =>
    assert.deepEqual(resultsOfListener(`event.reply('opened', await fs.readFile('a'))`), ['hangs']));

  it('leaves nobody waiting if a finally replies', () =>
    assert.deepEqual(
      resultsOfListener(`try { await fs.readFile('a'); } finally { event.reply('opened'); }`),
      [],
    ));
});

describe('under a global handler that lets the server go on, a job that sets its own timer', () => {
  const resultsOfJob = (body) =>
    resultsOf('res.end()', `class Poller { async tick() { ${body} } } new Poller().tick();`);
  const RENEWAL = 'setTimeout(() => this.tick(), 1000);';

  it('stops if it does so after the step that fails', () =>
    assert.deepEqual([...new Set(resultsOfJob(`await fetch('http://a.b'); ${RENEWAL}`))], ['stops-job']));

  it('goes on if it does so first, or in a finally', () => {
    assert.deepEqual(resultsOfJob(`${RENEWAL} await fetch('http://a.b');`), []);
    assert.deepEqual(resultsOfJob(`try { await fetch('http://a.b'); } finally { ${RENEWAL} }`), []);
  });
});
