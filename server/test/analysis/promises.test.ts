import { samples } from '../support/project';

const prelude = `import { readFile } from 'node:fs/promises'; import { setTimeout as pause } from 'node:timers/promises'; const load = async () => readFile('a');`;

describe('promises', () => {
  samples(
    {
      'an awaited rejection': `setTimeout(»async () => { await load(); });`,
      'an await in a try': `setTimeout(async () => { try { await load(); } catch { /* */ } });`,
      'return without await leaves the try': `setTimeout(»async () => { try { return load(); } catch { return 0; } });`,
      'return await stays in it': `setTimeout(async () => { try { return await load(); } catch { return 0; } });`,
      'a dropped promise is one finding, at the call': `setTimeout(async () => { try { »load(); } catch { /* */ } });`,
      'void guards nothing': `setTimeout(() => void »load());`,
      'a promise dropped on one side of &&': `export const f = (go: boolean) => { go && »load(); };`,
      'a catch at the end': `load().then(console.log).catch(console.error).finally(console.log);`,
      'a step after the catch': `load().catch(() => '').»then((text) => JSON.parse(String(text)));`,
      'the second argument of then misses the first': `load().»then((text) => JSON.parse(String(text)), console.error);`,
      'a catch that rethrows': `load().»catch((error) => { throw error; });`,
      'a catch that rethrows what cannot happen': `pause(1).catch((error) => Promise.reject(error));`,
      'Promise.all covers its parts': `setTimeout(async () => { try { await Promise.all([load(), ...[1].map(load)]); } catch { /* */ } });`,
      'Promise.all passes a rejection on': `setTimeout(»async () => { const all = []; all.push(load()); await Promise.all(all); });`,
      'Promise.allSettled never rejects': `setTimeout(async () => { await Promise.allSettled([load()]); });`,
      'forEach ignores an async callback': `export const f = () => [1].forEach(»async () => { await load(); });`,
      'an awaited array is not awaited promises': `export async function f() { await »[1].map(load); }`,
      'an executor turns a throw into a rejection': `new Promise(() => JSON.parse(process.title)).catch(console.error);`,
      'an async executor loses it': `new Promise(»async (resolve) => resolve(await load())).catch(console.error);`,
      'a callback in an executor loses it': `new Promise((resolve) => setTimeout(»() => resolve(JSON.parse(process.title)))).catch(console.error);`,
      'an executor that calls reject': `setTimeout(»async () => { await new Promise((_resolve, reject) => process.once('x', reject)); });`,
      'an executor that only resolves': `setTimeout(async () => { await new Promise((resolve) => setTimeout(resolve)); await pause(1); });`,
      'a stored promise that is awaited next': `setTimeout(async () => { const p = load(); try { await p; } catch { /* */ } });`,
      'a stored promise that is awaited late': `setTimeout(async () => { try { const p = »load(); await pause(1); await p; } catch { /* */ } });`,
      'a stored promise that is never used': `export function f() { const p = »load(); }`,
      'a promise in a field': `export class A { ready = load(); start() { setTimeout(»async () => { await this.ready; }); } }`,
      'a promise handed to a helper that catches': `
        const settle = (p: Promise<unknown>) => p.catch(() => null);
        const race = (p: Promise<unknown>) => Promise.race([p, pause(1)]);
        setTimeout(async () => { await settle(load()); });
        setTimeout(»async () => { await race(load()); });`,
      promisify: `import { promisify } from 'node:util'; import { exec } from 'node:child_process'; setTimeout(»async () => { await promisify(exec)('a'); });`,
      'a generator fails when it is iterated': `
        function* rows() { yield JSON.parse(process.title); }
        setTimeout(() => { console.log(rows); rows(); });
        setTimeout(»() => { for (const row of rows()) console.log(row); });`,
      'for await over a stream': `setTimeout(»async () => { for await (const chunk of process.stdin) console.log(chunk); });`,
    },
    { prelude },
  );
});

describe('a queue of promises', () => {
  const queue = (step) =>
    `let tail = Promise.resolve();\nexport function add(url: string) { tail = ${step}; }`;
  const job = 'then(async () => { await fetch(url); })';
  samples({
    'leaves its last failure to nobody': queue(`»tail.${job}`),
    'unless it ends in a catch': queue(`tail.${job}.catch(console.error)`),
    'or is awaited elsewhere': `${queue(`tail.${job}`)}\nexport const drained = () => tail;`,
  });
});

describe('a promise that is started early', () => {
  const run = (body) => `export async function run(urls: string[]) { ${body} }`;
  samples({
    'is left behind by an early return': run(`const page = »fetch('a'); if (urls[0]) return; await page;`),
    'is not, if the return takes it along': run(
      `const page = fetch('a'); if (urls[0]) return page; await page;`,
    ),
    'waits unheard in a loop that awaits the others': run(
      `const pages = »urls.map((url) => fetch(url)); for (const page of pages) await page;`,
    ),
  });
});
