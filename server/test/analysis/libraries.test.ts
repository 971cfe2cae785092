import assert from 'node:assert/strict';
import { samples, TestProject } from '../support/project';

const options = { name: 'app.js', warns: true, installed: false };
const resultsOf = (text, name = 'app.jsx') =>
  new TestProject(text, { ...options, name }).warnings().map(({ result }) => result);

describe("a server's libraries", () => {
  const prelude = `import fs from 'node:fs'; import http from 'node:http'; http.createServer().listen(1);`;
  samples(
    {
      "a watcher's callback is no part of the start-up": `fs.watchFile('a', () => { fs.readFile('a', 'utf8', »(err, text) => { if (!err) JSON.parse(text); }); });`,
      'a message for a broker is queued, and a device may not answer': `import mqtt from 'async-mqtt'; import i2c from 'i2c-bus';
        const [client, bus] = [mqtt.connect('a'), await i2c.openPromisified(1)];
        setInterval(async () => { await client.publish('a', 'b'); });
        setInterval(»async () => { await bus.readByte(1, 2); });`,
      "a command for Chrome's debugger may be refused": `import CDP from 'chrome-remote-interface';
        const { Page } = await CDP(); setInterval(»async () => { await Page.reload(); });`,
      "a call of a base's method runs no override": `class Base { read() {} }
        class Parsing extends Base { read() { fs.readFileSync('a'); } }
        class Plain extends Base { read() { super.read(); } }
        const plain = new Plain(); setInterval(() => plain.read());`,
      "a database's 'open' listener is part of the start-up": `import mongoose from 'mongoose';
        mongoose.connection.once('open', async () => { await fetch('http://a.b'); });
        mongoose.connection.on('reconnected', »async () => { await fetch('http://a.b'); });`,
      'a count that is clamped is not negative': `process.on('message', (count) => { 'a'.repeat(9 - Math.min(count, 9)); });
        process.on('message', »(count) => { 'a'.repeat(9 - count); });`,
      "a client's search is no search in a text": `import { MeiliSearch } from 'meilisearch';
        setInterval(»async () => { await new MeiliSearch().index('a').search('b'); });`,
    },
    { ...options, prelude },
  );
  samples(
    {
      'an emitter stays unheard that a listener gives back': `import { Client } from 'ssh2';
        const link = »new Client(); link.on('ready', () => link.end());`,
      'and one that a session store is given': `import { createClient } from 'redis'; import Store from 'connect-redis';
        const client = »createClient(); new Store({ client });`,
    },
    { ...options, prelude, rule: 'missing-error-listener' },
  );
});

describe("a page's libraries", () => {
  it("Apollo's mutation is lost, unless its hook deals with the error", () => {
    const page = (names, given = '') => `import { useMutation } from '@apollo/client';
      export function Page() { const [${names}] = useMutation('a'${given}); return <a onClick={async () => { await save(); }} />; }`;
    assert.deepEqual(
      [page('save'), page('save, { error }'), page('save', ', { onError: (error) => alert(error) }')].map(
        (text) => resultsOf(text),
      ),
      [['lost-action'], [], []],
    );
  });

  it("a store's flag stays set", () => {
    const page = `import { create } from 'zustand'; import { useEffect } from 'react';
      const useRows = create((set) => ({ load: async () => { set({ isBusy: true }); await fetch('/'); set({ isBusy: false }); } }));
      export function Page() { const { load } = useRows(); useEffect(() => { load(); }); return <a />; }`;
    assert.deepEqual(resultsOf(page), ['stays-busy']);
  });

  it('a dropped file is lost', () => {
    const page = `import { useDropzone } from 'react-dropzone';
      export function Page() { useDropzone({ onDrop: async () => { await fetch('/'); } }); return <a />; }`;
    assert.deepEqual(resultsOf(page), ['lost-action']);
  });

  it("a navigation is lost in Vue's router, unless that has a handler for errors", () => {
    const routing = `import { createRouter } from 'vue-router'; const router = createRouter({});
      router.beforeEach(async () => { await fetch('/'); });`;
    assert.deepEqual(
      [routing, `${routing} router.onError(alert);`].map((text) => resultsOf(text, 'app.js')),
      [['lost-action'], []],
    );
  });
});
