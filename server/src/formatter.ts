// Prettier answers only through promises, and fixing is synchronous, so this runs as a process of its own.
import { text } from 'node:stream/consumers';
import type { Options } from 'prettier';
import * as babel from 'prettier/plugins/babel';
import * as estree from 'prettier/plugins/estree';
import { format } from 'prettier/standalone';
import type { FormatJob } from './service/formatting';

async function formatted({ file, before, after, styles }: FormatJob): Promise<string> {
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
    if ((await format(before, options).catch(() => undefined)) === before) return format(after, options);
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
