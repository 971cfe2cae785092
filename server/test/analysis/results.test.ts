import assert from 'node:assert/strict';
import { checker, ESCAPE_RULES, samples, TestProject } from '../support/project';
import { git, layOut } from '../support/scratch';

const READ = `import fs from 'node:fs';\nsetInterval(() => fs.readFileSync('a'));`;
const ROUTE = `import express from 'express';\nexpress().get('/', async (req, res) => res.json(await fetch('http://a.b')));`;
const EXPRESS = { 'package.json': { dependencies: { express: '^4' } } };
const page = (code) => ({ 'app.ts': `document.body.append('');\n${code}` });
const started = (code, scripts = { start: 'node app.ts' }) => ({
  'package.json': { type: 'module', scripts },
  'app.ts': code,
});

const nextRoute = (method) => ({
  'package.json': { dependencies: { next: '15' } },
  'app/route.ts': `import { tell } from '../tell';\nexport function ${method}() { tell(); }`,
  'tell.ts': `export function tell() { fetch('http://a.b'); }`,
});

const form = (taken) => `import { useMutation } from '@tanstack/react-query';
  export function Form() { const { ${taken} } = useMutation({}); return <form onSubmit={async () => { await mutateAsync(1); }} />; }`;

function outcomes(files, rules = ESCAPE_RULES) {
  return new TestProject(files).findings(rules).map(({ severity, result }) => `${severity} ${result}`);
}

function table(rows) {
  for (const [title, [expected, files]] of Object.entries(rows))
    it(`${title}: ${expected}`, () => assert.deepEqual(outcomes(files), [expected]));
}

