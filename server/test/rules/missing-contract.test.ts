import assert from 'node:assert/strict';
import { samples, TestProject } from '../support/project';

const options = { rule: 'missing-contract' };
const route = (body, middleware = '') =>
  `import express from 'express';\nexpress().post('/', ${middleware}(req, res) => { ${body} });`;
const message = (body) =>
  `import { WebSocket } from 'ws';\nexport const f = (ws: WebSocket) => ws.on('message', (data) => { ${body} });`;

describe('missing-contract', () => {
  samples(
    {
      'not what a way that has ended assigned': `declare function validate(value: unknown): { a: string };\nexport function f(text: string) { let data; try { data = validate(JSON.parse(text)); } catch { data = JSON.parse(text); return; } return data.a.trim(); }`,
      'what a case assigned before its break': `export function f(text: string) { let data; switch (text[0]) { case '{': data = JSON.parse(text); break; default: return; } return »data.a.trim(); }`,
      'not what is handed to a module that is called': {
        'app.cjs': `const { merge } = require('./utils.cjs');\nmerge(process.env);`,
        'utils.cjs': `module.exports = { merge: require('./merge.cjs') };`,
        'merge.cjs': `module.exports = merge;\nfunction merge(source) { return source; }`,
      },
      'not the arguments as a list of strings': `export const f = (): string[] => process.argv.slice(2);`,
      'a method on a field, once': route(`»req.body.name.trim(); req.body.other.trim();`),
      'at the destructuring': route(`const »{ count } = req.body; res.json(count * 2);`),
      'at the cast': route(`const q = »req.query.q as string; res.send(q.trim());`),
      'a typed argument': `declare function save(id: number): void;\n${route('save(»req.body.id);')}`,
      'into an untyped function': {
        'app.js': `const total = (order) => order.price * 2;\n${route('res.json(total(»req.body));')}`,
      },
      'out of a helper that parses': {
        'app.js': `const load = (text) => JSON.parse(text);\nexport const f = (text) => »load(text).name.trim();`,
      },
      'in a helper with a return type, and not at its callers': `const load = (text: string): { a: string } => »JSON.parse(text);\nexport const f = () => load(process.title).a.trim();`,
      'through then': `export const f = () => fetch('/').then((r) => r.json()).then((user: any) => »user.name.trim());`,
      'the items of a checked array': route(
        `if (!Array.isArray(req.body)) return; req.body.map((item) => »item.price * 2);`,
      ),
      'a check on one branch': route(
        `if (req.ip) { if (typeof req.body.a !== 'string') return; } »req.body.a.trim();`,
      ),
      'a check that stops nothing': route(
        `if (typeof req.body.a !== 'string') console.log('bad'); »req.body.a.trim();`,
      ),
      'console.assert': route(`console.assert(typeof req.body.a === 'string'); »req.body.a.trim();`),
      'truthiness alone': route(`if (!req.body.a) return; »req.body.a.trim();`),
      'a validator whose result is ignored': `import { z } from 'zod';\n${route(`z.any().safeParse(req.body); »req.body.a.trim();`)}`,
      'a sibling of the checked field': message(
        `const m = JSON.parse(String(data)); if (m.kind !== 'a') return; ws.send(»m.steps * 2);`,
      ),
      'a try/catch': message(
        `try { const m = »JSON.parse(data.toString()) as { a: string }; ws.send(m.a); } catch { ws.close(); }`,
      ),
      'an environment variable': `export const regions = »process.env.REGIONS!.split(',');`,
      'a number from an argument': `const amount = Number(process.argv[2]); console.log(»amount * 2);`,
      'a wrapped route': {
        'app.js': `import express from 'express';\nconst safe = (fn) => (req, res, next) => fn(req, res).catch(next);\nexpress().post('/', safe(async (req) => »req.body.a.trim()));`,
      },

      'not after typeof': route(`const { a } = req.body; if (typeof a !== 'string') return; a.trim();`),
      'not inside a test': route(
        `if (typeof req.body.a === 'string' && req.body.a.trim()) res.end(req.body.a.trim());`,
      ),
      'not after a list of values': route(`if (!['a', 'b'].includes(req.body.a)) return; req.body.a.trim();`),
      'not after a switch': route(
        `switch (req.body.a) { case 'x': break; default: return; } req.body.a.trim();`,
      ),
      'not after assert': `import assert from 'node:assert';\n${route(`assert(typeof req.body.a === 'string'); req.body.a.trim();`)}`,
      'not after a predicate': `declare const good: (v: unknown) => v is { a: string };\n${route(`if (!good(req.body)) return; req.body.a.trim();`)}`,
      'not after a predicate named is…': `const isGood = (v: any) => typeof v.a === 'string';\n${route(`if (req.ip || !isGood(req.body)) return; req.body.a.trim();`)}`,
      'not after a function that throws on bad data': {
        'app.js': `function look(b) { if (typeof b.a !== 'string') throw 1; }\n${route('look(req.body); req.body.a.trim();')}`,
      },
      'not after a function that returns the fault': {
        'app.js': `function fault(b) { if (typeof b.a !== 'string') return 'a'; }\n${route('const e = fault(req.body); if (e) return; req.body.a.trim();')}`,
      },
      'not after zod': `import { z } from 'zod';\n${route(`const r = z.any().safeParse(req.body); if (!r.success) return; req.body.a.trim();`)}`,
      'not behind a middleware': `const only = (req, res, next) => (typeof req.body.a === 'string' ? next() : res.end());\n${route('req.body.a.trim();', 'only, ')}`,
      'not after a validator in bugproof.json': {
        'bugproof.json': { functions: [{ api: ['rules:look'], validates: 'throws' }] },
        'app.js': `import { look } from 'rules';\n${route('look(req.body); req.body.a.trim();')}`,
      },
      'not when only logged or passed as unknown': `declare function keep(v: unknown): void;\n${route('console.log(req.body.a); keep(req.body);')}`,
      'not what the host guarantees': route(`res.send(req.params.id.trim());`),
      'not a variable with a default': `export const port = Number(process.env.PORT ?? 80) + 1, name = (process.env.NAME || 'a').trim();`,
      'not a variable that main has checked': `const { KEY } = process.env;\nfunction use() { return KEY!.length; }\nfunction main() { if (!KEY) process.exit(1); use(); }\nmain();`,
      'not a copy': `export const copy = (a: { b: string }) => (JSON.parse(JSON.stringify(a)) as typeof a).b.trim();`,
    },
    options,
  );

  it("warns where a stranger's data does harm, informs where it does not, and hints at the rest", () => {
    const project = new TestProject({
      'package.json': { dependencies: { express: '^4' } },
      'app.ts': `
        import { readFileSync } from 'node:fs';
        import express from 'express';
        express().post('/', async (req, res) => res.json(req.body.a.trim()));
        express().post('/', (req, res) => res.json(req.body.a.trim()));
        export const config = JSON.parse(readFileSync(process.title, 'utf8')).name.trim();`,
    });
    assert.deepEqual(
      project.findings([options.rule]).map(({ severity, result }) => `${severity}: ${result}`),
      ['warning: ends-process', 'information: reported', 'hint: reported'],
    );
  });
});

