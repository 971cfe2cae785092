import assert from 'node:assert/strict';
import { readdirSync, readFileSync, renameSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { Store } from '../../src/cache/store';
import { bugproof, LEAN } from '../support/cli';
import { seeded } from '../support/random';
import { CLI, layOut, node, writeFiles } from '../support/scratch';

const FILES = {
  ...LEAN,
  'a.js': `import { f } from './f';\nsetTimeout((a) => f(a));`,
  'f.js': 'export const f = (a) => atob(a);',
};
/** Says on standard error whether the bundle with the compiler was run. */
const SPY = `const vm = require('vm'), { Script } = vm; vm.Script = function (...all) { process._rawDebug('loaded'); return new Script(...all); };`;

describe('the cache of answers', () => {
  let folder, cache;
  beforeEach(() => ([folder, cache] = [layOut(FILES, { installed: false }), layOut({ 'spy.cjs': SPY })]));
  const check = (...args) => {
    const { status, stdout, stderr } = node(folder, [
      '-r',
      `${cache}/spy.cjs`,
      CLI,
      'check',
      '--cache-dir',
      cache,
      ...args,
    ]);
    return { status, stdout, isLoaded: stderr.includes('loaded') };
  };
  const entries = () =>
    readdirSync(cache)
      .filter((name) => name !== 'spy.cjs')
      .map((name) => `${cache}/${name}`);

  it('answers again without the compiler, and writes nothing into the project', () => {
    const first = check();
    assert.deepEqual([first.status, first.isLoaded], [1, true]);
    assert.deepEqual(check(), { ...first, isLoaded: false });
    assert.deepEqual(check('--no-cache'), first);
    assert.deepEqual(readdirSync(folder).sort(), Object.keys(FILES).sort());
  });

  it('answers again where a file does not parse, and still fails', () => {
    writeFiles(folder, { 'broken.js': 'const = 1;' });
    const first = check();
    assert.deepEqual([first.status, first.isLoaded], [2, true]);
    assert.deepEqual(check(), { ...first, isLoaded: false });
    writeFiles(folder, { 'broken.js': 'export {};' });
    assert.equal(check().status, 1);
  });

  it('sees an edit that keeps the size and the time', () => {
    check();
    const { atime, mtime } = statSync(`${folder}/f.js`);
    writeFiles(folder, { 'f.js': FILES['f.js'].replace('atob(a)', 'a + 100') });
    utimesSync(`${folder}/f.js`, atime, mtime);
    assert.equal(check().status, 0);
  });

  it('sees an edit of a file that the check before it had no need to read', () => {
    const apart = (work) => ({ 'apart.js': `export {};\nsetInterval((b) => ${work});` });
    writeFiles(folder, apart('b'));
    check();
    writeFiles(folder, { 'f.js': FILES['f.js'].replace('atob', 'JSON.parse') });
    assert.equal(check().stdout, bugproof(folder, 'check').stdout);
    writeFiles(folder, apart('atob(b)'));
    assert.match(check().stdout, /apart\.js/);
  });

  it('reports an edit that breaks a file, and goes on from before it', () => {
    check();
    writeFiles(folder, { 'f.js': 'export const f = (' });
    assert.equal(check().status, 2);
    writeFiles(folder, { 'f.js': 'export const f = (a) => a;' });
    assert.equal(check().status, 0);
  });

  it('is rebuilt when it is cut short or altered, and is done without where it cannot be written', () => {
    const first = check();
    for (const damage of [
      (text) => text.slice(0, -9),
      (text) => text.replace('"exitCode":1', '"exitCode":0'),
    ]) {
      for (const file of entries()) writeFileSync(file, damage(readFileSync(file, 'utf8')));
      assert.deepEqual(check(), first);
    }
    assert.deepEqual(check('--cache-dir', `${folder}/a.js/cache`), first);
  });

  it('drops its oldest entries, and no other file', () => {
    const store = new Store(cache, 400);
    ['a', 'b', 'c'].forEach((key) => {
      for (const file of entries()) utimesSync(file, 0, statSync(file).mtimeMs / 1000 - 10);
      store.set(key, key.repeat(100));
    });
    store.set('too large', 'd'.repeat(300));
    assert.deepEqual(
      ['a', 'b', 'c'].map((key) => store.get(key)?.[0]),
      [undefined, 'b', 'c'],
    );
    assert.equal(readFileSync(`${cache}/spy.cjs`, 'utf8'), SPY);
  });

  it('agrees with a fresh check after random changes', () => {
    const { pick } = seeded(7);
    const names = ['f.js', 'f.ts', 'f/index.js', 'g.js'];
    const changes = [
      () =>
        writeFiles(folder, {
          [pick(names)]: `export const f = (a) => ${pick(['a', 'atob(a)', 'JSON.parse(a)'])};`,
        }),
      () => rmSync(`${folder}/${pick(names)}`, { force: true }),
      () =>
        statSync(`${folder}/a.js`, { throwIfNoEntry: false }) &&
        renameSync(`${folder}/a.js`, `${folder}/b.js`),
      () => writeFiles(folder, { 'bugproof.json': pick([{}, { policy: 'strict' }, { exclude: ['b.js'] }]) }),
      () => writeFiles(folder, { '.gitignore': pick(['', 'g.js', 'f/']) }),
      () => writeFiles(folder, { 'package.json': pick([{}, { scripts: { build: 'node b.js' } }]) }),
    ];
    const answers = new Set();
    for (let step = 0; step < 14; step++) {
      pick(changes)();
      const { stdout } = check('--format', 'json');
      assert.equal(stdout, bugproof(folder, 'check', '--format', 'json').stdout, `step ${step}`);
      answers.add(stdout);
    }
    assert.ok(answers.size > 3);
  });
});
