import assert from 'node:assert/strict';
import { samples, TestProject } from '../support/project';

const HEAD = `import fs from 'node:fs'; import express from 'express'; import Redis from 'ioredis'; import pg from 'pg';
const app = express().use(express.json()); const server = app.listen(1); const redis = new Redis();`;
const server = (code) => ({
  'app.js': `${HEAD}\n${code}`,
  'package.json': { type: 'module', dependencies: { express: '^4.18.0' } },
});
const options = { name: 'app.js', warns: true, installed: false };
const contracts = { ...options, rule: 'missing-contract' };

describe("a request's field that a helper trusts", () => {
  const route = (helper, call) => server(`${helper}\napp.post('/', (req, res) => { ${call}; res.end(); });`);
  const LATER = "function save(text) { fs.stat('a', () => console.log(text.trim())); }";
  const ASYNC = 'async function save(text) { return text.trim(); }';
  samples(
    {
      "fails in the helper's callback": route(LATER, 'save(»req.body.text)'),
      'also past a try round the helper': route(LATER, 'try { save(»req.body.text); } catch {}'),
      'not under a try in the callback': route(
        "function save(text) { fs.stat('a', () => { try { text.trim(); } catch {} }); }",
        'save(req.body.text)',
      ),
      'not in a callback that runs at once': route(
        'function save(text) { [1].forEach(() => text.trim()); }',
        'save(req.body.text)',
      ),
      'rejects a promise that the route drops': route(ASYNC, 'save(»req.body.text)'),
      'or its chain': route(ASYNC, 'save(»req.body.text).then(console.log)'),
      'not a chain with a catch': route(ASYNC, 'save(req.body.text).then(console.log).catch(console.error)'),
    },
    contracts,
  );
});

describe('other data from a stranger', () => {
  const peer = (body) =>
    server(`import { WebSocketServer } from 'ws';
      new WebSocketServer({ server }).on('connection', (socket) => socket.on('message', (data) => { ${body} }));`);
  const PARSE = 'let message; try { message = JSON.parse(data); } catch { return; }';
  samples(
    {
      'is null after a guarded parse': peer(`${PARSE} if (»message.type === 'a') socket.close();`),
      'not where that is tested': peer(`${PARSE} if (message?.type === 'a') socket.close();`),
      'not inside the try': peer("try { if (JSON.parse(data).type === 'a') socket.close(); } catch {}"),
      'not where the program has called a service, and tests the field': server(`import WebSocket from 'ws';
        new WebSocket('wss://a.b').on('message', (data) => { ${PARSE} if (message.name) console.log(message.name.trim()); });`),
      "is a handshake's header": server(`import { Server } from 'socket.io';
        new Server(server).use((socket, next) => { »socket.handshake.headers.cookie.split(';'); next(); });`),
      "is a form's file": server(`import formidable from 'formidable';
        app.post('/', (req, res) => formidable().parse(req, (error, fields, files) => {
          if (error) return res.end();
          res.json(»files.photo.filepath);
        }));`),
      'is the content of a file to write': server(
        "app.post('/', (req, res) => fs.stat('a', () => fs.writeFile('a', »req.body.text, () => res.end())));",
      ),
    },
    contracts,
  );
});

