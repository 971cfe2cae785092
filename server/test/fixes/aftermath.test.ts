import assert from 'node:assert/strict';
import { fixed, leaves, mends, SERVER } from '../support/fixing';

const READ = `fs.readFileSync('a');`;
const route = (body) => `${SERVER}http.createServer(async (req, res) => {\n${body}\n});`;

describe('whoever was waiting', () => {
  mends({
    'is answered on the response, past bound arguments': [
      `${SERVER}function serve(store, req, res) {\n  res.end(fs.readFileSync(store));\n}\nhttp.createServer(serve.bind(null, process.title));`,
      /else res\.writeHead\(500\)/,
    ],
    'is not answered for work in the background': [
      route(`  fetch('http://a.b');\n  res.end();`),
      /\.catch\(/,
      /writeHead/,
    ],
    "gets the route's own answer, where its try only begins too late": [
      route(
        `  const page = await fetch('http://a.b');\n\n  try {\n    res.end(await page.text());\n  } catch (error) {\n    console.error(error);\n    res.writeHead(502).end();\n  }`,
      ),
      /=> \{ try \{ const page = await fetch\('http:\/\/a.b'\); res\.end/,
      /500/,
    ],
    'is not answered twice': [route(`  res.end();\n  await fetch('http://a.b');`), /catch/, /writeHead/],
    "is not a promise that the failed step doesn't settle": [
      `${SERVER}export const job = () => new Promise((resolve) => { setInterval(() => { fetch('http://a.b'); resolve(); }); });`,
      /\.catch\(/,
      /reject/,
    ],
    'is a promise that a local function would have settled': [
      `${SERVER}export const job = () => new Promise((resolve) => { const finish = () => resolve(); setTimeout(() => { ${READ} finish(); }); });`,
      /reject\(error\)/,
    ],
    'is a peer whose connection is half set up': [
      `import { WebSocketServer } from 'ws';\n${SERVER}new WebSocketServer().on('connection', (peer) => { peer.on('error', console.error); peer.send(fs.readFileSync('a')); });`,
      /peer\.close\(1011\)/,
    ],
    "is a promise that waits for a stream's end": [
      `${SERVER}const load = (name) => new Promise((resolve) => { const file = fs.createReadStream(name); file.on('end', resolve); });\nprocess.on('message', (name) => load(name).catch(console.error));`,
      /file\.on\('error', reject\)/,
    ],
    'is both a peer and the promise that waits for its reply': [
      `import net from 'node:net';\n${SERVER}export const ask = () => new Promise((resolve, reject) => {
        const link = net.connect(1).on('error', reject);
        link.on('data', (data) => { fs.writeFileSync('a', data); resolve(); link.end(); }); });`,
      /link\.destroy\(\); reject\(error\);/,
    ],
    "gets the route's own answer, where its try only misses an await": [
      route(`  try {\n    return fetch('http://a.b');\n  } catch {\n    res.end();\n  }`),
      /return await fetch/,
      /500/,
    ],
    'is a peer on a socket': [
      `import net from 'node:net';\n${SERVER}net.createServer((socket) => { socket.on('error', console.error); socket.on('data', () => { socket.end(fs.readFileSync('a')); }); });`,
      /socket\.destroy\(\)/,
    ],
    "is a response that a proxy's event brings": [
      `import proxy from 'proxy';\n${SERVER}proxy.on('reply', (reply, req, res) => { res.end(fs.readFileSync('a')); });`,
      /else res\.writeHead\(500\)/,
    ],
  });
  const queue = (body) => `${SERVER}export const waiting = [];\nsetInterval(() => {\n${body}\n});`;
  leaves({
    'a response from a queue': [
      queue(`const job = waiting.shift(); ${READ} job?.res.end('a');`),
      /skips .*end/,
    ],
    'a stored resolve': [queue(`const job = waiting.shift(); ${READ} job?.resolve();`), /skips .*resolve/],
    'a callback from a queue': [queue(`const wake = waiting.shift(); ${READ} wake?.();`), /skips wake/],
    'a lock': [queue(`const lock = waiting.at(0); ${READ} lock?.release();`), /skips .*release/],
  });
});

describe('a busy flag', () => {
  const job = (body) => `${SERVER}let isBusy = false, count = 0;\nsetInterval(async () => {\n${body}\n});`;
  mends({
    'moves into finally, behind its test': [
      job(`  if (isBusy) return;\n  isBusy = true;\n  await fetch('http://a.b');\n  isBusy = false;`),
      /isBusy = true; try \{ await fetch\('http:\/\/a.b'\); \} catch .* finally \{ isBusy = false; \} \}\);$/,
    ],
    'is cleared in the catch, where more follows it': [
      job(
        `  if (isBusy) return;\n  isBusy = true;\n  await fetch('http://a.b');\n  isBusy = false;\n  count++;`,
      ),
      /isBusy = true; try .* error\); isBusy = false; \}/,
    ],
    'is cleared in a callback': [
      job(
        `  if (isBusy) return;\n  isBusy = true;\n  setTimeout(() => {\n    ${READ}\n    isBusy = false;\n  });`,
      ),
      /finally \{ isBusy = false;/,
    ],
    'is cleared in the function that sets it': [
      `${SERVER}let isBusy;\nasync function sync() {\n  isBusy = true;\n  await fetch('http://a.b');\n  isBusy = false;\n}\nsetInterval(() => { sync(); });`,
      /'sync failed:', error\); \} finally \{ isBusy = false; \} \} setInterval\(\(\) => \{ sync\(\); \}/,
    ],
    'is not one that calls for work': [
      `${SERVER}let isDirty;\nexport const flush = () => { if (isDirty) console.log(1); };\nsetInterval(() => {\n  isDirty = true;\n  ${READ}\n  isDirty = false;\n});`,
      /isDirty = false; \} catch \(error\) \{ console\.error\([^)]*\); \} \}/,
    ],
  });
  leaves({
    'a count of running jobs': [job(`count++; await fetch('http://a.b'); count--;`), /skips count--/],
    'a gate that another function shuts': [
      `${job(`await fetch('http://a.b'); isBusy = false;`)}\nexport function start() { if (isBusy) return; isBusy = true; }`,
      /skips isBusy = false/,
    ],
  });
});

