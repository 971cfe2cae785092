// Prettier answers only through promises, and fixing is synchronous, so this runs as a process of its own.
import { text } from 'node:stream/consumers';
import { applyPatch, structuredPatch } from 'diff';
import type { Options } from 'prettier';
import * as babel from 'prettier/plugins/babel';
import * as estree from 'prettier/plugins/estree';
import { format } from 'prettier/standalone';
import type { FormatJob } from './service/formatting';

const CONTEXT_LINES = 3;

/**
 * Makes the change between the two formatted texts, so that lines which the fix did not touch stay as they are. That
 * works only where the lines round each edit were formatted already.
 */
async function formattedIn(options: Options, { before, after }: FormatJob): Promise<string | undefined> {
  const [from, to] = [await format(before, options), await format(after, options)];
  if (from === before) return to;
  const patched = applyPatch(before, structuredPatch('', '', from, to, '', '', { context: CONTEXT_LINES }));
  return patched && (await format(patched, options)) === to ? patched : undefined;
}

async function formatted(job: FormatJob): Promise<string> {
  const { file, after, styles } = job;
  const parser = /\.[cm]?tsx?$/.test(file) ? 'babel-ts' : 'babel';
  for (const style of styles) {
    const options: Options = {
      ...style,
      filepath: file,
      parser,
      plugins: [babel, estree],
      endOfLine: 'auto',
    };
    // A file that Prettier cannot read was not formatted by it.
    const result = await formattedIn(options, job).catch(() => undefined);
    if (result) return result;
  }
  return after;
}

async function main(): Promise<void> {
  const jobs = JSON.parse(await text(process.stdin)) as FormatJob[];
  process.stdout.write(JSON.stringify(await Promise.all(jobs.map(formatted))));
}

main().catch((error: unknown) => {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
});
