import { samples } from '../support/project';

const prelude = `import fs from 'node:fs'; import { exec } from 'node:child_process'; declare const line: string; declare function die(e: unknown): never;`;

describe('a read from a value that a failure leaves missing', () => {
  samples(
    {
      'the result, with the error ignored': `fs.readFile(line, »(err, data) => { data.toString(); });`,
      'the result, with the error only logged': `fs.stat(line, »(err, stats) => { if (err) console.error(err); const { size } = stats; });`,
      'not after a return': `fs.stat(line, (err, stats) => { if (err) return console.error(err); stats.size; });`,
      'not in the other branch': `fs.stat(line, (err, stats) => { if (err) console.error(err); else stats.size; });`,
      'not after a call that may not return': `fs.stat(line, (err, stats) => { if (err) console.error(err), die(err); stats.size; });`,
      'not when the result is tested': `fs.stat(line, (_err, stats) => { stats && stats.size; }); fs.stat(line, (_err, stats) => { stats?.size; });`,
      'not output that is there on failure too': `exec(line, (err, stdout) => { stdout.trim(); });`,
      'a match': `setTimeout(»() => { const [, key] = line.match(/^(\\w+)=/)!; }); setTimeout(»() => /a(b)/.exec(line)![1]);`,
      'a match in a variable': `setTimeout(»() => { const found = line.match(/^(\\w+)=/)!; found[1]; });`,
      'not a match that is tested': `setTimeout(() => { const found = line.match(/a(b)/); if (found) found[1]; line.match(/a(b)/)?.[1]; });`,
      'not a match of text that was tested': `setTimeout(() => { if (line.startsWith('a')) line.match(/a(.*)/)![1]; });`,
      'not a pattern that matches anything': `setTimeout(() => line.match(/^\\s*/)![0]);`,
      'a part of a caught error': `setTimeout(»async () => { try { await fetch(line); } catch (e: any) { console.error(e.response.data); } });`,
      'a part of a rejection': `export function go() { fetch(line).»catch((e) => console.error(e.response.data)); }`,
      'not a part that is tested': `setTimeout(async () => { try { await fetch(line); } catch (e: any) { if (e.response) e.response.data; e.cause?.code; } });`,
    },
    { prelude },
  );
});
