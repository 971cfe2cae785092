import { mends } from '../support/fixing';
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

describe('a second answer further on', () => {
  const REFUSAL = 'if (req.query.a) res.status(400).json({});';
  const chain = (steps) => `app.get('/', (req, res) => { fetch('/')${steps}; });`;
  const FIRST = `.then((reply) => { if (!reply.ok) return res.sendStatus(404); return reply.json(); })`;
  samples(
    {
      'behind a test of something else': route('»', `${REFUSAL} if (req.query.b) res.json({});`),
      'not behind a test of the same': route('', `${REFUSAL} if (!req.query.a) res.json({});`),
      'not behind a flag': route(
        '',
        `let done = false; if (req.query.a) { res.json({}); done = true; } if (!done) res.json({});`,
      ),
      'in a callback that is set up afterwards': route('', `${REFUSAL} setTimeout(»() => res.json({}));`),
      'in the catch that its own error reaches': route(
        '»',
        `try { ${REFUSAL} res.json({}); } catch { res.sendStatus(500); }`,
      ),
      'in the catch of a chain that goes on after an answer': chain(
        `${FIRST}.then((data) => res.json(data)).»catch(() => res.sendStatus(500))`,
      ),
      'not if the later step tests for that': chain(
        `${FIRST}.then((data) => data && res.json(data)).catch(() => res.sendStatus(500))`,
      ),
      'after a file was cut off': route(
        '',
        `res.download(String(req.query.a), »(error) => error && res.sendStatus(404));`,
      ),
      'not after a page': route(
        '',
        `res.sendFile('/a/index.html', (error) => error && res.sendStatus(404));`,
      ),
      'for each item of a list': route('»', `[req.query.a, req.query.b].forEach((each) => res.json(each));`),
    },
    { prelude },
  );

  mends({
    'gets its return in the route, for an answer in a callback': [
      `import express from 'express';\nexpress().get('/', (req, res) => {\n  if (!req.query.a) {\n    res.status(400).json({});\n  }\n  setTimeout(() => res.json({}));\n});`,
      /res\.status\(400\)\.json\(\{\}\); return; \} setTimeout/,
      /catch/,
    ],
  });
});
