import { leaves, mends, SERVER } from '../support/fixing';

const express = (routes, name = 'app.js') => ({
  [name]: `import express from 'express';\nconst app = express();\n${routes}\napp.listen(1);`,
  'package.json': JSON.stringify({ dependencies: { express: '^4.18.0' } }),
});
const page = (work, others = '', markup = '<p onClick={act} />') =>
  `import { useState } from 'react'; import toast from 'kit';
  export const warn = () => toast.error('No');
  export function Page({ ids }) {
    ${others}
    const act = async (event) => {
      ${work}
    };
    return ${markup};
  }`;
const JSX = { name: 'app.jsx' };

describe("a fix in the application's own manner", () => {
  mends({
    'hands a rejection straight to middleware that logs and tracks it': [
      express(
        `app.get('/', (req, res) => { fetch('http://a.b').then(() => res.end()); });
        app.use((error, req, res, next) => { console.error(error); res.sendStatus(500); });`,
      ),
      /\.catch\(next\)/,
    ],
    'only logs work that a route does not wait for, and leaves its other variables alone': [
      express(
        `async function tidy(res) { await fetch('http://a.b'); if (res.locals.own) res.end(); }
        app.get('/', (req, res) => { let isPaid = true; tidy(res); if (req.query.no) isPaid = false; res.json(isPaid); });`,
      ),
      /tidy\(res\)\.catch\(\(error\) => \{ console\.error\([^)]*\); \}\);/,
      /next/,
    ],
    'takes no local variable for a gate': [
      `${SERVER}process.on('message', async (job) => { let isDone = false; if (job) isDone = true; await fetch('http://a.b'); if (!isDone) console.log(job); });`,
      /catch \(error\)/,
    ],
    "rejects with the error that a callback threw in the program's own words": [
      `${SERVER}export const save = () => new Promise((resolve, reject) => {
        fs.writeFile('a', 'b', (err) => {
          if (err) {
            throw new Error('Not saved');
          }
          resolve();
        });
      });`,
      /if \(err\) \{ reject\(new Error\('Not saved'\)\); return; \}/,
    ],
    'names all of a long route': [
      express(
        `app.get('/event/:eventID/unattend/:removalPasswordHash', async (req, res) => { res.json(await fetch('http://a.b')); });`,
      ),
      /:removalPasswordHash route failed/,
    ],
    'writes no optional chain into a script that has none': [
      {
        'app.cjs': `const app = require('express')();\napp.post('/', async (req, res) => {\n  res.end(req.body.words.replace('a', 'b'));\n});\napp.listen(1);`,
        'package.json': { dependencies: { express: '^4.18.0' } },
      },
      /typeof \(req\.body \|\| \{\}\)\.words !== 'string'/,
    ],
    'awaits a chain that the route returns, and drops the mark of an unused parameter': [
      express(
        `app.get('/', async (req, res, _next) => {\n  if (req.query.a) return req.db.all().then(res.json);\n  res.json(await fetch('http://a.b'));\n});`,
      ),
      /res, next\).* return await req\.db.* next\(error\)/,
    ],
    'reads a body plainly that the line above has read': [
      express(
        `app.post('/', async (req, res) => {\n  const ids = req.body.ids;\n  res.json(ids.map(String));\n});`,
      ),
      /Array\.isArray\(req\.body\.ids\)/,
    ],
    'guards a route whose background work has its own catch': [
      express(
        `app.get('/', async (req, res) => {\n  req.mail.send().catch((error) => req.log(error));\n  res.json(await fetch('http://a.b'));\n});`,
      ),
      /try \{ req\.mail/,
    ],
    'calls a logger as other files do, under a shorter name': [
      {
        ...express(
          `app.get('/', async (req, res) => {\n  req.bot.logger.error('Hello');\n  res.json(await fetch('http://a.b'));\n});`,
        ),
        'bot.js': `export const run = (bot) => { try { bot.run(); } catch (error) { bot.logger.error('No run', error); } };`,
      },
      /req\.bot\.logger\.error\('GET \/ route failed', error\)/,
    ],
    'sets its keywords as tightly as the file does': [
      express(
        `app.get('/', async (req, res) => {\n  if(req.query.a){ await fetch('http://a.b'); }\n  res.end();\n});`,
      ),
      /try\{ if.* \}catch\(error\)\{/,
    ],
    'begins a line with catch, where the file does with else': [
      express(
        `app.get('/', async (req, res) => {\n  if (req.query.a) {\n    await fetch('http://a.b');\n  }\n  else res.end();\n});`,
      ),
      /catch \(error\)/,
      /\} catch/,
    ],
    "refuses a request in the form of the file's other refusals": [
      express(
        `app.post('/', async (req, res) => {
          if (!req.user) return res.status(403).send({ status: 'error', reason: 'forbidden', details: 1 });
          req.body.ids.forEach(console.log);
          res.end();
        });`,
      ),
      /status\(400\)\.json\(\{ status: 'error', reason: 'body\.ids must/,
    ],
    'puts a plain .catch on an async function whose comment forgets the promise': [
      `${SERVER}/** @returns {void} */\nasync function sync() { await fetch('http://a.b'); }\nsetInterval(() => { sync(); });`,
      /sync\(\)\.catch\(/,
      /Promise\.resolve/,
    ],
    "puts a plain .catch on a function that hands another's promise on": [
      `${SERVER}async function get(url) { await fetch(url); }\nconst sync = (url) => get(url);\nsetInterval(() => { sync('a'); });`,
      /sync\('a'\)\.catch\(/,
      /Promise\.resolve/,
    ],
    "prints a command's own complaint, with no try round its throw": [
      {
        'app.js': `#!/usr/bin/env node\nif (!process.argv[2]) {\n  throw new Error('Usage: app FILE');\n}\nconsole.log(1);`,
        'package.json': { type: 'module', bin: 'app.js' },
      },
      /\{ console\.error\('Usage: app FILE'\); process\.exit\(1\); \}/,
      /try/,
    ],
  });
  mends(
    {
      'begins its try after the preamble': [
        page(`event.preventDefault();\nif (!ids) return;\nawait fetch('a');`),
        /preventDefault\(\); if \(!ids\) return; try \{ await fetch/,
      ],
      'sets the flag without which a form shows no message': [
        page(
          `const reply = await fetch('a');\nif (!reply.ok) { setError(true); setErrorMessage('Refused'); }`,
          `const [error, setError] = useState(), [message, setErrorMessage] = useState();`,
        ),
        /catch .* setError\(true\); setErrorMessage\('Something/,
      ],
      "takes the words for any failure from another page, and not that page's way with setError": [
        {
          'app.jsx': `import { useState } from 'react'; import { t } from 'kit';
            export function Page() {
              const [error, setError] = useState();
              const act = async () => {
                const reply = await fetch('a');
                if (!reply.ok) setError(t('refused'));
              };
              return <p onClick={act}>{error}</p>;
            }`,
          'other.jsx': `import { useState } from 'react'; import { t } from 'kit';
            export function Other() {
              const [error, setError] = useState();
              return <p onClick={() => fetch('b').catch((failure) => setError(failure))}>{t('unknown_error')}</p>;
            }`,
        },
        /catch .* setError\(t\('unknown_error'\)\)/,
      ],
      "shows the error's own message, where a translated application mostly does": [
        page(
          `await fetch('a');`,
          `const [a, b, c] = [${'() => fetch(t("b")).catch((error) => toast.error(error.message)),'.repeat(3)}];`,
        ),
        /toast\.error\(error instanceof Error \? error\.message/,
      ],
      'keeps the title that a notifier takes first': [
        page(
          `await fetch('a');`,
          `const other = () => fetch('b').catch((error) => sendToast('Error', error.message));`,
        ),
        /sendToast\('Error', 'Something/,
      ],
      'guards a helper once, for all the handlers that end with it': [
        page(
          `await fetch('a');`,
          '',
          `<p><b onClick={async () => { await act(); }} /><i onClick={async () => { if (ids) await act(); }} /></p>`,
        ),
        /try \{ await fetch/,
        /try \{[^]*try \{/,
      ],
      "guards a component's own method, and not the markup that calls it": [
        `import { Component } from 'react'; import toast from 'kit';
        export const warn = () => toast.error('No');
        export class Page extends Component {
          send = async () => {
            await fetch('a');
          };
          render() { return <p onClick={() => this.send()} />; }
        }`,
        /try \{ await fetch.*onClick=\{\(\) => this\.send\(\)\}/,
      ],
      'tells the user in a handler whose name only holds the word for a movement': [
        page(`await fetch('a');`, '', `<Tag onRemove={act} onClick={act} />`),
        /toast\.error\('Something/,
      ],
    },
    JSX,
  );
});

describe('code that needs something else than a catch', () => {
  leaves({
    "a client's method that nothing shows to give a promise": [
      `import redis from 'redis';\n${SERVER}const client = redis.createClient().on('error', console.error);\nsetInterval(() => { client.publish('a', 'b'); });`,
      /nothing here shows that publish gives a promise/,
    ],
    'a callback that rejects to tell its caller': [
      `import api from 'api';\n${SERVER}export const watch = () => api.onError(async (error) => { if (!error) return; await fetch('http://a.b'); return Promise.reject(error); });`,
      /rejects on purpose/,
    ],
    'a listener that does much, of which a helper fails': [
      `${SERVER}function note() { fs.writeFileSync('log', 'up'); }\nprocess.on('message', () => { note(); console.log('up'); });`,
      /arises in note/,
    ],
    'a call that is awaited everywhere else': [
      `${SERVER}async function save() { await fetch('http://a.b'); }
      export async function add() { await save(); await save(); }
      process.on('message', async () => { save(); console.log('saved'); });`,
      /may lack its await/,
    ],
    'work that the next statement reports as done': [
      `${SERVER}export function folder(name, cb) { fs.promises.mkdir(name); cb(null, name); }`,
      /reports this work as done/,
    ],
    'a chain inside a chain': [
      `${SERVER}setInterval(() => { fetch('http://a.b').then(() => { fetch('http://c.d').then(console.log); }); });`,
      /takes a return/,
    ],
    'a gate that the failing function has shut': [
      `${SERVER}async function close(room) { if (room.isClosing) return; room.isClosing = true; await fetch('http://a.b'); }
      process.on('message', (room) => { close(room); });`,
      /room\.isClosing = true half changed/,
    ],
    'a download whose header is set': [
      express(
        `app.get('/', async (req, res) => { res.set('Content-Disposition', 'attachment'); res.send(await fetch('http://a.b')); });`,
      ),
      /would arrive as the file/,
    ],
    'a list of promises that is never awaited': [
      `${SERVER}process.on('SIGHUP', async () => { const all = ['a'].map(async (url) => fetch(url)); await null; console.log(all.slice(1)); });`,
      /no safe edit/,
    ],
    'a promise that is tidied up before each rejection': [
      `${SERVER}export const ask = (child, tidy) => new Promise((resolve, reject) => {
        child.on('error', (error) => { tidy(); reject(error); });
        child.on('exit', () => { tidy(); reject(new Error('gone')); });
        setTimeout(() => { resolve(fs.readFileSync('answer')); });
      });`,
      /tidy\(\) follows each other outcome/,
    ],
    'a check that throws on purpose, with nobody to tell': [
      `${SERVER}process.on('message', () => { fs.access('a', (err) => { if (err) throw new Error('No file'); }); });`,
      /throws on purpose/,
    ],
    'a callback that rejects, and then goes on': [
      `${SERVER}export const reset = () => new Promise((resolve, reject) => {
        fs.rm('a', (err) => { if (err) reject(err); fs.mkdirSync('a'); resolve(); });
      });`,
      /goes on after its error/,
    ],
    'a listener whose neighbours emit their errors': [
      `${SERVER}export function copy(source, events) {
        source.on('error', (error) => events.emit('error', error));
        source.on('finish', async () => { await fetch('http://a.b'); events.emit('finish'); });
      }`,
      /emitted as 'error'/,
    ],
    'work that stops its timer, and starts it only if all goes well': [
      `${SERVER}let clock;
      async function load() { clearInterval(clock); await fetch('http://a.b'); clock = setInterval(console.log, 9); }
      process.on('message', () => { load(); });`,
      /repeating job/,
    ],
    'a rejection that nothing would catch': [
      `${SERVER}const save = () => new Promise((resolve) => { fs.createWriteStream('a').on('close', resolve); });
      process.on('message', async () => { await save(); });`,
      /would only move/,
    ],
    'a start-up that tries again until it is ready': [
      `${SERVER}let isReady;
      async function start() { await fetch('http://a.b'); if (!isReady) setTimeout(start, 100); else console.log('up'); }
      start();`,
      /would still end|repeating job/,
    ],
    'a stream whose route has answered by the time that it fails': [
      express(
        `app.post('/', (req, res) => { const source = require('fs').createReadStream('a'); source.pipe(process.stdout); res.json(1); });`,
      ),
      /would go on without this stream/,
    ],
    "a chain's own catch that fails": [
      `${SERVER}setInterval(() => { fetch('http://a.b').catch((error) => { fs.writeFileSync('log', error.message); }); });`,
      /fails itself/,
    ],
    'a child process that is started anew only after its exit': [
      `import { spawn } from 'node:child_process';\n${SERVER}function start() { const child = spawn('server'); child.on('exit', start); }\nprocess.on('message', () => start());`,
      /would go on without this child process/,
    ],
    'a write that the callers of its function take for done': [
      `import pg from 'pg';\n${SERVER}const client = new pg.Client().on('error', console.error);
      async function saveRow() { await client.query('insert'); }
      async function handle() { saveRow(); }
      process.on('message', async () => { try { await handle(); } catch (error) { console.error(error); } });`,
      /takes the write for done/,
    ],
    'a route that is known to fail only after its answer, and waits before it': [
      express(
        `app.get('/', async (req, res) => {\n  await req.store.save();\n  res.end();\n  await fetch('http://a.b');\n});`,
      ),
      /both before and after its answer/,
    ],
    'a route whose neighbours answer a failure as a success': [
      express(`app.get('/a', async (req, res) => { try { res.json(await fetch('http://a.b')); } catch { res.json([]); } });
      app.get('/b', async (req, res) => { res.json(await fetch('http://a.b')); });`),
      /error page for data/,
    ],
    'a promise whose other rejections are texts': [
      `${SERVER}export const load = () => new Promise((resolve, reject) => { fetch('http://a.b').then(({ ok }) => (ok ? resolve() : reject('Refused'))); });`,
      /rejects with a text/,
    ],
    'a choice of which one branch gives a promise': [
      `${SERVER}process.on('message', (url) => (url ? fetch(url) : ''));`,
      /only one branch/,
    ],
    'a route with a chain that its try would seem to cover': [
      express(
        `app.get('/', async (req, res) => { await fetch('http://a.b'); req.hash.compare().then((is) => res.json(is)); });`,
      ),
      /fail past this try/,
    ],
    'a clean-up that each other outcome has': [
      `${SERVER}export function read(lock, cb) {
        fs.stat('log', (err) => {
          if (err) { lock.leave(); return cb(err); }
          const stream = fs.createReadStream('log');
          stream.on('end', () => { lock.leave(); cb(null, 1); });
        });
      }`,
      /lock\.leave\(\) follows each other outcome/,
    ],
  });
  mends({
    'a line for the console is no clean-up': [
      `${SERVER}process.on('message', (error) => {
        if (error) { console.log('over'); return; }
        fs.readFileSync('a');
        console.log('over');
      });`,
      /console\.log\('over'\); \} catch \(caught\)/,
    ],
  });
  leaves(
    {
      'a handler whose own try tidies up': [
        page(
          `const file = await fetch('a');\nuse(file);\nuse(file);\ntry { use(file); } catch { toast.error('No'); } finally { reset(); }`,
        ),
        /in a try already/,
      ],
      'a request for each item of a list': [page(`ids.forEach((id) => { fetch(id); });`), /again and again/],
      'a request that a later branch takes for done': [
        page(`fetch('a');\nif (ids) setDone(true);`, `const [done, setDone] = useState();`),
        /does not wait for this call/,
      ],
    },
    JSX,
  );
});

describe("a guard's report", () => {
  const camera = (model) => `${SERVER}import log from './log.js';
class Camera {
  constructor(name) { this.name = name; setInterval(() => this.poll(), 9); }
  poll() {
    try { use(); } catch (error) { ${model}; }
    fetch('http://a.b');
  }
}
new Camera('door');`;
  const withLog = (model) => ({
    'app.js': camera(model),
    'log.js': 'export default { error(message, name, part) { use(message, name, part); } };',
  });
  mends({
    "names its subject as the file's other logs do": [
      withLog("log.error(error, this.name, 'streams')"),
      /\.catch\(\(error\) => \{ log.error\(error, this.name, 'streams'\); \}/,
    ],
    'takes no subject that is out of its reach': [
      withLog('const job = use(); log.error(error, job)'),
      /\.catch\(\(error\) => \{ log.error\(error\); \}/,
    ],
    'is left to the caller whose promise a last event rejects': [
      `${SERVER}const load = () => new Promise((resolve, reject) => {\n  process.stdin.on('end', () => {\n    if (use()) fs.mkdirSync('a');\n    resolve();\n  });\n});\nsetInterval(() => load().catch(use), 9);`,
      /catch \(error\) \{ reject\(error\);/,
    ],
    "has the spaces of the file's else, though its if has none": [
      `${SERVER}if(use()){\n  use(1);\n} else {\n  use(2);\n}\nsetInterval(async () => {\n  await fetch('http://a.b');\n}, 9);`,
      /try \{ await fetch\('http:..a.b'\); \} catch\(error\)\{/,
    ],
    'is imported with braces as tight as those of the other imports': [
      {
        'app.js': `import {createServer} from 'node:http';\ncreateServer().listen(1);\nsetInterval(() => { fetch('http://a.b'); }, 9);`,
        'report.js': 'export function report(error) {}',
        'bugproof.json': { reporter: { name: 'report', from: './report.js' } },
      },
      /import \{report\} from/,
    ],
  });
});