describe('the result of a failure', () => {
  table({
    "in a server's timer": ['warning ends-process', started(READ)],
    "in a bundled page that imports Node's modules": [
      'warning lost-action',
      {
        'app.ts': `import './app.css';\nimport os from 'node:os';\naddEventListener('click', async () => { await fetch(os.type()); });`,
      },
    ],
    'in a page that imports process': [
      'warning lost-action',
      {
        'app.ts': `import process from 'node:process';\ndocument.body.onclick = async () => { await fetch(process.title); };`,
      },
    ],
    "in a promise that a command's action drops": [
      'hint dies-loudly',
      started(
        `import { program } from 'commander';\nprogram.command('a').action(() => { fetch('http://a.b'); });`,
      ),
    ],
    "in a folder of the developers' scripts": ['hint dies-loudly', { 'dev-scripts/app.ts': READ }],
    "of a callback that main gives to the project's own start": [
      'hint dies-loudly',
      started(`import fs from 'node:fs';
      function start(done) { fs.readFile('a', (err) => { if (err) return done(err); fs.readFile('b', done); }); }
      start(function (err) { if (err) throw err; });`),
    ],
    "in a timer of Nuxt's server": [
      'hint logged',
      { 'package.json': { dependencies: { nuxt: '3' } }, 'server/job.ts': READ },
    ],
    'in a build script': ['hint dies-loudly', started(READ, { build: 'node app.ts' })],
    'at start-up': ['hint dies-loudly', started(`await fetch('http://a.b');`)],
    'in a job that start-up sets going': [
      'warning ends-process',
      started(`async function poll() { for (;;) await fetch('http://a.b'); }\npoll();`),
    ],
    'in a promise that such a job drops': [
      'warning ends-process',
      started(`async function poll() { for (;;) fetch('http://a.b'); }\npoll();`),
    ],
    'of a server that cannot listen': [
      'hint dies-loudly',
      started(`import http from 'node:http';\nhttp.createServer().on('error', (error) => { throw error; });`),
    ],
    'of bad input to a shipped command': [
      'warning stack-trace',
      { 'package.json': { bin: 'app.ts' }, 'app.ts': 'JSON.parse(process.argv[2]);' },
    ],
    'under a global handler that goes on': [
      'hint reported',
      started(`${READ}\nprocess.on('uncaughtException', console.error);`),
    ],
    'in a route, under such a handler': [
      'warning hangs',
      { ...EXPRESS, 'app.ts': `${ROUTE}\nprocess.on('unhandledRejection', console.error);` },
    ],
    'in a worker thread': [
      'hint reported',
      { 'app.ts': `import { parentPort } from 'node:worker_threads';\n${READ}\nparentPort?.unref();` },
    ],
    'where a notice follows the promise': [
      'hint reported',
      {
        'app.tsx': `import { toast } from 'react-toastify';\nexport const other = (work) => toast.promise(work, {}).catch(console.log);\nexport const Page = () => <b onClick={async () => { await toast.promise(fetch('a'), { error: 'No' }); }} />;`,
      },
    ],
    "in one of Electron's windows": [
      'hint logged',
      { 'app.ts': `import { ipcRenderer } from 'electron';\n${READ}` },
    ],
    "in Electron's main process": ['warning error-box', { 'app.ts': `import 'electron';\n${READ}` }],
    'in an extension': ['hint logged', { 'package.json': { engines: { vscode: '1' } }, 'app.ts': READ }],
    'after a click': [
      'warning lost-action',
      page(`document.body.addEventListener('click', async () => { await fetch('/'); });`),
    ],
    'after a click, through a stored handler': [
      'warning lost-action',
      page(`function save() { fetch('/'); }
      const latest: { current?: any } = {}; latest.current = save;
      document.body.addEventListener('click', () => { latest.current(); });`),
    ],
    'that a hook keeps for the page to show': ['hint reported', { 'app.tsx': form('mutateAsync, error') }],
    'that a hook keeps unread': ['warning lost-action', { 'app.tsx': form('mutateAsync') }],
    'in a script beside a Next.js site': [
      'hint dies-loudly',
      { 'package.json': { dependencies: { next: '15' } }, 'scripts/a.ts': READ },
    ],
    'in a constructor that a container calls': [
      'hint dies-loudly',
      {
        'app.ts': `import { Injectable } from '@nestjs/common';
      @Injectable() export class Store { constructor() { fetch('http://a.b'); } }`,
      },
    ],
    'that is announced before it is thrown': [
      'hint reported',
      page(`document.body.addEventListener('click', (event: any) => {
      if (!event.target.value) { alert('Empty'); throw new Error('empty'); } });`),
    ],
    'in a chain of timers': [
      'warning stops-job',
      page(`function poll() { setTimeout(async () => { await fetch('/'); poll(); }); }`),
    ],
    'in a chain of timers that goes on in a finally': [
      'hint logged',
      page(`function poll() { setTimeout(async () => { try { await fetch('/'); } finally { poll(); } }); }`),
    ],
    'beside the answer to a GET under Next.js': ['hint logged', nextRoute('GET')],
    'of the work of a POST under Next.js': ['warning lost-action', nextRoute('POST')],
    "after a click on what Vue's h makes": [
      'warning lost-action',
      { 'app.ts': `import { h } from 'vue';\nh('button', { onClick() { fetch('/'); } });` },
    ],
    'of a copy to the clipboard': [
      'hint logged',
      page(`document.body.onclick = () => { navigator.clipboard.writeText('a'); };`),
    ],
    'of such a copy that a try was meant to catch': [
      'warning lost-action',
      page(
        `document.body.onclick = () => { try { navigator.clipboard.writeText('a'); } catch (error) { alert(error); } };`,
      ),
    ],
    'of a sound in a try, that no user asked for': [
      'hint logged',
      page(`setTimeout(() => { try { new Audio().play(); } catch { return; } });`),
    ],
    'of a prefetch': ['hint logged', page(`setTimeout(() => { fetch('/'); });`)],
    'that the user was to hear the outcome of': [
      'warning lost-action',
      page(`setTimeout(() => { fetch('/').then(() => alert('Done')); });`),
    ],
    'while a flag is set': [
      'warning stays-busy',
      page(`const b = document.createElement('button');
      setTimeout(async () => { b.disabled = true; await fetch('/'); b.disabled = false; });`),
    ],
  });
});

