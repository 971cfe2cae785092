import { execFileSync, spawnSync } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { normalisePath } from '../../src/workspace/paths';

export const REPOSITORY = normalisePath(join(__dirname, '../../..'));
export const CLI = `${REPOSITORY}/dist/cli.js`;

const scratch = normalisePath(realpathSync(mkdtempSync(join(tmpdir(), 'bugproof-test-'))));
process.on('exit', () => rmSync(scratch, { recursive: true, force: true }));
mkdirSync(`${scratch}/typed`);
symlinkSync(`${REPOSITORY}/node_modules`, `${scratch}/typed/node_modules`, 'junction');

let folders = 0;

export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    const isJson = typeof content === 'object' && !Buffer.isBuffer(content);
    writeFileSync(join(folder, name), isJson ? JSON.stringify(content) : content);
  }
}

/** A new folder with these files. It sees this repository's packages, unless `installed` is false. */
export function layOut(files, { installed = true } = {}) {
  const folder = `${scratch}/${installed ? 'typed' : 'bare'}/p${++folders}`;
  mkdirSync(folder, { recursive: true });
  writeFiles(folder, files);
  return folder;
}

export const read = (folder, name) => readFileSync(join(folder, name), 'utf8');

/** This environment, less the developer's own choice of colours, and with a cache of its own. */
export function childEnvironment(env) {
  return {
    ...process.env,
    XDG_CACHE_HOME: `${scratch}/cache`,
    FORCE_COLOR: undefined,
    NO_COLOR: undefined,
    ...env,
  };
}

export function node(folder, args, env = {}) {
  return spawnSync(process.execPath, args, {
    cwd: folder,
    encoding: 'utf8',
    timeout: 60_000,
    env: childEnvironment(env),
  });
}

/** Removes the indentation that a template literal has in a test. */
export function dedent(text) {
  if (!text.startsWith('\n')) return text;
  const indent = /^\n+( *)/.exec(text)[1];
  return `${text.replaceAll(`\n${indent}`, '\n').slice(1).trimEnd()}\n`;
}

export function git(folder, ...args) {
  const identity = [
    '-c',
    'user.name=Test',
    '-c',
    'user.email=test@example.invalid',
    '-c',
    'commit.gpgsign=false',
  ];
  return execFileSync('git', [...identity, ...args], { cwd: folder, encoding: 'utf8', stdio: 'pipe' });
}

/** Commits all files, in a new repository if there is none. */
export function commitAll(folder) {
  git(folder, 'init', '--initial-branch=main');
  git(folder, 'add', '--all');
  git(folder, 'commit', '--message=Change');
  return folder;
}
