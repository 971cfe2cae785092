import assert from 'node:assert/strict';
import { samples, TestProject } from '../support/project';

const options = { name: 'app.js', warns: true, installed: false };
const serving = (mark, body) => `http.createServer(${mark}(req, res) => { ${body}; res.end(); }).listen(1);`;

describe('a request that a call cannot take', () => {
  const prelude = `import http from 'node:http'; import fs from 'node:fs'; import crypto from 'node:crypto'; import busboy from 'busboy';`;
  const ranged = (test) =>
    `const start = parseInt(req.url.slice(1)); ${test} fs.createReadStream('a', { start }).on('error', () => {})`;
  const hash = (text) => `crypto.createHash('sha256').update(${text}).digest()`;
  samples(
    {
      'with a range that is no number': serving('»', ranged('')),
      'not once that is compared': serving('', ranged('if (!(start >= 0)) return;')),
      'with no form': serving('»', `busboy({ headers: req.headers }).on('error', () => {})`),
      'with a token that does not decrypt': serving(
        '»',
        `const box = crypto.createDecipheriv('aes-256-cbc', 'k', 'v'); box.update(req.url); box.final()`,
      ),
      'without the item that a search seeks': serving(
        '»',
        `req.url.split('&').find((each) => each.startsWith('a')).trim()`,
      ),
      "not in a list of the program's own": serving('', `['a'].find((each) => each.startsWith('a')).trim()`),
      'not where two hashes are compared': serving(
        '',
        `crypto.timingSafeEqual(${hash('req.url')}, ${hash("'a'")})`,
      ),
    },
    { ...options, prelude },
  );
});

describe("what Electron's window sends", () => {
  samples(
    {
      'may be no shortcut': `ipcMain.on('a', »(event, keys) => { globalShortcut.register(keys, () => {}); });`,
      'is a list that holds what is sought': `ipcMain.on('a', (event, keys) => { keys.find((key) => key.id === 'play').run(); });`,
      'is a key that it was given': `const items = new Map(); ipcMain.on('a', (event, id) => { items.get(id).open(); });`,
    },
    { ...options, prelude: `import { globalShortcut, ipcMain } from 'electron';` },
  );
});

describe('what a browser gives a page', () => {
  const page = (mark, body) => `export default function ${mark}Page() { ${body}; return <a />; }`;
  samples(
    {
      'fails the first state': page('»', `useState(() => JSON.parse(location.hash))`),
      'is a language that the page may lack': `const words = { en: {} }; ${page('»', 'words[navigator.language.slice(0, 2)].title')}`,
      'is a date that was cleared': `export default function »Page() {
        const [day, setDay] = useState('2000-01-01');
        return <input title={format(parseISO(day), 'd')} onChange={(event) => setDay(event.target.value)} />;
      }`,
    },
    {
      ...options,
      name: 'app.jsx',
      prelude: `import { useState } from 'react'; import { format, parseISO } from 'date-fns';`,
    },
  );
});

describe('work that is reached in a roundabout way', () => {
  samples(
    {
      'is part of a request, if a wrapper is given its handler by name': `import express from 'express';
        const guarded = (work) => (req, res, next) => work(req).catch(next);
        async function invite(req) { »fetch(req.url); }
        express().post('/', guarded(invite)).listen(1);`,
    },
    options,
  );

  it("is found through Svelte's subscription to a store", () => {
    const project = new TestProject(
      {
        'App.svelte': `<script>\nimport { client } from './client.js';\nasync function save() { await $client.post('/'); }\n</script>\n<a on:click={save}>a</a>`,
        'client.js': `import axios from 'axios'; import { writable } from 'svelte/store'; export const client = writable(axios.create());`,
      },
      options,
    );
    assert.deepEqual(
      project.warnings().map(({ result }) => result),
      ['lost-action'],
    );
  });

  it("names the use that makes an emitter fail, and knows a client's copy", () => {
    const project = new TestProject(
      `import { spawn } from 'node:child_process'; import { createClient } from 'redis';
      setInterval(() => { const child = spawn('lp').on('error', () => {});
      child.stdin.end('a'); });
      const client = createClient(); client.on('error', () => {});
      const copy = client.duplicate(); await Promise.all([client.connect(), copy.connect()]);`,
      options,
    );
    assert.deepEqual(
      project.warnings(['missing-error-listener']).map(({ trace }) => trace.map(({ line }) => line)),
      [[3, 2], [5]],
    );
  });
});
