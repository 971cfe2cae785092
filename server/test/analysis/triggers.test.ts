import assert from 'node:assert/strict';
import { samples, TestProject } from '../support/project';

const PRELUDE = `import assert from 'node:assert'; import fs from 'node:fs'; import http from 'node:http';`;

/** The triggers of the causes of a request handler with this body. */
function triggersOf(body, helpers = '', files = {}) {
  const code = `${PRELUDE}\n${helpers}\nhttp.createServer(async (req, res) => { ${body} });`;
  const findings = new TestProject({ 'app.ts': code, ...files }).findings();
  return findings.flatMap(({ causes }) => causes.map(({ trigger }) => trigger));
}

describe('the trigger of a failure', () => {
  const chain = `function c(t?: string) { if (!t) throw new Error('Unexpected call'); }
    const b = (t?: string) => c(t), a = (t?: string) => b(t);`;
  const lazy = `const settings = { data: {} as any, get id(): string {
    if (!this.data.id) { this.data.id = Math.random(); fs.writeFileSync('settings.json', '{}'); }
    return this.data.id; } };`;

  for (const [title, [expected, body, helpers]] of Object.entries({
    'parsing a request': [['input'], 'JSON.parse(req.url!);'],
    'parsing a value whose origin is lost': [['input'], 'JSON.parse(text);', 'declare const text: string;'],
    "parsing the program's own output": [[], 'JSON.parse(JSON.stringify({}));'],
    'a file': [['environment'], `fs.readFileSync('a');`],
    'a throw under a test of a request': [['input'], `if (req.headers.a) throw new Error('invariant');`],
    'a throw under a test of a reply': [
      ['environment', 'environment'],
      `if (!(await fetch('http://a.b')).ok) throw new Error('no');`,
    ],
    "a throw under a test of the program's state": [
      ['bug'],
      `if (count++ > 1) throw new Error('Invalid input');`,
      'let count = 0;',
    ],
    'a throw three calls away, decided by a request': [['input'], 'a(req.url);', chain],
    'the same throw, ruled out by a constant': [[], `a('b');`, chain],
    'an assertion on a request': [['input'], 'assert(req.headers.a);'],
    'an assertion on state': [['bug'], 'assert(count++);', 'let count = 0;'],
    'a check in development': [['bug'], `if (process.env.NODE_ENV !== 'production') JSON.parse(req.url!);`],
    'a header of a request': [['input'], `res.setHeader('a', req.url!);`],
    'a header that a package has made': [
      ['unknown'],
      `res.setHeader('a', disposition(req.url));`,
      `import disposition from 'content-disposition';`,
    ],
    'a status of a request': [['input'], `res.writeHead(Number(req.url));`],
    'a locale of a request': [['input'], `new Intl.NumberFormat(req.headers['accept-language']);`],
    'a pattern of a request': [['input'], 'new RegExp(req.url!);'],
    'a pattern of escaped text': [
      [],
      String.raw`new RegExp(req.url!.replace(/[.*+?^$(){}|[\]\\]/g, '\\$&'));`,
    ],
    'the first use of a lazy field': [['bug'], 'res.end(settings.id);', lazy],
    'the first use of a cache': [
      ['bug'],
      'res.end(config());',
      `let kept: any; function load() { kept = fs.readFileSync('a'); }
      function config() { if (!kept) load(); return kept; }`,
    ],
    'storing a request': [['input'], `localStorage.setItem('a', JSON.stringify(req.headers));`],
    'storing a setting': [['bug'], `localStorage.setItem('a', 'dark');`],
    "a package's promise": [['unknown'], 'await work();', `import { work } from 'unheard-of';`],
    "a package's promise that the project catches elsewhere": [
      ['environment'],
      'await work();',
      `import { work } from 'unheard-of'; export const f = () => work().catch(console.error);`,
    ],
    "a chat client's builder, which does no I/O": [
      [],
      `await new EmbedBuilder().setTitle('a');`,
      `import { EmbedBuilder } from 'discord.js';`,
    ],
    'a database client that is not installed': [
      ['environment'],
      `await new Pool().query('a');`,
      `import { Pool } from 'pg';`,
    ],
  }))
    it(`is ${expected[0] ?? 'none'} for ${title}`, () =>
      assert.deepEqual(triggersOf(body, helpers), expected));

  it('lists each cause, the likeliest first', () => {
    const body = `assert(count++); fs.readFileSync('a'); JSON.parse(req.url!);`;
    const helpers = 'let count = 0;';
    assert.deepEqual(triggersOf(body, helpers), ['input', 'environment', 'bug']);
  });

  it('is found for a variable that is defined by itself', () => {
    const helpers = `var ok: any = ok && process.title; var file: any = String(file);`;
    assert.deepEqual(triggersOf('if (ok) fs.readFileSync(file); req.headers.a?.length;', helpers), [
      'environment',
    ]);
  });
});

describe('a dropped call of a client that is not installed', () => {
  samples(
    {
      'is I/O if its method acts': `export const f = () => { »User.create({}); };`,
      'is I/O if the project awaits it elsewhere': `export const f = () => { »User.findAll(); }, g = async () => await User.findAll();`,
      'is none otherwise': `export const f = () => { User.belongsTo(User); };`,
      'is none for a constructor': `export class Admin extends Model { constructor() { super(); } }`,
    },
    { prelude: `import { Model } from 'sequelize'; class User extends Model {}` },
  );
});

