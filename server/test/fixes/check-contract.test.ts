import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { WebSocket } from 'ws';
import { checkFix, checkNoFix, TestProject } from '../support/project';
import { dedent, read, REPOSITORY } from '../support/scratch';

const TITLE = 'Check the contract';
const options = { rule: 'missing-contract' };

function mend(before, after, more = {}) {
  const escapes = new TestProject(before, more).warnings().length;
  const project = checkFix(more.title ?? TITLE, before, after, { ...options, ...more });
  assert.equal(project.warnings().length, escapes, 'the check makes no new escape');
  return project;
}

const ROUTE = `
  import express from 'express';
  export const app = express().use(express.json());
  app.post('/', (req, res) => {
    const { sku, quantity } = req.body;
    res.json({ sku: sku.toUpperCase(), total: quantity * 250 });
  });`;

describe(TITLE, () => {
  it('derives preconditions from use, and answers 400', () => {
    mend(
      ROUTE,
      `
      import express from 'express';
      export const app = express().use(express.json());
      app.post('/', (req, res) => {
        if (typeof req.body?.sku !== 'string') {
          res.status(400).json({ error: 'body.sku must be a string' });
          return;
        }
        if (typeof req.body.quantity !== 'number') {
          res.status(400).json({ error: 'body.quantity must be a number' });
          return;
        }
        const { sku, quantity } = req.body;
        res.json({ sku: sku.toUpperCase(), total: quantity * 250 });
      });`,
    );
  });

  it('writes an assertion function for a larger type', () => {
    mend(
      `
      interface Tree { label: string; children?: Tree[] }
      export function load(text: string): Tree {
        return JSON.parse(text) as Tree;
      }`,
      `
      interface Tree { label: string; children?: Tree[] }
      export function load(text: string): Tree {
        const data = JSON.parse(text) as Tree;
        assertTree(data, 'data');
        return data;
      }

      function assertTree(value: unknown, path: string): asserts value is Tree {
        if (typeof value !== 'object' || value === null || Array.isArray(value)) {
          throw new TypeError(\`\${path} must be an object\`);
        }
        const fields = value as Record<string, unknown>;
        if (typeof fields.label !== 'string') {
          throw new TypeError(\`\${path}.label must be a string\`);
        }
        if (fields.children !== undefined) {
          if (!Array.isArray(fields.children)) {
            throw new TypeError(\`\${path}.children must be an array\`);
          }
          fields.children.forEach((item: unknown, index: number) => {
            assertTree(item, \`\${path}.children[\${index}]\`);
          });
        }
      }`,
    );
  });

  const cases = {
    'reports and drops a message': [
      `process.on('message', (m: { a: number[] }) => console.log(m.a.length, m.a.join()));`,
      /console.error\('message listener failed:', new TypeError\('m.a must be an array of numbers'\)\);\s+return;/,
    ],
    'checks the fields of a destructured parameter': [
      `process.on('message', ({ a }: { a: string }) => { a.trim(); });`,
      /typeof a !== 'string'/,
    ],
    'catches its own assertion function': [
      `process.on('message', (m: { a: { b: string } }) => { m.a.b.trim(); });`,
      /try \{\s+assertM\(m, 'm'\);\s+\} catch/,
    ],
    'adds the parameter that it answers through': [
      `import express from 'express';\nexpress().get('/', (req) => { (req.query.q as string).trim(); });`,
      /\(req, res\) =>[^]*'query.q must be a string'/,
    ],
    'answers a request from its end listener': [
      `import http from 'node:http';\nhttp.createServer((req, res) => { let text = ''; req.on('data', (part) => (text += part)); req.on('end', () => { const b = JSON.parse(text); res.end(b.a.trim()); }); });`,
      /res.statusCode = 400;/,
    ],
    'ends main': [
      `function main() {\n  const unit = process.argv[2] as 'm' | 'ft';\n  return { m: 1, ft: 2 }[unit];\n}\nmain();`,
      /if \(process.argv\[2\] !== 'm' && process.argv\[2\] !== 'ft'\) \{\s+console.error\(.*\);\s+process.exit\(1\);/,
    ],
    'checks a fetched value': [
      `export async function f() {\n  const user = (await (await fetch('/')).json()) as { id: number };\n  return user.id + 1;\n}`,
      /typeof user\?.id !== 'number'/,
    ],
    'uses releaseAssert': [
      {
        'app.ts': `export const f = (t: string) => { const c = JSON.parse(t); return c.n * 2; };`,
        'errors.ts': read(REPOSITORY, 'dist/handlers/node.ts.txt'),
      },
      /releaseAssert\(typeof c\?.n === 'number', 'c.n must be a number'\);/,
    ],
  };
  for (const [title, [before, after]] of Object.entries(cases)) it(title, () => void mend(before, after));

  it('offers a schema where the project uses zod', () => {
    mend(
      { 'app.ts': ROUTE, 'package.json': { dependencies: { zod: '4' } } },
      /import \{ z \} from 'zod';\n\nconst bodySchema = z.object\(\{\n {2}sku: z.string\(\),[^]*bodySchema.safeParse\(req.body\)/,
      { title: `${TITLE} with a zod schema` },
    );
  });

  it('offers nothing where a failed check could only throw', () => {
    checkNoFix(`export const regions = () => process.env.REGIONS!.split(',');`, options);
  });

  async function serving(project, talk) {
    const server = spawn(process.execPath, ['app.js'], {
      cwd: project.folder,
      stdio: ['ignore', 'pipe', 'ignore'],
    });
    try {
      return await talk(Number(await once(server.stdout, 'data')));
    } finally {
      server.kill();
    }
  }

  it('lets an Express route survive a malformed body', async () => {
    const code = `${dedent(ROUTE).replace('(req,', 'async (req,')}const server = app.listen(0, '127.0.0.1', () => console.log('%s', server.address().port));`;
    const answers = await serving(
      checkFix(TITLE, code, /400/, { ...options, name: 'app.js' }),
      async (port) => {
        const post = async (body) =>
          (
            await fetch(`http://127.0.0.1:${port}`, {
              method: 'POST',
              headers: { 'content-type': 'application/json' },
              body,
            })
          ).json();
        return [await post('{"sku":1}'), await post('{"sku":"a","quantity":2}')];
      },
    );
    assert.deepEqual(answers, [{ error: 'body.sku must be a string' }, { sku: 'A', total: 500 }]);
  });

  it('lets a ws listener survive a malformed message', async () => {
    const code = `
      import { WebSocketServer } from 'ws';
      const server = new WebSocketServer({ host: '127.0.0.1', port: 0 }, () => console.log('%s', server.address().port));
      server.on('connection', (socket) => socket.on('message', (data) => {
        const message = JSON.parse(data.toString());
        socket.send(message.text.trim());
      }));`;
    const reply = await serving(
      checkFix(TITLE, code, /must be a string/, { ...options, name: 'app.js' }),
      async (port) => {
        const socket = new WebSocket(`ws://127.0.0.1:${port}`).on('error', () => undefined);
        await once(socket, 'open');
        for (const payload of ['null', '{"text":5}', '{"text":" hi "}']) socket.send(payload);
        return String(await once(socket, 'message'));
      },
    );
    assert.equal(reply, 'hi,false');
  });
});

describe('a check of a handshake', () => {
  const server = (registration, rest) => `
    import { Server } from 'socket.io';
    new Server().${registration} => {
      socket.data.token = socket.handshake.auth.token.trim();${rest}
    });`;

  it('refuses the client from a middleware', () => {
    mend(
      server('use((socket, next)', ' next();'),
      /next\(new Error\('.*token must be a string'\)\);\s+return;/,
    );
  });

  it('disconnects a client that is already in', () => {
    mend(
      server("on('connection', (socket)", ''),
      /console\.error\(.*token must be a string.*\s+socket\.disconnect\(\);\s+return;/,
    );
  });
});

it('checks a header that is read by a method', () => {
  mend(
    ROUTE.replace(/const \{ sku[^]*/, `res.json(req.get('cookie')!.split(';'));\n  });`),
    /const data = req\.get\('cookie'\)!;\s+if \(typeof data !== 'string'\)[^]*data\.split/,
  );
});