describe('a check that is written by other means than one test and one exit', () => {
  const collect = `const problems = []; if (typeof req.body.a !== 'string') problems.push('a');`;
  samples(
    {
      'collects problems in a list': route(`${collect} if (problems.length > 0) return; req.body.a.trim();`),
      'collects them in an object': route(
        `const wrong: any = {}; if (typeof req.body.a !== 'string') wrong.a = 1; if (Object.keys(wrong).length) return; req.body.a.trim();`,
      ),
      'collects them in a helper': `function review(body: any) { const found = []; if (typeof body.a !== 'string') found.push('a'); return found; }\n${route('if (review(req.body).length) return; req.body.a.trim();')}`,
      'is none if nobody reads the list': route(`${collect} »req.body.a.trim();`),
      'is none for a field that it leaves out': route(
        `${collect} if (problems.length) return; »req.body.b.trim();`,
      ),
      'tests several values at once': route(
        `const { a, b } = req.body; if ([a, b].some((v) => typeof v !== 'string')) return; a.trim(); b.trim();`,
      ),
      'loops over field names': route(
        `for (const key of ['a', 'b']) if (typeof req.body[key] !== 'string') return; req.body.b.trim();`,
      ),
      'is none for a name that is not listed': route(
        `for (const key of ['a']) if (typeof req.body[key] !== 'string') return; »req.body.b.trim();`,
      ),
      'filters the missing names': `const NEEDED = ['HOST']; const missing = NEEDED.filter((name) => !process.env[name]); if (missing.length) process.exit(1); export const host = process.env.HOST!.trim();`,
      'leaves through a function that throws': `function refuse(): never { throw new Error('no'); }\n${route(`if (typeof req.body.a !== 'string') refuse(); req.body.a.trim();`)}`,
      'loops over a table of types': `const TYPES = { a: 'string' };\n${route('for (const [key, type] of Object.entries(TYPES)) if (typeof req.body[key] !== type) return; req.body.a.trim();')}`,
      'throws from a forEach': route(
        `['a'].forEach((key) => { if (typeof req.body[key] !== 'string') throw new Error(key); }); req.body.a.trim();`,
      ),
      'is none if the forEach only logs': route(
        `['a'].forEach((key) => { if (typeof req.body[key] !== 'string') console.log(key); }); »req.body.a.trim();`,
      ),
      'asks indexOf': route(`if (['up'].indexOf(req.body.a) < 0) return; req.body.a.trim();`),
      'keeps the type in a variable': route(
        `const type = typeof req.body.a; if (type !== 'string') return; req.body.a.trim();`,
      ),
      'compares it by assert': `import assert from 'node:assert';\n${route(`assert.equal(typeof req.body.a, 'string'); req.body.a.trim();`)}`,
      'hands the outcome to a function that throws': `function demand(ok: boolean) { if (!ok) throw new Error('no'); }\n${route(`demand(typeof req.body.a === 'string'); req.body.a.trim();`)}`,
      'is none if that function only logs': `function demand(ok: boolean) { if (!ok) console.log('no'); }\n${route(`demand(typeof req.body.a === 'string'); »req.body.a.trim();`)}`,
      'is none by console.assert in a variable': route(
        `const ok = typeof req.body.a === 'string'; console.assert(ok); »req.body.a.trim();`,
      ),
      'shows a header to be there by an optional call': route(
        `const { authorization: h } = req.headers; if (!h?.startsWith('Bearer ')) return; h.slice(7);`,
      ),
      'is none if that function returns': `function note() { console.log('no'); }\n${route(`if (typeof req.body.a !== 'string') note(); »req.body.a.trim();`)}`,
    },
    options,
  );
});

