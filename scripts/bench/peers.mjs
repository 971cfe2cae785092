// npm run bench -- FOLDER...: a cold check, a repeated one and one after an edit, beside two linters' promise rules, on the same files.
import { execSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { Checker } from '../../server/src/service/checker.ts';
import { seededEditor, withCopy } from './copies.mjs';
import { CLI, measure, percentile, rounded } from './measure.mjs';

const PEERS = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), 'bugproof-bench');
const CACHE = join(PEERS, 'answers');
const PACKAGES = 'eslint@10.17.0 typescript-eslint@8.76.0 typescript@6.0.3 oxlint oxlint-tsgolint';
const EDITS = 20;
const RULES = ['no-floating-promises', 'no-misused-promises'];

function installPeers() {
  if (existsSync(join(PEERS, 'eslint.config.mjs'))) return;
  mkdirSync(PEERS, { recursive: true });
  writeFileSync(join(PEERS, 'package.json'), '{"private":true}');
  execSync(`npm install --save-exact --loglevel=error ${PACKAGES}`, { cwd: PEERS, stdio: 'inherit' });
  const rules = Object.fromEntries(RULES.map((rule) => [`ts/${rule}`, 'error']));
  writeFileSync(
    join(PEERS, 'eslint.config.mjs'),
    `import ts from 'typescript-eslint';
export default [{ files: ['**/*.{ts,tsx,mts,cts,js,jsx,mjs,cjs}'], plugins: { ts: ts.plugin }, rules: ${JSON.stringify(rules)},
  languageOptions: { parser: ts.parser, parserOptions: { project: true, tsconfigRootDir: process.cwd() } } }];`,
  );
}

/** Checks after each of many edits, with the peer that they are measured against run in between. */
async function measureEdits(copy, env) {
  const files = new Checker([copy]).workspace.list(copy).sources;
  const [edit, check] = [seededEditor(files), [CLI, 'check', '--cache-dir', CACHE]];
  const runs = { 'oxlint, between the edits': [], 'bugproof, one file changed': [] };
  const [ofPeer, own] = Object.values(runs);
  await measure(check, copy, env);
  for (let count = 0; count < EDITS; count++) {
    edit();
    own.push(await measure(check, copy, env));
    if (count % 4 === 0) ofPeer.push(await measure(oxlintOn(files), copy, env));
  }
  return runs;
}

function oxlintOn(files) {
  const rules = RULES.flatMap((rule) => ['-D', `typescript/${rule}`]);
  return [join(PEERS, 'node_modules/oxlint/bin/oxlint'), '--type-aware', '-A', 'all', ...rules, ...files];
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '3' } },
});
if (positionals.length === 0 || !(Number(values.runs) > 0)) {
  console.error('usage: npm run bench -- [--runs N] FOLDER...');
  process.exit(2);
}
installPeers();

for (const folder of positionals.map((each) => resolve(process.env.INIT_CWD ?? '', each))) {
  const files = new Checker([folder]).workspace.list(folder).sources;
  const tools = {
    'typescript-eslint': [
      join(PEERS, 'node_modules/eslint/bin/eslint.js'),
      '--no-inline-config',
      '-c',
      join(PEERS, 'eslint.config.mjs'),
      ...files,
    ],
    oxlint: oxlintOn(files),
    bugproof: [CLI, 'check', '--no-cache'],
    'bugproof, filling its cache': [CLI, 'check', '--cache-dir', CACHE],
    'bugproof, nothing changed': [CLI, 'check', '--cache-dir', CACHE],
  };
  const env = { PATH: join(PEERS, 'node_modules/.bin') + delimiter + process.env.PATH };
  const runs = Object.fromEntries(Object.keys(tools).map((name) => [name, []]));
  for (let round = 0; round < Number(values.runs); round++) {
    rmSync(CACHE, { recursive: true, force: true });
    for (const [name, args] of Object.entries(tools)) runs[name].push(await measure(args, folder, env));
  }
  Object.assign(runs, await withCopy(folder, (copy) => measureEdits(copy, env)));
  const median = (name, key) =>
    percentile(
      runs[name].map((run) => run[key]),
      0.5,
    );
  const row = (name) => ({
    seconds: rounded(median(name, 'seconds'), 2),
    'time ratio': rounded(median(name, 'seconds') / median('typescript-eslint', 'seconds'), 2),
    megabytes: rounded(median(name, 'megabytes')),
    'memory ratio': rounded(median(name, 'megabytes') / median('typescript-eslint', 'megabytes'), 2),
    findings: runs[name][0].output.match(/no-(floating|misused)-promises|: warning: /g)?.length ?? 0,
  });
  console.log(`${folder}: ${files.length} files, median of ${values.runs} runs and of ${EDITS} edits`);
  console.table(Object.fromEntries(Object.keys(runs).map((name) => [name, row(name)])));
}