describe('what must be fatal', () => {
  const options = { strict: true };
  mends(
    {
      'a start-up that listens already': [
        `import http from 'node:http';\nasync function main() { http.createServer().listen(1); await fetch('http://a.b'); }\nmain();`,
        /process\.exit\(1\)/,
      ],
      'a callback that carries the start-up on': [
        `${SERVER}fs.readFile('settings', (error, text) => { console.log(JSON.parse(text)); });`,
        /process\.exit\(1\)/,
      ],
      "a command's check": [
        `import fs from 'node:fs';\nimport { program } from 'commander';\nprogram.hook('preAction', () => { ${READ} });`,
        /process\.exit\(1\)/,
      ],
    },
    options,
  );
  leaves(
    {
      'a listener that was to begin serving': [
        `import db from 'db';\n${SERVER}db.once('open', async () => { await fetch('http://a.b'); http.createServer().listen(2); });`,
        /would still end/,
      ],
      "a start-up that the application's handler reports": [
        `process.on('uncaughtException', (error) => { console.error(error); process.exit(3); });\nasync function main() { await fetch('http://a.b'); }\nmain();`,
        /must end the process/,
      ],
    },
    options,
  );
});

describe('what follows', () => {
  const loop = (body) =>
    `${SERVER}async function poll() {\n  while (true) {\n${body}\n  }\n}\nprocess.on('SIGHUP', () => { poll(); });`;
  const PAUSE = '    await new Promise((resolve) => setTimeout(resolve, 1000));';
  mends({
    "a loop's next round": [
      loop(`    await fetch('http://a.b');\n${PAUSE}`),
      /while \(true\) \{ try \{ await fetch[^}]*\} catch[^}]*\} await new Promise/,
    ],
    'the next run of a timer that is kept in a variable': [
      `${SERVER}let timer = setTimeout(function tick() {\n  ${READ}\n  timer = setTimeout(tick, 1000);\n});`,
      /\} catch[^}]*\} timer = setTimeout\(tick, 1000\)/,
    ],
    "a timer's next run": [
      `${SERVER}function tick() {\n  ${READ}\n  setTimeout(tick, 1000);\n}\nsetTimeout(tick);`,
      /\} catch[^}]*\} setTimeout\(tick, 1000\)/,
    ],
  });
  leaves({
    'a loop with no pause': [loop(`    await fetch('http://a.b');`), /repeating job/],
    'a queue that starts its own next job': [
      `${SERVER}async function next() { await fetch('http://a.b'); return next(); }\nprocess.on('SIGHUP', () => { next(); });`,
      /repeating job/,
    ],
    'a consumer': [
      `${SERVER}async function take(items) { for await (const item of items) await fetch(item); }\nprocess.on('message', (items) => { take(items); });`,
      /repeating job/,
    ],
    'a piece of a whole': [
      `${SERVER}export function load(lines, save) {\n  const rows = [];\n  lines.on('line', (line) => { rows.push(JSON.parse(line)); });\n  lines.on('close', () => save(rows));\n}`,
      /what is left of the data/,
    ],
    'a listener that stops its emitter': [
      `import { EventEmitter } from 'node:events';\n${SERVER}const bus = new EventEmitter();\nbus.on('before', () => { ${READ} });\nexport function purge() { bus.emit('before'); console.log('purged'); }`,
      /as if the listener had worked/,
    ],
    'an error that a catch lets out on purpose': [
      `${SERVER}setInterval(() => { try { ${READ} } catch (error) { if (error.code !== 'ENOENT') throw error; } });`,
      /on purpose/,
    ],
    "the rest of Electron's start-up": [
      `import fs from 'node:fs';\nimport { BrowserWindow } from 'electron';\nfs.readFile('state', (error) => { if (error) throw error; new BrowserWindow(); });`,
      /half started/,
    ],
    'a listener that refuses its event': [
      `import { EventEmitter } from 'node:events';\n${SERVER}const bus = new EventEmitter(), ADD = 'add';
      bus.on(ADD, () => { if (!fs.existsSync('a')) throw new Error('no'); });\nexport function add() { bus.emit(ADD); }`,
      /as if the listener had worked/,
    ],
    'a connection that the program needs': [
      `import net from 'node:net';\n${SERVER}export const link = net.connect(1);`,
      /go on without this socket/,
    ],
  });
  mends({
    'a pool, which recovers': [
      `import { Pool } from 'pg';\n${SERVER}export const pool = new Pool();`,
      /pool\.on\('error'/,
      /exit/,
    ],
  });
});