describe('code that runs before a handler', () => {
  const uses = (mark) => `(req, res) => { ${mark}req.body.a.trim(); }`;
  const fastify = (options, mark) =>
    `fastify.post('/', ${options}async (request: any) => ${mark}request.body.a.trim());`;
  samples(
    {
      'checks in the same chain': `app.route('/').all(review).post(${uses('')});`,
      'checks where the router is mounted': `const router = express.Router(); router.post('/', ${uses('')}); app.use('/a', review, router);`,
      'does not check for another router': `const a = express.Router(), b = express.Router(); b.post('/', ${uses('»')}); app.use(review, a);`,
      'checks under its prefix alone': `app.use('/a', review); app.post('/a/1', ${uses('')}); app.post('/b', ${uses('»')});`,
      'checks a route parameter': `app.param('id', (req, res, next, id) => next(+id ? undefined : 'route')); app.get('/:id', (req, res) => { res.json(Number(req.params.id) * 2); });`,
      'does not check the body by testing a header': `app.post('/', (req, res, next) => next(typeof req.headers.a === 'string' ? undefined : 'route'), ${uses('»')});`,
      'checks in a hook': `fastify.addHook('preValidation', async (request) => { z.any().parse(request.body); }); ${fastify('', '')}`,
      'does not check by a schema for the response': fastify('{ schema: { response: {} } }, ', '»'),
      'is no check on a socket without it': `io.on('connection', (socket) => { socket.on('say', (said) => »said.text.trim()); });`,
      'is none either in a function that is given the socket': `const wire = (socket: import('socket.io').Socket) => socket.on('say', (said) => »said.text.trim()); io.on('connection', (socket) => wire(socket));`,
      'checks each packet of a socket': `io.on('connection', (socket) => { socket.use(([, data], next) => next(z.any().safeParse(data).error)); socket.on('say', (said) => said.text.trim()); });`,
    },
    {
      ...options,
      prelude: `import express from 'express'; import Fastify from 'fastify'; import { Server } from 'socket.io'; import { z } from 'zod';
const app = express(), fastify = Fastify(), io = new Server();
const review: express.RequestHandler = (req, res, next) => { z.any().parse(req.body); next(); };`,
    },
  );
});