describe('what a store or a page need not hold', () => {
  const asking = (call, mark, use) =>
    server(
      `app.get('/:id', (req, res) => { ${call}, ${mark}(error, found) => { if (error) return res.end(); res.json(${use}); }); });`,
    );
  const POOL = "new pg.Pool().on('error', console.error).query";
  const scraping = (mark, use) =>
    server(
      `import cheerio from 'cheerio'; setInterval(${mark}() => { const $ = cheerio.load('<p>'); ${use}; });`,
    );
  samples(
    {
      'a key in Redis': asking('redis.get(req.params.id', '»', 'found.trim()'),
      "not one of the program's own": asking("redis.get('version'", '', 'found.trim()'),
      'a row whose key cannot be traced': server(`import mongoose from 'mongoose';
        export function list(options, done) {
          mongoose.model('Room').findById(options.room, »(error, room) => { if (error) return done(error); done(null, room.name); });
        }`),
      'a row to update': asking(
        `${POOL}('UPDATE a SET b = 1 WHERE id = $1 RETURNING *', [req.params.id]`,
        '»',
        'found.rows[0].b',
      ),
      'not a new row': asking(
        `${POOL}('INSERT INTO a VALUES ($1) RETURNING *', [req.params.id]`,
        '',
        'found.rows[0].b',
      ),
      "an element's attribute": scraping('»', "$('a').attr('href').split('/')"),
      'not where it is set': scraping('', "$('a').attr('href', '/').text()"),
      "a chat message's reply": server(`import Bot from 'node-telegram-bot-api';
        new Bot('a').on('message', »(message) => console.log(message.reply_to_message.from));`),
      "a chat server's own channel": server(`import { Client } from 'discord.js';
        new Client().on('guildMemberAdd', »(member) => console.log(member.guild.systemChannel.name));`),
    },
    { ...options, rule: 'unguarded-entry-point' },
  );
});

describe('a failure that nobody hears', () => {
  const dropping = (attempt) =>
    server(`import { download } from 'kit'; async function update() { await download(); }
      setInterval(() => { try { ${attempt} } catch (error) { console.error(error); } });`);
  samples(
    {
      "is a package's, where a try is there only for the dropped call": dropping('»update();'),
      'not where the try has other work': dropping('prepare(); update();'),
      "is a chat bot's, on a context that cannot be traced": server(
        "export const greet = (context) => { setTimeout(() => { »context.replyWithHTML('a'); }); };",
      ),
      'is not that of signing a token': server(`import jwt from 'jsonwebtoken';
        app.get('/', (req, res) => jwt.sign({}, 'key', (error, token) => { if (error) throw error; res.json(token); }));`),
    },
    options,
  );

  samples(
    {
      "is a cloud file's": server(`import AWS from 'aws-sdk';
        app.get('/', (req, res) => { new AWS.S3().getObject({}).»createReadStream().pipe(res); });`),
      'is that of a package which is called as it is required': server(
        "app.get('/', (req, res) => { »require('request')('http://a.b').pipe(res); });",
      ),
    },
    { ...options, rule: 'missing-error-listener' },
  );

  it('names the helper that made the error', () => {
    const code = 'setInterval(() => { try { fs.statSync("a"); } catch (error) { throw explain(error); } });';
    assert.match(
      new TestProject(server(code), options).warnings()[0].message,
      /the error from explain is thrown/,
    );
  });

  it("is no warning in a prototype, or in a page among the developers' tools", () => {
    const page = `<button id="a"></button><script>document.getElementById('a').onclick = async () => { await fetch('/'); };</script>`;
    const countIn = (folder) => new TestProject({ [`${folder}/a.html`]: page }, options).warnings().length;
    assert.deepEqual(['prototypes', 'scripts/dev', 'public'].map(countIn), [0, 0, 1]);
  });
});