describe('the runtime of a file', () => {
  const HELPER = `export function poll() { setInterval(() => { fetch('http://a.b'); }); }`;
  const loadedBy = (code) => ({
    'poll.ts': HELPER,
    'app.ts': `import { poll } from './poll';\n${code}\npoll();`,
  });
  const stated = (program) => ({
    ...loadedBy(`import 'node:fs';`),
    'bugproof.json': { programs: [{ files: ['**'], ...program }] },
  });

  table({
    'that Node code imports': ['warning ends-process', loadedBy(`import 'node:fs';`)],
    'that a page imports': ['hint logged', loadedBy(`document.title = '';`)],
    'that drives a browser': [
      'warning ends-process',
      loadedBy(`import 'playwright'; export const title = () => document.title;`),
    ],
    'that a web worker imports': ['hint logged', loadedBy(`self.onmessage = null;`)],
    'that bugproof.json states': ['hint logged', stated({ runtime: 'browser' })],
    'whose kind bugproof.json states': ['hint dies-loudly', stated({ kind: 'script' })],
  });
});

describe("code that is not the project's own", () => {
  table({
    'an example': ['hint ends-process', { 'examples/a.ts': READ }],
    "a tool's hidden folder": ['hint ends-process', { '.preview/src/a.ts': READ }],
    'a vendored file': ['hint ends-process', { 'src/vendor/a.ts': READ }],
    'a folder with a licence of its own': [
      'hint ends-process',
      { 'libs/zip/a.ts': READ, 'libs/zip/LICENSE': 'MIT' },
    ],
    'such a folder that leans on the rest': [
      'warning ends-process',
      { 'ee/a.ts': `import '../b';\n${READ}`, 'b.ts': 'export {};', 'ee/LICENSE': 'Ours' },
    ],
    'generated code': ['hint ends-process', { 'a.ts': `// Code generated by protoc. DO NOT EDIT.\n${READ}` }],
    'a bundle': ['hint ends-process', { 'a.ts': `/*! zip v1.2.3 */\n${READ}` }],
    'an example that bugproof.json includes': [
      'warning ends-process',
      { 'examples/a.ts': READ, 'bugproof.json': { include: ['examples/**'] } },
    ],
  });
});

it('follows a call into another package of a monorepo that is not installed', () => {
  const files = {
    'package.json': { workspaces: ['packages/*'] },
    'packages/store/package.json': { name: '@shop/store' },
    'packages/store/src/index.ts': `import fs from 'node:fs';\nexport const load = () => fs.readFileSync('a');`,
    'packages/app/package.json': { name: '@shop/app' },
    'packages/app/main.ts': `import 'node:fs';\nimport { load } from '@shop/store';\nsetInterval(() => load());`,
  };
  assert.deepEqual(outcomes(files), ['warning ends-process']);
});

it('takes the first run of a job that schedules itself for a job, and not for start-up', () => {
  const code = `async function poll() { await fetch('http://a.b'); setTimeout(poll, 9); }\npoll();`;
  assert.deepEqual(outcomes({ 'app.ts': code }, ['floating-rejection']), ['warning ends-process']);
});

it("follows a user's text through props", () => {
  const code = (link) => `const Host = ({ link }: any) => <b onClick={() => new URL(link)} />;
    export const Page = ({ typed }: any) => <Host link={${link}} />;`;
  assert.deepEqual(outcomes({ 'app.tsx': code('typed') }), ['warning lost-action']);
  assert.deepEqual(outcomes({ 'app.tsx': code('String(Date.now())') }), ['hint logged']);
});

it('leaves out a mutation that has its own onError, also once it is destructured', () => {
  assert.deepEqual(
    outcomes({ 'app.tsx': form('mutateAsync').replace('({})', '({ onError: () => alert(1) })') }),
    [],
  );
});