describe('data that is read by a key', () => {
  samples(
    {
      'is checked by an earlier read': `export const f = () => (localStorage.getItem('a') ? localStorage.getItem('a')!.trim() : '');`,
      'is checked by has': `export const f = ({ searchParams }: URL) => searchParams.has('a') && searchParams.get('a')!.trim();`,
      'is not checked by another key': `export const f = ({ searchParams }: URL) => searchParams.has('b') && »searchParams.get('a')!.trim();`,
      'may be a header': route(`»req.get('cookie')!.split(';');`),
      'may be in a handshake': `import { Server } from 'socket.io';\nnew Server().use((socket, next) => { »socket.handshake.auth.token.trim(); next(); });`,
    },
    options,
  );
});

describe("a validator of the project's own", () => {
  samples(
    {
      'covers the field that it tests': route('validate(req.body); req.body.a.trim();'),
      'does not cover another': route('validate(req.body); »req.body.b.trim();'),
      'covers nothing by its name alone': route('ensureOrder(req.body); »req.body.a.trim();'),
      'is trusted where it hands the work on': route('verify(req.body); req.body.b.trim();'),
    },
    {
      ...options,
      prelude: `function validate(body: any) { if (typeof body.a !== 'string') throw new Error('a'); }
function ensureOrder(body: unknown) { console.log(body); }
declare const rules: { faults(value: unknown): number }; function verify(body: unknown) { if (rules.faults(body)) throw new Error('a'); }`,
    },
  );
});

describe('missing-contract, further from where the data comes in', () => {
  const causesOf = (code) =>
    new TestProject({
      'app.js': `import { EventEmitter } from 'node:events'; import { Server } from 'socket.io';\n${code}`,
    })
      .warnings(['missing-contract'])
      .flatMap(({ causes }) => causes.map(({ trace }) => trace.slice(1).map(({ message }) => message)));
  const receive = (body) =>
    `new Server().on('connection', (socket) => { socket.on('a', (data) => { ${body} }); });`;

  it('follows an emit to its listeners', () => {
    assert.deepEqual(
      causesOf(
        `const bus = new EventEmitter(); bus.on('push', (event) => event.pusher.name); ${receive("bus.emit('push', data);")}`,
      ),
      [['passes it to bus.emit', 'event.pusher is used as an object']],
    );
  });

  it('sees a loop walk down into the data', () => {
    assert.deepEqual(
      causesOf(
        `function at(node, steps) { for (const step of steps) node = node[step]; return node; } ${receive("at(data, ['a', 'b']);")}`,
      ),
      [['passes it to at', 'node is used as an object']],
    );
  });

  it('lists each part whose use can throw, once', () => {
    assert.deepEqual(causesOf(receive('data.name.trim(); data.name.trim(); data.tags.pop();')), [
      ['data.name is used as a string'],
      ['data.tags is used as an array'],
    ]);
  });
});

it("distrusts what an application's second instance sends", () => {
  const code = `import { app } from 'electron';
    app.on('second-instance', (event, argv, folder, data) => console.log(argv.length, data.files.length));`;
  const project = new TestProject({
    'package.json': { main: 'app.js', devDependencies: { electron: '30' } },
    'app.js': code,
  });
  assert.match(
    project
      .warnings(['missing-contract'])
      .map(({ message }) => message)
      .join(),
    /: data(\.files)? is used/,
  );
});
