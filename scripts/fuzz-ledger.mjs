// npm run fuzz:ledger -- FOLDER...: makes random edits in a copy, and compares each check that reuses results with a fresh one.
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { isDeepStrictEqual, parseArgs } from 'node:util';
import { Checker } from '../server/src/service/checker.ts';
import { isScriptPath } from '../server/src/workspace/paths.ts';
import { Rechecking } from '../server/test/support/ledger.ts';
import { mutated } from '../server/test/support/mutations.ts';
import { seeded } from '../server/test/support/random.ts';
import { withCopy } from './bench/copies.mjs';

const options = {
  edits: { type: 'string', default: '20' },
  seed: { type: 'string', default: '1' },
  format: { type: 'string', default: 'json' },
};
const { values, positionals } = parseArgs({ allowPositionals: true, options });
if (positionals.length === 0) {
  console.error('usage: npm run fuzz:ledger -- [--edits N] [--seed N] [--format json|text] FOLDER...');
  process.exit(2);
}

function fuzz(copy) {
  const random = seeded(Number(values.seed));
  const checking = new Rechecking(copy, values.format);
  // A file that only does not parse is no fault: results are reused beside it.
  const skipped = () =>
    checking.report.failures > 0 &&
    checking.report.skipped.map(({ file, reason }) => `${file}: ${reason}`).join();
  if (skipped()) return { fault: skipped() };
  const known = JSON.parse(checking.saved).files;
  // An edit on the path of a finding is the likeliest to matter to another file.
  const onPaths = checking.report.findings.flatMap(({ trace }) => trace.map(({ file }) => file));
  const files = [...new Checker([copy]).workspace.list(copy).sources, ...onPaths].filter(
    (file) => isScriptPath(file) && file in known,
  );
  const counts = { reused: 0, changed: 0 };
  for (let edit = 1; edit <= Number(values.edits); edit++) {
    const [file, before] = [random.pick(files), checking.report];
    const report = checking.edit(file, mutated(file, readFileSync(file, 'utf8'), random));
    if (!isDeepStrictEqual(report, checking.fresh()))
      return { fault: `edit ${edit}, of ${file}, left a stale answer` };
    if (skipped()) return { fault: skipped() };
    counts.reused += Number(checking.hasReused);
    counts.changed += Number(!isDeepStrictEqual(report, before));
  }
  return counts;
}

for (const folder of positionals.map((each) => resolve(process.env.INIT_CWD ?? '', each))) {
  const { fault, reused, changed } = await withCopy(folder, fuzz);
  console.log(
    `${folder}: ${fault ?? `${values.edits} edits, ${reused} with reuse, ${changed} with a new answer, none stale`}`,
  );
  if (fault) process.exitCode = 1;
}