it('leaves out a mutation whose onError is given through a helper', () => {
  const options = '(api.mutationOptions({ onError: () => alert(1) }))';
  assert.deepEqual(outcomes({ 'app.tsx': form('mutateAsync').replace('({})', options) }), []);
});

it("leaves out a mutation whose onError lies in a hook of the project's", () => {
  const withHook = (options) =>
    `${form('mutateAsync').replace('useMutation({})', 'useSave()')}
    function useSave() { const query = useMutation(${options}); return query; }`;
  assert.deepEqual(outcomes({ 'app.tsx': withHook('{}') }), ['warning lost-action']);
  assert.deepEqual(outcomes({ 'app.tsx': withHook('{ onError: () => alert(1) }') }), []);
});

it('takes a file with JSX in an Electron application for a page, though it uses Node', () => {
  const page = `import 'node:fs';\nimport 'electron';\nexport const A = () => <b onClick={() => { fetch('a'); }} />;`;
  const project = new TestProject({
    'app.tsx': page,
    'package.json': { devDependencies: { electron: '30' } },
  });
  const { analysis, source } = checker.open(project.path('app.tsx'));
  assert.equal(analysis.programs.runtimeOf(source), 'browser');
});

it('takes a file with a handler in its JSX for a page, though it imports from Node', () => {
  const project = new TestProject({
    'app.tsx': `import 'crypto';\nexport const A = () => <b onClick={use} />;`,
  });
  const { analysis, source } = checker.open(project.path('app.tsx'));
  assert.equal(analysis.programs.runtimeOf(source), 'browser');
});

it("does not take an awaited function of Node's for a promise, where its types are missing", () => {
  const text = `const { exec } = require('child_process');
  setInterval(async () => { await exec('a'); });
  async function other() { try { await exec('b'); } catch { use(); } }`;
  const project = new TestProject({ 'app.cjs': text, 'tsconfig.json': { compilerOptions: { types: [] } } });
  assert.deepEqual(project.warnings(), []);
});

it("does not take what socket.io's adapter emits for a client's data", () => {
  const listening = (emitter) => ({
    'app.js': `import { Server } from 'socket.io';
    const io = new Server();
    io.on('connection', (socket) => { ${emitter}.on('join-room', (room) => { room.startsWith('a'); }); });`,
  });
  assert.deepEqual(outcomes(listening('socket'), ['missing-contract']), ['warning ends-process']);
  assert.deepEqual(outcomes(listening("io.of('/').adapter"), ['missing-contract']), []);
});

it('takes a call for the only method of its name, unless it passes more than that takes', () => {
  const calling = (given) => ({
    'app.js': `import 'node:fs';
    export class Session { async forwardOut(host) { await fetch(host); } }
    export function open(peer) { setInterval(() => { peer.forwardOut(${given}); }); }`,
  });
  assert.deepEqual(outcomes(calling("'http://a.b'")), ['warning ends-process']);
  assert.ok(!outcomes(calling("'http://a.b', 80, () => {}")).includes('warning ends-process'));
});

it("takes a file that says 'use client' for a page, whatever it imports", () => {
  const page = `'use client';\nimport 'crypto';\nexport const A = () => <b onClick={() => { fetch('a'); }} />;`;
  assert.deepEqual(outcomes({ 'app.tsx': page }), ['warning lost-action']);
});

