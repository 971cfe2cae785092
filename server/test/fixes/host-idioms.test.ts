import assert from 'node:assert/strict';
import { checkFix, checkNoFix, TestProject } from '../support/project';
import { node } from '../support/scratch';

const EXPRESS = `import express, { type Request, type Response } from 'express'; const app = express();`;
const fixes = (title, code, after, fix = 'Guard with try/catch') =>
  it(title, () => void checkFix(fix, code, after));

describe('a catch does what its host needs', () => {
  fixes(
    'Express: adds next, and calls it',
    `${EXPRESS}\napp.get('/', async (req) => { atob(req.url); });`,
    /\(req, _res, next\)[^]*next\(error\);/,
  );
  fixes(
    'Express: types the parameter of a declared function',
    `${EXPRESS}\nasync function list(req: Request, res: Response) { res.json(atob(req.url)); }\napp.get('/', list);`,
    /res: Response, next: NextFunction\)/,
  );
  fixes(
    'Express: error middleware',
    `${EXPRESS}\napp.use(async (e: Error, a: Request, b: Response, onward: (e: unknown) => void) => { atob(e.name); });`,
    /onward\(error\);/,
  );
  fixes(
    'Express: a callback inside a route',
    `${EXPRESS}\napp.get('/', (req, res) => { setTimeout(() => res.json(atob(req.url))); });`,
    /\(req, res, next\)[^]*next\(error\);/,
  );
  fixes(
    'Express: a promise inside a route',
    `${EXPRESS}\napp.get('/', (req, res) => { fetch('a').then(() => res.end()); });`,
    /catch[^]*next\(error\);/,
    'Add .catch',
  );
  fixes(
    'Express: a callback that a route gives to a helper',
    `${EXPRESS} import { stat } from 'node:fs';
    function load(callback: (error: unknown) => void) { stat('a', (error) => callback(error)); }
    app.get('/', (req, res) => load(() => { res.json(atob(req.url)); }));`,
    /load\(\(\) => \{\n +try[^]*next\(error\);/,
  );
  fixes(
    'http: answers 500',
    `import http from 'node:http';\nhttp.createServer((req, res) => { req.on('end', () => res.end(atob(req.method!))); });`,
    /if \(res\.headersSent\) res\.destroy\(\);\n +else res\.writeHead\(500\)\.end\(\);/,
  );
  fixes(
    'http: answers from a helper that was handed the response',
    `import http from 'node:http';
    function later(name: string, out: http.ServerResponse) { setTimeout(() => out.end(atob(name))); }
    const serve = (res: http.ServerResponse) => later(process.title, res);
    http.createServer((req, res) => serve(res));`,
    /else out\.writeHead\(500\)\.end\(\);/,
  );
  fixes(
    'http: uses no member that the helper cannot see',
    `import http from 'node:http';
    function later(out: { end(text: string): void }) { setTimeout(() => out.end(atob(process.title))); }
    http.createServer((req, res) => later(res));`,
    /error\);\n +\}/,
  );
  fixes(
    'Express: answers by itself from a helper with no next',
    `${EXPRESS}\nfunction later(res: Response) { setTimeout(() => res.json(atob(process.title))); }\napp.get('/', (req, res) => later(res));`,
    /else res\.sendStatus\(500\);/,
  );
  fixes(
    'an upgrade: drops the socket',
    `import http from 'node:http';\nhttp.createServer().on('upgrade', (req, socket) => socket.end(atob(req.url!)));`,
    /socket\.destroy\(\);/,
  );
  fixes(
    'a shutdown: still exits',
    `process.on('SIGTERM', async () => { await fetch('a'); process.exit(0); });`,
    /error\);\n +process\.exit\(1\);/,
  );
  fixes(
    'an event in a variable is not named after the variable',
    `for (const s of ['a', 'b']) process.on(s, () => { atob(s); });`,
    /'event listener failed:'/,
  );
  fixes(
    'a stream: calls back',
    `import { Writable } from 'node:stream';\nnew Writable({ write(chunk, _e, done) { atob(chunk); done(); } });`,
    /done\(error instanceof Error \? error : new Error\(String\(error\)\)\);/,
  );
  fixes(
    'an executor: rejects',
    `export const f = () => new Promise(resolve => setTimeout(() => resolve(atob(process.title))));`,
    /\(resolve, reject\) =>[^]*reject\(error\);/,
  );
  fixes(
    'an async executor: rejects',
    `export const f = () => new Promise(async (ok, no) => { ok(await fetch('a')); console.log(no); });`,
    /no\(error\);/,
  );
  fixes(
    'a function with an error callback: calls it',
    `import { readFile } from 'node:fs';
    export function load(done: (error: Error | null, value?: unknown) => void) {
      readFile('a', 'utf8', (err, text) => { if (err) return done(err); done(null, [JSON.parse(text)]); });
    }`,
    /catch[^]*done\(error instanceof Error/,
  );
  fixes(
    'ws: closes the socket',
    `import { WebSocket } from 'ws';\nexport const f = (peer: WebSocket) => peer.on('message', (data) => peer.send(atob(String(data))));`,
    /peer\.close\(1007\);/,
  );
  fixes(
    'socket.io: acknowledges',
    `import { Server } from 'socket.io';\nnew Server().on('connection', (socket: any) => socket.on('a', (text: string, ack: (reply: unknown) => void) => ack(atob(text))));`,
    /if \(typeof ack === 'function'\) ack\(\{ error: 'Internal error' \}\);/,
  );
  fixes(
    "socket.io's engine: calls next",
    `import { Server } from 'socket.io';\nnew Server().engine.use(async (req: any, res: any, next: any) => { await fetch('a'); res.a = 1; next(); });`,
    /next\(error\);/,
  );
  it('calls no parameter that the handler uses as an object', () =>
    checkNoFix(
      `import { Server } from 'socket.io';\nnew Server().use(async (req: any, res: any) => { res.end(await fetch('a')); });`,
    ));
  fixes(
    'RxJS: adds an error callback',
    `import { map, of } from 'rxjs';\nof('a').pipe(map((text: string) => atob(text))).subscribe(console.log);`,
    /subscribe\(\{\s+next: console\.log,\s+error: /,
    'Add .catch',
  );
});

describe('a waiting callback that can itself throw', () => {
  const program = (work) => `const { readFile } = require('node:fs');
function load(cb) {
  readFile(__filename, 'utf8', (err, text) => {
    if (err) return cb(err);
    ${work}
  });
}
load((err, value) => { console.log(err ? 'told' : 'loaded'); if (!err) atob(value); });
`;
  const guarded = (work) => {
    const project = new TestProject({ 'app.cjs': program(work) });
    project.apply(project.fixesOf(project.warnings()[0])[0]);
    return { text: project.text(), stdout: node(project.folder, ['app.cjs']).stdout };
  };

  for (const [title, work] of Object.entries({
    'a statement': 'var data = JSON.parse(text);\n    cb(null, data);',
    'a constant': 'const data = JSON.parse(text); // may be torn\n    cb(null, data);',
    'its argument': 'return cb(null, JSON.parse(text));',
  })) {
    it(`is given the error of ${title}`, () => assert.equal(guarded(work).stdout, 'told\n'));
  }

  it('is not called again when it throws', () => {
    assert.equal(guarded(`cb(null, JSON.parse('"' + text[5] + '!"'));`).stdout, 'loaded\n');
  });

  it('keeps a comment with its code', () => {
    assert.match(
      guarded('const data = JSON.parse(text); // torn\n    cb(null, data);').text,
      /= JSON\.parse\(text\); \/\/ torn\n/,
    );
  });

  it('compiles in TypeScript', () => {
    const project =
      new TestProject(`function load(text: string, done: (e: Error | null, url?: string) => void) {
  setTimeout(() => {
    const url: string = JSON.parse(text);
    done(null, url);
  });
}
load(process.title, (e, url) => { if (!e) new URL(url!); });`);
    project.apply(project.fixesOf(project.warnings()[0])[0]);
    assert.match(project.text(), /let url: string;\n {4}try \{[^]*done\(error instanceof Error/);
    assert.deepEqual(project.compilerErrors(), []);
  });
});
