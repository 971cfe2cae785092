import assert from 'node:assert/strict';
import { basename } from 'node:path';
import { Rechecking } from '../support/ledger';
import { mutated } from '../support/mutations';
import { seeded } from '../support/random';
import { dedent, layOut, read } from '../support/scratch';

const BASE = {
  'tsconfig.json': { compilerOptions: { strict: true, lib: ['es2020'], types: [] } },
  'package.json': { scripts: { start: 'node main.ts' } },
  'apart.ts': 'export function apart(text: string): void { setInterval(() => atob(text)); }',
};

function rechecking(files, format) {
  const folder = layOut({ ...BASE, ...files }, { installed: false });
  const checking = new Rechecking(folder, format);
  const edit = (name, change) => checking.edit(`${folder}/${name}`, change(read(folder, name)));
  return { checking, edit };
}

/** Each edit changes a finding of another file, by one of the ways in which that can depend on it. */
const EDITS = {
  'the body of a function that is called': [
    {
      'a.ts': `import { work } from './b';\nsetTimeout((text: string) => work(text));`,
      'b.ts': 'export function work(text: string): void { }',
    },
    ['{ }', '{ JSON.parse(text); }'],
  ],
  'the lines above a cause': [
    {
      'a.ts': `import { work } from './b';\nsetTimeout((text: string) => work(text));`,
      'b.ts': 'function other(): void { }\nexport function work(text: string): void { JSON.parse(text); }',
    },
    ['{ }', '{\n\n}'],
  ],
  'a new caller': [
    {
      'a.ts': 'export function later(task: () => void): void { setTimeout(() => task()); }',
      'b.ts': `import { later } from './a';\nexport function start(text: string): void { }`,
    },
    ['{ }', '{ later(() => JSON.parse(text)); }'],
  ],
  'a result type that is inferred': [
    {
      'a.ts': `import { make } from './b';\nexport function start(): void { make().go(); }`,
      'b.ts': `import type { Plain, Promising } from './kinds';\ndeclare const plain: Plain, promising: Promising;\nexport function make() { return plain; }`,
      'kinds.d.ts':
        'export interface Plain { go(): void }\nexport interface Promising { go(): Promise<void> }',
    },
    ['return plain', 'return promising'],
  ],
  'what an export stands for': [
    {
      'a.ts': `import { work } from './b';\nsetTimeout((text: string) => work(text));`,
      'b.ts': `export { quiet as work } from './c';`,
      'c.ts':
        'export function quiet(text: string): void { }\nexport function loud(text: string): void { JSON.parse(text); }',
    },
    ['quiet', 'loud'],
  ],
  'a member that JavaScript declares in a body': [
    {
      'a.js': `import { Job } from './b';\nsetTimeout((text) => new Job().go(text));`,
      'b.js': 'export class Job { constructor() { } }',
    },
    ['{ }', '{ this.go = (text) => JSON.parse(text); }'],
  ],
  'a comment that silences a cause': [
    {
      'a.ts': `import { work } from './b';\nsetTimeout((text: string) => work(text));`,
      'b.ts': 'export function work(text: string): void {\n  // todo\n  JSON.parse(text);\n}',
    },
    ['todo', 'bugproof-ignore unguarded-entry-point: it is our own'],
  ],
  'the script of a component': [
    {
      'a.ts': `import { work } from './b.vue';\nsetTimeout((text: string) => work(text));`,
      'b.vue': '<script>export function work(text) { }</script>',
    },
    ['{ }', '{ JSON.parse(text); }'],
  ],
};

/** Each changes what all other answers take for granted. */
const UPHEAVALS = {
  'a new import': ['export', `import './apart';\nexport`],
  'a new global handler': ['{ }', `{ process.on('uncaughtException', () => undefined); }`],
  'a handler that another file registers': ['{ }', '{ setTimeout(work); }'],
  'a module that becomes a script': [/^[^]*export/, ''],
};