describe("a library's global handler", () => {
  const REJECT = `setInterval(async () => { await fetch('http://a.b'); });`;
  const OWN = `process.on('uncaughtException', console.error);`;
  const sentry = (version) => ({
    'package.json': { dependencies: { '@sentry/node': version } },
    'app.js': `import { init } from '@sentry/node'; init({}); ${OWN}\n${READ}`,
  });
  const bugsnag = (code) => ({ 'app.js': `import Bugsnag from '@bugsnag/js'; Bugsnag.start({});\n${code}` });
  const winston = (more) => ({
    'app.js': `import { createLogger } from 'winston'; createLogger({ exceptionHandlers: [], ${more} });\n${READ}`,
  });
  table({
    "Sentry 7 beside the application's own": ['warning ends-process', sentry('7')],
    'Sentry 8 beside it': ['hint reported', sentry('8')],
    'Bugsnag after a throw': ['warning ends-process', bugsnag(READ)],
    'Bugsnag after a rejection': ['hint reported', bugsnag(REJECT)],
    winston: ['warning ends-process', winston('')],
    'winston whose options are put together first': [
      'hint reported',
      {
        'app.js': `import { createLogger } from 'winston'; const options = { exceptionHandlers: [], exitOnError: false };
          createLogger(options);\n${READ}`,
      },
    ],
    'winston that is told to go on': ['hint reported', winston('exitOnError: false')],
    'an acknowledgement that is never sent': [
      'warning hangs',
      {
        'app.js': `import { Server } from 'socket.io'; ${OWN}
          new Server().on('connection', (socket) => { socket.on('load', async (ack) => { ack(await fetch('http://a.b')); }); });`,
      },
    ],
  });
});

it("takes a bot's ready listener for its start-up", () => {
  const bot = (event) => ({
    'app.js': `import { Client } from 'discord.js'; new Client().on('${event}', async () => { await fetch('http://a.b'); });`,
  });
  assert.deepEqual(outcomes(bot('ready')), ['hint dies-loudly']);
  assert.deepEqual(outcomes(bot('guildCreate')), ['warning ends-process']);
});

it('takes a platform call for optional, where only a catch elsewhere says that it fails', () => {
  const code = `export const quiet = () => document.exitPictureInPicture().catch(() => {});
    export const Button = () => <b onClick={async () => { await document.exitPictureInPicture(); }} />;`;
  assert.deepEqual(outcomes({ 'app.tsx': code }), ['hint logged']);
});

describe('a callback that is given to a synchronous function by mistake', () => {
  it('is no entry point', () =>
    assert.deepEqual(
      outcomes({
        'app.js': `import fs from 'node:fs';\nexport const save = () => fs.writeFileSync('a', 'b', (err) => { if (err) throw err; });`,
      }),
      [],
    ));
});

describe('a callback that is given to a function of promises by mistake', () => {
  it('is no entry point, and the promise is dropped', () => {
    const code = `import { promises as fs } from 'node:fs';\nsetInterval(() => { fs.appendFile('a', 'b', (err) => { if (err) throw err; }); }, 9);`;
    const rules = new TestProject({ 'app.js': code }).warnings().map(({ rule }) => rule);
    assert.deepEqual(rules, ['floating-rejection']);
  });
});

it('leaves out a mutation with an onError, which a hook hands on under another name', () => {
  const withHook = (options, body) => ({
    'app.tsx': `${form('save').replace('useMutation({})', 'useSave()').replace('mutateAsync', 'save')}
      function useSave() { const mutation = useMutation(${options}); ${body} }`,
  });
  const renamed = 'const { mutateAsync: run } = mutation; return { save: run };';
  assert.deepEqual(outcomes(withHook('{}', renamed)), ['warning lost-action']);
  assert.deepEqual(outcomes(withHook('{ onError: () => alert(1) }', renamed)), []);
});

it('takes no argument of fork for a callback', () => {
  const code = `import { fork } from 'node:child_process';\nexport const run = () => fork('a', {}, (error) => { throw error; });`;
  assert.deepEqual(outcomes({ 'app.js': code }), []);
});

it('goes by the folders of a repository that has no package.json', () => {
  const click = `export const show = (button) => button.on('click', async () => { await fetch('http://a.b'); });`;
  const files = { 'public/page.js': click, 'scripts/sync.js': READ, 'src/job.js': READ };
  const folder = layOut(files, { installed: false });
  git(folder, 'init');
  const results = Object.keys(files).map((name) => checker.check(`${folder}/${name}`, {}).findings[0].result);
  assert.deepEqual(results, ['lost-action', 'dies-loudly', 'ends-process']);
});

