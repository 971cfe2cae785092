import assert from 'node:assert/strict';
import { fixed, leaves, mends, SERVER } from '../support/fixing';

const READ = "fs.readFileSync('a', 'utf8')";
const onSignal = (body) => `process.on('SIGHUP', () => {\n${body}\n});`;
const onTimer = (call) => `setInterval(() => {\n  ${call};\n}, 9);`;
const RECORD = 'function record(error) { audit.save(error); }';
const CATCHES = /catch/;

describe('what a process that lives on would be left with', () => {
  leaves({
    'a list that is emptied, and then filled': [
      `${SERVER}let rules = [];\n${onSignal(`rules = [];\nconst text = ${READ};\nrules.push(text);`)}`,
      /half made/,
    ],
    'a state that a setter enters, and would have left': [
      `${SERVER}let mode = 'open';
      function enter(next) { mode = next; }
      ${onSignal(`enter('frozen');\n${READ};\nenter('open');`)}`,
      /half made/,
    ],
    'a stream that would stay paused': [
      `${SERVER}${onSignal(`process.stdin.pause();\n${READ};\nprocess.stdin.resume();`)}`,
      /skips process\.stdin\.resume/,
    ],
    'an event that other code waits for': [
      `${SERVER}import { EventEmitter } from 'node:events';
      const bus = new EventEmitter();
      bus.on('loaded', () => {});
      ${onSignal(`bus.emit('loaded', ${READ});`)}`,
      /skips bus\.emit/,
    ],
    'a piece of a stream that would be missing from its copy': [
      `${SERVER}process.stdin.on('data', (piece) => {\n  process.stdout.write(${READ} + piece);\n});`,
      /skips process\.stdout\.write/,
    ],
    'a promise that is kept for later callers': [
      `${SERVER}let opening;
      function open() { opening ??= fs.promises.open('a'); return opening; }
      ${onTimer('open()')}`,
      /opening keeps the rejected promise/,
    ],
    'a chain of writes': [
      `${SERVER}let tail = Promise.resolve();
      function record() { tail = tail.then(() => fs.promises.appendFile('a', 'b')); return tail; }
      ${onTimer('record()')}`,
      /tail keeps the rejected promise/,
    ],
    'callbacks that wait in a list': [
      `${SERVER}const waiting = [];
      ${onSignal(`const text = ${READ};\nwaiting.splice(0).forEach((callback) => callback(null, text));`)}`,
      /would wait for ever/,
    ],
    'promises that wait in a batch': [
      `${SERVER}let pending = [];
      async function dispatch() {
        const batch = pending.splice(0);
        const text = await fs.promises.readFile('a');
        for (const { resolve } of batch) resolve(text);
      }
      ${onTimer('dispatch()')}`,
      /skips resolve/,
    ],
    'a callback of any name that answers a request': [
      `import http from 'node:http';
      function readBody(request, use) {
        let text = '';
        request.on('data', (piece) => { text += piece; });
        request.on('end', () => { use(JSON.parse(text)); });
      }
      http.createServer((req, res) => readBody(req, (body) => res.end('ok'))).listen(1);`,
      /skips use/,
    ],
    'a length that is promised before the failure': [
      `import fs from 'node:fs';
      import http from 'node:http';
      http.createServer(async (req, res) => {
        res.setHeader('content-length', 9000);
        res.end(await fs.promises.readFile('a'));
      }).listen(1);`,
      /content-length is set before the failure/,
    ],
    'a timer that checks, and throws to stop': [
      `${SERVER}setInterval(() => {\n  if (!fs.existsSync('lock')) throw new Error('The lock is gone');\n}, 9);`,
      /throws on purpose to stop/,
    ],
    'a round of a job whose work the next lines take for done': [
      `${SERVER}let pending = [];
      async function flush() {
        await fetch('http://a.b', { body: pending.join() });
        setTimeout(flush, 9);
        pending = [];
      }
      setTimeout(flush, 9);`,
      /repeating job/,
    ],
    'errors that a domain takes': [
      `${SERVER}import domain from 'node:domain';\n${onTimer("fetch('http://a.b')")}`,
      /would no longer see/,
    ],
  });

  mends({
    'guards work between two calls of one helper': [
      `${SERVER}let last;\nfunction touch() { last = Date.now(); }\n${onSignal(`touch();\n${READ};\ntouch();`)}`,
      CATCHES,
    ],
    'guards work before a cache is filled again': [
      `${SERVER}let sorted;\n${onSignal(`sorted = null;\nconst text = ${READ};\nif (!sorted) sorted = text.split('');`)}`,
      CATCHES,
    ],
    'guards work towards a state that other code enters too': [
      `${SERVER}let status;
      export function play() { status = 'playing'; }
      ${onSignal(`status = 'paused';\n${READ};\nstatus = 'playing';`)}`,
      CATCHES,
    ],
    'guards a branch that never comes to the release': [
      `${SERVER}${onSignal(`if (process.env.A) {\n${READ};\nreturn;\n}\nprocess.stdin.resume();`)}`,
      CATCHES,
    ],
    'answers a request whose length is only looked up': [
      `import fs from 'node:fs';
      import http from 'node:http';
      http.createServer(async (req, res) => {
        console.log(req.headers['content-length']);
        res.end(await fs.promises.readFile('a'));
      }).listen(1);`,
      /500/,
    ],
    'guards work before a refusal that would close something': [
      `${SERVER}${onSignal(`const text = ${READ};\nif (!text) {\nprocess.stdin.resume();\nreturn;\n}\nuse(text);`)}`,
      CATCHES,
    ],
    'guards work whose helper starts its own timer again': [
      `${SERVER}let timer;
      function track() { clearInterval(timer); timer = setInterval(() => {}, 9); }
      ${onSignal(`${READ};\ntrack();`)}`,
      CATCHES,
    ],
    'takes a call of reject for no jump past a clean-up': [
      `${SERVER}const wait = (stream, timer) => new Promise((resolve, reject) => {
        fs.readFile('a', (error) => { if (error) reject(error); clearTimeout(timer); });
      });
      ${onTimer('wait()')}`,
      CATCHES,
    ],
    'expects no promise from a function that an option may replace': [
      `${SERVER}class Job {
        save = async () => { await fetch('http://a.b'); };
        constructor(options) { Object.assign(this, options); }
        start() { ${onTimer('this.save()')} }
      }
      new Job(settings).start();`,
      /Promise\.resolve\(this\.save\(\)\)\.catch/,
    ],
    'fails a child process that has one job': [
      `const fs = require('node:fs/promises');
      process.once('message', async (name) => {
        await fs.readFile(name);
      });`,
      /process\.exitCode = 1/,
    ],
    'calls what a monitor of fatal errors calls': [
      `${SERVER}${RECORD}
      process.on('uncaughtExceptionMonitor', (error) => record(error));
      ${onTimer("fetch('http://a.b')")}`,
      /\.catch\(.* record\(error\)/,
    ],
    'calls what handlers that are installed in a loop call': [
      `${SERVER}${RECORD}
      for (const event of ['uncaughtException', 'unhandledRejection'])
        process.on(event, (error) => { record(error); process.exit(1); });
      ${onTimer("fetch('http://a.b')")}`,
      /\.catch\(.* record\(error\)/,
    ],
  });
});

describe("a server's 'listening' event", () => {
  it('belongs to the start-up, which must still end the process', () => {
    const { text } = fixed(
      `import fs from 'node:fs';
      import http from 'node:http';
      http.createServer().on('listening', () => { fs.writeFileSync('pid', '1'); }).listen(1);`,
      { strict: true },
    );
    assert.match(text, /catch[^]*process\.exit\(1\)/);
  });
});

describe('a catch that would do harm where it stands', () => {
  leaves({
    'a chain that may have no catch method': [
      `${SERVER}export function watch(player) {
        player.ready().fail(console.error);
        setInterval(() => {\n  player.ready().then(() => fs.statSync('a'));\n}, 9);
      }`,
      /nothing here shows that then gives a promise/,
    ],
    'a listener of a command that exits when it is done': [
      `import fs from 'node:fs';\nimport { io } from 'socket.io-client';
      const socket = io('http://a.b');
      socket.on('ready', () => {\n  fs.writeFileSync('a', 'b');\n});
      socket.on('done', () => process.exit(0));`,
      /the process would still end/,
    ],
    'a route that has named its download': [
      {
        'app.js': `import fs from 'node:fs';\nimport express from 'express';
          express().get('/logs', async (req, res) => {
            res.attachment('logs.txt');
            res.send(await fs.promises.readFile('a'));
          }).listen(1);`,
        'package.json': { type: 'module', dependencies: { express: '4' } },
      },
      /the file's name is set before the failure/,
    ],
  });
});
