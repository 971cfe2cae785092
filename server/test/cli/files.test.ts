import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, linkSync, lstatSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { win32 } from 'node:path';
import { normalisePath } from '../../src/workspace/paths';
import { replaceText } from '../../src/workspace/text-files';
import { bugproof, LEAN, report } from '../support/cli';
import { CLI, layOut, read } from '../support/scratch';

const BEFORE = `#!/usr/bin/env node\n// café\nsetTimeout((a) => {\n\tatob(a);\n});\n`;
const AFTER = `#!/usr/bin/env node\n// café\nsetTimeout((a) => {\n\ttry {\n\t\tatob(a);\n\t} catch (error) {\n\t\tconsole.error('setTimeout callback failed:', error);\n\t\tprocess.exitCode = 1;\n\t}\n});\n`;
const TIMER = 'setTimeout((a) => atob(a));\n';
const places = (folder) =>
  report(folder)
    .findings.filter(({ severity }) => severity === 'warning')
    .map(({ file, line, column }) => `${file}:${line}:${column}`);

describe('files as people save them', () => {
  const encodings = {
    'a byte-order mark': (text) => Buffer.from(`\uFEFF${text}`),
    CRLF: (text) => Buffer.from(text.replaceAll('\n', '\r\n')),
    'mixed line ends': (text) => Buffer.from(text.replace('\n', '\r\n')),
    'UTF-16 LE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le'),
    'UTF-16 BE': (text) => Buffer.from(`\uFEFF${text}`, 'utf16le').swap16(),
    'Latin-1': (text) => Buffer.from(text, 'latin1'),
  };
  for (const [title, encode] of Object.entries(encodings)) {
    it(`${title}: the same finding, and the fix keeps every other byte`, () => {
      const folder = layOut({ ...LEAN, 'é #1/app.js': encode(BEFORE) });
      assert.deepEqual(places(folder), ['é #1/app.js:3:12']);
      bugproof(folder, 'check', '--fix');
      assert.deepEqual(readFileSync(`${folder}/é #1/app.js`), encode(AFTER));
    });
  }

  it('counts an emoji as editors do', () => {
    assert.deepEqual(places(layOut({ ...LEAN, 'a.js': `/*😀*/${TIMER}` })), ['a.js:1:18']);
  });

  it("keeps a file's mode, hard link and symbolic link, and survives a loop", () => {
    const folder = layOut({ ...LEAN, 'a.js': TIMER, 'b.js': TIMER });
    const outside = layOut({ 'c.js': TIMER });
    chmodSync(`${folder}/a.js`, 0o751);
    linkSync(`${folder}/b.js`, `${outside}/b.js`);
    symlinkSync(`${outside}/c.js`, `${folder}/c.js`);
    symlinkSync(folder, `${folder}/loop`);
    symlinkSync(`${folder}/self`, `${folder}/self`);
    assert.equal(bugproof(folder, 'check', '--fix').status, 0);
    assert.equal(statSync(`${folder}/a.js`).mode & 0o777, 0o751);
    assert.ok(lstatSync(`${folder}/c.js`).isSymbolicLink());
    for (const name of ['b.js', 'c.js']) assert.match(read(outside, name), /try/);
  });

  it('leaves a file alone that has changed meanwhile', () => {
    const folder = layOut({ 'a.js': 'new' });
    assert.throws(() => replaceText(`${folder}/a.js`, 'old', 'fixed'), /changed during the check/);
    assert.equal(read(folder, 'a.js'), 'new');
  });

  it('spells a Windows path one way', () => {
    assert.equal(normalisePath('c:\\a b\\..\\é#\\x.ts', win32), 'C:/é#/x.ts');
  });

  it('reads a tsconfig with comments that extends a missing package, and a solution', () => {
    const folder = layOut({
      'package.json': {},
      'tsconfig.json': '{ /* solution */ "files": [], "references": [{ "path": "./tsconfig.app.json" }], }',
      'tsconfig.app.json': {
        extends: '@missing/config',
        compilerOptions: { lib: ['es5'], types: [], paths: { '~/*': ['./src/*'] } },
        include: ['src'],
      },
      'src/a.ts': `import { f } from '~/f';\nsetTimeout(() => f(process.argv[2]));`,
      'src/f.ts': 'export const f = (a: string) => JSON.parse(a);',
    });
    assert.deepEqual(places(folder), ['src/a.ts:2:12']);
  });

  it('knows a package in a pnpm layout', () => {
    const store = 'node_modules/.pnpm/express@5.1.0/node_modules/express';
    const folder = layOut({
      ...LEAN,
      [`${store}/package.json`]: { version: '5.1.0' },
      [`${store}/index.d.ts`]:
        'export default function express(): { get(path: string, fn: Function): void };',
      'a.ts': `import express from 'express';\nexpress().get('/', async (a: string) => JSON.parse(a));`,
    });
    symlinkSync(`${folder}/${store}`, `${folder}/node_modules/express`);
    assert.deepEqual(
      report(folder).entryPoints.map(({ host, status }) => [host, status]),
      [['express5', 'host-caught']],
    );
  });

  it('refuses a file past a limit by name, and checks the others', () => {
    const folder = layOut({
      ...LEAN,
      'a.js': TIMER,
      'big.ts': '//\n'.repeat(2_000_000),
      'deep.ts': `${'['.repeat(600)}${']'.repeat(600)}`,
      'deeper.ts': '('.repeat(100_000),
    });
    const { findings, skipped } = report(folder);
    assert.equal(findings.length, 1);
    assert.deepEqual(
      skipped.map(({ file, reason }) => `${file}: ${reason}`),
      [
        'big.ts: it is larger than 5 MB',
        'deep.ts: it is nested more than 500 levels deep',
        'deeper.ts: it is nested more than 500 levels deep',
      ],
    );
  });

  it('ends quietly when its pipe is closed', async () => {
    const child = spawn(process.execPath, [CLI, 'check'], {
      cwd: layOut({ ...LEAN, 'a.js': TIMER.repeat(900) }),
    });
    let stderr = '';
    child.stderr.on('data', (chunk) => (stderr += chunk));
    child.stdout.destroy();
    assert.deepEqual([(await once(child, 'close'))[0], stderr], [1, '']);
  });
});