describe('.catch', () => {
  mends({
    'is not called on what a function gives only sometimes': [
      `${SERVER}/** @returns {Promise<unknown>} */\nfunction save() { if (Date.now() > 1) return; return fetch('http://a.b'); }\nsetInterval(() => { save(); });`,
      /Promise\.resolve\(save\(\)\)\.catch/,
    ],
    'is not called on what a table of functions gives': [
      `${SERVER}export const jobs = { async a() { await fetch('http://a.b'); } };\nprocess.on('message', (name) => { if (name in jobs) jobs[name](); });`,
      /Promise\.resolve\(jobs\[name\]\(\)\)\.catch/,
    ],
    'that is empty gets its handler': [
      `${SERVER}setInterval(() => { fetch('http://a.b').catch(); });`,
      /\)\.catch\(\(error\) =>/,
      /catch\(\)/,
    ],
    'only quietens a promise that is awaited later': [
      `import { Pool } from 'pg';\n${SERVER}export async function f(/** @type {Pool} */ pool) {\n  const a = fetch('a');\n  await pool;\n  await fetch('b');\n  await a;\n}`,
      /a\.catch\(\(\) => \{ \/\/ The failure is dealt with where a is awaited/,
    ],
  });
  it('is not put on Promise.all of what may be no list', () => {
    const { text } = fixed(
      `${SERVER}function all(urls) { if (!urls) return Promise.resolve(); return urls.map((url) => fetch(url)); }\nprocess.on('SIGHUP', () => { all(process.argv); });`,
    );
    assert.doesNotMatch(text ?? '', /Promise\.all/);
  });
});

it('drops a fix that would not compile', () => {
  const code = `${SERVER}const log = { error(message: 'a' | 'b') { console.log(message); } };\nlog.error('a');\nsetInterval(() => { ${READ} });`;
  const { text, reasons } = fixed(code, { name: 'app.ts' });
  assert.equal(text, undefined);
  assert.match(reasons.join(), /^its fix would not compile: Argument of type/);
});

it('adds no catch that a guard further down leaves with nothing to do', () => {
  const { text } = fixed(
    `${SERVER}async function load() {\n  await fetch('http://a.b');\n}\n${'setInterval(() => { load(); });\n'.repeat(3)}`,
  );
  assert.equal(text.match(/catch/g).length, 1);
});

describe('work that was meant to be waited for', () => {
  leaves({
    'a forEach of async callbacks, after which the job is marked done': [
      `${SERVER}setInterval(async () => {\n  [1].forEach(async () => { await fetch('http://a.b'); });\n  console.log('done');\n});`,
      /does not wait for its callbacks/,
    ],
    'a dropped promise in a try that was to catch it': [
      `${SERVER}setInterval(async () => {\n  try {\n    fetch('http://a.b');\n  } catch (error) {\n    return console.log(error);\n  }\n  console.log('next');\n});`,
      /only after an await/,
    ],
    'a catch that fails itself': [
      `${SERVER}setInterval(() => {\n  try {\n    ${READ}\n  } catch (error) {\n    fs.writeFileSync('log', error.message);\n  }\n});`,
      /would hide the first error/,
    ],
  });
});

describe('a catch in the wrong place', () => {
  mends({
    'is not nested round a try that lacks only its catch': [
      `${SERVER}setInterval(() => {\n  try {\n    ${READ}\n  } finally {\n    console.log(1);\n  }\n});`,
      /=> \{ try \{ fs.readFileSync\('a'\); \} catch \(error\) \{ console.error[^}]+\} finally/,
    ],
  });
  leaves({
    "an 'error' listener that throws on purpose": [
      `${SERVER}http.createServer((req, res) => {\n  fs.createReadStream('a').on('error', (error) => { throw error; }).pipe(res);\n});`,
      /throws on purpose/,
    ],
    'a handler whose helper fails only to store a draft': [
      `const keep = (value) => { localStorage.setItem('a', value); };\ndocument.body.onchange = (event) => { keep(document.querySelector('textarea').value); document.title = 'a'; };`,
      /only a write to storage fails/,
    ],
  });
});

describe('a try round a whole function', () => {
  leaves({
    'one that is mostly a try already': [
      route(
        `  await fetch('http://a.b');\n  try {\n    one();\n    two();\n    three();\n    res.end();\n  } catch {\n    res.writeHead(502).end();\n  }`,
      ),
      /in a try already/,
    ],
    "a page's long handler, for one call that throws": [
      `const read = (text) => JSON.parse(text);\ndocument.body.onclick = () => {\n  const data = read(location.hash);\n${'  show(data);\n'.repeat(20)}};`,
      /tested where it arises/,
    ],
  });
  mends({
    'comes after the catch of a promise that is dropped inside it': [
      route(`  await fetch('http://a.b');\n  fetch('http://c.d');\n  res.end();`),
      /try \{ await fetch\('http:\/\/a.b'\); fetch\('http:\/\/c.d'\)\.catch/,
    ],
  });
});

describe("a callback's error that is never looked at", () => {
  const listing = (body) =>
    `${SERVER}setInterval(() => {\n  fs.readdir('a', (err, files) => {\n    ${body}\n  });\n});`;
  mends({
    'is tested': [
      listing('use(files.length);'),
      /if \(err\) \{ console\.error\([^;]*, err\); return; \} use/,
    ],
    'is thrown into the catch that other failures need': [
      listing(`use(files.length);\n    fs.statSync('b');`),
      /try \{ if \(err\) throw err; use/,
    ],
  });
});

describe('a promise that is kept for later', () => {
  mends({
    'is rejected through the object that holds its functions': [
      `${SERVER}export function run(child) {\n  const pending = Promise.withResolvers();\n  setTimeout(async () => {\n    const reply = await fetch('http://a.b');\n    if (!reply.ok) return pending.reject(new Error('no'));\n    pending.resolve(reply);\n  });\n  return pending.promise;\n}\nhttp.createServer(() => run().catch(() => {}));`,
      /catch \(error\) \{.* pending\.reject\(error\)/,
    ],
    'is listened to before it goes into a list': [
      `${SERVER}export async function all(pages) {\n  const loads = [];\n  for (const page of pages) {\n    await page.ready;\n    loads.push(fetch(page.url));\n  }\n  await Promise.all(loads);\n}\nhttp.createServer(() => all([]).catch(() => {}));`,
      /const pending = fetch\(page\.url\); pending\.catch\(.*loads\.push\(pending\);/,
    ],
  });
});

describe('a promise that ends a try, in a function that cannot await', () => {
  mends({
    "gets that try's catch": [
      `${SERVER}setInterval(() => {\n  try {\n    fetch('http://a.b');\n  } catch (fault) {\n    record(fault);\n  }\n});`,
      /fetch\('http:\/\/a.b'\)\.catch\(\(fault\) => \{ record\(fault\); \}\);/,
    ],
  });
  leaves({
    'one whose catch throws': [
      `${SERVER}setInterval(() => {\n  try {\n    fetch('http://a.b');\n  } catch {\n    throw new Error('No copy');\n  }\n});`,
      /only after an await/,
    ],
  });
});

describe('a callback that throws the error that it is given', () => {
  mends({
    'reports it and returns': [
      `${SERVER}setInterval(() => {\n  fs.readdir('a', (err, files) => {\n    if (err) throw err;\n    use(files);\n  });\n});`,
      /if \(err\) \{ console\.error\([^;]*, err\); return; \} use/,
      /try/,
    ],
    'rejects the promise that waits for it, and leaves the report to whoever gets that': [
      `${SERVER}const list = () => new Promise((resolve) => {\n  fs.readdir('a', (err, files) => {\n    if (err) {\n      throw err;\n    }\n    resolve(files);\n  });\n});\nsetInterval(() => list().catch(use));`,
      /if \(err\) \{ reject\(err\); return; \} resolve/,
    ],
  });
});

describe('an answer that would come too late or too early', () => {
  leaves({
    'a listener that outlives the promise of its connection': [
      `${SERVER}import net from 'node:net';\nconst connect = () => new Promise((resolve, reject) => {\n  const socket = net.connect(1, resolve).on('error', reject);\n  socket.on('data', (chunk) => {\n    if (!JSON.parse(chunk.toString())) reject(new Error('no'));\n  });\n});\nsetInterval(() => connect().catch(use));`,
      /may be settled/,
    ],
    'a file that a route goes on writing': [
      route(`  const file = fs.createWriteStream('a');\n  file.write('a', () => res.end());`),
      /as if all were saved/,
    ],
  });
});

describe("the application's own way of answering", () => {
  const express = (routes) => ({
    'app.js': `import express from 'express';\nconst app = express();\n${routes}\napp.listen(1);`,
    'package.json': JSON.stringify({ dependencies: { express: '^4.18.0' } }),
  });
  const GET = `app.get('/', async (req, res) => {\n  res.json(await fetch('http://a.b'));\n});`;
  mends(
    {
      'is the form of its other refusals, for a socket': [
        `import { Server } from 'socket.io';\nnew Server(1).on('connection', (socket) => {\n  socket.on('login', async (name, callback) => {\n    if (!name) return callback({ ok: false, msg: 'No name' });\n    await fetch('http://a.b');\n    callback({ ok: true });\n  });\n});`,
        /callback\(\{ ok: false, msg: 'Internal error' \}\)/,
      ],
      'is its error middleware alone, where that logs': [
        express(
          `${GET}\napp.use((error, req, res, next) => {\n  console.error(error);\n  res.sendStatus(500);\n});`,
        ),
        /catch \(error\) \{ next\(error\); \}/,
      ],
      'comes after a report, where that middleware does not': [
        express(`${GET}\napp.use((error, req, res, next) => {\n  res.sendStatus(500);\n});`),
        /failed:', error\); next\(error\)/,
      ],
    },
    { installed: false },
  );
  leaves(
    {
      'a route that answers twice': [
        express(
          `app.get('/', async (req, res) => {\n  const reply = await fetch('http://a.b');\n  if (reply.ok) res.send('a');\n  res.sendStatus(404);\n});`,
        ),
        /answered twice/,
      ],
      "a listener for 'error' that fails as it cleans up": [
        `${SERVER}setInterval(() => {\n  fs.createReadStream('a').on('error', (error) => {\n    fs.unlinkSync('a');\n    console.error(error);\n  });\n});`,
        /in place of the first/,
      ],
    },
    { installed: false },
  );
});

describe('a failure that takes more than a catch', () => {
  leaves({
    'a callback that goes on after its error': [
      `${SERVER}setInterval(() => {\n  fs.readdir('a', (err, files) => {\n    if (err) console.log(err);\n    use(files.length);\n    fs.statSync('b');\n  });\n});`,
      /goes on after its error/,
    ],
    'a link of a chain that drops its promise': [
      `${SERVER}const save = () => Promise.resolve().then(() => {\n  fetch('http://a.b');\n});\nsetInterval(() => save().catch(use));`,
      /takes a return/,
    ],
    'a log-in that all later work needs': [
      `import { Client } from 'discord.js';\n${SERVER}const client = new Client();\nsetInterval(() => {\n  client.login('a');\n});`,
      /without this connection/,
    ],
    'a file that logs in a way of its own': [
      `${SERVER}const logDebug = (level, text) => {};\nlogDebug(9, 'Started');\nsetInterval(() => {\n  ${READ}\n});`,
      /logs through logDebug/,
    ],
  });
});
