import { samples } from '../support/project';

// Each of these has more than a billion ways through it, so a search that walks them all would never end.

const times = (line) => Array.from({ length: 40 }, (_, step) => line(step)).join('\n');
const server = (work) => ({
  'app.js': `import express from 'express';
    ${work}
    express().post('/', »async (req, res) => res.json(JSON.parse(await work(req.body.a, req.query)).x.y)).listen(1);`,
  'package.json': { type: 'module', dependencies: { express: '^4.18.0' } },
});

describe('code whose branches reuse one value', () => {
  samples(
    {
      'is followed through conditions': server(
        `function work(v, a) { ${times(() => 'if (a.b) v = v || v; else if (a.c) v = v || v;')} return v; }`,
      ),
      'through choices': server(
        `function work(v0, a) { ${times((step) => `const v${step + 1} = a.b ? v${step} : v${step} ?? 1;`)} return v40; }`,
      ),
      'through the links of a chain': server(
        `async function work(v, a) { let p = fetch(v); ${times(() => 'if (a.b) p = p.then((r) => r.x); else p = p.finally(a.c);')} return await p; }`,
      ),
      'through helpers that call each other': server(
        `${times((step) => `function f${step}(v) { return v.a ? f${step + 1}(v.a) : f${step + 1}(v.b) || f${step + 1}(v); }`)}
        function f40(v) { return v; }
        const work = (v) => f0(v);`,
      ),
    },
    { warns: true, installed: false },
  );
});
