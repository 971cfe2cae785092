import assert from 'node:assert/strict';
import { checkFix, samples, TestProject } from '../support/project';

const rule = 'missing-error-listener';
const prelude = `import fs from 'node:fs'; import net from 'node:net'; import { spawn } from 'node:child_process'; import { pipeline } from 'node:stream/promises';`;

describe(rule, () => {
  samples(
    {
      'a child process': `const child = »spawn('a'); child.stdout.on('error', console.error); child.on('exit', console.log);`,
      'both sides of a pipe': `»fs.createReadStream('a').pipe(»fs.createWriteStream('b'));`,
      'a socket in a field': `export class A { socket = »net.connect(1); other?: net.Socket; open() { this.other = »net.connect(1); this.other.write('a'); } }`,
      "a server's sockets": `net.createServer((»socket) => { socket.end(); });`,
      'a listener in the chain': `net.connect(1).setNoDelay().on('data', console.log).on('error', console.error);`,
      'a listener later': `const socket = net.connect(1); setTimeout(() => socket.once('error', console.error));`,
      'handed to other code': `export const open = () => net.connect(1); await pipeline(fs.createReadStream('a'), process.stdout);`,
      'a socket for a bound method': `export class A { start() { net.createServer(this.greet.bind(this)); } greet(»socket: net.Socket) { socket.end(); } }`,
      "a socket of a 'connection' event": `net.createServer().on('connection', (»socket) => { socket.end(); });`,
      'a socket that another listener hears': `net.createServer((socket) => { socket.end(); }).on('connection', (socket) => { socket.on('error', console.error); });`,
      'a socket in a set': `const all = new Set<net.Socket>(); net.createServer((»socket) => { all.add(socket); }); setInterval(() => { for (const each of all) each.write('a'); });`,
      'a socket that is heard through a set': `const all = new Set<net.Socket>(); all.add(net.connect(1)); all.forEach((each) => { each.on('error', console.error); });`,
      'through a helper that does not listen': `function greet(socket: net.Socket) { socket.end('a'); } greet(»net.connect(1));`,
      'through a helper that listens': `class Peer { constructor(private socket: net.Socket) {} open() { this.socket.on('error', console.error); } } new Peer(net.connect(1));`,
      'in an object of options': `function greet({ socket }: { socket: net.Socket }) { socket.end('a'); } greet({ socket: »net.connect(1) });`,
      'returned to a pipe': `const open = () => »fs.createWriteStream('a'); process.stdin.pipe(open());`,
      "a child's stdin": `const child = »spawn('a'); child.on('error', console.error); child.stdin.end('a');`,
      "a child's stdin that is heard": `const child = spawn('a'); child.on('error', console.error); child.stdin.on('error', console.error); child.stdin.end('a');`,
      'a pool that is heard only once': `import { Pool } from 'pg'; »new Pool().once('error', console.error); new Pool().on('error', console.error);`,
      'a promised connection': `import amqp from 'amqplib'; const connection = await »amqp.connect('a'); await connection.createChannel();`,
      'a parser without a callback': `import { parse } from 'csv-parse'; process.stdin.pipe(»parse()); parse('a', () => {});`,
      'a default export under any name': `import form from 'busboy'; process.stdin.pipe(»form({}));`,
      'a server that a request opens': `import http from 'node:http'; http.createServer(() => { »http.createServer().listen(1); }).listen(2);`,
      'an application that a request opens, but not on a free port': `import express from 'express';
        express().get('/', () => { express().»listen(1); express().listen(0); }).listen(2);`,
      'a datagram socket that sends, and not one that only listens': `import dgram from 'node:dgram'; »dgram.createSocket('udp4').send('a', 1); dgram.createSocket('udp4').bind(1);`,
      'a watcher': `import chokidar from 'chokidar'; »chokidar.watch('a').on('add', console.log); chokidar.watch('a').add('b').on('error', console.error);`,
      'a child that is started on the way out': `export function restart() { spawn('a').unref(); process.exit(); }`,
      'a pool that goes to a package which does not listen': `import { Pool } from 'pg'; import { drizzle } from 'drizzle-orm/node-postgres'; import { PostgresDialect } from 'kysely'; import other from 'other';
        drizzle(»new Pool()); new PostgresDialect({ pool: »new Pool() }); other(new Pool());`,
      'a command once it runs, behind its settings': `import ffmpeg from 'fluent-ffmpeg';
        »ffmpeg('a').format('mp3').save('b'); ffmpeg('a').format('mp3').on('error', console.error).save('b'); ffmpeg('a').format('mp3').save('b').on('error', console.error); ffmpeg('a').ffprobe(() => {});`,
      'an image as a stream, and not as a promise': `import sharp from 'sharp'; »sharp('a').resize(1).pipe(process.stdout); await sharp('a').resize(1).toBuffer();`,
      'a proxy without a callback': `import proxy from 'http-proxy'; »proxy.createProxyServer().web(1, 2, {}); proxy.createProxyServer().web(1, 2, {}, () => {});`,
      'a socket that an upgrade hands over': `import http from 'node:http';
        http.createServer().on('upgrade', (request, »socket) => { socket.write('a'); });
        http.createServer().on('upgrade', (request, socket) => { socket.destroy(); });`,
      'a socket that waits for a check before a package takes it over': `import http from 'node:http'; import { WebSocketServer } from 'ws';
        const sockets = new WebSocketServer({ noServer: true }); const done = () => {};
        http.createServer().on('upgrade', async (request, »socket, head) => { await fetch('a'); sockets.handleUpgrade(request, socket, head, done); });
        http.createServer().on('upgrade', async (request, socket, head) => { socket.on('error', done); await fetch('a'); sockets.handleUpgrade(request, socket, head, done); });
        http.createServer().on('upgrade', async (request, socket, head) => { sockets.handleUpgrade(request, socket, head, done); await fetch('a'); });`,
      'a tunnel that a callback is given': `import open from 'localtunnel'; open(1, (error, »tunnel) => { console.log(tunnel?.url); });`,
      iterated: `for await (const chunk of fs.createReadStream('a')) console.log(chunk);`,
    },
    { rule, prelude },
  );

  it("adds a listener after a chain's settings, on a line of its own", () => {
    checkFix(
      "Add an 'error' listener",
      `import ffmpeg from 'fluent-ffmpeg';\nffmpeg('a')\n  .format('mp3')\n  .save('b');`,
      /\.format\('mp3'\)\n {2}\.on\('error', .*\n.*\n {2}\}\)\n {2}\.save/,
      { rule, name: 'app.js' },
    );
  });

  it('adds a listener that rejects the promise around it', () => {
    checkFix(
      "Add an 'error' listener",
      `
      import { spawn } from 'node:child_process';
      export function build() {
        return new Promise((resolve) => {
          const child = spawn('make');
          child.on('exit', resolve);
        });
      }`,
      `
      import { spawn } from 'node:child_process';
      export function build() {
        return new Promise((resolve, reject) => {
          const child = spawn('make');
          child.on('error', reject);
          child.on('exit', resolve);
        });
      }`,
      { rule },
    );
  });

  it("adds it to a child's stdin, and after an await", () => {
    const child = `const child = spawn('a');\nchild.on('error', console.error);\nchild.stdin.end('a');`;
    checkFix("Add an 'error' listener", `${prelude}\n${child}`, /^child\.stdin\?\.on\('error'/m, { rule });
    const broker = `import amqp from 'amqplib';\nconst link = await amqp.connect('a');`;
    checkFix("Add an 'error' listener", broker, /\('a'\);\nlink\.on\('error'/, { rule });
  });

  it('shows where the emitter is handed on', () => {
    const code = `${prelude}\nfunction greet(socket: net.Socket) { socket.end(); }\ngreet(net.connect(1));`;
    const [{ trace }] = new TestProject(code).findings([rule]);
    assert.deepEqual(
      trace.map(({ line }) => line),
      [2, 3],
    );
  });

  it('adds it into a chain', () => {
    checkFix(
      "Add an 'error' listener",
      `${prelude}\nfs.createReadStream('a').pipe(process.stdout);`,
      /\('a'\)\.on\('error', [^]*\}\)\.pipe/,
      { rule },
    );
  });
});

