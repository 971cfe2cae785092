import { leaves, mends, SERVER } from '../support/fixing';

const page = (top, work, more = '') => ({
  'app.jsx': `import { useEffect, useRef, useState } from 'react';
import { notify } from './notify';
export function Page() {
  ${top}
  const save = async () => {
    ${work}
  };
  ${more}
  return <b onClick={save}>a</b>;
}`,
  'notify.js': `export function notify(title, message, type) { document.title = title + message + type; }`,
  'other.jsx': `import { notify } from './notify';
export const Other = ({ error }) => <b onClick={() => notify('Error', error.message, 'error')}>a</b>;`,
});
const spawning = (onExit) => `${SERVER}import { spawn } from 'node:child_process';
export async function convert() {
  const child = spawn('a');
  await new Promise((resolve, reject) => {
    child.on('close', (code) => {
      if (code !== 0) return reject(new Error('a'));
      ${onExit}
    });
  });
}`;
const sockets = (body) => `${SERVER}import { Server } from 'socket.io';
new Server().on('connection', (socket) => {
  ${body}
});`;

describe('a guard that is like the code round it', () => {
  mends({
    'gives a notice its level where that is the third argument': [
      page('', "await fetch('/a');"),
      /notify\('Error', 'Something went wrong. Please try again.', 'error'\);/,
    ],
    'stores the error itself where the page reads its message': [
      page(
        'const [error, setError] = useState();',
        "const reply = await fetch('/a');\n    if (reply.status > 400) setError(await reply.json());",
        'useEffect(() => { document.title = error?.message; }, [error]);',
      ),
      /catch \(caught\) \{[^}]* setError\(caught\); \}/,
    ],
    'tells nobody of a request that the page has aborted': [
      page(
        'const controller = new AbortController();',
        "await fetch('/a', { signal: controller.signal });",
        'useEffect(() => () => controller.abort());',
      ),
      /catch \(error\) \{ if \(!controller.signal.aborted\) \{ console.error[^}]* notify/,
    ],
    'but of one that has run out of time': [
      page(
        'const controller = new AbortController();',
        "setTimeout(() => controller.abort(), 9);\n    await fetch('/a', { signal: controller.signal });",
      ),
      /catch \(error\) \{ console.error/,
    ],
    'acknowledges with an error first where the others do': [
      sockets(`socket.on('list', (callback) => { callback(new Error('no')); });
  socket.on('open', async (callback) => {
    await fs.promises.open('a');
    callback(null);
  });`),
      /callback\(new Error\('Internal error'\)\);/,
    ],
    'puts plain words into a log without a placeholder': [
      sockets(`socket.on('set', (p) => {
    delete p.id;
  });`).replace(
        'new Server',
        "const log = { error(text) { process.title = text; } };\nlog.error('a b');\nnew Server",
      ),
      /log.error\(`set listener failed: p is missing`\)/,
    ],
    'gives the error to the function that the other catches use': [
      {
        'app.js': `${SERVER}import './other.js';\nsetInterval(() => {\n  fetch('http://a.b');\n});`,
        'other.js': `import { report } from './report.js';\n${'try { work(); } catch (error) { report(error); }\n'.repeat(3)}`,
        'report.js': 'export function report(error) { if (!error.isRoutine) console.error(error); }',
      },
      /import \{ report \} from '.\/report.js';.*\.catch\(\(error\) => \{ report\(error\); \}\)/,
    ],
    'adds no log beside a notifier that logs the same in words': [
      {
        'app.jsx': `import { showError, logger } from './notify';
export const Page = () => <b onClick={async () => { await fetch('/a'); }}>a</b>;
export const load = () => fetch('/b').catch(showError);
logger.error('a b');`,
        'notify.js': `export const logger = { error: console.error, warn: console.warn };
export function showError(error, isMild) {
  let words;
  words = error.message;
  if (isMild) logger.warn(words);
  else logger.error(words);
  alert(words);
}`,
      },
      /catch \(error\) \{ showError\(error\); \}/,
    ],
    "tests a callback's error before the head of a good answer": [
      `${SERVER}http.createServer((req, res) => {
  fs.readFile(req.url, (err, data) => {
    res.writeHead(200);
    res.end(data.toString());
  });
});`,
      /=> \{ if \(err\) \{.*return; \} res.writeHead\(200\);/,
    ],
    'rejects the promise that waits for a child further down': [
      spawning('resolve();'),
      /=> \{ child.on\('error', reject\); child.on\('close'/,
    ],
    'clears a flag also on the way out that has shown an error': [
      page(
        'const [, setBusy] = useState(false);',
        `setBusy(true);
    const reply = await fetch('/a');
    if (reply.status > 400) {
      toast.error('No');
      return;
    }
    setBusy(false);`,
      ),
      /finally \{ setBusy\(false\); \}/,
    ],
    'puts an import among those of its folder': [
      {
        'src/app.jsx': `import { b } from '@/lib/b';
import { z } from '@/lib/z';
import { Icon } from '@/components/icon';
export const Page = () => <Icon onClick={async () => { await fetch(b + z); }} />;`,
        'src/lib/notify.js': 'export function showError(error) { alert(error); }',
        'src/other.jsx': `import { showError } from '@/lib/notify';\nexport const Other = () => <b onClick={() => fetch('/').catch(showError)} />;`,
        'tsconfig.json': {
          compilerOptions: { allowJs: true, jsx: 'preserve', paths: { '@/*': ['./src/*'] } },
        },
      },
      /lib\/b'; import \{ showError \} from '@\/lib\/notify'; import \{ z \}/,
    ],
    "is named for a component's method": [
      {
        'App.vue': `<script>
export default {
  methods: {
    async leave() {
      await fetch('/a');
    },
  },
};
</script>
<template><b @click="leave">a</b></template>`,
      },
      /leave failed/,
    ],
    'keeps the value of a short listener': [
      `${SERVER}process.on('SIGHUP', () => JSON.parse(fs.readFileSync('a')).name);`,
      /try \{ return JSON.parse/,
    ],
    'and of any, where the project calls listeners itself': [
      `${SERVER}process.on('SIGHUP', () => fs.readFileSync('a'));\nfor (const each of bus.listeners('a')) use(each);`,
      /try \{ return fs.readFileSync/,
    ],
    'does not indent a screenful for one step': [
      `${SERVER}setInterval(async () => {
  const reply = await fetch('http://a.b');
${'  console.log(reply.status);\n'.repeat(60)}});`,
      /let reply; try \{ reply = await fetch\('http:\/\/a.b'\); \} catch \(error\) \{[^}]* return; \}/,
    ],
  });

  mends(
    {
      'makes an Error for a notifier whose type is not installed': [
        {
          'app.tsx': `import { showError } from './notify';
export const Page = () => <b onClick={async () => { await fetch('/a'); }}>a</b>;
export function load() { try { work(); } catch (error) { showError(error as Error); } }`,
          'notify.ts': `import type { Detail } from 'kit';\nexport function showError(error: Error | Detail) { alert(error); }`,
        },
        /showError\(error instanceof Error \? error : new Error/,
      ],
      "gives multer's callback the text that its type wants": [
        `import fs from 'node:fs';
import multer from 'multer';
multer.diskStorage({
  destination: (request, file, cb) => {
    fs.mkdirSync('a');
    cb(null, 'a');
  },
});`,
        /cb\(error instanceof Error \? error : new Error\(String\(error\)\), ''\);/,
      ],
      "takes an 'error' listener's argument for an Error": [
        `${SERVER}const log = { error(text: string) { process.title = text; } };
log.error('a b');
http.createServer().on('upgrade', (request, socket) => {
  socket.write('a');
});`,
        /\(error: Error\) => \{ log.error\(`[^`]* failed: \$\{error.stack\}`\)/,
      ],
    },
    { name: 'app.ts' },
  );

  leaves({
    "a 'beforeExit' listener, which a catch would make run for ever": [
      `import fs from 'node:fs';\nprocess.on('beforeExit', async () => {\n  await fs.promises.writeFile('a', 'b');\n});`,
      /the process would still end/,
    ],
    'a child whose end would still bring more work': [spawning('publish(); resolve();'), /child process/],
    'a catch that throws for a caller who does not wait': [
      `${SERVER}setInterval(async () => {\n  fetch('http://a.b').catch((error) => { throw new Error(error.message); });\n});`,
      /takes an await and no second catch/,
    ],
    'a folder that a caller counts on': [
      `${SERVER}async function prepare() {\n  fs.promises.mkdir('a');\n}\nsetInterval(async () => { await prepare(); });`,
      /needs an await/,
    ],
    'a shared cause in a function that a host calls too': [
      `import Fastify from 'fastify';
      async function greet() {
        await fetch('http://a.b');
      }
      Fastify().get('/', greet).listen();
      ${'setInterval(() => { greet(); });\n'.repeat(3)}`,
      /a host calls this function too/,
    ],
    'a paste, which may hold any text': [
      `document.addEventListener('paste', (event) => {
        document.title = JSON.parse(event.clipboardData.getData('text')).name;
      });
      export const warn = () => { try { work(); } catch (error) { alert(error.message); } };`,
      /bad input may be ordinary/,
    ],
    'a page that could only log the TypeError of a missing answer': [
      `async function load() { try { return await (await fetch('/a')).json(); } catch (error) { console.log(error); } }
      document.body.addEventListener('click', () => {
        load().then((data) => { document.title = data.name; });
      });`,
      /needs a test/,
    ],
    'a request that its sender tells by an id': [
      sockets(`socket.on('ask', async (request) => {
    const answer = (body) => socket.sendJson({ requestId: request.requestId, body });
    answer(await fetch('http://a.b'));
  });`),
      /the sender of the request would wait/,
    ],
    'a request whose controller may be replaced before its abort is told': [
      page(
        'const controller = useRef();',
        "controller.current = new AbortController();\n    await fetch('/a', { signal: controller.current.signal });",
        'useEffect(() => () => controller.current.abort());',
      ),
      /may abort this request itself/,
    ],
    "a file that may run without Electron, where only Electron's tracker is at hand": [
      {
        'server.js': sockets(
          `socket.on('get', async (callback) => { callback(await fetch('http://a.b')); });`,
        ),
        'main.js': `import * as Sentry from '@sentry/electron/main';\nimport './server.js';\nSentry.init({});`,
        'package.json': { type: 'module', main: 'main.js', bin: 'bin/serve' },
      },
      /@sentry\/electron\/main would no longer get the error/,
    ],
  });
});
