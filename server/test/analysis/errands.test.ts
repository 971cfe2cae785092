import assert from 'node:assert/strict';
import { leaves } from '../support/fixing';
import { samples, TestProject } from '../support/project';

const server = (code, scripts = { start: 'node app.js' }) => ({
  'app.js': `import http from 'node:http'; import axios from 'axios'; import mongoose from 'mongoose';\nlet latest;\n${code}`,
  'package.json': JSON.stringify({ scripts }),
});
const LISTEN = 'http.createServer().listen(1);';
const CHECK = `axios.get('https://a.b').then((reply) => { latest = reply.data; });`;

describe('a request that a server starts and does not wait for', () => {
  samples(
    {
      'ends a process that could have gone on': server(`${CHECK.replace('then', '»then')}\n${LISTEN}`),
      'also once it listens': server(`
        async function checkForUpdates() { latest = await fetch('https://a.b'); }
        http.createServer().listen(1, () => { »checkForUpdates(); });`),
      'is a step of the start-up if the server waits for it': server(`
        async function main() { latest = await fetch('https://a.b'); serve(); }
        function serve() { ${LISTEN} }
        main();`),
      'or if it listens in its callback': server(`axios.get('https://a.b').then(() => { ${LISTEN} });`),
      'is the work itself in a program that serves nothing': server(CHECK),
      'and in a build script': server(`${CHECK}\n${LISTEN}`, { build: 'node app.js' }),
      'also in a callback': server(`import request from 'request';
        request('https://a.b', »(error, reply, body) => { if (!error) latest = JSON.parse(body); });\n${LISTEN}`),
      'but a callback that carries the start-up on dies with it': server(`import fs from 'node:fs';
        fs.readFile('settings.json', (error, text) => { if (!error) latest = JSON.parse(text); ${LISTEN} });`),
      'a database is no errand': server(`mongoose.connect('a').then(() => { latest = 1; });\n${LISTEN}`),
    },
    { warns: true },
  );

  leaves({ 'it to the maintainer': [server(`${CHECK}\n${LISTEN}`), /step of the start-up/] });

  it('gets a catch in the editor that does not end the process', () => {
    const project = new TestProject(server(`${CHECK}\n${LISTEN}`));
    const [finding] = project.warnings();
    project.apply(project.fixesOf(finding).find(({ title }) => title === 'Add .catch'));
    assert.match(project.text(), /\.catch\(/);
    assert.doesNotMatch(project.text(), /process\.exit/);
  });
});

describe('a promise that is dropped while a server is set up', () => {
  const setUp = (maker, mark) => `import express from 'express'; import fs from 'node:fs/promises';
    function prepare(folder) { ${mark}fs.mkdir(folder); }
    export function create(options) { const app = ${maker}; prepare(options.folder); return app; }`;
  samples(
    {
      'stops the start-up, whoever calls the function that makes the server': setUp('express()', ''),
      'can end the process if nothing shows that': setUp('{}', '»'),
    },
    { name: 'app.js', warns: true },
  );
});
