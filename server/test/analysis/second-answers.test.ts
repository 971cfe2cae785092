import { checkFix, samples } from '../support/project';

const prelude = `import express from 'express'; import http from 'node:http'; const app = express(); declare const ok: boolean;`;
const route = (mark, body) => `app.get('/', ${mark}async (req, res) => { ${body} });`;

describe('a second answer to a request', () => {
  samples(
    {
      'after a missing return': route('»', `if (!ok) res.status(400).json({}); res.json({});`),
      'after a catch that answered': route(
        '»',
        `try { await fetch('/'); } catch { res.sendStatus(502); } res.send('a');`,
      ),
      'in a catch, after the try answered': route(
        '»',
        `try { res.json({}); await fetch('/'); } catch { res.status(500).json({}); }`,
      ),
      'in plain http': `http.createServer(»(req, res) => { if (!ok) { res.writeHead(401); res.end(); } res.writeHead(200); });`,
      'in a callback, once the head is out': `http.createServer((req, res) => { res.writeHead(200); req.on('error', »() => { if (ok) res.writeHead(500); }); });`,
      'not in a callback that was handed over first': `http.createServer((req, res) => { req.on('error', () => { res.writeHead(500); }); if (ok) res.end(); });`,
      'after a helper that answered': `function refuse(response: any) { response.sendStatus(400); }\n${route('»', `if (!ok) refuse(res); res.json({});`)}`,
      'not after a helper that may not': `function refuse(response: any) { if (!ok) response.sendStatus(400); return ok; }\n${route('', `if (refuse(res)) res.json({});`)}`,
      'after a deadline has answered': route(
        '»',
        `setTimeout(() => res.json(1), 9); await Promise.resolve(); res.json(2);`,
      ),
      'not before the deadline can have': route(
        '',
        `setTimeout(() => { if (!res.headersSent) res.json(1); }, 9); res.json(2);`,
      ),
      'not after a return': route('', `if (!ok) { res.status(400).json({}); return; } res.json({});`),
      'not under the opposite condition': route('', `if (!ok) res.json(1); if (ok) res.json(2);`),
      'not when a later test returns': route('', `if (!ok) res.json(1); if (!ok) return; res.json(2);`),
      'not when the code asks first': route(
        '',
        `try { res.json({}); await fetch('/'); } catch { if (res.headersSent) return; res.json({}); }`,
      ),
      'not in a catch of a try that answers last': route(
        '',
        `try { res.json(await fetch('/')); } catch { res.status(500).json({}); }`,
      ),
      'not an end after the head': `http.createServer((req, res) => { res.writeHead(200); res.end('a'); });`,
      'not where Express catches it': `app.get('/', (req, res) => { res.json(1); res.json(2); });`,
    },
    { prelude },
  );

  it('is passed to Express by the guard', () => {
    checkFix(
      'Guard with try/catch',
      `${prelude}\n${route('', 'if (!ok) res.json(1); res.json(2);')}`,
      /next\(error\)/,
    );
  });
});