describe('what cannot fail from outside', () => {
  samples(
    {
      'a test for a missing argument that is given a new object': server(`import { Vec } from 'kit';
        function move(to) { if (typeof to === 'undefined') throw new Error('No place'); }
        app.post('/', async (req) => move(new Vec(req.body.x)));`),
      "a table's entry under one of its own keys": server(`const sockets = {};
        app.get('/:id', (req) => { sockets[req.params.id] = req.socket; });
        setInterval(() => Object.keys(sockets).forEach((key) => sockets[key].end()));`),
      "the release of a pool's client": server(`const pool = new pg.Pool().on('error', console.error);
        const connect = (then) => pool.connect((error, client, done) => then(error, done));
        setInterval(() => connect((error, done) => { if (!error) setTimeout(() => { done(); }); }));`),
      'the key that a password gives': server(`import crypto from 'node:crypto';
        setInterval(() => crypto.scrypt('a', 'b', 8, (error, key) => console.log(key.length)));`),
      "a bot's change of its status": server(`import { Client } from 'oceanic.js';
        setInterval(async () => { await new Client().editStatus('online'); });`),
      'a name that a script makes global': `function other(f) { return f; }
        document.body.addEventListener('change', (e) => { f = e.target.files; console.log(f); });`,
      "an extension's read of its settings": `import browser from 'webextension-polyfill';
        browser.storage.local.get('a').catch(console.error);
        document.body.onclick = async () => { await browser.storage.local.get('b'); };`,
    },
    options,
  );

  const form = (
    mark,
    flag,
  ) => `const area = document.querySelector('textarea'); let isBad = true, isOpen = true;
    area.onblur = () => { isOpen = false; };
    area.oninput = () => { try { JSON.parse(area.value); isBad = false; } catch { isBad = true; } };
    document.body.addEventListener('click', ${mark}() => { if (!${flag}) console.log(JSON.parse(area.value)); });`;
  samples(
    {
      'text that a flag vouches for': form('', 'isBad'),
      'but not some other flag': form('»', 'isOpen'),
      'nor the text itself': `let text; document.body.oninput = (event) => { try { text = JSON.parse(text); } catch {} text = event.target.value; };
 addEventListener('click', »() => { const text = prompt(); if (text) console.log(JSON.parse(text)); });`,
    },
    { ...options, name: 'app.ts' },
  );
});

describe('the result of a failure', () => {
  const resultsOf = (input) => new TestProject(input, options).warnings().map(({ result }) => result);

  it('is a lost action once a dialog has asked for a file', () => {
    const listener = (asking) => `import { ipcMain, dialog } from 'electron'; import fs from 'node:fs';
      ipcMain.on('backup', async () => { ${asking}; fs.copyFileSync('a', 'b'); });`;
    assert.deepEqual([listener('await dialog.showSaveDialog({})'), listener('await null')].map(resultsOf), [
      ['lost-action'],
      [],
    ]);
  });

  it("is a page's in a file that uses Node's modules, and its document as it loads", () => {
    const click = "document.getElementById('a').onclick = () => { require('fs').writeFileSync('a', 'b'); };";
    assert.deepEqual(resultsOf(`require('child_process');\n${click}`), ['lost-action']);
  });

  it('stops no job where a loop only tries again', () => {
    const loop = (last) =>
      server(`process.on('unhandledRejection', console.error);
        async function send() { while (true) { try { await fetch('http://a.b'); ${last} } catch (error) { if (isLast()) throw error; } } }
        process.on('SIGHUP', () => { send(); });`);
    assert.deepEqual([loop(''), loop('break;')].map(resultsOf), [['stops-job'], []]);
  });

  it('loses no action where a page awaits a promise a little later', () => {
    const page = `document.body.onclick = async () => {
      try { const a = fetch('/a'), b = fetch('/b'); await a; await b; } catch { alert('Failed'); }
    };`;
    assert.deepEqual(resultsOf(page), []);
  });

  it("is a hang where an upload's hook does not call back", () => {
    const files = server(`import multer from 'multer'; process.on('unhandledRejection', console.error);
      multer.diskStorage({ async destination(req, file, done) { await fs.promises.mkdir('a'); done(null, 'a'); } });`);
    files['package.json'].dependencies.multer = '1';
    assert.deepEqual(resultsOf(files), ['hangs']);
  });

  it('is no fault at the start of a server that is shipped as a command', () => {
    const shipped = (rest) => ({
      'app.js': `import fs from 'node:fs'; import http from 'node:http'; JSON.parse(fs.readFileSync(process.argv[2])); ${rest}`,
      'package.json': { type: 'module', bin: 'app.js' },
    });
    assert.deepEqual([shipped(''), shipped('http.createServer().listen(1);')].map(resultsOf), [
      ['stack-trace'],
      [],
    ]);
  });
});
