import { mends, SERVER } from '../support/fixing';

const route = (
  body,
) => `import express from 'express';\nconst rooms = new Map();\nexport const open = (id) => rooms.set(id, { users: [] });
express().post('/', async (req, res) => {\n${body}\n});`;
const listener = (body) => `${SERVER}process.on('message', (text) => {\n${body}\n});`;

describe('a failure that can be foreseen', () => {
  mends({
    'a URL is tested': [
      route(`  const url = new URL(req.query.to);\n  res.json(url);`),
      /if \(!URL\.canParse\(req\.query\.to\)\) \{ res\.status\(400\)\.json\(\{ error: 'Invalid URL' \}\); return; \} const url/,
      /catch/,
    ],
    'a URL gets a try in a Node that has no canParse': [
      {
        'app.js': route(`  const url = new URL(req.query.to);\n  res.json(url);`),
        'package.json': { type: 'module', engines: { node: '>=16' }, dependencies: { express: '4' } },
      },
      /let url; try \{ url = new URL\(req\.query\.to\); \} catch \{ res\.status\(400\)/,
    ],
    'a look-up gets a 404': [
      route(`  const room = rooms.get(req.params.id);\n  res.json(room.users);`),
      /if \(!room\) \{ res\.status\(404\)\.json\(\{ error: 'Room not found' \}\); return; \}/,
    ],
    'a look-up is tested before anything is stored': [
      route(`  const room = rooms.get(req.params.id);\n  stats.visits++;\n  res.json(room.users);`),
      /if \(!room\) \{.*stats\.visits/,
    ],
    'a look-up with no name gets one': [
      route(`  res.json(rooms.get(req.params.id).users);`),
      /const found = rooms\.get\(req\.params\.id\); if \(!found\) .* res\.json\(found\.users\)/,
    ],
    'a date is tested': [
      route(`  const day = new Date(req.query.day);\n  res.json(day.toISOString());`),
      /if \(Number\.isNaN\(day\.getTime\(\)\)\) \{ res\.status\(400\)/,
    ],
    'a schema is asked': [
      `import { z } from 'zod';\nconst schema = z.object({});\n${route(`  const order = schema.parse(req.body);\n  res.json(order);`)}`,
      /const parsed = schema\.safeParse\(req\.body\); if \(!parsed\.success\) .* const order = parsed\.data;/,
    ],
    'a parse gets a try of its own': [
      listener(`  const order = JSON.parse(text);\n  console.log(order);`),
      /let order; try \{ order = JSON\.parse\(text\); \} catch \(error\) \{ console\.error\([^)]*\); return; \} console\.log/,
    ],
    'what was parsed is refused if it would throw': [
      `import { WebSocketServer } from 'ws';\nnew WebSocketServer().on('connection', (peer) => {\n  peer.on('error', console.error);\n  peer.on('message', (text) => {\n    const order = JSON.parse(text);\n    console.log(order.name.trim());\n  });\n});`,
      /return; \} if \(typeof order\?\.name !== 'string'\) .* return; \} console\.log/,
    ],
    "another service's reply is not the client's fault": [
      `${SERVER}http.createServer((req, res) => {\n  http.get('http://a.b', (reply) => reply.on('data', (text) => {\n    const rate = JSON.parse(text);\n    res.end(String(rate));\n  })).on('error', console.error);\n});`,
      /writeHead\(500\)/,
      /400/,
    ],
    'a test that answers gets its return': [
      `${SERVER}export const load = (name) => new Promise((resolve, reject) => {\n  fs.readFile(name, (error, data) => {\n    if (error) reject(error);\n    resolve(data.toString());\n  });\n});`,
      /if \(error\) \{ reject\(error\); return; \} resolve/,
      /catch/,
    ],
    'a parse that is read at once is not parted from that read': [
      listener(`  const { id } = JSON.parse(text);\n  console.log(id);`),
      /try \{ const \{ id \} = JSON/,
    ],
    'a file is never tested first': [
      listener(`  console.log(JSON.parse(fs.readFileSync(text)));\n  console.log(1);`),
      /\{ try \{ console\.log\(JSON/,
      /exists/,
    ],
  });
  mends(
    {
      'a parsed value that a closure uses keeps its type': [
        listener(`  const order = JSON.parse(String(text)) as number;\n  console.log(() => order);`),
        /let order: number; try/,
      ],
    },
    { name: 'app.ts' },
  );
});
