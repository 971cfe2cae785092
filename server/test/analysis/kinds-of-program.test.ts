import assert from 'node:assert/strict';
import { TestProject } from '../support/project';

const resultsOf = (files) => new TestProject(files).escapes().map(({ result }) => result);
const PARSE = `JSON.parse(process.argv[2]);`;

describe('the kind of program that a failure ends', () => {
  it('a file to be run from a folder of scripts is a tool, at any depth', () => {
    assert.deepEqual(resultsOf({ 'qa/scripts/check.js': `#!/usr/bin/env node\n${PARSE}` }), ['dies-loudly']);
    assert.deepEqual(resultsOf({ 'qa/check.js': `#!/usr/bin/env node\n${PARSE}` }), ['stack-trace']);
  });

  it('an installer is a tool, and a listener for the exit ends nothing early', () => {
    const timer = `import fs from 'node:fs'; setTimeout(() => fs.unlinkSync('a'));`;
    assert.deepEqual(resultsOf({ 'install.js': timer }), ['dies-loudly']);
    assert.deepEqual(resultsOf({ 'app.js': timer.replace('setTimeout(', `process.on('exit', `) }), [
      'dies-loudly',
    ]);
  });

  it("a child's exit code is no bad input of its command", () =>
    assert.deepEqual(
      resultsOf({
        'cli.js': `#!/usr/bin/env node
          import { spawn } from 'node:child_process';
          await new Promise((resolve, reject) => spawn('a').on('close', (code) => code ? reject(new Error('a')) : resolve()));`,
      }),
      ['dies-loudly'],
    ));

  it('code that both sides load fails where the function that it is given lives', () =>
    assert.deepEqual(
      resultsOf({
        'store.js': `export function watch(watcher) { watcher(); }`,
        'main.js': `import http from 'node:http'; import { watch } from './store.js'; http.createServer().listen(1); console.log(watch);`,
        'renderer/icon.js': `import { watch } from '../store.js'; watch(async () => { await fetch('a'); });`,
      }),
      ['logged'],
    ));
});
