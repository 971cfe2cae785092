import { leaves, mends } from '../support/fixing';

const express = (routes) => ({
  'app.js': `import express from 'express';
import mongoose from 'mongoose';
const Post = mongoose.model('Post');
const app = express();
${routes}
app.listen(1);`,
  'package.json': JSON.stringify({ dependencies: { express: '^4.18.0', mongoose: '^8.0.0' } }),
});
const NEIGHBOUR = `app.get('/all', async (req, res) => {
  try { res.json(await Post.find()); } catch (error) { res.status(500).json({ ok: false, message: error.message }); }
});`;
const route = (work) => `app.get('/:id', async (req, res) => {\n  ${work}\n});`;

describe('the answer of a guarded route', () => {
  mends({
    'has the form in which its neighbours answer a failure': [
      express(NEIGHBOUR + route('res.json(await Post.countDocuments());')),
      /console\.error\(.*res\.status\(500\)\.json\(\{ ok: false, message: 'Internal server error' \}\);/,
      /next/,
    ],
    'has that form at the end of a chain too': [
      express(
        `${NEIGHBOUR}\napp.get('/n', (req, res) => { Post.countDocuments().then((n) => res.json(n)); });`,
      ),
      /\.catch\(.*res\.status\(500\)\.json\(\{ ok: false/,
    ],
    'has that form in a callback too, unless the answer has gone out': [
      express(
        `${NEIGHBOUR}\napp.get('/n', (req, res) => { setTimeout(async () => { res.json(await Post.countDocuments()); note(); }); });`,
      ),
      /if \(!res\.headersSent\) res\.status\(500\)\.json\(\{ ok: false/,
      /next/,
    ],
    'is left to the host where a part of it may have gone out': [
      express(NEIGHBOUR + route(`res.write('[');\n  res.end(await Post.countDocuments());`)),
      /next\(error\)/,
    ],
    'is left to the host where a neighbour does that': [
      express(
        `${NEIGHBOUR}\napp.get('/n', (req, res, next) => { Post.find().then(res.json).catch((err) => next(err)); });
        ${route('res.json(await Post.countDocuments());')}`,
      ),
      /next\(error\)/,
    ],
    'is a 404 for a row that is not there': [
      express(
        route('const post = await Post.findById(req.params.id);\n  post.likes++;\n  res.json(post.likes);'),
      ),
      /try \{ const post = .*; if \(!post\) \{ res\.status\(404\)\.json\(\{ error: 'Post not found' \}\); return; \} post\.likes\+\+;.*next\(error\)/,
    ],
    'is a 404 in plain words, where the routes answer with pages': [
      express(route(`const row = await Post.findById(req.params.id);\n  res.render('post', row.likes);`)),
      /res\.status\(404\)\.send\('Not found'\)/,
    ],
    'has its words as deep as its neighbours have theirs': [
      express(
        route(
          `if (!req.user) return res.status(401).json({ error: { message: 'No' } });\n  const url = new URL(req.query.address);\n  use(url);`,
        ),
      ),
      /status\(400\)\.json\(\{ error: \{ message: 'Invalid URL' \} \}\)/,
    ],
    "is no 404 for an error that the response's own callback is given": [
      express(route(`res.render('page', {}, (err, html) => {\n if (err) throw err;\n res.send(html);\n });`)),
      /next\(err\)/,
      /404/,
    ],
    'is no refusal once the answer has begun': [
      express(route(`res.write('[');\n  const url = new URL(req.query.address);\n  res.end(url.host);`)),
      /next\(error\)/,
      /400/,
    ],
    'is no refusal of a list, where a text or a list would do': [
      express(route(`res.json(req.query.parts.includes('a'));`)),
      /next\(error\)/,
      /must be/,
    ],
    'is no 404 that would tell a stranger which accounts exist': [
      express(
        route(
          'const user = await Post.findOne({ name: req.body.name });\n  res.json(compare(req.body.password, user.hash));',
        ),
      ),
      /next\(error\)/,
      /404/,
    ],
    'is JSON, though not the error, where its neighbours send theirs': [
      express(
        NEIGHBOUR.replace(/\{ ok: false.*message \}/, 'error')
          .repeat(3)
          .replaceAll(';app', ';\napp') + route('res.json(await Post.countDocuments());'),
      ),
      /countDocuments\(\)\); \} catch \(error\) \{.* res\.status\(500\)\.json\(\{ error: 'Internal server error' \}\);/,
    ],
    'is no refusal after a test that answers and goes on, which would be a second answer': [
      express(
        route('if (!req.user) res.sendStatus(401);\n  const url = new URL(req.query.address);\n  use(url);'),
      ),
      /next\(error\)/,
      /400/,
    ],
  });
  leaves({
    'a route whose own try answers through a helper': [
      express(
        route(
          'const count = await Post.countDocuments();\n  if (count) {\n try { res.json(await Post.find()); } catch { apologise(res); }\n }',
        ),
      ),
      /in a try already/,
    ],
  });
});

describe("a route's error that goes to the application's middleware", () => {
  const app = (middleware) => ({
    'package.json': { type: 'module', dependencies: { express: '^4.0.0' } },
    'app.js': `import express from 'express';
      const app = express();
      app.get('/', async (req, res) => { res.json(await fetch('https://example.com/')); });
      app.use((error, req, res, next) => { ${middleware} });
      app.listen(1);`,
  });
  leaves({
    'a route whose error that would not answer': [
      app(`if (error.name === 'UnauthorizedError') res.sendStatus(401);`),
      /answers only some errors/,
    ],
  });
  mends({
    'where each branch answers': [
      app(`if (error.status) res.sendStatus(error.status); else next(error);`),
      /\{ console\.error.* next\(error\); \}/,
    ],
    'where it asks only whether an answer has begun': [
      app(`if (!res.headersSent) res.sendStatus(500);`),
      /next\(error\)/,
    ],
  });
});
