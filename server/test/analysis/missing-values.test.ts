import assert from 'node:assert/strict';
import { samples, TestProject } from '../support/project';

const prelude = `import fs from 'node:fs'; import { exec } from 'node:child_process'; declare const line: string; declare function die(e: unknown): never;`;

describe('a read from a value that a failure leaves missing', () => {
  samples(
    {
      'the result, with the error ignored': `fs.readFile(line, »(err, data) => { data.toString(); });`,
      'the result, with the error only logged': `fs.stat(line, »(err, stats) => { if (err) console.error(err); const { size } = stats; });`,
      'not after a return': `fs.stat(line, (err, stats) => { if (err) return console.error(err); stats.size; });`,
      'not in the other branch': `fs.stat(line, (err, stats) => { if (err) console.error(err); else stats.size; });`,
      'not after a call that may not return': `fs.stat(line, (err, stats) => { if (err) console.error(err), die(err); stats.size; });`,
      'not when the result is tested': `fs.stat(line, (_err, stats) => { stats && stats.size; }); fs.stat(line, (_err, stats) => { stats?.size; });`,
      'not in a loop over its keys': `fs.readdir(line, (err, names) => { for (const key in names) names[key]; });`,
      'not output that is there on failure too': `exec(line, (err, stdout) => { stdout.trim(); });`,
      'a match': `setTimeout(»() => { const [, key] = line.match(/^(\\w+)=/)!; }); setTimeout(»() => /a(b)/.exec(line)![1]);`,
      'a match in a variable': `setTimeout(»() => { const found = line.match(/^(\\w+)=/)!; found[1]; });`,
      'not a match that is tested': `setTimeout(() => { const found = line.match(/a(b)/); if (found) found[1]; line.match(/a(b)/)?.[1]; });`,
      'not a match of text that was tested': `setTimeout(() => { if (line.startsWith('a')) line.match(/a(.*)/)![1]; });`,
      'not a pattern that matches anything': `setTimeout(() => line.match(/^\\s*/)![0]);`,
      'a part of a caught error': `setTimeout(»async () => { try { await fetch(line); } catch (e: any) { console.error(e.response.data); } });`,
      'a part of a rejection': `export function go() { fetch(line).»catch((e) => console.error(e.response.data)); }`,
      'not a part that is tested': `setTimeout(async () => { try { await fetch(line); } catch (e: any) { if (e.response) e.response.data; e.cause?.code; } });`,
    },
    { prelude },
  );
});

const timer = (mark, body) => `setTimeout(${mark}async () => { ${body} });`;

describe('a read from what a catch has left empty', () => {
  samples(
    {
      'after a try': timer(
        '»',
        'let r; try { r = await fetch(line); } catch (e) { console.error(e); } r!.ok;',
      ),
      'after a .catch that logs': timer('»', 'const r = await fetch(line).catch(console.error); r!.ok;'),
      'at once': timer('»', 'const { ok } = (await fetch(line).catch(() => null))!;'),
      'not after a return': timer('', 'let r; try { r = await fetch(line); } catch { return; } r.ok;'),
      'not after a test': timer('', 'const r = await fetch(line).catch(() => null); if (r) r.ok;'),
      'not with a value to start with': timer(
        '',
        'let r = { ok: false }; try { r = await fetch(line); } catch {} r.ok;',
      ),
      'not with a fallback': timer('', 'const r = await fetch(line).catch(() => ({ ok: false })); r.ok;'),
      'not when the work cannot fail': timer(
        '',
        'const r = await Promise.resolve(line).catch(console.error); r!.length;',
      ),
      'not when the catch may exit': timer(
        '',
        'let r; try { r = await fetch(line); } catch (e) { die(e); } r.ok;',
      ),
    },
    { prelude },
  );
});

const listener = (mark, body) =>
  `new Server().on('connection', (socket) => { socket.on('join', ${mark}(message) => { ${body} }); });`;

describe('a lookup by a key that another party sends', () => {
  samples(
    {
      'in a map': listener('»', 'const { id } = message; const room = rooms.get(id)!; room.push(id);'),
      'in a list': listener('»', 'users.find((user) => user.id === message.id)!.id;'),
      'in a table of functions': listener('»', 'commands[String(message)]();'),
      'after a test of its type alone': listener(
        '»',
        `if (typeof message.id !== 'string') return; rooms.get(message.id)!.pop();`,
      ),
      'not after has': listener('', 'if (rooms.has(message)) rooms.get(message)!.pop();'),
      'not after a test of the result': listener(
        '',
        'const room = rooms.get(message); if (room) room.pop(); commands[message]?.();',
      ),
      'not after a call that may make sure': listener('', 'prepare(message); rooms.get(message)!.pop();'),
      'not in a try': listener('', 'try { rooms.get(message)!.pop(); } catch (e) { console.error(e); }'),
      "not by a key of the program's own": listener('', 'rooms.get(socket.id)!.pop();'),
      'by a route parameter': `express().get('/:id', »async (req) => { rooms.get(req.params.id)!.pop(); });`,
      'not by what the server put on the request': `express().get('/', async (req: any) => { rooms.get(req.user.id)!.pop(); });`,
    },
    {
      prelude: `import express from 'express'; import { Server } from 'socket.io';
const rooms = new Map<string, string[]>(), users = [{ id: 'a' }], commands: Record<string, () => void> = { ping() {} };
function prepare(id: string) { rooms.set(id, []); }`,
    },
  );
});

