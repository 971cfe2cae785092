import assert from 'node:assert/strict';
import { readFileSync, renameSync } from 'node:fs';
import { bugproof, LEAN, report } from '../support/cli';
import { commitAll, git, layOut, read, writeFiles } from '../support/scratch';

const OLD = `import { f } from './f';\nfunction listen() {\n  setTimeout((a) => atob(a));\n}\nsetInterval((a) => f(a));\n`;
const FILES = { ...LEAN, 'src/a.js': OLD, 'src/f.js': 'export const f = (a) => a;' };
const repository = () => commitAll(layOut(FILES));
const fresh = (folder, revision = 'HEAD') =>
  report(folder, '--since', revision).findings.map(({ file, line }) => `${file}:${line}`);

describe('bugproof check --since', () => {
  it('reports what a change broke in a file that it did not touch, and leaves the index alone', () => {
    const folder = repository();
    assert.equal(bugproof(folder, 'check', '--since', 'HEAD').status, 0);
    writeFiles(folder, { 'src/f.js': 'export const f = (a) => JSON.parse(a);' });
    const index = readFileSync(`${folder}/.git/index`);
    assert.deepEqual(fresh(folder), ['src/a.js:5']);
    const { status, stdout } = bugproof(`${folder}/src`, 'check', '--since', 'HEAD');
    assert.equal(status, 1);
    assert.match(stdout, /1 warning in 2 files, new since HEAD\. 1 more is older\./);
    assert.deepEqual(readFileSync(`${folder}/.git/index`), index);
  });

  it('takes no moved line, renamed function or renamed folder for new', () => {
    const folder = repository();
    writeFiles(folder, { 'src/a.js': `\n\n${OLD.replace('listen', 'start')}` });
    assert.deepEqual(fresh(folder), []);
    writeFiles(folder, { 'src/a.js': `\n\n${OLD}` });
    renameSync(`${folder}/src`, `${folder}/lib`);
    assert.deepEqual(fresh(folder), []);
  });

  it('takes no renamed file for new that a baseline has recorded', () => {
    const folder = repository();
    bugproof(folder, 'baseline');
    renameSync(`${folder}/src/a.js`, `${folder}/src/b.js`);
    assert.deepEqual(fresh(folder), []);
  });

  it('takes a copy for new, and tells twins apart', () => {
    const folder = repository();
    writeFiles(folder, {
      'src/b.js': OLD,
      'src/a.js': OLD.replace('{\n', '{\n  setTimeout((b) => atob(b));\n'),
    });
    assert.deepEqual(fresh(folder), ['src/a.js:3', 'src/b.js:3']);
  });

  it('takes no handler for new that has become a function of its own', () => {
    const folder = repository();
    writeFiles(folder, { 'src/a.js': 'function run(a) {\n  atob(a);\n}\nsetTimeout(run);' });
    assert.deepEqual(fresh(folder), []);
  });

  it('takes all for new before the first commit', () => {
    const folder = layOut(FILES);
    git(folder, 'init');
    assert.deepEqual(fresh(folder), ['src/a.js:3']);
  });

  it('compares a branch with its merge base', () => {
    const folder = repository();
    git(folder, 'branch', 'work');
    writeFiles(folder, { 'src/a.js': '' });
    commitAll(folder);
    git(folder, 'checkout', 'work');
    assert.deepEqual(fresh(folder, 'main'), []);
  });

  it('fixes only what is new', () => {
    const folder = repository();
    writeFiles(folder, { 'src/f.js': 'export const f = (a) => JSON.parse(a);' });
    assert.equal(bugproof(folder, 'check', '--since', 'HEAD', '--fix').status, 0);
    assert.deepEqual(read(folder, 'src/a.js').match(/\w+ callback failed/g), ['setInterval callback failed']);
  });

  it('names the cause where git cannot answer', () => {
    const refusal = (folder, revision) => {
      const { status, stderr } = bugproof(folder, 'check', `--since=${revision}`);
      assert.equal(status, 2);
      return stderr;
    };
    assert.match(refusal(layOut(FILES), 'main'), /not in a git repository/);
    const folder = repository();
    assert.match(refusal(folder, '--all'), /git knows no revision "--all"\n/);
    writeFiles(folder, { 'b.js': '' });
    git(commitAll(folder), 'clone', '--depth=1', `file://${folder}`, 'shallow');
    assert.match(refusal(`${folder}/shallow`, 'HEAD~1'), /shallow clone.*fetch-depth: 0/);
  });
});
