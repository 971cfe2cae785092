import assert from 'node:assert/strict';
import { TestProject } from '../support/project';

const HANDLER = `process.on('uncaughtException', (error) => console.error(error));`;

function resultsOf(body, helper = '') {
  const files = {
    'app.js': `import express from 'express'; import fs from 'node:fs'; import http from 'node:http'; ${HANDLER} ${helper}
      express().get('/', (req, res, next) => { ${body}; }).listen(1);`,
    'package.json': { type: 'module', dependencies: { express: '^4.0.0' } },
  };
  return new TestProject(files).warnings().map(({ result }) => result);
}

describe('under a global handler that lets the server go on, a request', () => {
  for (const [title, [body, helper]] of Object.entries({
    'a chain that was to answer': [`fetch('http://a.b').then((reply) => res.json(reply.ok))`],
    'a chain that was to call next': [`fetch('http://a.b').then(() => next())`],
    'a callback that was to answer': [
      `fs.stat('a', (err, stats) => { if (err) throw err; res.json(stats); })`,
    ],
    'a helper that was to answer': [
      'answer(res)',
      `async function answer(res) { res.json(await fetch('http://a.b')); }`,
    ],
    'a helper that has refused only other requests': [
      'answer(req, res)',
      `async function answer(req, res) { if (req.query.a) return res.end(); res.json(await fetch('http://a.b')); }`,
    ],
  }))
    it(`hangs with ${title}`, () => assert.deepEqual(resultsOf(body, helper), ['hangs']));

  for (const [title, [body, helper]] of Object.entries({
    'its route answers by itself': [`fetch('http://a.b').then(console.log); res.end()`],
    'a finally answers': [`fetch('http://a.b').finally(() => res.end())`],
    'the helper has answered first': [
      'answer(res)',
      `async function answer(res) { res.end(); await fetch('http://a.b'); }`,
    ],
    'the work only sets another server up': [
      'serve(); res.end()',
      `async function serve() { await fetch('http://a.b'); http.createServer((req, res) => res.end()); }`,
    ],
  }))
    it(`does not hang where ${title}`, () => assert.deepEqual(resultsOf(body, helper), []));
});