describe('a read from what was not found', () => {
  samples(
    {
      'a row by a key of the request': `app.get('/', »async (req, res) => { res.json((await User.findOne({ id: req.query.id })).name); });`,
      'the same in a callback': `app.get('/', (req, res) => { User.findOne({ id: req.query.id }, »(err, user) => { if (err) return; res.json(user.name); }); });`,
      'not once it is tested': `app.get('/', (req, res) => { User.findOne({ id: req.query.id }, (err, user) => { if (err || !user) return; res.json(user.name); }); });`,
      "not by the program's own key": `User.findOne({ id: 1 }, (err, user) => { if (!err) console.log(user.name); });`,
      'a value that is used before its test': `import { seek } from 'a'; app.get('/', »async (req, res) => { const user = seek(req.query.id); user.visit(); if (!user) return; });`,
      'a value whose test answers and goes on': `import { seek } from 'a'; app.get('/', »async (req, res) => { const user = seek(req.query.id); if (!user) res.sendStatus(401); user.visit(); });`,
      'not a value whose test returns': `import { seek } from 'a'; app.get('/', async (req, res) => { const user = seek(req.query.id); if (!user) return res.sendStatus(401); user.visit(); });`,
      'the answer of a cancelled dialog': `import { dialog } from 'electron'; setTimeout(»() => dialog.showOpenDialogSync()[0]); setTimeout(() => dialog.showOpenDialogSync()?.[0]);`,
    },
    {
      prelude: `import express from 'express'; import { model } from 'mongoose'; const app = express(), User = model('User');`,
      name: 'app.js',
    },
  );
});

describe('a missing value that crosses a call', () => {
  samples(
    {
      'from a finder that gives a lookup': listener('»', 'roomOf(message.id).pop();'),
      'from a finder that searches a list': listener(
        '»',
        'const user = userOf(message.id); user.name.trim();',
      ),
      'from a parser that gives null': listener('»', 'parsed(message).kind;'),
      'not from one that makes what it lacks': listener('', 'roomOrNew(message.id).pop();'),
      'not from one whose cases are all listed': listener('', 'sideOf(message.left).length;'),
      'not once the result is tested': listener('', 'const room = roomOf(message.id); if (room) room.pop();'),
      'into a helper that looks it up': listener('»', 'leave(message.id);'),
      'not after the caller has asked': listener('', 'if (rooms.has(message.id)) leave(message.id);'),
      'into a helper that reads it': listener('»', 'empty(rooms.get(message.id));'),
      'not into a helper that tests it': listener('', 'emptyIfThere(rooms.get(message.id));'),
      'past another table, where its own code doubts it': `const seats = new Map(), tables = new Map();
        const table = { drop(id) { if (seats.has(id)) seats.delete(id); }, leave(id) { seats.get(id).since; } };
        ${listener('»', 'if (tables.get(message)) table.leave(message);')}`,
      'not past another table otherwise': `const tables = new Map(); ${listener('', 'if (tables.get(message)) leave(message);')}`,
    },
    {
      name: 'app.js',
      prelude: `import { Server } from 'socket.io'; const rooms = new Map(), users = [];
function roomOf(id) { return rooms.get(id); }
function roomOrNew(id) { if (!rooms.has(id)) rooms.set(id, []); return rooms.get(id); }
function userOf(id) { for (const user of users) if (user.id === id) return user; }
function parsed(text) { try { return JSON.parse(text); } catch { return null; } }
function sideOf(isLeft) { switch (isLeft) { case true: return 'left'; case false: return 'right'; } }
function leave(id) { rooms.get(id).pop(); }
function empty(room) { room.length = 0; }
function emptyIfThere(room) { if (room) room.length = 0; }`,
    },
  );
});

