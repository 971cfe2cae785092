#!/usr/bin/env node
// Runs the bundle with the bytecode that the build saved for it, which spares a check a tenth of its time.
// V8 refuses bytecode from another version of itself, and then compiles as usual.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { isMainThread } from 'node:worker_threads';
import { replayOrRecord } from './cache/runs';

// A check is over before deeply inlined code has paid for its compilation.
// Most of what it allocates stays, so the young generation may as well grow at once.
// Left to itself, the old one would grow to several times what is in use.
if (isMainThread)
  setFlagsFromString(
    '--max-inlined-bytecode-size-cumulative=200 --semi-space-growth-factor=16 --heap-growing-percent=40',
  );
// The second core is idle, so hot code may as well be optimised early. Later versions of V8 lack this flag.
if (isMainThread && process.versions.v8.startsWith('11.')) setFlagsFromString('--interrupt-budget=40000');

const bundle = join(__dirname, 'server.js');
const bytecode = join(__dirname, 'server.bytecode');

function runBundle(): void {
  const script = new Script(
    `(function (require, __dirname, __filename) {${readFileSync(bundle, 'utf8')}\n})`,
    {
      filename: bundle,
      cachedData: existsSync(bytecode) ? readFileSync(bytecode) : undefined,
    },
  );
  const run = script.runInThisContext() as (load: NodeJS.Require, folder: string, file: string) => void;
  run(require, __dirname, bundle);
  if (process.env.BUGPROOF_SAVE_BYTECODE) writeFileSync(bytecode, script.createCachedData());
}

try {
  if (!isMainThread || !replayOrRecord(process.argv.slice(2), bundle)) runBundle();
} catch (error) {
  console.error('bugproof: it could not start:', error);
  process.exitCode = 2;
}
