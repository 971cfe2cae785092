import { leaves, mends, SERVER } from '../support/fixing';

const FETCH = "fetch('http://a.b')";
const LONG = '  use();\n'.repeat(20);
const loading = (body, ending = 'done(error)') => `${SERVER}export function load(done) {
  fs.readFile('a', (error, text) => {
    if (error) return ${ending};
    ${body}
  });
}`;
const route = (body) => ({
  'app.js': `import express from 'express';\nconst app = express();\napp.get('/', async (req, res, next) => {\n${body}\n});\napp.listen(1);`,
  'package.json': '{"dependencies":{"express":"4"}}',
});
const command = (code) => ({
  'app.js': `#!/usr/bin/env node\nimport fs from 'node:fs';\nconst path = process.argv[2];\n${code}`,
  'package.json': '{"type":"module","bin":"app.js"}',
});

describe('a try round only what fails', () => {
  mends({
    'stands in a long callback, and leaves it': [
      `${SERVER}setInterval(() => {\n  const text = fs.readFileSync('a');\n${LONG}  use(text);\n}, 9);`,
      /let text; try \{ text = fs.readFileSync\('a'\); \} catch \(error\) \{ console.error\([^;]*; return; \} use\(\);/,
    ],
    'stands in a route that has a try for another step': [
      route(`try {\n  check(req);\n} catch {\n  return res.sendStatus(403);\n}\nawait ${FETCH};\nres.end();`),
      /\} try \{ await fetch\('http:..a.b'\); \} catch \(error\) \{[^}]*next\(error\); return; \} res.end\(\);/,
    ],
    'ends before a waiting callback, which must not be called twice': [
      loading("fs.mkdirSync('b');\n    done(null, text);"),
      /try \{ fs.mkdirSync\('b'\); \} catch \(caught\) \{ done\(caught\); return; \} done\(null, text\);/,
    ],
    "begins after a callback's test of its error": [
      `${SERVER}setInterval(() => fs.readFile('a', async (err) => {\n  if (err) return use(err);\n  await ${FETCH};\n}), 9);`,
      /if \(err\) return use\(err\); try \{ await/,
    ],
    'takes in a resolve, and so needs no variable': [
      `${SERVER}const load = (form) => new Promise((resolve, reject) => {\n  process.stdin.on('data', (text) => {\n    use();\n    resolve(JSON.parse(text));\n  });\n});\nsetInterval(() => load().catch(use), 9);`,
      /use\(\); try \{ resolve\(JSON.parse\(text\)\); \} catch \(error\) \{[^}]*reject\(error\); \} \}\);/,
    ],
    'names the file that a command cannot read, and holds none of its other work': [
      command(`const settings = JSON.parse(fs.readFileSync(path));\nstart(settings);`),
      /catch \(error\) \{ console.error\('Could not read %s: %s', path, error.message\); process.exit\(1\); \} start\(settings\);/,
    ],
    'drops a message that cannot be read, though other code waits for some message': [
      `import { EventEmitter } from 'node:events';\nimport { WebSocketServer } from 'ws';
      const bus = new EventEmitter();\nbus.once('message', use);
      new WebSocketServer({ port: 1 }).on('connection', (peer) => {
        peer.on('error', use);
        peer.on('message', (data) => {
          const message = JSON.parse(data);
          bus.emit('message', message);
        });
      });`,
      /try \{ message = JSON.parse\(data\); \} catch/,
    ],
  });

  leaves({
    'a function with many steps that fail': [
      `${SERVER}setInterval(() => {\n${['a', 'b', 'c'].map((name) => `  fs.rmSync('${name}');\n`).join('')}${LONG}}, 9);`,
      /best tested where it arises/,
    ],
    'a step in a try, whose catch would be passed by': [
      `${SERVER}setInterval(() => {\n  try {\n    fs.rmSync('a');\n  } catch (error) {\n    note();\n    throw error;\n  }\n${LONG}}, 9);`,
      /best tested where it arises/,
    ],
    'a step in a loop': [
      `${SERVER}setInterval(() => {\n  for (const name of names) {\n    fs.rmSync(name);\n  }\n${LONG}}, 9);`,
      /best tested where it arises/,
    ],
    'work that ends in another way when it has no callback': [
      loading(
        "fs.mkdirSync('b');\n    return done ? done(null, text) : finish();",
        'done ? done(error) : finish()',
      ),
      /without done, this work ends in another way/,
    ],
    'a chain whose catch rejects again on purpose': [
      `${SERVER}setInterval(() => {\n  ${FETCH}.catch((error) => {\n    use(error);\n    return Promise.reject(error);\n  });\n}, 9);`,
      /throws on purpose/,
    ],
  });
});