describe('an item of a list that may be short', () => {
  const route = (mark, body) => `app.get('/', ${mark}async (req, res) => { ${body} });`;
  const query = (sql) =>
    `let rows; try { ({ rows } = await pool.query('${sql}', [req.query.id])); } catch { return; }`;
  samples(
    {
      'after a separator': route('»', `req.headers.authorization.split(' ')[1].trim();`),
      'not before it': route('', `req.headers.authorization.split(' ')[0].trim();`),
      'not in text that was tested': route(
        '',
        `const text = req.query.a; if (text.includes(' ')) text.split(' ')[1].trim();`,
      ),
      'a row that a query selects': route('»', `${query('SELECT * FROM a WHERE id = $1')} rows[0].name;`),
      'not once the rows are counted': route(
        '',
        `${query('SELECT * FROM a WHERE id = $1')} if (rows.length) rows[0].name;`,
      ),
      'not of a count': route('', `${query('SELECT count(*) FROM a WHERE id = $1')} rows[0].count;`),
      'under a test that lets an empty list through': route(
        '»',
        `const { all, list } = req.body; if (all || list.length) list[0].id;`,
      ),
      'not under one that does not': route(
        '',
        `const { all, list } = req.body; if (all && list.length) list[0].id;`,
      ),
      "in an event's list": `client.on('line', »(line) => { if (line.words[0] !== client.name) line.words[0].trim(); });`,
      'not once that is counted': `client.on('line', (line) => { if (line.words.length > 0) line.words[0].trim(); });`,
    },
    {
      name: 'app.js',
      prelude: `import express from 'express'; import { Pool } from 'pg'; import client from 'chat'; const app = express(), pool = new Pool();`,
    },
  );
});

describe('a value that one of several tests finds missing', () => {
  const body = (end) =>
    `let peer; if (!peers[message.key] || !(peer = peers[message.key][message.id])) { socket.emit('no'); ${end} } peer.token;`;
  samples(
    {
      'where the code goes on': listener('»', body('')),
      'not where it returns': listener('', body('return;')),
      'not where it takes another': listener(
        '',
        'let peer = peers[message.id]; if (!peer) peer = {}; peer.token;',
      ),
    },
    { name: 'app.js', prelude: `import { Server } from 'socket.io'; import { peers } from 'a';` },
  );
});

describe('what start-up sets only after a wait', () => {
  const start = `let db; async function start() { try { db = await connect(); } catch { process.exit(1); } } start();`;
  samples(
    {
      'is missing for an early message': `${start}\nprocess.on('message', »() => db.flush());`,
      'for a signal, also in a helper': `${start}\nfunction stop() { db.close(); }\nprocess.on('SIGTERM', »() => stop());`,
      'in a field': `export class Cache { constructor() { setInterval(»() => this.db.flush()); } async open() { this.db = await connect(); } }`,
      'not after a test': `${start}\nprocess.on('message', () => { if (db) db.flush(); db?.close(); });`,
      'not for a listener that is added afterwards': `let db; db = await connect();\nprocess.on('message', () => db.flush());`,
      'not for a server that listens afterwards': `import http from 'node:http'; let db;
        const server = http.createServer(() => db.flush());
        db = await connect(); server.listen(1);`,
      'not with a value to start with': `let db = { flush() {} }; export async function start() { db = await connect(); }\nprocess.on('message', () => db.flush());`,
    },
    { name: 'app.js', prelude: `import { connect } from 'a';`, warns: true },
  );
});

describe('the status of a listener that reads', () => {
  const statusOf = (body) =>
    new TestProject(`const sizes = new Map<string, string[]>(); function count() { return sizes.get('a')!.length; }
      process.on('tick', (event: any) => { ${body} });`).entryPoints()[0].status;
  for (const [body, status] of Object.entries({
    'count();': 'unproven',
    'event.sender.name;': 'unproven',
    'event.sender?.name;': 'safe',
    "sizes.get('a')?.length;": 'safe',
  }))
    it(`${body} is ${status}`, () => assert.equal(statusOf(body), status));
});

describe('a read from the result of a function that has caught its failure', () => {
  const load = (caught) =>
    `async function load() { try { return await fetch(line); } catch (e) { ${caught} } }`;
  const READ = 'const r = await load(); r!.ok;';
  samples(
    {
      'where its catch only logs': `${load('console.error(e);')} ${timer('»', READ)}`,
      'where it gives null': `${load('return null;')} ${timer('»', READ)}`,
      'where its chain ends in a catch': `const load = () => fetch(line).catch(console.error); ${timer('»', READ)}`,
      'in a then': `${load('')} export function go() { load().»then((r) => r!.ok); }`,
      'not once it is tested': `${load('return null;')} ${timer('', 'const r = await load(); if (r) r.ok;')}`,
      'not where it gives a fallback': `${load('return new Response();')} ${timer('', READ)}`,
      'not where its catch ends the program': `${load('die(e);')} ${timer('', READ)}`,
      'not a later link of the chain itself': timer('', 'fetch(line).catch(() => {}).finally(() => {});'),
    },
    { prelude },
  );
});
