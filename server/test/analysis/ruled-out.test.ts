import assert from 'node:assert/strict';
import { samples, TestProject } from '../support/project';

const prelude = `import fs from 'node:fs'; import { EventEmitter } from 'node:events'; import { WebSocketServer } from 'ws';
  const on = new WebSocketServer({ port: 1 });`;
const heard = (mark, body, helper = '', setUp = '') =>
  `${helper} on.on('connection', (socket) => { ${setUp} socket.on('message', ${mark}(text) => { ${body} }); });`;
const options = { name: 'app.js', warns: true, prelude };

describe('what a caller gives decides whether a helper fails', () => {
  const read = `const DEFAULTS = { isNeeded: true }; const LAX = Object.freeze({ isNeeded: false });
    function read(given) { const all = { ...DEFAULTS, ...given }; try { fs.readFileSync('a'); } catch (error) { if (all.isNeeded) throw error; } }`;
  const matcher = `function matcher(term, isRaw = false) { return new RegExp(isRaw ? term : 'a'); }`;
  const recall = `function recall(...fallback) { try { return fs.readFileSync('a'); } catch (error) { if (fallback.length === 0) throw error; } }`;
  samples(
    {
      'an option that is spread over the defaults': heard('', 'read({ ...LAX, other: 1 });', read),
      'a default that stands': heard('»', 'read();', read),
      'a choice of the safe operand': heard('', 'matcher(text);', matcher),
      'a choice of the other': heard('»', 'matcher(text, true);', matcher),
      'a rest that is given': heard('', `recall('a');`, recall),
      'a rest that is empty': heard('»', 'recall();', recall),
    },
    options,
  );
});

describe('a value that is there for sure', () => {
  const peers = 'const peers = new Map(); const NAMES = new Set(); ';
  samples(
    {
      'has been loaded at its first use': heard(
        '',
        'use(config());',
        `let kept; function config() { kept ??= fs.readFileSync('a'); return kept; }`,
      ),
      'is under a key that was vetted': heard(
        '',
        `use(peers.get(NAMES.has(text) ? text : 'a').name);`,
        peers,
      ),
      'was filed when its peer came': heard(
        '',
        'use(peers.get(socket).name);',
        peers,
        'peers.set(socket, {});',
      ),
      'but not in another table': heard(
        '»',
        'use(peers.get(socket).name);',
        peers,
        'new Map().set(socket, {});',
      ),
    },
    options,
  );
});

describe("a listener on the project's own emitter", () => {
  const bus = (mark) =>
    `const bus = new EventEmitter(); bus.on('line', ${mark}(line) => use(line.match(/@(a)/)[1]));`;
  samples(
    {
      'gets outside data where that is emitted': heard('', `bus.emit('line', text);`, bus('»')),
      'but not from under a try': heard(
        '',
        `try { bus.emit('line', text); } catch (error) { use(error); }`,
        bus(''),
      ),
      'and not where a constant is': heard('', `bus.emit('line', '@a');`, bus('')),
    },
    options,
  );
});

describe('a handler of a page', () => {
  const page = (first, markup) => `import { useState } from 'react';
    function isLink(text) { try { new URL(text); return true; } catch { return false; } }
    export function Page() { const [text, setText] = useState(''); ${first}
      return <p><input onChange={(event) => setText(event.target.value)} />${markup}</p>; }`;
  samples(
    {
      'parses what its component has checked': page(
        'const isValid = isLink(text);',
        '<button disabled={!isValid} onClick={() => use(new URL(text))} />',
      ),
      'fails on what it has not': page('', '<button onClick={»() => use(new URL(text))} />'),
      "trusts a radio button's value": page(
        '',
        '<input type="radio" onChange={(event) => use(JSON.parse(event.target.value))} />',
      ),
    },
    { name: 'app.jsx', warns: true },
  );

  it('is caught by a component of Vue that captures errors', () => {
    const countWith = (parent) =>
      new TestProject({
        'Sync.vue': `<script setup>async function sync() { await fetch('a'); }</script><template><a @click="sync" /></template>`,
        'App.vue': `<script setup>import { onErrorCaptured } from 'vue'; ${parent}</script><template><p /></template>`,
        'package.json': { dependencies: { vue: '^3.0.0' } },
      }).warnings().length;
    assert.deepEqual([countWith('onErrorCaptured(() => false);'), countWith('')], [0, 1]);
  });
});

describe('outside data does no harm', () => {
  it('behind a check in a list of middleware', () => {
    const countWith = (list) =>
      new TestProject({
        'app.js': `import express from 'express';
          const check = (req, res, next) => (typeof req.body.name === 'string' ? next() : res.sendStatus(400));
          const first = [${list}];
          express().post('/', ...first, async (req, res) => { res.json(req.body.name.trim()); });`,
      }).findings(['missing-contract']).length;
    assert.deepEqual([countWith('express.json(), check'), countWith('express.json()')], [0, 1]);
  });

  const unpack = 'const unpack = async (text) => JSON.parse(text).name.trim();';
  samples(
    { 'under the second callback of a then': heard('', 'unpack(text).then(use, use);', unpack) },
    { ...options, rule: 'missing-contract' },
  );
});
