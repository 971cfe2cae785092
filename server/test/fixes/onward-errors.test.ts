import assert from 'node:assert/strict';
import { fixed, leaves, mends, SERVER } from '../support/fixing';

const FETCH = "fetch('http://a.b')";
const JOB = `setInterval(() => {\n  ${FETCH};\n}, 9);`;

describe('where a caught error would have gone', () => {
  it('is a failing exit, for a promise that a command drops', () => {
    const { text } = fixed(
      `import { program } from 'commander';\n${SERVER}program.command('a').action(() => {\n  ${FETCH};\n});`,
      { strict: true },
    );
    assert.match(text, /process\.exit(\(1\)|Code = 1)/);
  });

  mends({
    'is the handler of rejections, and not one of exceptions that sorts them': [
      `${SERVER}process.on('unhandledRejection', (error) => { console.error(error); process.exit(1); });
      process.on('uncaughtException', (error) => { if (error.code === 'A') return; process.exit(1); });\n${JOB}`,
      /\.catch\(\(error\) => \{ console.error/,
    ],
    'is no further than the console, for a handler that prints with debug': [
      `import debug from 'debug';\n${SERVER}const print = debug('app');
      process.on('unhandledRejection', (error, promise) => { print(promise, error.stack); process.exit(1); });\n${JOB}`,
      /\.catch\(\(error\) => \{ console.error/,
    ],
    'is the promise whose executor drops the work': [
      `${SERVER}const load = () => new Promise((resolve, reject) => {\n  const reader = makeReader(resolve);\n  ${FETCH}.then((reply) => reader.read(reply));\n});
      setInterval(() => load().catch(use), 9);`,
      /reader.read\(reply\)\)\.catch\(reject\);/,
    ],
    'is a log that names the factory of a middleware, and not one of its routes': [
      {
        'app.js': `import express from 'express';\nconst app = express();\nfunction allowing(role) {\n  return async (req, res, next) => {\n    await fetch(role);\n    next();\n  };\n}
        app.get('/a', allowing('a'), (req, res) => res.end());\napp.listen(1);`,
        'package.json': '{"dependencies":{"express":"4"}}',
      },
      /console.error\('allowing failed:'/,
    ],
    "is not the logger of the package's other program": [
      {
        'app.js': `#!/usr/bin/env node\n${SERVER}${JOB}`,
        'log.js': `import winston from 'winston';\nexport const logger = winston.createLogger();`,
        'server.js': `#!/usr/bin/env node\nimport fs from 'node:fs';\nimport { logger } from './log.js';\nlogger.error('late', fs);`,
      },
      /console.error/,
      /logger/,
    ],
    'is error middleware that logs outside tests': [
      {
        'app.js': `import express from 'express';\nconst app = express();\napp.get('/', async (req, res, next) => {\n  res.json(await ${FETCH});\n});
        app.use((error, req, res, next) => { if (!isTest) console.error(error); res.sendStatus(500); });\napp.listen(1);`,
        'package.json': '{"dependencies":{"express":"4"}}',
      },
      /catch \(error\) \{ next\(error\); \}/,
    ],
  });

  it('is not a promise that one of its callers drops', () => {
    const { text = '', reasons } = fixed(`${SERVER}function load() {
      return new Promise((resolve, reject) => {
        fs.readFile('a', (error, text) => {
          resolve(JSON.parse(text));
        });
      });
    }
    export function start() { load().then(use); }`);
    assert.doesNotMatch(text, /reject\(/);
    assert.match(reasons.join(), /would only move/);
  });

  leaves({
    'a call that a test beside it mocks with no promise': [
      {
        'app.js': `import { save } from './store.js';\n${SERVER}setInterval(() => {\n  save();\n}, 9);`,
        'store.js': `export const save = () => ${FETCH};`,
        'app.test.js': `vi.mock('./store.js', () => ({ save: vi.fn() }));`,
      },
      /a test replaces save with a mock/,
    ],
    'a callback whose caller takes no argument from it': [
      `${SERVER}function load(done) {\n  fs.readFile('a', (error) => {\n    if (error) return done(error);\n    fs.mkdirSync('b');\n    done(null);\n  });\n}\nsetInterval(() => load(() => use('done')), 9);`,
      /ignores its error/,
    ],
    'a chain that branches off the promise which its function returns': [
      `${SERVER}function all(names) {\n  const done = Promise.resolve();\n  names.forEach((name) => {\n    done.then(() => ${FETCH});\n  });\n  return done;\n}\nsetInterval(() => all(['a']), 9);`,
      /returned without it/,
    ],
  });

  it('takes a flag that holds an outcome for no busy flag', () => {
    const { text } = fixed({
      'A.vue': `<script setup>\nimport { toast } from 'kit';\nlet isValid = true;\nconst warn = () => toast.error('No');
async function load() {\n  const reply = await fetch('/a');\n  if (reply.ok) isValid = true;\n  else isValid = false;\n}\n</script>\n<template><b @click="load" /></template>`,
    });
    assert.match(text, /catch \(error\) \{[^}]*toast.error\([^}]*\}\s*\}\s*<\/script>/);
    assert.equal(text.match(/isValid = false/g).length, 1);
  });
});
