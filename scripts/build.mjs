// Bundles the client and the CLI (which holds the server), and writes the files that ship beside them.
import { spawnSync } from 'node:child_process';
import { chmodSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';
import { jsonSchema } from '../server/src/config/schema.ts';
import { bareLibraries } from './bare-libraries.mjs';
import { writeHandlerModules } from './handler-modules.mjs';
import { noSuggestions } from './no-suggestions.mjs';
import { noticesFor } from './notices.mjs';
import { separateParsers, writeParsers } from './parser-bundles.mjs';
import { flatCompilerApi } from './flat-compiler-api.mjs';

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');

const { metafile } = await build({
  entryPoints: {
    cli: 'server/src/launcher.ts',
    server: 'server/src/main.ts',
    formatter: 'server/src/formatter.ts',
    client: 'client/src/extension.ts',
  },
  outdir: 'dist',
  bundle: true,
  platform: 'node',
  target: 'node20',
  external: ['vscode'],
  // The UMD build of jsonc-parser hides its imports from a bundler.
  alias: { 'jsonc-parser': 'jsonc-parser/lib/esm/main.js' },
  minify: !process.argv.includes('--debug'),
  sourcemap: process.argv.includes('--debug'),
  plugins: [separateParsers, bareLibraries, noSuggestions, flatCompilerApi(resolve('server/src'))],
  metafile: true,
  logLevel: 'warning',
});

const parserInputs = await writeParsers('dist/parsers');
await writeHandlerModules('dist/handlers');
chmodSync('dist/cli.js', 0o755);
writeFileSync('dist/bugproof.schema.json', `${JSON.stringify(jsonSchema(), null, 2)}\n`);
writeFileSync('dist/THIRD-PARTY-NOTICES.txt', noticesFor([...Object.keys(metafile.inputs), ...parserInputs]));

// V8 compiles a function when it first runs, so the bytecode is saved after a real check.
const warmUp = spawnSync(
  process.execPath,
  ['dist/cli.js', 'check', '--no-cache', 'test-fixtures/example-app', 'test-fixtures/hosts', 'client'],
  {
    env: { ...process.env, BUGPROOF_SAVE_BYTECODE: '1' },
    encoding: 'utf8',
  },
);
if (warmUp.stderr) throw new Error(`The bundle does not run: ${warmUp.stderr}`);
