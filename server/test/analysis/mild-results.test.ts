import assert from 'node:assert/strict';
import { samples, TestProject } from '../support/project';

const options = { name: 'app.js', warns: true, installed: false };

describe('a failure in a page that nobody would miss', () => {
  const synced = (mark, handling) =>
    `document.title = 'a';
    setInterval(() => { try { ${mark}fetch('/a'); } catch (error) { ${handling}(error); } });`;
  samples(
    {
      'the try round a dropped promise would only have logged it': synced('', 'console.error'),
      'but not where it would have told the user': synced('»', 'alert'),
      "a component's global handler shows it through a store": {
        'Alert.svelte': `<script>
          import { alert } from './stores.js';
          window.addEventListener('unhandledrejection', (event) => { $alert = event.reason; });
          </script>
          <b on:click={() => fetch('/a')}>{$alert}</b>`,
      },
      'nor where it would have thrown another error': synced('»', 'throw new Error'),
    },
    options,
  );
});

describe('a failure in Node that ends nothing, or does not happen', () => {
  const SERVER = `import http from 'node:http'; http.createServer().listen(1);`;
  const onNode = (node, mark) => ({
    'package.json': { type: 'module', engines: { node } },
    'app.js': `${SERVER} setInterval(() => { ${mark}fetch('http://a.b'); }); setInterval(»() => JSON.parse(fs.readFileSync('a')));
      import fs from 'node:fs';`,
  });
  const ofBot = (version, mark) => ({
    'package.json': { type: 'module', dependencies: { 'node-telegram-bot-api': version } },
    'app.js': `import Bot from 'node-telegram-bot-api'; const bot = new Bot('a');
      bot.on('message', () => { bot.sendMessage(1, 'a').${mark}then(console.log); });`,
  });
  const HANDLED = `${SERVER} process.on('unhandledRejection', console.error);`;
  const plugIn = (mark, end) => ({
    'package.json': { type: 'module', main: 'app.js' },
    'app.js': HANDLED,
    'plug-in.js': `function main() { setInterval(() => { ${mark}fetch('http://a.b'); }); }\nmain();\n${end}`,
  });
  samples(
    {
      'a package that needs an old Node outlives a rejection, though no throw': onNode('12.x', ''),
      'one that also runs on a new Node does not': onNode('>=12', '»'),
      "a client's promise is Bluebird's, which only prints its rejection": ofBot('^0.30.0', ''),
      'but not in its later versions': ofBot('^0.66.0', '»'),
      'a global handler throws its error again, on a fresh stack': `${SERVER}
        process.on('unhandledRejection', (reason) => { console.error(reason); setImmediate(() => { throw reason; }); });`,
      "an IRC client emits a listener's throw as its 'error'": `import { Client } from 'irc-upd';
        const other = new Client('b');
        const client = new Client('a'); client.on('error', console.error);
        client.on('notice', (from, text) => JSON.parse(text)); other.on('notice', »(from, text) => JSON.parse(text));`,
      'a module that exports runs under the handler of the program that loads it': plugIn(
        '',
        'export const a = 1;',
      ),
      'a program of its own does not': plugIn('»', ''),
      'a wrapper that logs and throws again expects no failure': `${SERVER} import { later } from 'kit';
        async function run() { const work = await later(); try { await work(); } catch (error) { console.error(error); throw error; } }
        setInterval(() => { run(); });`,
      'a callback has rejected its promise before it throws again': `${HANDLED} import { spawn } from 'node:child_process';
        export const run = () => new Promise((resolve, reject) => {
          spawn('a').on('error', reject).on('close', async () => {
            try { resolve(await fetch('http://a.b')); } catch (error) { reject(error); throw error; }
          });
        });`,
    },
    options,
  );
  samples(
    {
      'a command that has been found, or Node itself, can be started': `${SERVER}
        import { spawn } from 'node:child_process'; import which from 'which';
        const found = which.sync('a'); const perhaps = which.sync('a', { nothrow: true });
        setInterval(() => { spawn(found); spawn('node', ['a.js']); »spawn(perhaps); });`,
    },
    { ...options, rule: 'missing-error-listener' },
  );
});

describe('code that only looks like a failing part of the product', () => {
  const TICKS = `import http from 'node:http'; http.createServer().listen(1); setInterval(() => { fetch('http://a.b'); });`;
  samples(
    {
      'an example in a file of its own': { 'example.js': TICKS },
      'a spare copy, and an archive': { 'src/index copy.js': TICKS, 'Archive/web/index.js': TICKS },
      'a wait for a module is over before a request comes': `import http from 'node:http'; let client;
        async function load() { const { Client } = await import('kit'); client = new Client(); }
        load(); http.createServer((request, response) => response.end(client.name)).listen(1);`,
      "a setting of undici's": `import { setGlobalDispatcher } from 'undici'; setInterval(() => { setGlobalDispatcher(a); });`,
      "a second configuration of Vite's": { 'vite.mock.config.js': TICKS },
      'a tool with a package of its own': {
        '.git/HEAD': '',
        'scripts/feeds/package.json': { scripts: { start: 'node index.js' } },
        'scripts/feeds/index.js': TICKS,
      },
      'a component that a library draws': {
        'app.jsx': `export function Hand({ hands, player }) { return <b>{hands.find((each) => each.id === player).name}</b>; }`,
      },
      "a prop that has a method's name, and holds a bound copy": {
        'app.jsx': `import React from 'react';
          class Controls extends React.Component { render() { return <b onClick={this.props.place} />; } }
          export class Board extends React.Component {
            bound = this.place.bind(this);
            place() { this.props.moves.place(); }
            render() { return <Controls place={this.bound} />; }
          }`,
      },
    },
    options,
  );

  it('a flag that only the other branch sets', () => {
    const page = `import { useState } from 'react';
      export function Form({ isBad }) {
        const [, setBad] = useState(false);
        return <b onClick={async () => { if (isBad) { setBad(true); } else { await fetch('/a'); setBad(false); } }} />;
      }`;
    const results = new TestProject(page, { ...options, name: 'app.jsx' })
      .warnings()
      .map(({ result }) => result);
    assert.deepEqual(results, ['lost-action']);
  });
});