describe('the place and the program of a file', () => {
  const fatal = "process.on('uncaughtException', () => process.exit(1));";
  const launched = (scripts, more = '') => ({
    ...started(`process.on('uncaughtException', console.error);\nimport './server';`, {
      start: 'node app.ts',
      ...scripts,
    }),
    'server.ts': `${READ}\nfunction main() {}\nmain();\n${more}`,
  });
  table({
    'an AMD module is in a page': [
      'warning lost-action',
      {
        'app.js': `define('a', ['b'], (b) => { b.on('click', async () => { await fetch('http://a.b'); }); });`,
      },
    ],
    'a forked file has its own global handler, and not that of its parent': [
      'hint reported',
      {
        'job.ts': READ,
        'child.ts': `import './job';\nprocess.on('uncaughtException', console.error);`,
        'parent.ts': `import 'node:fs';\n${fatal}`,
      },
    ],
    'a main that a launcher loads is under the handler of that launcher': ['hint reported', launched({})],
    'but not if a script runs it alone too': ['warning ends-process', launched({ serve: 'node server.ts' })],
    'a file that asks if another was run is no program': [
      'hint reported',
      launched({}, `if (process.argv[1].endsWith('scripts/docs.js')) console.log('docs');`),
    ],
    'one that asks that of itself is': [
      'warning ends-process',
      launched({}, `if (process.argv[1].endsWith('server.js')) console.log('alone');`),
    ],
    "a rejection in Electron's main process does not reach the handler of exceptions": [
      'hint logged',
      { 'app.ts': `import 'electron';\n${fatal}\nsetInterval(() => { fetch('http://a.b'); });` },
    ],
    "Angular's code is in a page, though it imports a module of Node's": [
      'hint logged',
      { 'app.ts': `import '@angular/core';\n${READ}` },
    ],
    'but not where a server draws it': [
      'warning ends-process',
      {
        'package.json': { dependencies: { '@angular/ssr': '19' } },
        'app.ts': `import '@angular/core';\n${READ}`,
      },
    ],
    'a share sheet is closed': [
      'hint logged',
      { 'app.tsx': `export const Share = () => <b onClick={() => { navigator.share({}); }} />;` },
    ],
  });
});

it('takes an async method for replaced, where it is given a callback that it does not take', () => {
  const app = (call) => ({
    'app.js': `import 'node:fs';\nconst store = { async save(data) { await fetch(data); } };
      export const job = (next, callback) => setInterval(() => { ${call}; });`,
  });
  const warnings = (call) => new TestProject(app(call)).warnings().length;
  assert.equal(warnings("store.save('a', callback)"), 0);
  assert.equal(warnings("store.save('a', (error) => console.log(error))"), 0);
  assert.equal(warnings("store.save('a', next)"), 1);
});

describe('a handler that is given to a component which a package has wrapped', () => {
  const app = (wrapped, body) => ({
    'dialog.tsx': `import { observer } from 'mobx-react';\nimport { connect } from 'react-redux';
      function Dialog({ onSubmit }: any) { return <form onSubmit={async () => { ${body} }} />; }
      export default ${wrapped};`,
    'app.tsx': `import Dialog from './dialog';
      export const Page = () => <Dialog onSubmit={async () => { await fetch('http://a.b'); }} />;`,
  });
  const places = (...given) => new TestProject(app(...given)).warnings().map(({ at }) => at.split(':')[0]);

  for (const wrapped of ['observer(Dialog)', 'connect(() => ({}))(observer(Dialog))']) {
    it(`has the catch of ${wrapped}`, () =>
      assert.deepEqual(places(wrapped, 'try { await onSubmit(); } catch { alert(1); }'), []));
    it(`fails in ${wrapped}, if that has none`, () =>
      assert.deepEqual(places(wrapped, 'await onSubmit();'), ['dialog.tsx']));
  }
});

