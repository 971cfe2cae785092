import assert from 'node:assert/strict';
import { samples, TestProject } from '../support/project';

const prelude = `import express from 'express'; import mongoose from 'mongoose'; import knex from 'knex'; import sqlite3 from 'sqlite3'; import mysql from 'mysql'; import request from 'request';
const Post = mongoose.model('Post'); const app = express(); const pool = mysql.createPool({});`;
const options = { prelude, name: 'app.js', warns: true, installed: false };
const manifest = { type: 'module', dependencies: { express: '^4.0.0' } };
const route = (body) => `app.get('/', (req, res) => { ${body}; });`;

function reasonsIn(code) {
  return new TestProject({ 'app.js': `${prelude}\n${code}`, 'package.json': manifest }, options)
    .warnings()
    .flatMap(({ causes }) => causes.map(({ message }) => message))
    .join('\n');
}

describe("a client's callback", () => {
  const THROWS = '{ if (err) throw err; }';
  samples(
    {
      "is an entry point behind an untyped model's find": route(`Post.find({}, »(err) => ${THROWS})`),
      "and behind a query's exec": route(`Post.find({}).where('a').exec(»(err) => ${THROWS})`),
      'and where a helper hands it on': `const all = (done) => pool.query('SELECT 1', done);\n${route(`all(»(err) => ${THROWS})`)}`,
      'and where it has a name': `function »answer(err) ${THROWS}\n${route(`pool.query('SELECT 1', answer)`)}`,
      'and where its error is numbered': route(
        `pool.query('SELECT 1', »(err2) => { if (err2) throw err2; })`,
      ),
      "not behind a list's find": route(`req.app.errors.find((err) => ${THROWS})`),
      'gets no result with an error': route(`Post.aggregate([], »(err, all) => res.json(all.length))`),
      'nor a body': route(`request('http://a.b', »(err, reply, body) => res.json(body.length))`),
      'but it does once the reply is there': route(
        `request('http://a.b', (err, reply, body) => reply && res.json(body.length))`,
      ),
      'nor through a helper that relays the error': `function all(done) { pool.query('SELECT 1', (err, rows) => { if (err) return done(err); done(null, rows); }); }
        ${route('all(»(err, rows) => res.json(rows.length))')}`,
      'unless that gives a default': `function all(done) { pool.query('SELECT 1', (err, rows) => done(err, rows || [])); }
        ${route('all((err, rows) => res.json(rows.length))')}`,
      'dies with a script that nothing imports': `Post.find({}).exec((err, all) => console.log(all.length));`,
    },
    options,
  );
});

describe('a row that is sought by a key from outside', () => {
  const MISSING = /is (null for a key|missing when the database holds)/;
  const awaiting = (query, read = 'row.name') =>
    `app.get('/', async (req, res) => { const row = await ${query}; res.json(${read}); });`;
  const answered = (read) => `(err, row) => { if (err) return res.end(); res.json(${read}); }`;
  const relay = (empty) => `function load(id, done) {
    Post.findById(id, (err, post) => { if (err) return done(err); if (!post) return done(${empty}); done(null, post); });
  } ${route(`load(req.params.id, ${answered('row.name')})`)}`;

  for (const [title, code] of Object.entries({
    'in a then': route('Post.findById(req.params.id).then((row) => res.json(row.name))'),
    'after the query is shaped': awaiting(`Post.findById(req.params.id).populate('a').lean()`),
    'as the first of a query': awaiting(`knex({})('a').where({ id: req.params.id }).first()`),
    "through a helper's SQL": `const db = { query: (text, values) => pool.query(text, values) };
      ${awaiting(`db.query('SELECT a FROM b WHERE id = $1', [req.params.id])`, 'row.rows[0].name')}`,
    "in a callback's list": route(
      `pool.query('SELECT a FROM b WHERE id = ?', [req.params.id], ${answered('row[0].name')})`,
    ),
    "in SQLite's callback": route(
      `new sqlite3.Database('a').get('SELECT a FROM b WHERE id = ?', [req.params.id], ${answered('row.name')})`,
    ),
    'through a helper that hands its callback on': `const load = (id, done) => Post.findById(id, done); ${route(`load(req.params.id, ${answered('row.name')})`)}`,
    'through a helper that gives null': relay('null, null'),
  }))
    it(`may be missing ${title}`, () => assert.match(reasonsIn(code), MISSING));

  for (const [title, code] of Object.entries({
    'once it is tested': route('Post.findById(req.params.id).then((row) => res.json(row && row.name))'),
    'if the query fails without it': awaiting('Post.findById(req.params.id).orFail().lean()'),
    'for a count': awaiting(`knex({})('a').where({ id: req.params.id }).count().first()`),
    "for a key of the program's": awaiting(`knex({})('a').where({ id: 1 }).first()`),
    'if a helper makes an error of its absence': relay("new Error('none')"),
  }))
    it(`is there ${title}`, () => assert.doesNotMatch(reasonsIn(code), MISSING));
});

describe('more that fails in a callback of a route', () => {
  samples(
    {
      'a header of a reply that is left out': `import https from 'node:https';
        ${route(`https.get('https://a.b', »(reply) => res.send(reply.headers['content-type'].split(';'))).on('error', () => {})`)}`,
      "a user's text in a header": route(
        `setTimeout(»() => res.set({ 'Content-Disposition': 'inline; filename=' + req.params.name }))`,
      ),
      'not a header that is copied': route(`setTimeout(() => res.set(req.headers))`),
      'a clean-up after a download': `import fs from 'node:fs'; ${route(`res.download('a', »() => fs.unlinkSync('a'))`)}`,
    },
    options,
  );
});
