import assert from 'node:assert/strict';
import { leaves, mends, SERVER } from '../support/fixing';
import { TestProject } from '../support/project';

const FETCH = "fetch('http://a.b')";
const EXPRESS = { 'package.json': '{"dependencies":{"express":"4"}}' };
const JOB = `setInterval(() => {\n  ${FETCH};\n}, 9);`;
const express = (code, more = {}) => ({
  'app.js': `import express from 'express';\nconst app = express();\n${code}\napp.listen(1);`,
  ...more,
  ...EXPRESS,
});
const WRAPPED = `app.get('/a', safely(async (req, res) => { res.json(await ${FETCH}); }));`;
const BARE = `app.get('/b', async (req, res) => { res.json(await ${FETCH}); });`;
const IN_WRAPPER =
  /'\/b', safely\(async \(req, res\) => \{ res\.json\(await fetch\('http:\/\/a\.b'\)\); \}\)\);/;

describe('a route beside others that have a wrapper', () => {
  mends({
    "goes into a package's wrapper": [
      express(`import safely from 'express-async-handler';\n${WRAPPED}\n${BARE}`),
      IN_WRAPPER,
      /catch/,
    ],
    "goes into the project's own, which it imports": [
      express(`import './other.js';\n${BARE}`, {
        'safely.js':
          'export const safely = (route) => (req, res, next) => Promise.resolve(route(req, res, next)).catch(next);',
        'other.js': `import express from 'express';\nimport { safely } from './safely.js';\nconst app = express.Router();\n${WRAPPED}`,
      }),
      IN_WRAPPER,
    ],
    'gets a try where the wrapper also checks the user': [
      express(`const safely = (route) => (req, res, next) => {
        if (!req.user) return res.sendStatus(401);
        route(req, res).catch(next);
      };\n${WRAPPED}\n${BARE}`),
      /next\(error\)/,
      /'\/b', safely/,
    ],
    'gets a try where a global handler logs the error today': [
      express(`import safely from 'express-async-handler';
      import winston from 'winston';
      const logger = winston.createLogger();
      process.on('unhandledRejection', (error) => { logger.error('fatal', error); process.exit(1); });
      ${WRAPPED}\n${BARE}`),
      /logger\.error\('GET/,
    ],
  });
});

describe('a route that refuses a request and runs on', () => {
  const route = (body) => express(`app.get('/a', async (req, res) => {\n${body}\n});`);
  const WORK = `try {\n  res.json(await ${FETCH});\n} catch (error) {\n  res.status(500).json({});\n}`;
  mends({
    'gets a return after each refusal': [
      route(
        `if (!req.query.a) res.status(400).end();\nif (!req.query.b) {\n  res.sendStatus(403);\n}\n${WORK}`,
      ),
      /\{ res\.status\(400\)\.end\(\); return; \}.* res\.sendStatus\(403\); return; \}/,
    ],
  });
  leaves({
    'one whose first answer is a good one': [
      route(`if (req.query.later) res.status(202).end();\n${WORK}`),
      /answered twice/,
    ],
    'one that would then keep its timer': [
      route(
        `const timer = setInterval(() => {}, 9);\nif (!req.query.a) res.status(400).end();\nclearInterval(timer);\nres.json({});`,
      ),
      /skips clearInterval/,
    ],
  });
});

describe('a refusal of bad data', () => {
  mends({
    'calls a value what its sender calls it': [
      express(`app.get('/a', async (req, res) => {
        const { authorization: token } = req.headers;
        res.json(token.split(' '));
      });`),
      /'authorization must be a string'/,
    ],
  });
});

