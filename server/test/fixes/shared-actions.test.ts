import assert from 'node:assert/strict';
import { fixed, leaves, mends, SERVER } from '../support/fixing';

const HOOK = `import { useState } from 'react';
const send = (id) => fetch(id);
export function useStar() {
  const [, setStars] = useState(0);
  const star = async (id) => {
    await send(id);
    setStars(1);
  };
  return { star };
}`;

function page(body, more = '') {
  return `import { toast } from 'sonner';
    import { useStar } from './use-star.js';
    export function Page() {
      const { star } = useStar();
      const report = () => toast.error('No');
      return <p><b onClick={() => star('a')} /><b onClick={() => star('b')} />${body}</p>;
    }
    ${more}`;
}

describe("a page's shared action", () => {
  const row = (use) => `function Row({ onStar }) { return <i onClick={${use}} />; }`;
  mends({
    'takes one catch for all its callers': [
      { 'use-star.js': HOOK, 'page.jsx': page('') },
      /try \{ await send\(id\); setStars\(1\); \} catch \(error\) \{ .* toast\.error\(/,
    ],
    'takes it where a component that is handed it does not wait': [
      { 'use-star.js': HOOK, 'page.jsx': page('<Row onStar={star} />', row("() => onStar('c')")) },
      /try \{ await send\(id\)/,
    ],
  });

  for (const given of ['star', '(id) => star(id)'])
    it(`keeps failing for a component that waits for ${given}`, () => {
      const waits = row("async () => { await onStar('c'); toast.success('Done'); }");
      assert.equal(
        fixed({ 'use-star.js': HOOK, 'page.jsx': page(`<Row onStar={${given}} />`, waits) }).text,
        undefined,
      );
    });

  it('keeps failing for such a component where the action itself has the warning', () => {
    const waits = row("async () => { await onStar('c'); toast.success('Done'); }");
    const hook = HOOK.replace('await send', 'await fetch');
    assert.deepEqual(
      fixed({ 'use-star.js': hook, 'page.jsx': page('<Row onStar={star} />', waits) }).reasons,
      ['its callers would go on as if it had worked'],
    );
  });

  it('keeps quiet for a timer that calls it too', () => {
    const timer = "<u onClick={() => setInterval(() => star('c'), 9)} />";
    assert.equal(fixed({ 'use-star.js': HOOK, 'page.jsx': page(timer) }).text, undefined);
  });

  it("puts no message into an API's client", () => {
    const api = 'export async function star(id) { await fetch(id); }';
    const user = page('').replace('const { star } = useStar();', '').replace('{ useStar }', '{ star }');
    assert.equal(fixed({ 'use-star.js': api, 'page.jsx': user }).text, undefined);
  });
});

describe('a translator that a component lacks', () => {
  const other = `import { toast } from 'sonner';
    import { useTranslation } from 'react-i18next';
    export function Other() {
      const { t } = useTranslation();
      const known = useCallback(() => 1, [t]);
      return <b onClick={() => fetch('a').catch(() => toast.error(t('unknown_error')))} />;
    }`;
  const component = (code) => ({
    'app.jsx': `import { useCallback, useState } from 'react';
      export function Page({ id }) {
        ${code}
        return <b onClick={save} />;
      }`,
    'other.jsx': other,
  });
  const save = 'const save = async () => { await fetch(id); };';
  mends({
    'comes from its hook': [
      component(`useState(); ${save}`),
      /import \{ useTranslation \} from 'react-i18next';.* const \{ t \} = useTranslation\(\); .* toast\.error\(t\('unknown_error'\)\)/,
    ],
    'is taken from the call of that hook which is there': [
      component(`const { i18n } = useTranslation(); ${save}`),
      /const \{ i18n, t \} = useTranslation\(\);/,
      /const \{ t \}/,
    ],
    "is listed among a callback's dependencies": [
      component('const save = useCallback(async () => { await fetch(id); }, [id]);'),
      /\[id, t\]\)/,
    ],
  });
  leaves({
    'a component whose hook has a namespace': [
      component(`const { i18n } = useTranslation('shop'); ${save}`),
      /has none for this failure/,
    ],
  });
});

describe('what a failure skips in a page', () => {
  const handler = (code) => ({
    'app.jsx': `import { toast } from 'sonner';
      export function Page({ id, mode, show, setMenu }) {
        const report = () => toast.error('No');
        const save = async () => { ${code} };
        return <b onClick={save} />;
      }`,
  });
  mends({
    'two ways to do the work are no outcomes': [
      handler('const reply = await fetch(id); if (mode) { show(1); } else { show(2); }'),
      /catch \(error\)/,
    ],
    'nor are two ways to use the result': [
      handler('const data = await fetch(id); if (data.body) { show(data.body); } else { show(data); }'),
      /catch \(error\)/,
    ],
    'a menu that was closed need not open again': [
      handler('setMenu({ show: false }); await fetch(id);'),
      /catch \(error\)/,
    ],
  });
});

describe('a callback that carries on earlier work', () => {
  leaves({
    'a deliberate throw after a change of state': [
      `${SERVER}let status;
      function move() {
        status = 'moving';
        fs.unlink('a', (err) => {
          if (err) throw err;
          submit();
        });
      }
      setInterval(move, 9);`,
      /throws on purpose after status = 'moving'/,
    ],
    'a change that only the callback completes': [
      `${SERVER}let rows = [1];
      function reload() {
        rows = [];
        fs.readFile('a', 'utf8', (err, text) => {
          if (err) return;
          rows = JSON.parse(text);
        });
      }
      setInterval(reload, 9);`,
      /half made/,
    ],
    "an 'error' listener where the connection's callbacks answer too": [
      `${SERVER}import pg from 'pg';
      export function scan(done) {
        const client = new pg.Client();
        client.connect((err) => done(err));
      }`,
      /would be answered twice/,
    ],
  });
  mends({
    "names Express's callback plainly where next is taken": [
      {
        'app.js': `import express from 'express';
        express().get('/', async (req, res) => { const next = await fetch('http://a.b'); res.json(next); }).listen(1);`,
        'package.json': '{ "dependencies": { "express": "^4.0.0" } }',
      },
      /\(req, res, fail\) => .* fail\(error\)/,
    ],
  });
});

describe("an action at the top of a component's file", () => {
  mends({
    'takes the catch itself': [
      {
        'app.jsx': `import { toast } from 'sonner';
        const report = () => toast.error('No');
        const send = (id) => fetch(id);
        async function remove(id) {
          await send(id);
        }
        export const Page = () => <p><b onClick={() => remove('a')} /><b onClick={() => remove('b')} /></p>;`,
      },
      /try \{ await send\(id\); \} catch/,
      /\.catch/,
    ],
  });
});
