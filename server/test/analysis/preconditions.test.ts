import { samples } from '../support/project';

const prelude = `declare let n: number; declare const key: string; declare const pause: () => void; const rooms = new Map<string, string[]>();
function divide(a: number, b: number) { if (b === 0) throw new RangeError('by zero'); return a / b; }
function mustGet(id: string) { const room = rooms.get(id); if (room === undefined) throw new Error('no room'); return room; }
function first(list: string[]) { if (!list.length) throw new Error('empty'); return list[0]; }
function between(x: number) { if (x < 0 || x > 9) throw new Error('out of range'); }
class Stack { items: number[] = []; isEmpty() { return !this.items.length; } take(why: string) { if (this.isEmpty() && why) throw new Error('empty'); return this.items.pop(); } }
const stack = new Stack(), other = new Stack(); export {};`;
const handler = (mark, body) => `setTimeout(${mark}async () => { ${body} });`;

describe('a throw whose condition the caller has tested', () => {
  samples(
    {
      'is out after an early return': handler('', 'if (n === 0) return; divide(1, n);'),
      'is out inside the opposite test': handler('', 'n !== 0 && divide(1, n);'),
      'is out after has, for a get': handler('', 'if (rooms.has(key)) mustGet(key);'),
      'is out for a length in another spelling': handler(
        '',
        'const all = [key]; if (all.length > 0) first(all);',
      ),
      'is out when both bounds are tested': handler('', 'if (n >= 0 && n <= 9) between(n);'),
      'is out for a method of the same object': handler('', 'while (!stack.isEmpty()) stack.take(key);'),
      'stays when one bound is tested': handler('»', 'if (n >= 0) between(n);'),
      'stays for another argument': handler('»', 'if (n === 0) return; divide(n, Math.random());'),
      'stays for another object': handler('»', 'if (!other.isEmpty()) stack.take(key);'),
      'stays when the test does not leave': handler('»', 'if (n === 0) pause(); divide(1, n);'),
      'stays in the branch that meets it': handler('»', 'if (n === 0) divide(1, n);'),
      'stays after an assignment': handler('»', 'if (n === 0) return; n -= 1; divide(1, n);'),
      'stays after an await': handler('»', 'if (!rooms.has(key)) return; await null; mustGet(key);'),
      'stays after a delete': handler('»', 'if (!rooms.has(key)) return; rooms.delete(key); mustGet(key);'),
      'stays for a second call': handler('»', 'if (!stack.isEmpty()) { stack.take(key); stack.take(key); }'),
      'stays in a loop': handler('»', 'if (!stack.isEmpty()) for (const c of key) stack.take(c);'),
    },
    { prelude },
  );
});

describe('a throw that the arguments rule out', () => {
  samples(
    {
      'is out for a number in range': handler('', 'between(3); between(LIMIT); whole(2);'),
      'stays for a number out of range': `${handler('»', 'between(-1);')} ${handler('»', 'whole(2.5);')}`,
      'is out for a sleep with no signal': handler('', 'await sleep(5);'),
      'stays for a sleep with one': handler('»', 'await sleep(5, AbortSignal.timeout(1));'),
      'is out for a job that cannot fail': handler(
        '',
        'await retry(async () => 1); await later(async () => 1);',
      ),
      'stays for a job that is retried': handler('»', 'await retry(() => fetch(key));'),
      'stays for a job that is put off': handler('»', 'await later(() => fetch(key));'),
      'is out after a trial in a try': handler('', 'if (decodes(key)) decodeURI(key);'),
      'stays after a trial of something else': handler('»', 'if (decodes(key)) atob(key);'),
    },
    {
      prelude: `${prelude}
const LIMIT = 9;
function whole(x: number) { if (!Number.isInteger(x)) throw new Error('a fraction'); }
const sleep = (ms: number, signal?: AbortSignal) => new Promise((resolve, reject) => { setTimeout(resolve, ms); signal?.addEventListener('abort', reject); });
async function retry(job: () => Promise<unknown>) { let last; for (const _ of 'ab') { try { return await job(); } catch (e) { last = e; } } throw last; }
const later = (job: () => Promise<unknown>) => new Promise((resolve, reject) => { setImmediate(() => { job().then(resolve, reject); }); });
function decodes(text: string) { try { decodeURI(text); return true; } catch { return false; } }`,
    },
  );
});