describe('an address that the host has parsed', () => {
  samples({
    'comes with a navigation': `import { BrowserWindow } from 'electron';
      new BrowserWindow().webContents.on('did-navigate', (_event: any, url: string) => new URL(url));
      new BrowserWindow().webContents.on('ipc-message', »(_event: any, url: string) => new URL(url));`,
  });
});

describe('what a call passes', () => {
  const find = `function find(name: string) { if (name[0] === '/') new RegExp(name); }`;
  const load = `function load(t: string, { strict = false } = {}) { if (strict) JSON.parse(t); }`;

  samples({
    'picks a mode': `${find}\nsetTimeout(»() => find('/('));\nsetTimeout(() => find('all'));`,
    'may be spread from a list': `function start(now: () => void, later: () => void) { setTimeout(later); }
      const args: [any, any] = [() => JSON.parse(process.title), »() => atob(process.title)]; start(...args);`,
    'turns an option on': `${load}\nsetTimeout(() => load(process.title));\nsetTimeout(»() => load(process.title, { strict: true }));`,
    'decides a test of its type': `function use(input: unknown) { if (typeof input === 'string') JSON.parse(input); }\nsetTimeout(() => use({}));\nsetTimeout(() => use(() => 1));\nsetTimeout(»() => use(process.title));`,
    "may be the keys of the program's own table": `const table = { a: 1 };\nsetTimeout(() => { for (const key in table) new RegExp(key); });`,
    'may be a callback that is shifted out of the options': {
      'app.cjs': `const { readFile } = require('fs');\nconst clone = require('clone');\nfunction load(options, cb) { if (typeof options === 'function') cb = options; clone(options); readFile('a', (err) => cb(err)); }\nload(»(err) => JSON.parse(process.title));`,
    },
  });
});

describe('a method that cannot be resolved', () => {
  const statuses = (code) => new TestProject({ 'app.cjs': code }).entryPoints().map(({ status }) => status);

  samples({
    'is not guessed in TypeScript': `export class Store { getData(key: string) { return JSON.parse(key); } }\nprocess.on('message', (event: any) => event.mime.getData('a'));`,
    'is not guessed where the code tests for it': {
      'app.cjs': `exports.api = { clearDump() { JSON.parse(process.title); } };\nprocess.on('a', (that) => { if (typeof that.clearDump === 'function') that.clearDump(); });`,
    },
  });

  it('cannot be seen on what an untyped event carries', () => {
    const code = `const bus = new (require('events'))();\nbus.on('job', (job) => job.run());\nbus.on('line', (line) => line.trim());`;
    assert.deepEqual(statuses(code), ['unproven', 'safe']);
  });

  it('is not taken for the method that passes its work on', () => {
    const code = `exports.api = { getState(backend) { backend.getState(); } };\nsetTimeout(exports.api.getState);`;
    assert.deepEqual(statuses(code), ['unproven']);
  });
});

describe('a text that the program itself keeps', () => {
  const isWarned = (parsed, more = '') =>
    new TestProject({
      'app.jsx': `import { useRow } from 'rows';
        export function Row() { const row = useRow(); return <b onClick={() => JSON.parse(${parsed})} />; }\n${more}`,
    }).warnings().length > 0;

  it('is its own in a field that it fills with JSON', () => {
    assert.equal(isWarned('row.layout'), true);
    assert.equal(
      isWarned('row.layout', 'export const pack = (a) => ({ layout: JSON.stringify(a) });'),
      false,
    );
    assert.equal(
      isWarned('row.layout', 'export const pack = (a) => { a.layout = JSON.stringify(a.b); };'),
      false,
    );
  });

  it('is not its own in the body of a message, which others fill too', () =>
    assert.equal(isWarned('row.body', 'export const pack = (a) => ({ body: JSON.stringify(a) });'), true));

  it("is its own in an element's data attribute", () => {
    assert.equal(isWarned('row.dataset.item'), false);
    assert.equal(isWarned("row.getAttribute('data-item')"), false);
    assert.equal(isWarned("row.getAttribute('title')"), true);
  });
});

it('believes no failure of setState, though a try stands round one', () => {
  const code = `import { Component } from 'preact';
    export class Box extends Component {
      load = async () => { try { await this.setState({ a: 1 }); } catch (error) { console.error(error); } };
      open = async () => { await this.setState({ a: 2 }); };
      render() { return <b onClick={this.open} />; }
    }`;
  assert.deepEqual(new TestProject({ 'app.jsx': code }).warnings(), []);
});

it('takes a pattern for a check of an ObjectId', () => {
  const app = (test) => ({
    'app.js': `import { ObjectId } from 'mongodb';\nimport { WebSocketServer } from 'ws';
      new WebSocketServer().on('connection', (socket) => socket.on('message', (id) => { if (${test}) new ObjectId(id); }));`,
  });
  assert.equal(new TestProject(app('id')).warnings().length, 1);
  assert.deepEqual(new TestProject(app('/^[0-9a-f]{24}$/.test(id)')).warnings(), []);
});

it('names a failed request before the reading of its answer, though that is nearer', () => {
  const project = new TestProject(
    `const ask = () => fetch('/a');\nsetInterval(async () => { await (await ask()).json(); }, 9);`,
  );
  assert.match(project.warnings()[0].message, /fetch rejects when the network fails/);
});
