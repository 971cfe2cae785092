import assert from 'node:assert/strict';
import { bugproof, LEAN, report } from '../support/cli';
import { layOut, read, writeFiles } from '../support/scratch';

const TIMER = 'setTimeout((a) => atob(a));\n';
const NAME = 'bugproof-baseline.json';
const lines = (folder, ...args) =>
  report(folder, ...args).findings.map(({ file, line }) => `${file}:${line}`);

describe('bugproof baseline', () => {
  const start = () => {
    const folder = layOut({ ...LEAN, 'a/one.js': TIMER, 'b/two.js': TIMER });
    assert.equal(bugproof(folder, 'baseline').stdout, `Recorded 2 findings in ${NAME}.\n`);
    return folder;
  };

  it('holds findings back when their lines move, from any folder', () => {
    const folder = start();
    writeFiles(folder, { 'a/one.js': `\n\n${TIMER}` });
    assert.deepEqual([bugproof(folder, 'check').status, lines(`${folder}/a`)], [0, []]);
    assert.equal(bugproof(folder, 'check').stdout, 'No findings in 2 files. 2 more in the baseline.\n');
    assert.deepEqual(lines(folder, '--no-baseline'), ['a/one.js:3', 'b/two.js:1']);
  });

  it('shows a new finding, even with the same name above the old one', () => {
    const folder = start();
    writeFiles(folder, { 'a/one.js': `setTimeout((a) => decodeURI(a));\n${TIMER}` });
    assert.deepEqual(lines(folder), ['a/one.js:1']);
  });

  it('shows a note that has become a warning', () => {
    const folder = layOut({ ...LEAN, 'a.js': 'setTimeout((a) => unseen(a));' });
    bugproof(folder, 'baseline');
    writeFiles(folder, { 'a.js': TIMER });
    assert.deepEqual(lines(folder), ['a.js:1']);
  });

  describe('of release 0.1', () => {
    const entry = (rule, context, severity) => ({ file: 'a.js', rule, context, severity, cause: '00000000' });
    const shown = (code, ...findings) =>
      lines(layOut({ ...LEAN, 'a.js': code, [NAME]: { version: 1, findings } }));

    it('hides a note that is now a warning, but not a hint', () => {
      const timer = (severity) => entry('unguarded-entry-point', 'setTimeout callback', severity);
      assert.deepEqual(shown(TIMER, timer('information')), []);
      assert.deepEqual(shown(TIMER, timer('hint')), ['a.js:1']);
    });

    it('does so for each earlier revision, and not for its own', () => {
      const code = `require('express')().post('/', async (req, res) => res.send(Buffer.from(req.body.a), req.body.b));`;
      const old = (revision) => ({ ...entry('missing-contract', 'req.body.b', 'information'), revision });
      const manifest = { dependencies: { express: '^4.0.0' } };
      const shownWith = (findings) =>
        lines(layOut({ ...LEAN, 'package.json': manifest, 'a.js': code, [NAME]: { version: 1, findings } }));
      assert.deepEqual(shownWith([old(7)]), []);
      assert.deepEqual(shownWith([old(8)]), ['a.js:1']);
    });

    it('hides unchecked data whose finding has moved inside its function, and no other', () => {
      const code = ['first', 'second']
        .map(
          (name) =>
            `export function ${name}() { return JSON.parse(require('fs').readFileSync(0)).a.trim(); }`,
        )
        .join('\n');
      assert.deepEqual(shown(code), ['a.js:1', 'a.js:2']);
      assert.deepEqual(shown(code, entry('missing-contract', 'second > elsewhere', 'warning')), ['a.js:1']);
    });
  });

  it('prunes only what it has checked', () => {
    const folder = start();
    const files = () => JSON.parse(read(folder, NAME)).findings.map(({ file }) => file);
    writeFiles(folder, { 'a/one.js': '', 'b/two.js': 'if (' });
    bugproof(`${folder}/a`, 'baseline');
    assert.deepEqual(files(), ['b/two.js']);
    assert.deepEqual([bugproof(folder, 'baseline').status, files()], [2, ['b/two.js']]);
  });

  it("hides a request that main drops, where an earlier release recorded it as main's", () => {
    const code = `#!/usr/bin/env node\nrequire('http').createServer().listen(1);\nfetch('http://a.b');`;
    const main = { file: 'a.js', rule: 'unguarded-entry-point', context: 'main', severity: 'warning' };
    const shown = (entry) =>
      lines(
        layOut({ ...LEAN, 'a.js': code, [NAME]: { version: 1, findings: [entry] } }),
        '--rule',
        'floating-rejection',
      );
    assert.deepEqual(shown(main), []);
    assert.deepEqual(shown({ ...main, revision: 2 }), []);
    assert.deepEqual(shown({ ...main, severity: 'hint' }), ['a.js:3']);
    assert.deepEqual(shown({ ...main, revision: 3 }), ['a.js:3']);
  });

  it('reads format version 1', () => {
    const entry = {
      file: 'a.js',
      rule: 'unguarded-entry-point',
      context: 'setTimeout callback',
      severity: 'warning',
      cause: '00000000',
    };
    assert.deepEqual(
      lines(layOut({ ...LEAN, 'a.js': TIMER, [NAME]: { version: 1, findings: [entry] } })),
      [],
    );
  });

  for (const [text, reason] of [
    ['{ "version": 2 }', /needs a newer Bugproof/],
    ['<<<<<<< HEAD', /bugproof-baseline.json:1: /],
  ]) {
    it(`refuses, and keeps, a baseline that holds ${text}`, () => {
      const folder = layOut({ ...LEAN, 'a.js': TIMER, [NAME]: text });
      for (const command of ['check', 'baseline']) assert.match(bugproof(folder, command).stderr, reason);
      assert.equal(read(folder, NAME), text);
    });
  }
});