describe('a test of what kind an argument is', () => {
  samples(
    {
      'passes text that the caller made': handler('', 'shout(String(n)); shout(`${n}!`); shout(key.trim());'),
      'passes text that a library gives': `readline.createInterface(process.stdin).on('line', (line) => shout(line)); ${handler('', 'shout(process.title);')}`,
      'passes a list that the caller made': handler('', `count([n]); count(key.split(','));`),
      'stays for another kind': `${handler('»', 'shout(Number(key));')} ${handler('»', 'count(String(n));')}`,
      'stays for a value that is only annotated': handler('»', 'shout(key);'),
      'stays for a call that may not happen': handler('»', 'shout(key?.trim());'),
      'stays for a parameter that is given a new value': handler('»', 'replaced(String(n));'),
    },
    {
      prelude: `import readline from 'node:readline'; ${prelude}
function shout(text: unknown) { if (text == null || typeof text !== 'string') throw new TypeError('wants text'); }
function count(list: unknown) { if (!Array.isArray(list)) throw new TypeError('wants a list'); }
function replaced(text: unknown) { text = n; if (typeof text !== 'string') throw new TypeError('wants text'); }`,
    },
  );
});

describe('the default of a switch', () => {
  samples(
    {
      'is out after comparisons': handler('', `if (key !== 'a' && key !== 'b') return; run(key);`),
      'is out after a list': handler('', `if (KNOWN.includes(key)) run(key); if (SET.has(key)) run(key);`),
      'is out after a type predicate': handler('', 'if (isKnown(key)) run(key);'),
      'stays when a text has no case': handler('»', `if (key === 'a' || key === 'c') run(key);`),
      'stays when the list lacks it': handler('»', 'if (!KNOWN.includes(key)) run(key);'),
      'stays when a case falls into it': handler('»', `if (key === 'a') fall(key);`),
    },
    {
      prelude: `${prelude}
const KNOWN = ['a', 'b'], SET = new Set(['a']);
const isKnown = (name: string): name is 'a' | 'b' => /^[ab]$/.test(name);
function run(name: string) { switch (name) { case 'a': case 'b': return 1; default: throw new Error('no such name'); } }
function fall(name: string) { switch (name) { case 'a': pause(); default: throw new Error('no such name'); } }`,
    },
  );
});

describe('a function that gives a promise only when it gets no callback', () => {
  samples(
    {
      'leaves none when it gets one': `export function run() { read('a', () => {}); }`,
      'leaves one otherwise': `export function run() { »read('a', {}); }`,
    },
    {
      name: 'app.js',
      prelude: `function read(path, options, cb) {
        if (typeof options === 'function') cb = options;
        if (!cb) return fetch(path);
        cb(null, path);
      }`,
    },
  );
});

describe('a pattern from a list', () => {
  samples(
    {
      'is safe when all of it is written out': handler(
        '',
        `for (const { text } of [{ text: '^a' }]) RegExp(text); ['a'].forEach((each) => RegExp(each + '$'));`,
      ),
      'is not when a part comes from elsewhere': handler(
        '»',
        `for (const text of ['^a', key]) RegExp(text);`,
      ),
    },
    { prelude },
  );
});

describe('a way that a constant argument does not take', () => {
  samples(
    {
      'is out behind a test of its text': handler('', "await answer(200); await open('File:a');"),
      'stays where that test lets it by': `${handler('»', 'await answer(404);')} ${handler('»', "await open('https:a');")}`,
      'is out where no error is given': handler('', 'await report(); await report(3);'),
      'stays where one may be': handler('»', 'await report(rooms.get(key));'),
      'is out for another entry of a table': handler(
        '',
        "await fire('action:saved'); await steps['action']();",
      ),
      'is out for such an entry, a call further down': handler('', "await announce('action:saved');"),
      'stays for its own entry': handler('»', "await fire('filter:post');"),
      'stays for a second key of that entry': handler('»', "await fire('static:load');"),
      'stays for a number as the key': handler('»', 'await byCode(404);'),
      'stays for an unknown key': handler('»', 'await fire(key);'),
      'stays where the table takes entries from another': handler(
        '»',
        "const name = 'static'; await merged[name]();",
      ),
    },
    {
      prelude: `${prelude}
async function answer(status: number) { if (!String(status).startsWith('2')) await fetch(key); }
async function open(address: string) { if (!address.toLowerCase().startsWith('file:')) await fetch(key); }
async function report(error?: unknown) { if (error instanceof Error) await fetch(key); }
async function load() { await fetch(key); }
const steps: Record<string, () => Promise<void>> = { action: async () => {}, filter: load, static: load, 404: load };
const merged: Record<string, () => Promise<void>> = { filter: load, ...steps };
async function fire(hook: string) { const kind = hook.split(':')[0]; await steps[kind](); }
async function byCode(code: number) { await steps[code](); }
async function announce(hook: string) { await fire(hook); }`,
    },
  );
});
