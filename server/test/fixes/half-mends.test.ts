import assert from 'node:assert/strict';
import { fixed, leaves, mends, SERVER } from '../support/fixing';

const EXPRESS = { 'package.json': { dependencies: { express: '4' } } };
const page = (head) =>
  `${head}\nexport const Page = () => <a onClick={async () => { await fetch('/'); }} />;`;

describe('a guard that would only seem to help', () => {
  leaves({
    'a page that has not been drawn': [
      {
        'app.jsx': `import { createRoot } from 'react-dom/client';
        fetch('/settings').then(() => createRoot(document.body).render(<a />));`,
      },
      /would still be blank/,
    ],
    "a menu's action that a logger would keep from its user": [
      `import { Menu } from 'electron'; import fs from 'node:fs/promises'; import pino from 'pino';
      const logger = pino(); logger.error('none');
      Menu.buildFromTemplate([{ async click() { await fs.copyFile('a', 'b'); } }]);`,
      /could only log, as Electron does/,
    ],
    "a command's connection": [
      {
        'cli/run.js': `import WebSocket from 'ws';
        export function run() {
          const socket = new WebSocket('ws://a.b');
          socket.on('close', () => process.stdin.pause());
        }`,
      },
      /exit as if all were well/,
    ],
  });

  it("ends no function without the value that an uninstalled package's type asks for", () => {
    const { text } = fixed(
      {
        'app.ts': `import express, { type Response } from 'express';
        express().get('/', async (req, res): Promise<Response> => {
          return res.send(await fetch('http://a.b'));
        });`,
        ...EXPRESS,
      },
      { installed: false },
    );
    assert.doesNotMatch(text ?? '', /return undefined|next\(error\);\s*\}/);
  });

  it('does not swallow the failure to make a folder that its callers use', () => {
    const users = ['a', 'b', 'c'].map(
      (name) => `setInterval(() => { prepare('${name}'); use('${name}'); });`,
    );
    const { text } = fixed(
      `${SERVER}function prepare(folder) {\n  fs.mkdirSync(folder);\n}\n${users.join('\n')}`,
    );
    assert.doesNotMatch(text ?? '', /function prepare\(folder\) \{\s+try/);
  });

  it('uses no logger that its file has never made', () => {
    const { text = '' } =
      fixed(`${SERVER}process.on('SIGHUP', () => { try { go(); } catch (error) { log.error('no', error); } });
      setInterval(async () => {\n  await fetch('http://a.b');\n});`);
    assert.doesNotMatch(text, /log\.error\('setInterval/);
  });

  it('calls no notifier without an option that it reads from', () => {
    const notifying = (body) =>
      fixed({
        'app.jsx': page(`function showError({ element, text }) { ${body} }
        export async function save(element) { try { await fetch('/'); } catch { showError({ element: element, text: 'No' }); } }`),
      }).text ?? '';
    assert.match(notifying('if (element) element.append(text);'), /showError\(\{ text:/);
    assert.doesNotMatch(notifying('element.append(text);'), /showError\(\{ text:/);
  });
});

describe('a whole mend', () => {
  const listening = (use) => `import { WebSocketServer } from 'ws';
    new WebSocketServer({ port: 1 }).on('connection', (socket) => {
      socket.on('error', console.error);
      socket.on('message', (text) => {
        const message = JSON.parse(text);
        ${use}
      });
    });`;
  mends(
    {
      "turns away a peer's null, which parses": [
        listening('console.log(message.kind);'),
        /\} if \(message === null\) return; console/,
      ],
      'unless the code allows for it': [listening('console.log(message?.kind);'), /catch/, /null/],
      "borrows no logger of another part's": [
        {
          'jobs/app.js': `${SERVER}setInterval(async () => {\n  await fetch('http://a.b');\n});`,
          'mail/send.js': `import { mailLogger } from '../log.js'; export function send() { try { go(); } catch (error) { mailLogger.error(error); } }`,
          'log.js': `import pino from 'pino'; export const mailLogger = pino(); export const dbLogger = pino();`,
        },
        /console\.error/,
        /Logger/,
      ],
      'stands inside a generator that runs as async': [
        {
          'app.js': `const co = require('co');
 require('express')().get('/', co.wrap(function* (req, res) {
   res.send(yield fetch('http://a.b'));
 }));`,
          ...EXPRESS,
        },
        /function\* \(req, res, next\) \{ try \{ res\.send\(yield .* next\(error\)/,
        /await/,
      ],
      'gives a notice the message that is its title': [
        {
          'app.jsx': page(`import { notification } from 'antd';
 export async function save() { try { await fetch('/'); } catch (error) { notification.error({ message: 'Not saved', description: error.message }); } }`),
        },
        /notification\.error\(\{ message: 'Error', description: /,
      ],
      'answers a request that was handed to the work which fails': [
        `import http from 'node:http';
 async function serve(res) { await fetch('http://a.b'); res.end('a'); }
 http.createServer((req, res) => {
   if (req.url === '/a') void serve(res);
   if (req.url !== '/b') return;
   res.end('b');
 }).listen(1);`,
        /serve\(res\)\.catch\(.*writeHead\(500\)/,
      ],
      "exempts the console where the file's other calls are exempt": [
        `${SERVER}// eslint-disable-next-line no-console\nconsole.log('up');\nsetInterval(async () => {\n  await fetch('http://a.b');\n});`,
        /no-console console\.error/,
      ],
      'names shared middleware by its file': [
        {
          'is-owner.js': `export default async function (req, res, next) {\n  await fetch('http://a.b');\n  next();\n}`,
          'app.js': `import express from 'express'; import isOwner from './is-owner.js'; express().get('/a', isOwner).put('/b', isOwner);`,
          ...EXPRESS,
        },
        /is-owner failed/,
      ],
    },
    { installed: false },
  );
});

describe('a guard where somebody may still wait', () => {
  leaves({
    'dropped work that calls back itself, beside other answers': [
      `${SERVER}import { Collection } from 'mongodb';
      function store(rows, cb) {
        if (rows.length > 0) new Collection().insertOne(rows[0]).then(() => { cb(null, true); });
        if (rows.length === 0) cb(null, false);
      }
      setInterval(() => store([1], (error) => { if (error) console.error(error); }));`,
      /both before and after its answer|would wait/,
    ],
    'a listener whose event leads to the promise': [
      `${SERVER}import { EventEmitter } from 'node:events';
      export const steps = new EventEmitter();
      export const run = () => new Promise((resolve) => {
        process.on('SIGHUP', () => { fs.readFileSync('a'); steps.emit('done'); });
        steps.on('done', () => resolve());
      });`,
      /may be settled by then/,
    ],
    'an inner chain whose own catch fails': [
      `${SERVER}setInterval(() => {
        fetch('http://a.b').then(() => {
          fetch('http://c.d').catch(() => { fs.readFileSync('a'); });
        }).catch(console.error);
      });`,
      /catch/,
    ],
  });
  mends({
    'takes the place that a comment keeps for reject': [
      `${SERVER}export const load = () => new Promise((resolve /*, reject */) => {
        fetch('http://a.b').then((reply) => { resolve(reply); });
      });`,
      /\(resolve, reject\) =>/,
    ],
    'uses no logger that its file has made for another job': [
      `${SERVER}import pino from 'pino';
      const loginLogger = pino(); const logoutLogger = pino();
      export function login() { loginLogger.error('a'); logoutLogger.error('b'); }
      setInterval(() => { fs.readFileSync('a'); });`,
      /console\.error\(/,
    ],
  });
});

describe('a try round a dropped call, whose catch only logs', () => {
  const work = (call, handling = 'console.warn(error);') =>
    `${SERVER}async function save() { await fetch('http://a.b'); }
    export async function load() { try { ${call}; } catch (error) { ${handling} } return 1; }
    setInterval(load);`;
  mends({
    'becomes its catch': [
      work('save()'),
      /save\(\)\.catch\(\(error\) => \{ console\.warn\(error\); \}\); return 1/,
      /try/,
    ],
    'keeps its comment': [work('\n// Nobody waits.\nsave()'), /\/\/ Nobody waits\. save\(\)\.catch\(/, /try/],
  });
  leaves({
    'one whose call can also throw': [work('fetch(address())'), /only after an await/],
    'one whose catch does more': [work('save()', 'undo(error);'), /only after an await/],
  });
});

describe('a guard that only logs', () => {
  const DESKTOP = `import { app, BrowserWindow, powerMonitor } from 'electron'; import pino from 'pino';
    const logger = pino(); logger.error('none');`;
  leaves({
    'the restart of a child': [
      `${SERVER}import cluster from 'node:cluster';
      const start = () => new Promise((resolve, reject) => { cluster.fork().once('error', (error) => reject(error)).once('online', resolve); });
      cluster.on('exit', async () => { await start(); });`,
      /nothing would connect again/,
    ],
    'a first answer that its callback refuses on purpose': [
      `${SERVER}export function check(name) {
        fs.readFile(name, (error, text) => { if (text.length === 0) throw new Error('Empty'); console.log(text); });
      }`,
      /throws on purpose/,
    ],
    "a callback that runs the rest of its caller's work": [
      `${SERVER}export function load(name, ready) {
        const callback = (text) => ready(JSON.parse(text));
        fs.readFile(name, (error, text) => { if (error) return ready({}); callback(text); });
      }`,
      /only that caller knows/,
    ],
    'a link that a user has opened': [
      `${DESKTOP} app.on('open-url', (event, url) => { console.log(new URL(url)); });`,
      /in a dialog today/,
    ],
  });
  mends({
    'sets no exit code in a bot, which runs until it is stopped': [
      {
        'app.js': `import Bot from 'node-telegram-bot-api';
        const bot = new Bot('a');
        bot.on('message', async (message) => { await bot.sendMessage(message.chat.id, 'a'); });`,
        'package.json': { type: 'module', scripts: { start: 'node app.js' } },
      },
      /catch \(error\)/,
      /exitCode/,
    ],
    'gives way to a test of a window that has gone': [
      `${DESKTOP} let win;
      function open() { win = new BrowserWindow(); win.on('closed', () => { win = null; }); }
      app.on('ready', open); app.on('window-all-closed', () => {});
      powerMonitor.on('resume', () => { win.webContents.send('a'); });`,
      /if \(win\) win\.webContents\.send/,
      /try/,
    ],
  });
});

describe('a fix in code that is not what it seems', () => {
  it("disconnects no client for bad data from some other listener's emitter", () => {
    const { text } = fixed(`${SERVER}import { Server } from 'socket.io'; import net from 'node:net';
      new Server(1).on('connection', (client) => {
        net.connect(2).on('error', console.error).on('data', (data) => {
          let reply;
          try { reply = JSON.parse(data); } catch { return; }
          client.emit('state', reply.status.name);
        });
      });`);
    assert.match(text, /reply\.status|reply\?\.status/);
    assert.doesNotMatch(text, /disconnect/);
  });

  leaves({
    "a lone script, which lacks the application's notifier": [
      {
        'content.js': "document.body.onclick = async () => { await fetch('/'); };\nexport {};",
        'page.jsx': `import { toast } from 'sonner';
        export const Page = () => <a onClick={() => fetch('/').catch((error) => toast.error(error.message))} />;`,
      },
      /could only log/,
    ],
    'a promise on one side of &&': [
      `${SERVER}let isBusy; process.on('SIGHUP', () => { isBusy = !isBusy; });
      setInterval(() => !isBusy && fetch('http://a.b'));`,
      /only one branch/,
    ],
  });
});

describe('in strict mode', () => {
  leaves(
    {
      "a page's request that is awaited late": [
        `document.body.onclick = async () => {
          const first = fetch('a');
          try { await fetch('b'); await first; } catch { alert('No'); }
        };`,
        /only quiet the console/,
      ],
    },
    { strict: true },
  );
});
