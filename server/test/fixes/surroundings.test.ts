import assert from 'node:assert/strict';
import { fixed, leaves, mends, SERVER } from '../support/fixing';

const FETCH = "fetch('http://a.b')";
const EXPRESS = { 'package.json': '{"dependencies":{"express":"4"}}' };
const caught = (log) =>
  `export async function load() {\n  try { await ${FETCH}; } catch (error) { ${log}; }\n}`;
const JOB = `${SERVER}setInterval(() => {\n  ${FETCH};\n}, 9);`;

describe('a fix among the code that is there', () => {
  mends({
    'keeps to the console where most catches do': [
      {
        'app.js': JOB,
        'log.js': "import winston from 'winston';\nexport const logger = winston.createLogger();",
        'audit.js': `import fs from 'node:fs';\nimport { logger } from './log.js';\n${caught("logger.error('audit', error)")}`,
        ...Object.fromEntries(
          ['a', 'b', 'c'].map((name) => [
            `${name}.js`,
            `import fs from 'node:fs';\n${caught('console.log(error)')}`,
          ]),
        ),
      },
      /console\.error\(/,
      /logger/,
    ],
    'tells a tracker once, where the global handler calls it too': [
      {
        'app.js': `import './start.js';\n${JOB}`,
        'start.js': `import fs from 'node:fs';
        import * as Sentry from '@sentry/node';
        Sentry.init({});
        process.on('unhandledRejection', (error) => { Sentry.captureException(error); process.exit(1); });`,
      },
      /captureException\(error/,
      /captureException\([^]*captureException\(/,
    ],
    "reports through the project's own function for its tracker": [
      {
        'app.js': `import { logError } from './start.js';\n${JOB}\nexport const note = () => logError('a');`,
        'start.js': `import fs from 'node:fs';
        import * as Sentry from '@sentry/node';
        Sentry.init({});
        process.on('unhandledRejection', () => process.exit(1));
        export function logError(error) { console.warn(error); Sentry.captureException(error); }
        export const a = () => logError('a'), b = () => logError('b');`,
      },
      /\.catch\(\(error\) => \{ logError\(error\); \}\)/,
    ],
    "takes the commoner of a file's loggers": [
      `import winston from 'winston';
      const logger = winston.createLogger(), clientLogger = winston.createLogger();
      logger.info('a');
      logger.info('b');
      clientLogger.info('c');
      ${JOB}`,
      / logger\.error\(/,
    ],
    'leaves out the brackets of a parameter where the file does': [
      `${JOB}\nexport const twice = list => list.map(each => 2 * each);`,
      /\.catch\(error => \{/,
    ],
    'listens once to a child that either branch starts': [
      `${SERVER}import { spawn } from 'node:child_process';
      let child;
      setInterval(() => {
        if (process.platform === 'win32') {
          child = spawn('cmd');
        } else {
          child = spawn('sh');
        }
        child.on('close', () => {});
      }, 9);`,
      /spawn\('sh'\); \} child\.on\('error'/,
      /'error'[^]*'error'/,
    ],
    'gives a peer the message, and tests its callback as the listener does': [
      `${SERVER}export function attach(socket) {
        socket.on('read', (name, cb) => {
          const text = fs.readFileSync(name);
          if (typeof cb === 'function') cb(null, text);
        });
      }`,
      /if \(typeof cb === 'function'\) cb\(error\.message\);/,
    ],
    'writes one try where a wider one takes in the parse': [
      `${SERVER}import { WebSocketServer } from 'ws';
      new WebSocketServer().on('connection', (ws) => {
        ws.on('error', () => {});
        ws.on('message', async (text) => {
          const message = JSON.parse(text);
          if (message.action === 'run') {
            const { name, args } = message;
            jobs[name](...args);
          }
          use(message.user.name, message.room.id);
        });
      });`,
      /try \{ const message = JSON\.parse/,
      /try[^]*try/,
    ],
  });

  mends(
    {
      'returns the answer of a catch as the route returns its others': [
        {
          'app.ts': `import express from 'express';
          express().get('/', async (req, res, next) => {
            const reply = await ${FETCH};
            return res.send(reply.status);
          }).listen(1);`,
          'tsconfig.json':
            '{"compilerOptions":{"strict":true,"noImplicitReturns":true,"esModuleInterop":true}}',
          ...EXPRESS,
        },
        /return next\(error\); \}/,
        /undefined/,
      ],
    },
    { name: 'app.ts' },
  );

  leaves({
    'a listener in a plug-in, whose throw fails the run of its tool': [
      `import fs from 'node:fs';
      import { renderer } from 'site-builder';
      export function load(folder) {
        renderer.on('end', () => { fs.cpSync('assets', folder); });
      }`,
      /package that emits this event/,
    ],
    'a write that a route answers for': [
      {
        'app.js': `import express from 'express';
        async function save() { await ${FETCH}; }
        express().post('/', async (req, res) => {
          save().then(() => use());
          res.send('saved');
        }).listen(1);`,
        ...EXPRESS,
      },
      /takes this write for done/,
    ],
    'a file whose logger is fetched for each use': [
      `${JOB}\nexport const note = () => this.currentLogger().info('a');`,
      /logs through this\.currentLogger\(\)/,
    ],
    'a stream whose close listener does more than settle the promise': [
      `${SERVER}export const copy = (name) => new Promise((resolve, reject) => {
        const input = fs.createReadStream(name);
        input.on('close', () => { markAsRead(name); resolve(); });
      });`,
      /what is left of the data/,
    ],
    'the transform of a stream that has no name to listen by': [
      `${SERVER}import { Transform } from 'node:stream';
      setInterval(() => send({
        body: new Transform({ transform(chunk, encoding, callback) { callback(null, JSON.parse(chunk)); } }),
      }), 9);`,
      /which nothing hears/,
    ],
    'a helper that tells the peer of its other failures': [
      `${SERVER}async function look(socket) {
        await ${FETCH};
        try { await use(); } catch { socket.emit('failed'); }
      }
      setInterval(() => { look(peer); }, 9);`,
      /tells the peer/,
    ],
  });

  it('does not end a try before the code that uses what it makes', () => {
    const { text = '' } = fixed(`${SERVER}function connect() {
      var socket = open(fs.readFileSync('address'));
      socket.onclose = function () {
        setTimeout(connect, 9);
      };
    }
    setTimeout(connect, 1);`);
    assert.doesNotMatch(text, /catch[^]*onclose/);
  });
});

describe('a fix in code that is not what it seems', () => {
  leaves({
    'a script that nothing links to the server whose logger it would import': [
      {
        'app.js': `setInterval(() => {\n  ${FETCH};\n}, 9);`,
        ...Object.fromEntries(
          ['a', 'b', 'c'].map((name) => [
            `${name}.js`,
            `const fs = require('fs');\nconst winston = require('winston');\n${caught("winston.error('load', error)").replace('export ', '')}`,
          ]),
        ),
        'package.json': '{}',
      },
      /logs its errors through winston, which this code does not have/,
    ],
  });

  it('indents a promise that it takes out of a push', () => {
    const { text } = fixed(`${SERVER}export async function all(pages) {
  const loads = [];
  for (const page of pages) {
    await page.ready;
    loads.push(
      fetch(page.url, {
        body: \`a
      b\`,
      }),
    );
  }
  await Promise.all(loads);
}
http.createServer(() => all([]).catch(() => {}));`);
    assert.ok(text.includes('const pending = fetch(page.url, {\n      body: `a\n      b`,\n    });\n'), text);
  });
});

describe('a fix in code with callbacks', () => {
  mends({
    "uses a logger that is assigned on the way, and never its package's constructor": [
      {
        'package.json': '{}',
        'app.js': `const http = require('http');\nconst Logger = require('bunyan');
          exports.start = function () {
            let log;
            log = new Logger({ name: 'a' });
            log.error(new Error('a'), 'up');
            http.createServer().listen(1);
            setInterval(() => {\n  ${FETCH};\n}, 9);
          };`,
      },
      /catch\(\(error\) => \{ log\.error\(error, /,
      /Logger\.error/,
    ],
    'hands an error to the callback, and prints nothing': [
      `${SERVER}export function load(callback) {
        fs.readFile('a', (err, text) => {
          if (err) throw err;
          callback(null, text);
        });
      }
      setInterval(() => load((error, text) => console.log(error ?? text)), 9);`,
      /if \(err\) \{ callback\(err\); return; \}/,
    ],
  });
});

describe('a fix whose effect reaches other code', () => {
  const LOGGER = `import * as Sentry from '@sentry/node';\nSentry.init({});
    export const logger = { error(words, error) { Sentry.withScope(() => Sentry.captureException(error)); console.error(words, error); } };`;

  mends({
    'tells Sentry once, where the logger does so itself': [
      {
        'app.js': `import { logger } from './log.js';\n${SERVER}setInterval(() => {\n  fs.statSync('a');\n}, 9);\n${caught("logger.error('load', error)")}`,
        'log.js': LOGGER,
      },
      /catch \(error\) \{ logger\.error\('setInterval/,
      /captureException/,
    ],
    'gives a failing exit code to a script that reads its standard input': [
      `import fs from 'node:fs';\nprocess.stdin.on('data', (name) => {\n  console.log(fs.statSync(name).size);\n});`,
      /process\.exitCode = 1/,
    ],
    'returns a rejection that ends a branch of a chain': [
      `${SERVER}setInterval(() => {
        ${FETCH}.then((reply) => {
          if (reply.ok) console.log(reply);
          else {
            Promise.reject(new Error('no'));
          }
        }).catch(console.error);
      }, 9);`,
      /return Promise\.reject/,
    ],
  });

  leaves({
    'a file that a page loads too, where the guard needs an import': [
      {
        'app.js': `export const job = () => setInterval(() => {\n  ${FETCH};\n}, 9);`,
        'page.jsx': `import { job } from './app.js';\nexport const Page = () => <b onClick={job} />;`,
        'server.js': `${SERVER}import './app.js';\nimport { logger } from './log.js';\n${caught("logger.error('load', error)")}`,
        'log.js': "import winston from 'winston';\nexport const logger = winston.createLogger();",
      },
      /both a page and Node load this file/,
    ],
  });

  it('leaves a method alone whose name is too common for its callers to be found', () => {
    const { text } = fixed({
      'model.js': `export class Model {\n  remove = async () => {\n    await ${FETCH};\n  };\n}\nexport const model = new Model();`,
      'page.jsx': `import { model } from './model.js';\nexport const Page = () => <b onClick={model.remove} />;`,
      'list.js': `import { model } from './model.js';\nexport async function clear() {\n${'  await model.remove();\n'.repeat(81)}}`,
    });
    assert.equal(text, undefined);
  });
});

describe('a fix that is no larger than it need be', () => {
  mends({
    'takes the place of an empty then': [
      `${SERVER}const load = async () => { await ${FETCH}; };\nsetInterval(() => {\n  load().then();\n}, 9);`,
      /load\(\)\.catch\(/,
      /\.then\(/,
    ],
    'passes no arguments on from a timer': [
      {
        'app.ts': `${SERVER}export async function sync(force = false) { await ${FETCH}; }\nsetInterval(sync, 9);\nexport const now = () => sync(true);`,
      },
      /setInterval\(async \(\) => \{ try \{ await sync\(\);/,
    ],
    "begins after a form's checks": [
      {
        'app.jsx': `export function Form({ user }) {
  const save = async () => {
    if (user.name.length === 0) {
      alert('A name is needed');
      return;
    }
    await ${FETCH};
  };
  return <b onClick={save} />;
}
${caught('alert(error.message)')}`,
      },
      /return; \} try \{ await fetch/,
    ],
  });

  it('calls no notifier with fewer arguments than it needs', () => {
    const textWith = (parameters) =>
      fixed({
        'app.tsx': `import { showError } from './notices';\nexport const Page = () => <b onClick={async () => { await ${FETCH}; }} />;\n${caught("showError('error', 'Load', 'It failed')")}`,
        'notices.ts': `export function showError(${parameters}) { document.title = title; }`,
      }).text ?? '';
    assert.match(textWith('level: string, title: string, more?: string'), /showError\('error', 'Something/);
    assert.doesNotMatch(
      textWith('level: string, title: string, more: string'),
      /showError\('error', 'Something/,
    );
  });

  leaves({
    'a function that is one try already': [
      `${SERVER}setInterval(async () => {\n  try {\n    console.log(1);\n  } catch (error) {\n    console.error(error);\n  } finally {\n    await ${FETCH};\n  }\n}, 9);`,
      /in a try already/,
    ],
  });
});
