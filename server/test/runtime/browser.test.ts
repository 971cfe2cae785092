import assert from 'node:assert/strict';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { findChromium, launchChromium } from '../../../scripts/editor/chromium.mjs';
import { bugproof, LEAN } from '../support/cli';
import { listening } from '../support/programs';
import { layOut, read } from '../support/scratch';

describe('the handler module in Chromium', () => {
  const received = [];
  let browser, folder, port;
  const server = createServer(async (request, response) => {
    if (request.method === 'POST') {
      received.push(JSON.parse(await text(request)));
      response.writeHead(request.url === '/ok' ? 204 : 500).end();
    } else if (request.url.endsWith('.js')) {
      response.writeHead(200, { 'content-type': 'text/javascript' }).end(read(folder, request.url));
    } else
      response
        .writeHead(200, { 'content-type': 'text/html' })
        .end('<script type="module" src="/main.js"></script>');
  });

  before(async function () {
    if (!findChromium()) this.skip();
    folder = layOut({
      ...LEAN,
      'package.json': { name: 'shop', type: 'module' },
      'main.js': `document.title = 'Shop';\n`,
    });
    assert.equal(bugproof(folder, 'init', 'main.js').status, 0);
    [port, browser] = await Promise.all([listening(server), launchChromium()]);
  });
  after(async () => {
    server.close();
    await browser?.close();
  });

  async function fail(setUp, failure) {
    const page = await browser.newPage();
    const logged = [];
    page.on('console', (message) => logged.push(message.text()));
    await page.goto(`http://127.0.0.1:${port}/`);
    await page.evaluate(`import('/error-handler.js').then(({ installGlobalHandler }) => { ${setUp} })`);
    await page.addScriptTag({ content: failure });
    const notice = await page.getByRole('alert').textContent();
    return { notice, logged, log: await page.evaluate(`localStorage.getItem('shop/errors.jsonl')`) };
  }

  it('sends and saves an uncaught error, and says so on the page', async () => {
    const { notice, log } = await fail(
      `installGlobalHandler({ webhook: '/ok', timeoutMs: 30000 })`,
      `throw new Error('<b>no</b>')`,
    );
    assert.match(
      notice,
      /^Something went wrong in shop. A report was sent to its developers and saved in this browser./,
    );
    assert.deepEqual(received.at(-1), JSON.parse(log));
    assert.equal(received.at(-1).error.message, '<b>no</b>');
  });

  it("passes over the browser's harmless notices", async () => {
    const notices = ['ResizeObserver loop completed with undelivered notifications.', 'Script error.'];
    const { log } = await fail(
      '',
      `for (const message of ${JSON.stringify(notices)}) dispatchEvent(new ErrorEvent('error', { message })); throw 'real'`,
    );
    assert.equal(JSON.parse(log).error.message, 'real');
  });

  it('falls back on storage for a rejection', async () => {
    const { notice, log } = await fail(
      `installGlobalHandler({ webhook: '/refuses' })`,
      'Promise.reject(undefined)',
    );
    assert.match(notice, /A report was saved in this browser/);
    assert.equal(JSON.parse(log).where, 'unhandled rejection');
  });

  it('falls back on the console when storage is blocked', async () => {
    const { notice, logged } = await fail(
      `Storage.prototype.setItem = () => { throw new Error('full'); }`,
      `throw 'plain'`,
    );
    assert.match(notice, /could not be saved or sent/);
    assert.equal(JSON.parse(logged.find((line) => line.startsWith('{'))).error.message, 'plain');
  });
});