describe('missing-error-listener, by version and source', () => {
  const page = (version, mark) => ({
    'package.json': { dependencies: { puppeteer: version } },
    'app.js': `import puppeteer from 'puppeteer';\nexport async function go() { const page = await (await puppeteer.launch()).${mark}newPage(); page.url(); }`,
  });
  samples(
    {
      'a page of Puppeteer 3': page('3', '»'),
      'not of Puppeteer 4': page('4', ''),
      'a WebSocket of a server that only the project serves': {
        'app.js': `import { WebSocketServer } from 'ws';
          const wss = new WebSocketServer({ port: 1 }); wss.on('connection', (»peer) => peer.send('a'));`,
      },
      'not where a package is given that server too': {
        'app.js': `import { WebSocketServer } from 'ws'; import { serve } from 'adapter';
          const wss = new WebSocketServer({ port: 1 }); serve({ wss }); wss.on('connection', (peer) => peer.send('a'));`,
      },
      'a client that is taken from a pool': {
        'app.js': `import { Pool } from 'pg'; const pool = new Pool(); pool.on('error', console.error);
          export async function go() { const client = await »pool.connect(); client.release(); }`,
      },
    },
    { rule: 'missing-error-listener' },
  );
});

describe('a server whose port may be taken', () => {
  const resultsOf = (first) =>
    new TestProject({
      'main.js': `${first} import http from 'node:http'; http.createServer().listen(8080);`,
      'package.json': { type: 'module', main: 'main.js' },
    })
      .warnings([rule])
      .map(({ result }) => result);

  it("shows Electron's error box", () =>
    assert.deepEqual(resultsOf(`import { app } from 'electron';`), ['error-box']));
  it('rightly stops any other start-up', () => assert.deepEqual(resultsOf(''), []));
});
