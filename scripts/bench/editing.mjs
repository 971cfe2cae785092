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
const { entryPoints } = JSON.parse((await measure([CLI, 'list', '--format', 'json'], folder)).output);
const { pick, times } = seeded(1);
const editor = await TestEditor.start(folder);
const [opening, latencies, settling, memory] = [[], [], [], []];

async function timeUntilPublished(name, act) {
  const start = performance.now();
  const published = once(editor.publications, editor.uri(name));
  await act();
  await published;
  return performance.now() - start;
}

for (const name of new Set(times(Number(values.files), () => pick(entryPoints).file))) {
  const text = readFileSync(resolve(folder, name), 'utf8');
  let settled;
  opening.push(await timeUntilPublished(name, () => void (settled = editor.open(name, text))));
  await settled;
  if (values.scanning) await editor.command('watchEntryPoints', true);
  for (let edit = 0; edit < Number(values.edits); edit++) {
    const changed = `${text}\nsetTimeout(() => JSON.parse(String(${edit})));\n`;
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

console.table({
  'first diagnostics, ms': rounded(opening[0]),
  'edit to diagnostics, p50 ms': rounded(percentile(latencies, 0.5)),
  'edit to diagnostics, p95 ms': rounded(percentile(latencies, 0.95)),
  'edit to the end of the complete pass, p50 ms': rounded(percentile(settling, 0.5)),
});
if (memory.length > 1) console.log(`Resident megabytes, every 200 edits: ${memory.join(' ')}`);
