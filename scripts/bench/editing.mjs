// npm run bench:editing -- FOLDER: the time from an edit to its diagnostics, and memory over many edits.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { TestEditor } from '../../server/test/support/lsp.ts';
import { seeded } from '../../server/test/support/random.ts';
import { CLI, measure, memoryOf, percentile, rounded } from './measure.mjs';

const options = {
  files: { type: 'string', default: '10' },
  edits: { type: 'string', default: '20' },
  scanning: { type: 'boolean' },
};
const { values, positionals } = parseArgs({ allowPositionals: true, options });
const folder = resolve(process.env.INIT_CWD ?? '', positionals[0] ?? '.');
const { entryPoints } = JSON.parse(
  (await measure([CLI, 'list', '--no-cache', '--format', 'json'], folder)).output,
);
const { pick, times } = seeded(1);
let editor = await TestEditor.start(folder);
const [opening, latencies, settling, memory] = [[], [], [], []];

async function timeUntilPublished(name, act) {
  const start = performance.now();
  const published = once(editor.publications, editor.uri(name));
  await act();
  await published;
  return performance.now() - start;
}

const chosen = new Map(
  times(Number(values.files), () => pick(entryPoints)).map((entry) => [entry.file, entry]),
);
for (const [name, { line }] of chosen) {
  const text = readFileSync(resolve(folder, name), 'utf8');
  // The edit is made in the entry point, or as near above it as a statement can stand.
  const lines = text.split('\n');
  const at = lines.findLastIndex((each, index) => index < line && /(=>|\)(: [^=]+)?) \{\s*$/.test(each)) + 1;
  let settled;
  opening.push(await timeUntilPublished(name, () => void (settled = editor.open(name, text))));
  await settled;
  if (values.scanning) await editor.command('watchEntryPoints', true);
  for (let edit = 0; edit < Number(values.edits); edit++) {
    const changed = lines.toSpliced(at, 0, `JSON.parse(String(${edit}));`).join('\n');
    latencies.push(await timeUntilPublished(name, () => editor.send(name, changed)));
    if (latencies.length % 200 === 0) memory.push(rounded(memoryOf(editor.server.pid, 'VmRSS')));
    // Mostly the next key follows at once; now and then the typist pauses, and the slower pass begins.
    await delay(edit % 5 === 4 ? 900 : 30);
  }
  const start = performance.now();
  await editor.type(name, text);
  settling.push(performance.now() - start);
  // The first file stays open: with none, the server frees the project.
  if (opening.length > 1) await editor.close(name);
}
editor.stop();

// This time counts the start of the server too.
const [first] = chosen.keys();
const restart = performance.now();
editor = await TestEditor.start(folder);
let settled;
await timeUntilPublished(first, () => void (settled = editor.open(first)));
const reopening = performance.now() - restart;
await settled;
editor.stop();

console.table({
  'first diagnostics, ms': rounded(opening[0]),
  'the same after a restart, ms': rounded(reopening),
  'edit to diagnostics, p50 ms': rounded(percentile(latencies, 0.5)),
  'edit to diagnostics, p95 ms': rounded(percentile(latencies, 0.95)),
  'edit to the end of the complete pass, p50 ms': rounded(percentile(settling, 0.5)),
});
if (memory.length > 1) console.log(`Resident megabytes, every 200 edits: ${memory.join(' ')}`);