describe('work that is not what it seems', () => {
  const click = (call) => ({
    'app.tsx': `const journal = { async logInfo() { await fetch('a'); }, async save() { await fetch('a'); } };
      export const Button = () => <b onClick={() => { journal.${call}(); }} />;`,
  });
  table({
    'a line of a log is no action of the user': ['hint logged', click('logInfo')],
    'other work in its place is': ['warning lost-action', click('save')],
    "a window's listener is the page's, though Node loads its file too": [
      'hint logged',
      {
        'shared.ts': `export const watch = () => window.addEventListener('storage', (event) => JSON.parse(event.newValue!));`,
        'server.ts': `import 'node:fs';\nimport './shared';`,
      },
    ],
  });
});

it('names a failed request before an assertion about its reply', () => {
  const code = `import invariant from 'invariant';
    const request = () => fetch('http://a.b');
    export const Button = () => <b onClick={async () => { const reply = await request(); invariant(reply.body); }} />;`;
  const [{ causes }] = new TestProject({ 'app.tsx': code }).warnings();
  assert.deepEqual(
    causes.map(({ message }) => message.split(' ')[0]),
    ['fetch', 'invariant'],
  );
});

describe('a call of a client that sends nothing', () => {
  const warned = (code) =>
    new TestProject({ 'app.js': `import 'node:fs';\n${code}` }, { installed: false }).warnings(
      ESCAPE_RULES.concat('missing-error-listener'),
    ).length;
  const batch = (call) =>
    `import { createClient } from 'redis';\nexport const job = (client = createClient().on('error', console.error)) => setInterval(() => { const multi = client.multi(); multi.${call}; });`;

  it("is no promise in Redis's batch, until that is sent", () => {
    assert.equal(warned(batch("del('a')")), 0);
    assert.equal(warned(batch('exec()')), 1);
  });

  it("is no promise as a part of Drizzle's query", () =>
    assert.equal(
      warned(
        `import { eq } from 'drizzle-orm';\nconst part = () => eq(1, 2);\nsetInterval(async () => { await part(); });`,
      ),
      0,
    ));

  it('is no promise where TypeORM makes an entity, but one where it saves it', () => {
    const job = (call) =>
      `import { BaseEntity } from 'typeorm';\nclass User extends BaseEntity {}\nsetInterval(() => { User.${call}; });`;
    assert.deepEqual([warned(job('create({})')), warned(job('save({})'))], [0, 1]);
  });

  it('makes no connection where amqplib is given a callback', () =>
    assert.equal(
      warned(
        `import amqp from 'amqplib/callback_api';\nexport function open() { amqp.connect('a', (error, link) => link?.on('error', console.error)); }`,
      ),
      0,
    ));
});

it("takes Remix's root route for an error boundary", () => {
  const page = {
    'app/page.tsx': `import { useEffect } from 'react';\nexport function Page() { useEffect(() => { JSON.parse(location.hash); }); return <b />; }`,
  };
  assert.deepEqual(outcomes(page), ['warning blank-page']);
  assert.deepEqual(outcomes({ ...page, 'app/root.tsx': 'export default () => <html />;' }), []);
});

it("believes no failure of Angular's router from a catch elsewhere", () => {
  const code = `import { navigate } from '@angular/router';
    export const quiet = () => navigate('a').catch(console.error);
    const go = () => navigate('b').then(() => {});
    export const Link = () => <b onClick={() => { go(); }} />;`;
  assert.deepEqual(new TestProject({ 'app.tsx': code }).warnings(), []);
});

it("takes a client's call for no promise where it is handed a callback by name", () => {
  const warned = (given) =>
    new TestProject(
      {
        'app.js': `import { GridFSBucket } from 'mongodb';\nconst files = new GridFSBucket();\nexport const sweep = (id, callback) => setInterval(() => { files.delete(${given}); });`,
      },
      { installed: false },
    ).warnings().length;
  assert.equal(warned('id'), 1);
  assert.equal(warned('id, callback'), 0);
});

