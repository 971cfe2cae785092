import assert from 'node:assert/strict';
import { readFileSync, statSync } from 'node:fs';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { SMTPServer } from 'smtp-server';
import { bugproof, LEAN } from '../support/cli';
import { listening, run, TSX } from '../support/programs';
import { layOut, read, writeFiles } from '../support/scratch';

const NAMES = 'attempt, debugAssert, guard, handleError, releaseAssert';

/** Runs `bugproof init` on a project, then puts the test's code in its main. */
function generate(code, { options = '', main = 'main.mjs', flags = [] } = {}) {
  const folder = layOut({
    ...LEAN,
    'package.json': { name: '@shop/till', version: '2.1.0' },
    [main]: 'void 0;\n',
  });
  assert.equal(bugproof(folder, 'init', main, ...flags).status, 0);
  const installed = read(folder, main).replace(
    'installGlobalHandler()',
    `installGlobalHandler({ ${options} })`,
  );
  writeFiles(folder, {
    [main]: `${installed.replace(/\{ (?=\w*,? ?installGlobalHandler)/, `{ ${NAMES}, `)}\n${code}`,
  });
  const log = `${folder}/state/shop-till/errors.jsonl`;
  return {
    folder,
    log,
    reports: () =>
      readFileSync(log, 'utf8')
        .trim()
        .split('\n')
        .map((line) => JSON.parse(line)),
    run: (env = {}) =>
      run(folder, [...(main.endsWith('ts') ? TSX : []), main], { XDG_STATE_HOME: `${folder}/state`, ...env }),
  };
}

const CRASH = `setTimeout(() => { throw new RangeError('no change'); });`;

describe('the handler module under Node', () => {
  before(function () {
    // Elsewhere the log goes to the user's real folder.
    if (process.platform !== 'linux') this.skip();
  });

  for (const main of ['main.ts', 'main.mjs', 'main.cjs']) {
    it(`logs an uncaught error, tells the user and exits with 1, in ${main}`, async () => {
      const app = generate(CRASH, { main });
      const { status, stderr } = await app.run();
      assert.equal(status, 1);
      assert.match(stderr, /^An uncaught exception occurred: RangeError: no change/);
      assert.ok(stderr.endsWith(`Something went wrong in @shop/till. A report was saved in ${app.log}.\n`));
      const [{ version, app: name, appVersion, where, error, time }] = app.reports();
      assert.deepEqual(
        [version, name, appVersion, where, error.message],
        [1, '@shop/till', '2.1.0', 'uncaught exception', 'no change'],
      );
      assert.ok(error.stack.includes(main) && Date.parse(time) > 0);
      assert.equal(statSync(app.log).mode & 0o777, 0o600);
    });
  }

  it('hooks rejections, once however often it is installed', async () => {
    const app = generate(`installGlobalHandler(); Promise.reject('plain text');`);
    assert.equal((await app.run()).status, 1);
    assert.deepEqual(
      app.reports().map(({ where, error }) => [where, error.message]),
      [['unhandled rejection', 'plain text']],
    );
  });

  it('takes whatever was thrown', async () => {
    const app = generate(`
      const circular = {}; circular.self = circular; circular.cause = circular;
      const { proxy, revoke } = Proxy.revocable({}, {}); revoke();
      const hostile = Object.defineProperty(new Error('hostile'), 'stack', { get() { throw new Error('getter'); } });
      const nested = new AggregateError([new Error('one', { cause: 'deep' }), 2n], 'many');
      [undefined, null, circular, proxy, hostile, Symbol('s'), Object.create(null), nested].forEach((each, at) => handleError(each, 'at ' + at));`);
    assert.equal((await app.run()).status, 0);
    const errors = app.reports().map(({ error }) => error);
    assert.deepEqual(
      errors.map(({ message }) => message),
      ['undefined', 'null', '[object Object]', 'an unprintable value', 'hostile', 'Symbol(s)', '{}', 'many'],
    );
    assert.deepEqual(
      errors[7].errors.map(({ message, cause }) => [message, cause?.message]),
      [
        ['one', 'deep'],
        ['2', undefined],
      ],
    );
  });

  it('guards, keeping this, arguments, arity and results', async () => {
    const app = generate(`
      const till = { base: 1, add: guard(function (a, b) { return this.base + a + b; }, 'add') };
      const results = [till.add(2, 3), till.add.length, await guard(async (a) => a, 'echo')(7),
        await guard(async () => { throw new Error('late'); }, 'async')(), attempt(function first() { throw 1; }), attempt(() => 'next')];
      console.log(JSON.stringify(results));`);
    const { status, stdout } = await app.run();
    assert.deepEqual([status, JSON.parse(stdout)], [0, [6, 2, 7, null, null, 'next']]);
    assert.deepEqual(
      app.reports().map(({ where }) => where),
      ['async', 'first'],
    );
  });

  it('asserts from the caller, and drops debug assertions in production', async () => {
    const app = generate(`
      attempt(function release() { releaseAssert(false, 'always'); }); attempt(function debug() { debugAssert(false); });`);
    await app.run({ NODE_ENV: 'production' });
    await app.run({ NODE_ENV: 'development' });
    assert.deepEqual(
      app.reports().map(({ error }) => /at (\w+)/.exec(error.stack)[1]),
      ['release', 'release', 'debug'],
    );
  });

  it('asks whether to go on, and what the user was doing', async () => {
    const app = generate(`${CRASH} setTimeout(() => console.log('alive'), 200);`, {
      options: `askUser: async () => ({ goOn: true, doing: 'paying' })`,
    });
    const { status, stdout } = await app.run();
    const [first, second] = app.reports();
    assert.deepEqual([status, stdout, second.id, second.doing], [0, 'alive\n', first.id, 'paying']);
  });

  it('still exits with 1 when the question is never answered', async () => {
    const app = generate(CRASH, { options: 'askUser: () => new Promise(() => {})' });
    assert.deepEqual([(await app.run()).status, app.reports().length], [1, 1]);
  });

  it('still exits with a failure when a reporter exits with 0', async () => {
    const app = generate(CRASH, { options: 'reporters: [() => process.exit(0)]' });
    assert.equal((await app.run()).status, 1);
  });

  it('runs nothing more after a crash, when there is nobody to wait for', async () => {
    const app = generate(`${CRASH} setTimeout(() => console.log('paid twice'));`);
    const { status, stdout } = await app.run();
    assert.deepEqual([status, stdout, app.reports().length], [1, '', 1]);
  });

  it("gives a fatal rejection to the application's monitor", async () => {
    const app = generate(
      `process.on('uncaughtExceptionMonitor', (error, origin) => console.log(error.message, origin)); Promise.reject(new Error('no'));`,
    );
    const { status, stdout } = await app.run();
    assert.deepEqual([status, stdout], [1, 'no unhandledRejection\n']);
  });

  for (const event of ['uncaughtException', 'unhandledRejection']) {
    it(`lets the application's own ${event} listener finish`, async () => {
      const app = generate(
        `process.once('${event}', () => setTimeout(() => process.exit(70), 200)); Promise.reject(new Error('no'));`,
      );
      assert.deepEqual([(await app.run()).status, app.reports().length], [70, 1]);
    });
  }

  it("gives a worker's error to its parent", async () => {
    const app = generate(`import { isMainThread, Worker } from 'node:worker_threads';
      if (isMainThread) new Worker(new URL(import.meta.url)).on('error', (error) => console.log(error.message)).on('exit', console.log);
      else ${CRASH}`);
    const { status, stdout } = await app.run();
    assert.deepEqual([status, stdout, app.reports().length], [0, 'no change\n1\n', 1]);
  });

  it("shows Electron's box, and goes on", async () => {
    const folder = layOut({
      ...LEAN,
      'package.json': { name: 'till', main: 'main.cjs' },
      'main.cjs': `require('electron');\n${CRASH} setTimeout(() => console.log('alive'), 200);`,
      'node_modules/electron/index.js': `exports.dialog = { showErrorBox: (title, text) => console.log(text) };`,
    });
    bugproof(folder, 'init', 'main.cjs');
    const { status, stdout } = await run(folder, ['main.cjs'], { XDG_STATE_HOME: `${folder}/state` });
    assert.equal(status, 0);
    assert.match(stdout, /^Something went wrong in till\. .*\nalive\n$/);
  });

  it('writes no secret anywhere', async () => {
    const texts = [
      'redis://app:plum1@db/0',
      'GET /a?page=2&access_token=plum2',
      'curl --api-key plum3 --password=plum4',
      'Authorization: Bearer plum5plum5plum5',
      '{"secret":"plum6"}',
      'X-Api-Key: plum0',
      'https://chat.example/bot12345:plum7plum7plum7plum7plum7/send',
      'refused plum8plum8',
    ];
    const app = generate(
      `throw Object.assign(new Error(${JSON.stringify(texts.join(' '))}), { headers: { cookie: 'plum9' } });`,
    );
    const { stderr } = await app.run({ SHOP_TOKEN: 'plum8plum8' });
    assert.doesNotMatch(stderr + JSON.stringify(app.reports()), /plum/);
    assert.match(
      app.reports()[0].error.message,
      /^redis:\/\/\*\*\*@db\/0 GET \/a\?page=2&access_token=\*\*\* /,
    );
  });

  it('trips a breaker, also on a reporter that feeds the handler', async () => {
    const app = generate(`for (let i = 0; i < 500; i++) handleError(new Error('id \\x1b' + i), 'loop');`, {
      options: `reporters: [() => { handleError(new Error('again'), 'reporter'); }]`,
    });
    const { status, stderr } = await app.run();
    assert.deepEqual([status, app.reports().length, stderr.match(/keeps coming/g).length], [0, 10, 2]);
    assert.ok(!stderr.includes('\x1b'));
  });

  it('caps the log', async () => {
    const app = generate(`for (let i = 0; i < 100; i++) handleError('x', 'step ' + i);`, {
      options: 'maxLogBytes: 2000',
    });
    await app.run();
    assert.ok(statSync(app.log).size + statSync(`${app.log}.1`).size <= 2000);
    assert.equal(app.reports().at(-1).where, 'step 99');
  });

  describe('delivery', () => {
    const received = [];
    const server = createServer(async (request, response) => {
      received.push(JSON.parse(await text(request)));
      if (request.url !== '/hangs') response.writeHead(request.url === '/ok' ? 204 : 500).end();
    });
    let port;
    const hook = (path) => `webhook: 'http://127.0.0.1:${port}${path}'`;
    before(async () => (port = await listening(server)));
    beforeEach(() => (received.length = 0));
    after(() => server.close().closeAllConnections());

    it('posts to a webhook before the exit, and logs too', async () => {
      const app = generate(CRASH, { options: `${hook('/ok')}, timeoutMs: 30000` });
      assert.match((await app.run()).stderr, /A report was sent to its developers and saved in/);
      assert.deepEqual(received, app.reports());
    });

    it("logs in with a webhook's password", async () => {
      const app = generate(CRASH, {
        options: `${hook('/ok').replace('//', '//me:plum@')}, timeoutMs: 30000`,
      });
      const logins = [];
      server.once('request', ({ headers }) => logins.push(headers.authorization));
      assert.doesNotMatch((await app.run()).stderr, /plum/);
      assert.deepEqual(logins, [`Basic ${btoa('me:plum')}`]);
    });

    for (const [title, options, reason] of [
      ['refuses', () => `${hook('/refuses')}, timeoutMs: 30000`, 'the webhook answered 500'],
      ['hangs', () => `${hook('/hangs')}, timeoutMs: 200`, 'it took too long'],
      ['throws', () => `reporters: [() => { throw new Error('broken'); }]`, 'broken'],
      [
        'never ends',
        () => `reporters: [() => new Promise(() => setInterval(() => {}, 50))], timeoutMs: 200`,
        'it took too long',
      ],
    ]) {
      it(`falls back on the log when a reporter ${title}`, async () => {
        const app = generate(CRASH, { options: options() });
        const { status, stderr } = await app.run();
        assert.deepEqual([status, app.reports().length], [1, 1]);
        assert.match(stderr, new RegExp(`could not be sent: ${reason}\n.*A report was saved in`));
      });
    }

    it('falls back on standard error when the log cannot be written', async () => {
      const app = generate(CRASH, { options: hook('/refuses') });
      writeFiles(app.folder, { state: 'a file in the way' });
      const { status, stderr } = await app.run();
      assert.equal(status, 1);
      assert.equal(JSON.parse(/^\{"version".*/m.exec(stderr)[0]).error.message, 'no change');
      assert.match(stderr, /could not be saved or sent/);
    });

    it('mails through SMTP, and only when told where', async () => {
      const mails = [];
      const smtp = new SMTPServer({
        disabledCommands: ['AUTH', 'STARTTLS'],
        disableReverseLookup: true,
        onData: (stream, { envelope }, done) =>
          void text(stream).then((body) => (mails.push([envelope.rcptTo[0].address, body]), done())),
      });
      const env = {
        ERROR_SMTP_URL: `smtp://127.0.0.1:${await listening(smtp)}`,
        ERROR_EMAIL_TO: 'ops@example.com',
      };
      const app = generate(`installGlobalHandler({ timeoutMs: 30000 }); ${CRASH}`, { flags: ['--email'] });
      try {
        assert.match((await app.run()).stderr, /A report was saved in/);
        assert.match((await app.run(env)).stderr, /A report was sent/);
      } finally {
        await new Promise((resolve) => smtp.close(resolve));
      }
      assert.deepEqual(
        mails.map(([to]) => to),
        ['ops@example.com'],
      );
      assert.match(
        mails[0][1],
        /Subject: Error report from @shop\/till 2.1.0: uncaught exception[^]*no change/,
      );
      assert.match((await app.run(env)).stderr, /could not be sent: .*ECONNREFUSED[^]*A report was saved in/);
    });
  });
});
