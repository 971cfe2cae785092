import assert from 'node:assert/strict';
import { fixed, leaves, mends, SERVER } from '../support/fixing';

const FETCH = "fetch('http://a.b')";
const later = (work) => `${SERVER}setInterval(() => {\n  ${work}\n}, 9);`;

describe('what a catch that only logs would leave undone', () => {
  leaves({
    'a response that is handed to a helper': [
      `${SERVER}export function show(res) {\n  ${FETCH}.then((reply) => { send(res, reply); });\n}`,
      /wait for ever/,
    ],
    'a stream that is never ended': [
      later(`const zip = archive();\n  ${FETCH}.then(() => { zip.end(); });\n  offer(zip);`),
      /skips zip\.end/,
    ],
    'a stream that is ended before the failure that is foreseen, in a chain that can fail earlier': [
      later(
        `const zip = archive();\n  gather().then(async () => { zip.end(); await ${FETCH}; });\n  offer(zip);`,
      ),
      /skips zip\.end/,
    ],
    'a callback that throws its error, under a package of which nothing is known': [
      `${SERVER}import parser from 'parser';\nexport const add = () => parser.action((name) => {\n  fs.stat(name, (err) => { if (err) throw err; });\n});`,
      /throws on purpose/,
    ],
    'a call that the same function awaits elsewhere': [
      `${SERVER}async function tell(text) { await ${FETCH}; }\nsetInterval(async () => {\n  try { await tell('a'); } catch { use(); }\n  tell('b');\n});`,
      /may lack its await/,
    ],
    'a job that is never started': [later(`${FETCH}.then(() => { setInterval(tick, 9); });`), /never start/],
    'a step of a start-up whose caller is not seen': [
      `${SERVER}async function migrate() { await ${FETCH}; }\nexport function prepare() {\n  migrate();\n}`,
      /step of the start-up/,
    ],
    'a call that has its own handler for failures': [
      `${later('chat({ onError: show });')}\nasync function chat() { await ${FETCH}; }`,
      /has a handler for its failures/,
    ],
    'a peer that hears of each other outcome': [
      `${SERVER}export function look(socket) {\n  ${FETCH}.then((reply) => { if (reply.ok) socket.emit('found'); else socket.emit('none'); });\n}`,
      /tells the peer/,
    ],
    'a write that the next step reads': [
      `${SERVER}setInterval(async () => {\n  const name = pick();\n  fs.promises.writeFile(name, 'a');\n  await use(name);\n});`,
      /later step uses/,
    ],
    'an upload whose writer would stall': [
      `${SERVER}import { PassThrough } from 'node:stream';
      async function upload(body) { await fetch('http://a.b', { body }); }
      export async function save(rows) {
        const output = new PassThrough();
        const sent = upload(output);
        await fill(rows, output);
        await sent;
      }`,
      /one Promise\.all/,
    ],
    'a child whose close listener would answer again': [
      `${SERVER}import { spawn } from 'node:child_process';
      export function run(name, callback) {
        const child = spawn(name);
        child.addListener('close', (code) => callback(null, code));
      }`,
      /answer a second time/,
    ],
    'a callback that takes its error second': [
      `${SERVER}export function load(callback) {\n  ${FETCH}.then(({ err }) => callback(null, err));\n}`,
      /wait for ever/,
    ],
    'a failure of the logger itself': [
      `${SERVER}const logger = { info(text) { fs.appendFileSync('log', text); } };\nsetInterval(() => logger.info('a'));`,
      /in the logger/,
    ],
    'a message whose handler answers its other failures': [
      `${SERVER}function handle(text) {
        const job = run(JSON.parse(text));
        job.catch((error) => { child.send({ error }); });
      }
      process.stdin.on('data', (text) => handle(text));`,
      /tells the peer/,
    ],
    "a listener of the program's own event on process": [
      `${SERVER}process.on('changed', () => { fs.readFileSync('a'); });
      export function change() { process.emit('changed'); console.log('done'); }`,
      /code that emits this event/,
    ],
    'a callback that throws its error, in code that no event is seen to lead to': [
      `${SERVER}export function clone(name) {\n  fs.stat(name, (err) => { if (err) throw err; });\n}`,
      /throws on purpose/,
    ],
    'a listener that throws the error that it is told of': [
      `${SERVER}process.on('message', (message) => { if (message.error) throw new Error(message.error); });`,
      /throws on purpose/,
    ],
    'a catch that logs and throws again': [
      later(`${FETCH}.catch((err) => { console.log(err); throw err; });`),
      /throws on purpose/,
    ],
    'a part of a command whose caller is not seen': [
      {
        'cli/list.js': `export function list(name) {\n  ${FETCH}.then(() => console.log(name));\n}`,
        'app.js': SERVER,
      },
      /part of a command/,
    ],
    'a callback that would not look at the error': [
      `${SERVER}function load(done) {
        fs.readFile('a', (err, text) => { if (err) throw err; done(null, text); });
      }
      setInterval(() => load((err, text) => use(text)));`,
      /ignores its error/,
    ],
    'an interval whose catch would answer a request each time': [
      `import http from 'node:http';
      http.createServer((req, res) => { setInterval(async () => { res.write(String(await ${FETCH})); }, 9); }).listen(1);`,
      /answer again/,
    ],
  });
  mends({
    'is nothing for a `res` that is the reply to a request': [
      later(`${FETCH}.then((res) => { use(res); });`),
      /\.catch\(/,
    ],
    'is nothing where a callback of any name gets the error': [
      `${SERVER}export function load(name, fn) {
        fs.readFile(name, 'utf8', (err, text) => {
          if (err) return fn(err);
          const value = JSON.parse(text);
          fn(null, value);
        });
      }`,
      /catch \(error\) \{.* fn\(error\); return; \}/,
    ],
    'takes the place of a catch that only throws again': [
      later(`${FETCH}.catch((err) => { throw err; });`),
      /'\)\.catch\(\(error\) => \{ console/,
      /throw/,
    ],
    'is named after the query, and not its last modifier': [
      `import mongoose from 'mongoose';\nconst Post = mongoose.model('Post');\n${later('Post.find().limit(5).then(use);')}`,
      /'Post\.find in /,
    ],
    'does not take in the test that stops a job': [
      `${SERVER}let stopped;
      async function poll() {
        await ${FETCH};
        if (stopped) return;
        setTimeout(poll, 9);
      }
      process.on('SIGHUP', () => { stopped = !stopped; poll(); });`,
      /catch \(error\) \{[^}]*\} if \(stopped\) return; setTimeout/,
    ],
    'is not the reason why a child did not start, where its promise is settled already': [
      `${SERVER}import { spawn } from 'node:child_process';
      export const run = (name) => new Promise((resolve, reject) => {
        const child = spawn(name);
        if (!child.pid) return reject(new Error('No'));
        child.on('exit', resolve);
      });`,
      /child\.on\('error', \(error\) => \{ console\.error\(.*reject\(error\)/,
    ],
  });
  it('takes no `find` that is given a value for a search of a list', () => {
    const text = `import http from 'node:http';\nimport links from 'links';\nhttp.createServer((req) => { links.find(req.url).forEach(use); }).listen(1);`;
    assert.deepEqual(fixed(text), { text: undefined, reasons: [], untold: 0 });
  });
  it('does not edit what a compiler has written', () => {
    const text = `${later(`${FETCH};`)}\n//# sourceMappingURL=app.js.map\n`;
    assert.deepEqual(fixed(text), { text: undefined, reasons: [], untold: 0 });
  });
  it('gives no catch to a method of a promise API that gives no promise', () => {
    const text = `import { Resolver } from 'node:dns/promises';\n${later("new Resolver().setServers(['a']);")}`;
    assert.deepEqual(fixed(text), { text: undefined, reasons: [], untold: 0 });
  });
});

describe('a dropped promise that is the last thing before its catch', () => {
  mends({
    'is awaited in a try': [
      `${SERVER}setInterval(async () => {\n  try {\n    ${FETCH};\n  } catch (error) {\n    console.log(error);\n  }\n});`,
      /try \{ await fetch/,
    ],
    'is returned to its chain': [
      later(`${FETCH}.then(() => {\n    ${FETCH};\n  }).catch(console.log);`),
      /\{ return fetch/,
    ],
  });
  leaves({
    'one in a try whose catch has other work to deal with': [
      `${SERVER}setInterval(async () => {\n  try {\n    await logIn();\n    ${FETCH};\n  } catch {\n    askToLogIn();\n  }\n});`,
      /only after an await/,
    ],
  });
  it('is not returned to a chain that has answered, and whose catch would answer again', () => {
    const { text = '' } = fixed(`import http from 'node:http';
      http.createServer((req, res) => {
        ${FETCH}.then(() => { res.end('a'); ${FETCH}; }).catch(() => res.end('b'));
      }).listen(1);`);
    assert.doesNotMatch(text, /return fetch/);
  });
});