describe('an end that was coming anyway', () => {
  samples(
    {
      "the callback of a shutdown's last step": `
        import http from 'node:http'; import mongoose from 'mongoose';
        const server = http.createServer().listen(1);
        process.on('SIGINT', () => server.close(async () => { await mongoose.disconnect(); process.exit(0); }));
        setInterval(() => server.close(»async () => { await mongoose.disconnect(); server.listen(2); }));`,
      'a plug-in of a bundler that a script runs': {
        'config/webpack.config.js': `import { stamp } from './stamp.js'; export default { plugins: [stamp] };`,
        'config/stamp.js': `import fs from 'node:fs'; export const stamp = () => setImmediate(() => fs.writeFileSync('v', '1'));`,
        'scripts/build.js': `import config from '../config/webpack.config.js'; build(config);`,
      },
      'a mock of a server': {
        'mock-oauth/server.js': `import fs from 'node:fs'; setInterval(() => fs.writeFileSync('v', '1'));`,
        'src/mock/server.js': `import fs from 'node:fs'; setInterval(»() => fs.writeFileSync('v', '1'));`,
      },
      "a plug-in that only the bundler's configuration loads": {
        'vite.config.js': `import { stamp } from './src/stamp.js'; export default { plugins: [stamp] };`,
        'src/stamp.js': `import fs from 'node:fs'; export const stamp = () => setImmediate(() => fs.writeFileSync('v', '1'));`,
        'src/job.js': `import fs from 'node:fs'; export const job = () => setImmediate(»() => fs.writeFileSync('v', '1'));`,
      },
    },
    { name: 'app.js', warns: true },
  );
});

it("takes electron-log for fatal where the application's own onError exits", () => {
  const main = (handler) => ({
    'app.ts': `import { app } from 'electron'; import log from 'electron-log';
      log.errorHandler.startCatching({ onError() { ${handler} } });\nsetInterval(() => { fetch('http://a.b'); });`,
  });
  assert.deepEqual(outcomes(main('app.exit(1);')), ['warning ends-process']);
  assert.deepEqual(outcomes(main('')), ['hint reported']);
});

it('lets a rejection pass under loud-rejection, and no throw', () => {
  const loud = (code) => ({
    'app.ts': `import 'node:fs'; import loud from 'loud-rejection';\nloud();\n${code}`,
  });
  assert.deepEqual(outcomes(loud(`setInterval(async () => { await fetch('http://a.b'); });`)), [
    'hint reported',
  ]);
  assert.deepEqual(outcomes(loud(READ)), ['warning ends-process']);
});

it("runs a monorepo's package in the process of the applications that use it", () => {
  const files = (framework) => ({
    'package.json': { workspaces: ['*'] },
    'db/package.json': { name: 'db' },
    'db/index.ts': READ,
    'web/package.json': { name: 'web', dependencies: { db: '*', [framework]: '*' } },
  });
  assert.deepEqual(outcomes(files('next')), ['hint logged']);
  assert.deepEqual(outcomes(files('express')), ['warning ends-process']);
});

it('believes a .catch() with no handler that a promise can fail', () => {
  const code = (end) => ({
    'app.ts': `import 'node:fs'; import { ask } from 'some-client';\nsetInterval(() => { ask().then(() => {})${end}; });`,
  });
  assert.deepEqual(outcomes(code('.catch()'), ['floating-rejection']), ['warning ends-process']);
  assert.deepEqual(outcomes(code(''), ['floating-rejection']), ['hint ends-process']);
});

it("places Electron's code by what it imports", () => {
  const reading = (names) => `import { ${names} } from 'electron'; import fs from 'node:fs';
    export const load = () => fs.readFile('a', (err) => { if (err) throw err; });`;
  assert.deepEqual(outcomes({ 'browser/window.ts': reading('BrowserWindow') }), ['warning error-box']);
  assert.deepEqual(outcomes({ 'preload.ts': reading('ipcRenderer') }), ['hint logged']);
});