describe("the project's logger", () => {
  mends(
    {
      'gets one object, where that is its way': [
        `${SERVER}const SERVICE = 'shop';
        const logger: { error(entry: { message: string; service: string; step?: string; cause?: unknown }): void } = make();
        export const load = () => ${FETCH}.catch((cause) => logger.error({ message: 'no', service: SERVICE, step: 'load', cause }));
        ${JOB}`,
        /logger\.error\(\{ message: 'fetch in setInterval callback failed', service: SERVICE, cause: error \}\)/,
      ],
      'gets one text, where its type here takes no more': [
        {
          'app.ts': `${SERVER}import './other';\nconst logger: { error(text: string): void } = make();\nlogger.error('a');\n${JOB}`,
          'other.ts': `import fs from 'node:fs';\nconst logger: any = make();\n${FETCH}.catch((error) => logger.error('b', error));`,
        },
        /logger\.error\(`fetch in setInterval callback failed: \$\{/,
      ],
    },
    { name: 'app.ts' },
  );

  const logger = `${SERVER}function toFile(line) {\n  fs.appendFileSync('log', line);\n  console.log(line);\n}
  function write(line) { toFile(line); }
  const logger = { info(line) { write(line); }, error(line) { write(line); }, trace(line) { write(line); } };
  ${['info', 'error', 'trace'].map((level) => `setInterval(() => { logger.${level}('a'); work(); }, 9);`).join('\n')}`;

  it('has the one warning for a failure deep inside it', () => {
    const severities = new TestProject(logger, { name: 'app.js' }).escapes().map(({ severity }) => severity);
    assert.deepEqual(severities.sort(), ['information', 'information', 'information', 'warning']);
  });

  mends({
    'is passed over where the failing work has yet to make it': [
      `${SERVER}class Service {
        async start() {
          const settings = await fs.promises.readFile('a');
          this.logger = make(settings);
          this.logger.error('started', settings);
        }
        run() { setInterval(() => { this.start(); }, 9); }
      }
      new Service().run();`,
      /\.catch\(\(error\) => \{ console\.error/,
    ],
    'reports its own failure to the console': [logger, /catch \(error\) \{ console\.error\('toFile failed:'/],
  });
});

describe('a message in a page', () => {
  const page = (code) => ({
    'app.jsx': `import { useCallback, useEffect } from 'react';\nimport { toast } from 'sonner';\n${code}`,
  });
  const other = (notice) => `async function other() { try { await ${FETCH}; } catch (error) { ${notice}; } }`;
  const BUTTON = `export const Page = () => <p onClick={async () => { await ${FETCH}; }} />;`;
  mends({
    "is worded by the project's helper": [
      page(
        `const describe = (error) => error.message;\n${BUTTON}\n${[1, 2, 3].map((at) => `export const a${at} = ${other('toast.error(describe(error))')};`).join('\n')}`,
      ),
      /onClick.*toast\.error\(describe\(error\)\); \} \}\}/,
    ],
    'takes no question for its model': [
      page(
        `export const ask = () => Swal.fire({ title: 'Sure?', showCancelButton: true, cancelButtonColor: 'red' });\n${BUTTON}\nexport ${other("toast.error('No')")}`,
      ),
      /toast\.error\('Something went wrong/,
    ],
    'is translated as by another hook, and joins the dependencies of a callback': [
      page(`export function Other() {
        const { t } = useTranslationWithUtils();
        useEffect(() => { toast.error(t('errors.something_went_wrong')); }, [t]);
        return <p />;
      }
      export function Page({ id }) {
        const { t } = useTranslation();
        const save = useCallback(async () => { await fetch(id); }, [id]);
        return <p onClick={save}>{t('a.b')}</p>;
      }`),
      /toast\.error\(t\('errors\.something_went_wrong'\)\); \} \}, \[id, t\]\)/,
    ],
  });
});

describe('a Svelte application that translates with $_', () => {
  leaves({
    'a message that it has no words for': [
      {
        'A.svelte': `<script>\nimport { toast } from 'svelte-sonner';\nasync function send() { await ${FETCH}; }\n</script>\n<button onclick={send}>a</button>`,
        'B.svelte': `<script>\nimport { toast } from 'svelte-sonner';\nconst fail = () => toast.error($_('no-file'));\n</script>\n<button onclick={fail}>a</button>`,
      },
      /translates its messages/,
    ],
  });
});

describe("a page's helper that shows an error and throws it on", () => {
  leaves({
    'its caller without a second message': [
      {
        'app.jsx': `import { toast } from 'sonner';
        async function save() {
          await ${FETCH}.catch((error) => { toast.error('No'); throw error; });
          await ${FETCH};
        }
        export const other = async () => { await save(); done(); };
        export const Page = () => <p onClick={async () => { await save(); done(); }} />;`,
      },
      /shows some of its failures itself/,
    ],
  });
});

describe("a component's prop", () => {
  it('is not believed to fail because another component catches its own', () => {
    const form = (body) =>
      `<script lang="ts">\nlet { callback }: { callback: () => Promise<void> } = $props();\nasync function send() { ${body} }\n</script>\n<button onclick={send}>a</button>`;
    const project = new TestProject({
      'A.svelte': form('await callback();'),
      'B.svelte': form('try { await callback(); } catch (error) { console.error(error); }'),
    });
    assert.deepEqual(project.warnings(), []);
  });
});

describe('a failure that its author has seen to', () => {
  const COMMAND = { 'package.json': '{"bin":"app.js"}' };
  mends({
    "is said in a command's action without a try": [
      {
        'app.js': `import { program } from 'commander';
        program.command('a').action(async (options) => {
          if (!options.name) throw new Error('Give a name');
          await ${FETCH};
        });
        program.parse();`,
        ...COMMAND,
      },
      /console\.error\('Give a name'\); process\.exit\(1\);/,
      /catch/,
    ],
    'is no reason to leave a callback that returns on its error': [
      `${SERVER}import { exec } from 'node:child_process';
      setInterval(() => new Promise((resolve, reject) => {
        exec('env', (error, out) => {
          if (error) { reject(error); return; }
          resolve(out.split(' ')[1].trim());
        });
      }).catch(console.error), 9);`,
      /catch \(caught\) \{.* reject\(caught\)/,
    ],
  });

  it('is no warning where the start-up throws it on purpose', () => {
    const files = {
      'app.js': `import fs from 'node:fs';\nfs.readFile('a', (error) => { if (error) throw error; });`,
      ...COMMAND,
    };
    const found = new TestProject(files).escapes().map(({ severity, result }) => [severity, result]);
    assert.deepEqual(found, [['hint', 'dies-loudly']]);
  });
});

describe('work that others of its kind wait for', () => {
  leaves({
    'a write in a function whose callers are in another package': [
      `import fs from 'node:fs';
      export async function setUp() {\n  await fs.promises.stat('a');\n  fs.promises.writeFile('b', 'c');\n}`,
      /takes the write for done/,
    ],
    'a call that is awaited in a map elsewhere': [
      `${SERVER}async function add(row) { await ${FETCH}; }
      export async function all(rows) { await Promise.all(rows.map((row) => add(row))); }
      export async function more(rows) { await Promise.all(rows.map((row) => add(row))); }
      setInterval(async () => { await all([]).catch(console.error); add(1); }, 9);`,
      /may lack its await/,
    ],
  });

  mends({
    'is not a message that a listener only passes on': [
      `${SERVER}import { EventEmitter } from 'node:events';
      import { WebSocketServer } from 'ws';
      const bus = new EventEmitter();
      bus.on('price', console.log);
      new WebSocketServer({ port: 1 }).on('error', console.error).on('connection', (socket) => {
        socket.on('error', console.error);
        socket.on('message', (text) => {
          const price = JSON.parse(text);
          bus.emit('price', price);
        });
      });`,
      /catch/,
    ],
  });
});

describe("a database's client", () => {
  it('shows that its file runs in Node', () => {
    const project = new TestProject({
      'app.js': `import { Client } from 'pg';\nconst client = new Client().on('error', console.error);\nsetInterval(() => { client.query('a'); }, 9);`,
      'package.json': '{"dependencies":{"react":"18"}}',
    });
    assert.deepEqual(
      project.warnings().map(({ result }) => result),
      ['ends-process'],
    );
  });

  it('gives no promise from a method that takes a callback', () => {
    const code = `${SERVER}import Store from '@seald-io/nedb';\nconst db = new Store();\nsetInterval(() => { db.insert({}); }, 9);`;
    assert.deepEqual(new TestProject(code, { name: 'app.js' }).warnings(), []);
  });
});
