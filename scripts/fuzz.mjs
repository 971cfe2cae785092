// npm run fuzz -- [--inputs N] [--seed N] FOLDER...: damaged source files and logs. Nothing in FOLDER is written.
import { mkdtempSync, readFileSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import ts from 'typescript';
import { applyEdits } from '../server/src/fixes/text/fix.ts';
import { Checker } from '../server/src/service/checker.ts';
import { traceCrashes } from '../server/src/service/crashes/trace-crashes.ts';
import { NO_NEIGHBOURS, parseComponent } from '../server/src/workspace/components/index.ts';
import { scriptMapOf } from '../server/src/workspace/components/script-map.ts';
import { seeded } from '../server/test/support/random.ts';
import { layOut } from '../server/test/support/scratch.ts';

const options = { inputs: { type: 'string', default: '10000' }, seed: { type: 'string', default: '1' } };
const { values, positionals } = parseArgs({ allowPositionals: true, options });
const { below, pick, times } = seeded(Number(values.seed));
const PIECES = [
  '{',
  '}',
  '(',
  ')',
  '`',
  '${',
  "'",
  '/*',
  '=>',
  '...',
  '<',
  '\0',
  '\u2028',
  '\ud83d',
  '\r',
  'await ',
  'async ',
  'try {',
  'catch',
  'throw ',
  'return ',
  '?.',
  '.',
  ',',
  'class ',
  'import ',
  '@',
];

const MUTATIONS = [
  (text, at) => text.slice(0, at),
  (text, at) => text.slice(0, at) + text.slice(at + 1 + below(40)),
  (text, at) => text.slice(0, at) + pick(PIECES) + text.slice(at),
  (text, at, from = below(text.length + 1)) =>
    text.slice(0, at) + text.slice(from, from + below(300)) + text.slice(at),
  (text, _at, lines = text.split('\n')) => lines.toSpliced(below(lines.length), 1).join('\n'),
  (text, _at, lines = text.split('\n')) => lines.toSpliced(below(lines.length), 0, pick(lines)).join('\n'),
];
const damage = (text) =>
  times(1 + below(3), () => pick(MUTATIONS)).reduce(
    (each, mutate) => mutate(each, below(each.length + 1)),
    text,
  );
function syntaxErrors(file, text) {
  const source =
    parseComponent(file, text, NO_NEIGHBOURS) ?? ts.createSourceFile(file, text, ts.ScriptTarget.ESNext);
  return source.parseDiagnostics.length + Number(scriptMapOf(source)?.fault !== undefined);
}

const originals = positionals
  .map((each) => resolve(process.env.INIT_CWD ?? '', each))
  .flatMap((folder) => new Checker([folder]).workspace.list(folder).sources)
  .map((file) => ({ name: basename(file), text: readFileSync(file, 'utf8') }))
  .filter(
    ({ text }) =>
      text.length < 40_000 && /\.on\(|setTimeout|addEventListener|JSON\.parse|async |onClick/.test(text),
  );
if (originals.length === 0) throw new Error('Name folders with source files to damage.');

const app = 'setTimeout(() => JSON.parse(process.title));\n';
const folder = layOut({
  'tsconfig.json': { compilerOptions: { lib: ['es2020'], types: [] } },
  'package.json': {},
  'app.js': app,
});
const checker = new Checker([folder]);
const stack = `SyntaxError: bad\n    at JSON.parse (<anonymous>)\n    at run (file://${folder}/app.js:1:23)\n    at http://localhost/app.js?v=1:1:2`;
const log =
  `${JSON.stringify({ version: 1, id: 'a', where: 'x', omitted: 2, error: { name: 'E', message: 'm', stack } })}\n${stack}\n`.repeat(
    3,
  );
const counts = { sources: 0, logs: 0, fixes: 0, failures: 0 };

function checkSource(file, text) {
  checker.workspace.setUnsavedText(file, text);
  try {
    const [failure] = checker
      .check(file, { isStrict: true })
      .failures.filter((reason) => !reason.startsWith('it is '));
    if (failure) throw new Error(failure);
    checker.entryPoints(file);
    for (const fix of checker.fixes(file, () => true, { isStrict: true }).flatMap(({ fixes }) => fixes)) {
      counts.fixes++;
      if (syntaxErrors(file, applyEdits(text, fix.edits)) > syntaxErrors(file, text))
        throw new Error(`"${fix.title}" does not parse`);
    }
  } finally {
    checker.workspace.setUnsavedText(file, undefined);
  }
}

let kept;
for (let number = 0; number < Number(values.inputs); number++) {
  const isLog = number % 5 === 4;
  const original = isLog ? { name: 'errors.log', text: log } : pick(originals);
  const text = damage(original.text);
  counts[isLog ? 'logs' : 'sources']++;
  try {
    if (isLog) traceCrashes(checker, [folder], text);
    else checkSource(`${folder}/input${/\.\w+$/.exec(original.name)[0]}`, text);
  } catch (error) {
    counts.failures++;
    const file = join((kept ??= mkdtempSync(join(tmpdir(), 'bugproof-fuzz-'))), `${number}-${original.name}`);
    writeFileSync(file, text);
    console.error(file, error);
  }
}
console.table(counts);
process.exitCode = counts.failures > 0 ? 1 : 0;
