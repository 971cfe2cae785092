import { leaves, mends, SERVER } from '../support/fixing';

describe('a failure that a catch must not pass on or hide', () => {
  leaves({
    'a request with a key in its address': [
      `${SERVER}export function check(key, cb) {
        const address = \`https://a.b/?key=\${key}\`;
        fetch(address).then((reply) => cb(null, reply));
      }`,
      /may quote a secret/,
    ],
    'the closing of a stream': [
      `${SERVER}import { Writable } from 'node:stream';
      export const sink = new Writable({ destroy(error, callback) { fetch('http://a.b').then(() => callback()); } });`,
      /stream that is being closed/,
    ],
    'a throw in a step that hands on its result, and whose caller is not seen': [
      `${SERVER}export function watch() {\n  fs.readFile('a', (err, text) => {\n    if (err) throw err;\n    return use(text);\n  });\n}`,
      /nothing shows that the program can go on/,
    ],
    'a worker that must say when it is free': [
      `${SERVER}let running = false;
      process.on('message', async () => {
        if (running) return;
        running = true;
        await fetch('http://a.b');
        running = false;
        tellMaster('free');
      });`,
      /tellMaster follows once the work is over/,
    ],
    'code that lacks the logger which each other class is given': [
      {
        'app.js': `${SERVER}setInterval(() => { fetch('http://a.b'); });`,
        'job.js': `import './app.js';
        export class Job { run() { this.logger.error('a'); this.logger.error('b'); this.logger.error('c'); } }`,
      },
      /logs its errors through this\.logger/,
    ],
  });
  mends({
    'takes no answer for a busy flag': [
      `${SERVER}export function has() {
        return new Promise((resolve, reject) => {
          fetch('http://a.b').then((reply) => { if (reply.ok) { resolve(true); } else { resolve(false); } });
        });
      }`,
      /\}\)\.catch\(/,
      /reject\(error\);\s*resolve/,
    ],
  });
});

describe('the set-up of an object', () => {
  leaves({
    "a constructor's dropped call of its own method": [
      `${SERVER}class Store {\n  constructor(path) { this.load(path); }\n  async load(path) { this.text = await fs.promises.readFile(path); }\n}\nsetInterval(() => new Store('a'), 9);`,
      /sets its object up/,
    ],
  });
});

describe('a callback that checks its result too', () => {
  leaves({
    'throws that a try would only catch again': [
      `import http from 'node:http'; import mongodb from 'mongodb'; import agenda from 'agenda';
      http.createServer().listen(1);
      agenda.on('ready', () => mongodb.admin().serverInfo((error, info) => {
        if (error) throw error;
        if (info.version < '3') throw new Error('This version is not supported');
      }));`,
      /throws on purpose/,
    ],
  });
});

describe("a throw that Electron's error box shows", () =>
  leaves({
    'it there, and does not hand it to a logger': [
      `import { ipcMain } from 'electron';\nimport log from 'electron-log';\nimport fs from 'node:fs';\nlog.error('a');
ipcMain.handle('save', () => {\n  fs.writeFile('a', 'b', (err) => {\n    if (err) throw err;\n  });\n});`,
      /dialog today, and would not see the log/,
    ],
  }));

describe('a failure that its author has chosen', () => {
  leaves({
    'a callback that logs and then throws': [
      `${SERVER}setInterval(() => {
        fs.mkdir('a', (err) => {
          if (err) {
            console.error('no folder');
            throw err;
          }
        });
      });`,
      /throws on purpose/,
    ],
    'a chain whose catch is there to throw': [
      `${SERVER}function fail(error) { throw error; }\nsetInterval(() => { fetch('http://a.b').catch(fail); });`,
      /throws on purpose/,
    ],
    'an answer that would be returned to a catch that only logs': [
      `${SERVER}http.createServer((req, res) => {
        fetch('http://a.b').then((reply) => {
          reply.json().then((data) => { res.end(data); });
        }).catch((error) => { console.error(error); });
      });`,
      /answers nobody/,
    ],
  });
});

describe('a test inside a loop', () => {
  mends({
    'leaves the listener, where it is about the whole message': [
      `import { Server } from 'socket.io';
      new Server(1).on('connection', (socket) => {
        socket.on('join', (asked) => {
          for (const pin of [1, 2]) {
            if (asked.pin === pin) socket.join('a');
          }
        });
      });`,
      /if \(!asked\) \{.* return; \}/,
      /continue/,
    ],
  });
});
