import { mends } from '../support/fixing';
import { samples } from '../support/project';

const route = (code) => ({
  'app.js': `import crypto from 'node:crypto'; import fs from 'node:fs'; import path from 'node:path'; import express from 'express';
    express().use(express.json()).post('/:id', async (req, res) => {
      ${code}
    }).listen(1);`,
  'package.json': { type: 'module', dependencies: { express: '^4.18.0' } },
});

describe("a request's field that a function of Node's needs", () => {
  samples(
    {
      'is any part of a path': route(`res.json(path.join('/a', »req.query.name));`),
      'is the content of a buffer': route(`res.send(Buffer.from(»req.body.data, 'base64'));`),
      'is what is hashed': route(`res.json(crypto.createHash('md5').update(»req.body.email).digest());`),
      'is a file to read, though there is a callback': route('fs.readFile(»req.body.file, () => res.end());'),
      'is an object to list': route('res.json(Object.keys(»req.body.filters));'),
      'is a password that a chain hashes': route(
        `require('bcrypt').hash(»req.body.password, 9).then((hash) => res.json(hash));`,
      ),
      'not where the chain has a catch': route(
        `require('bcrypt').hash(req.body.password, 9).then((hash) => res.json(hash)).catch(() => res.end());`,
      ),
      'is an upload': route('res.json(»req.files.photo);'),
      'is there after a test': route(
        `if (!req.query.name) return; res.json(path.join('/a', req.query.name));`,
      ),
      'is there with a default': route(`const { name = 'a' } = req.query; res.json(path.join('/a', name));`),
      'is there as a part of the route': route(`res.json(path.join('/a', req.params.id));`),
      'is there as the whole body': route('res.json(Object.keys(req.body));'),
      'does no harm in a try': route(
        `try { res.json(path.join('/a', req.query.name)); } catch { res.end(); }`,
      ),
      'is not what is written': route(`fs.writeFile('a', req.body.text ?? '', () => res.end());`),
    },
    { warns: true, rule: 'missing-contract', installed: false },
  );
  mends({
    'gets a test': [
      route(`res.json(path.join('/a', req.body.name));`),
      /if \(typeof req\.body\??\.name !== 'string'\) \{ res\.status\(400\)/,
    ],
  });
});

describe('SQLite without promises', () => {
  for (const [client, opening] of Object.entries({
    'better-sqlite3': `import Database from 'better-sqlite3';`,
    'node:sqlite': `import { DatabaseSync as Database } from 'node:sqlite';`,
    'bun:sqlite': `import { Database } from 'bun:sqlite';`,
  }))
    samples(
      {
        [`fails to write, in ${client}`]: `hear(»(id) => db.prepare('INSERT INTO a VALUES (?)').run(id));`,
        [`finds no row, in ${client}`]: `hear(»(id) => db.prepare('SELECT * FROM a WHERE id = ?').get(id).name);`,
        [`always finds a count, in ${client}`]: `hear((id) => db.prepare('SELECT count(*) n FROM a WHERE id = ?').get(id).n);`,
        [`reads a list, in ${client}`]: `hear((id) => db.prepare('SELECT * FROM a WHERE id = ?').all(id).length);`,
      },
      {
        prelude: `${opening} import { Server } from 'socket.io'; const db = new Database('a');
          function hear(listener) { new Server().on('connection', (socket) => socket.on('ask', listener)); }`,
        name: 'app.js',
        warns: true,
        installed: false,
      },
    );
});

describe('an emitter whose errors are easily forgotten', () => {
  const lines = (mark, more) =>
    `setInterval(async () => { const reader = readline.createInterface({ input: ${mark}fs.createReadStream('a') }); ${more} }, 9);`;
  samples(
    {
      'is a file that is read by lines': lines('»', `reader.on('line', console.log);`),
      'is heard through its reader': lines('', `reader.on('error', console.error);`),
      'is heard by a loop over its reader': lines('', 'for await (const line of reader) console.log(line);'),
      'is an archive that is unpacked': `setInterval(() => { process.stdin.pipe(»tar.x({ cwd: 'a' })).on('finish', console.log); }, 9);`,
      'is no parser that gives its rows at once': `setInterval(() => { parse('a').length; }, 9);`,
      'is a child of a command that may be missing': `setInterval(() => { »spawn('ffmpeg', []); }, 9);`,
      'is no shell': `setInterval(() => { spawn('sh', ['-c', 'a']); spawn('ffmpeg', { shell: true }); }, 9);`,
      'is a shell in a folder that may be missing': `setInterval(() => { »spawn('a', { shell: true, cwd: 'b' }); }, 9);`,
      'is no archive that gives a promise': `await tar.x({ file: 'a' });`,
    },
    {
      prelude: `import fs from 'node:fs'; import readline from 'node:readline'; import * as tar from 'tar'; import { parse } from 'csv-parse/sync'; import { spawn } from 'node:child_process';`,
      name: 'app.js',
      warns: true,
      rule: 'missing-error-listener',
      installed: false,
    },
  );
});

describe('a function that a package runs', () => {
  samples(
    {
      "rejects the promise of Bottleneck's schedule": `import Bottleneck from 'bottleneck';
        setInterval(() => { new Bottleneck().»schedule(() => fetch('http://a.b')); }, 9);`,
      "is not waited for by Passport's authenticate": `import passport from 'passport';
        export const logIn = (req, res, next) =>
          passport.authenticate('local', »async (failure, user) => res.json(await fetch(user.url)))(req, res, next);`,
    },
    { name: 'app.js', warns: true, installed: false },
  );
});