describe('a check after an edit', () => {
  for (const [title, [files, [from, to]]] of Object.entries(EDITS))
    it(`sees ${title}, and leaves other files alone`, () => {
      const [reader, edited] = Object.keys(files);
      const { checking, edit } = rechecking(files);
      const findingsOf = ({ findings }) => findings.filter(({ file }) => basename(file) === reader);
      const before = findingsOf(checking.report);
      const report = edit(edited, (text) => text.replace(from, to));
      assert.deepEqual(report, checking.fresh());
      assert.notDeepEqual(findingsOf(report), before);
      assert.deepEqual(
        checking.redone.map((file) => basename(file)),
        [reader, edited],
      );
    });

  it('sees a cause become a shared one, and stop being one', () => {
    const calling = (body) =>
      `import { note } from './a';\nexport function start(): void { setInterval((text: string) => { ${body} }); }`;
    const { checking, edit } = rechecking({
      'a.ts': 'export function note(text: string): void { JSON.parse(text); }',
      'b.ts': calling('try { note(text); } catch { return; }'),
      'c.ts': calling('note(text);'),
      'd.ts': calling('note(text);'),
    });
    const warned = ({ findings }) =>
      findings
        .filter(({ severity, rule }) => severity === 'warning' && rule === 'unguarded-entry-point')
        .map(({ file }) => basename(file));
    const shared = edit('b.ts', (text) => text.replace('return;', 'note(text);'));
    assert.deepEqual([shared, warned(shared)], [checking.fresh(), ['a.ts', 'apart.ts']]);
    assert.ok(checking.hasReused);
    const apart = edit('b.ts', (text) => text.replace('catch { note(text);', 'catch { return;'));
    assert.deepEqual([apart, warned(apart)], [checking.fresh(), ['apart.ts', 'c.ts', 'd.ts']]);
  });

  it('does not redo the callers of the functions beside the edit, nor of one whose result type stays', () => {
    const { checking, edit } = rechecking({
      'a.ts': `import { work, name } from './b';\nsetTimeout(() => work());\nexport type Name = ReturnType<typeof name>;
        export function show(given: Name): void { given.trim(); }`,
      'b.ts': `export function work(): void { }\nexport function name() { return String(1); }`,
    });
    edit('b.ts', (text) => text.replace('return', 'void 0; return'));
    assert.deepEqual(
      checking.redone.map((file) => basename(file)),
      ['b.ts'],
    );
  });

  it("does not take a new console.log for a call of the project's log", () => {
    const { checking, edit } = rechecking({
      'a.ts': 'export function log(task: () => void): void { setTimeout(() => task()); }',
      'b.ts': 'export function start(): void { }',
    });
    assert.deepEqual(
      edit('b.ts', (text) => text.replace('{ }', '{ console.log(1); }')),
      checking.fresh(),
    );
    assert.deepEqual(
      checking.redone.map((file) => basename(file)),
      ['b.ts'],
    );
  });

  it('reuses results beside a file that does not parse, and sees that file mended', () => {
    const { checking, edit } = rechecking({
      'a.ts': `import { work } from './broken';\nsetTimeout((text: string) => work(text));`,
      'b.ts': 'export function start(): void { }',
      'broken.ts': 'export function work(text: string): void { JSON.parse(text); let = ; }',
    });
    const report = edit('b.ts', (text) => text.replace('{ }', '{ void 0; }'));
    assert.deepEqual([report, report.skipped.length], [checking.fresh(), 1]);
    assert.deepEqual(
      checking.redone.map((file) => basename(file)),
      ['b.ts'],
    );
    assert.deepEqual(
      edit('broken.ts', (text) => text.replace('let = ;', '')),
      checking.fresh(),
    );
  });

  for (const [title, [from, to]] of Object.entries(UPHEAVALS))
    it(`redoes one project, and no other, after ${title}`, () => {
      const { checking, edit } = rechecking({
        'a.ts':
          'export function work(text: string): void { JSON.parse(text); }\nsetTimeout((text: string) => work(text));',
        'b.ts': `import { work } from './a';\nexport function start(): void { }\nstart();`,
        'other/tsconfig.json': BASE['tsconfig.json'],
        'other/c.ts': BASE['apart.ts'],
      });
      assert.deepEqual(
        edit('b.ts', (text) => text.replace(from, to)),
        checking.fresh(),
      );
      assert.deepEqual(
        checking.redone.map((file) => basename(file)),
        ['a.ts', 'apart.ts', 'b.ts'],
      );
    });

  for (const format of ['json', 'text'])
    it(`agrees with a fresh check after random edits, for ${format}`, () => {
      const files = {
        'bus.ts': dedent(`
          export class Bus {
            private listeners: ((text: string) => void)[] = [];
            listen(listener: (text: string) => void): void { this.listeners.push(listener); }
            send(text: string) { for (const each of this.listeners) each(text); }
          }
          export function makeBus() { return new Bus(); }`),
        'store.js': dedent(`
          let last;
          export function decode(text) { return JSON.parse(text); }
          export async function save(text) { last = decode(text); await fetch(last.url); }
          export const tools = () => { return { run(text) { decode(text); } }; };`),
        'jobs.ts': dedent(`
          import { save, tools } from './store';
          export function onText(text: string): void { tools().run(text); }
          export async function flush(text: string) { try { await save(text); } finally { onText(text); } }`),
        'main.ts': dedent(`
          import http from 'node:http';
          import { makeBus } from './bus';
          import { flush, onText } from './jobs';
          const bus = makeBus();
          function start(port: number): void {
            bus.listen(onText);
            http.createServer((request, response) => { bus.send(request.url); response.end(); }).listen(port);
            setInterval(() => { flush('{}'); });
          }
          start(1);`),
      };
      const random = seeded(format.charCodeAt(0));
      const { checking, edit } = rechecking(files, format);
      const [answers, reuses] = [new Set(), []];
      for (let step = 0; step < 25; step++) {
        const name = random.pick(Object.keys(files));
        const report = edit(name, (text) => mutated(name, text, random));
        assert.deepEqual(report, checking.fresh(), `step ${step}`);
        answers.add(JSON.stringify(report));
        if (checking.hasReused) reuses.push(step);
      }
      assert.ok(answers.size > 5 && reuses.length > 15, `${answers.size} answers, ${reuses.length} reuses`);
    });
});
