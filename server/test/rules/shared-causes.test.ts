import assert from 'node:assert/strict';
import { fixed } from '../support/fixing';
import { bugproof, report } from '../support/cli';
import { TestProject } from '../support/project';

const log = (comment = '') => `import fs from 'node:fs';
export function log(line: string) {
  ${comment}
  fs.appendFileSync('app.log', line);
}`;
const timers = (count, comment = '') =>
  `import { log } from './log';\n${`${comment}\nsetInterval(() => { log('a'); });\n`.repeat(count)}`;
const IGNORE = '// bugproof-ignore unguarded-entry-point: the disk is watched';
const shown = (files) =>
  new TestProject(files).findings().map(({ at, severity }) => `${at.split(':')[0]} ${severity}`);

describe('a cause that many entry points share', () => {
  it('has the one warning, and they become information', () => {
    assert.deepEqual(shown({ 'app.ts': timers(3), 'log.ts': log() }), [
      ...Array(3).fill('app.ts information'),
      'log.ts warning',
    ]);
  });

  it('stays with two entry points', () => {
    assert.deepEqual(shown({ 'app.ts': timers(2), 'log.ts': log() }), Array(2).fill('app.ts warning'));
  });

  it('stays with callers that need its result', () => {
    const files = {
      'app.ts': timers(3),
      'log.ts': log().replace('fs.appendFileSync', 'return fs.writeFileSync'),
    };
    assert.deepEqual(shown(files), Array(3).fill('app.ts warning'));
  });

  it('lies in a function that a prop hands to many', () => {
    const code = `const Row = ({ onSave }: any) => (
        <p><b onClick={() => { onSave(); }} /><i onClick={() => { onSave(); }} /><u onClick={() => { onSave(); }} /></p>
      );
      async function save() { await fetch('/save'); }
      export const Page = () => <Row onSave={() => save()} />;`;
    assert.deepEqual(shown({ 'app.tsx': code }), [
      ...Array(3).fill('app.tsx information'),
      'app.tsx warning',
    ]);
  });

  it('goes when all of them are ignored', () => {
    assert.deepEqual(shown({ 'app.ts': timers(3, IGNORE), 'log.ts': log() }), []);
  });

  it('is silenced on every path by a comment on its own line', () => {
    const project = new TestProject({ 'app.ts': timers(3), 'log.ts': log(IGNORE) });
    assert.deepEqual(project.findings(['unguarded-entry-point', 'unused-ignore']), []);
  });

  it('goes when all of them are in the baseline', () => {
    const { folder } = new TestProject({ 'app.ts': timers(3), 'log.ts': log() });
    bugproof(folder, 'baseline', 'app.ts');
    assert.deepEqual(report(folder).findings, []);
  });
});

it('gives the result and each cause in JSON', () => {
  const { folder } = new TestProject({ 'app.ts': timers(1), 'log.ts': log() });
  const [{ result, causes, trace }] = report(folder).findings;
  assert.equal(result, 'ends-process');
  assert.deepEqual(causes, [
    { trigger: 'environment', message: 'fs.appendFileSync throws when the file system refuses', trace },
  ]);
  assert.deepEqual(
    trace.map(({ file }) => file),
    ['app.ts', 'log.ts'],
  );
});

it('shows each further cause after the path', () => {
  const { folder } = new TestProject(
    `setTimeout(() => {\n  JSON.parse(process.title);\n  atob(process.title);\n});`,
  );
  assert.match(
    bugproof(folder, 'check', '--format', 'github').stdout,
    /1 more cause\.[^]*app\.ts:3: another cause: atob throws/,
  );
});

it("is shared by a page's handlers that are no more than its call", () => {
  const clicks = ['a', 'b', 'c'].map(
    (name) => `document.body.addEventListener('click', () => copy('${name}'));`,
  );
  const project = new TestProject(
    `async function copy(text: string) { await fetch(text); }\n${clicks.join('\n')}`,
  );
  assert.deepEqual(
    project.warnings().map(({ line }) => line),
    [1],
  );
});

it("lies in a page's helper that gives a value, and is not fixed there", () => {
  const clicks = ['a', 'b', 'c'].map(() => `document.body.addEventListener('click', () => { show(); });`);
  const code = `function read() { return JSON.parse(location.hash); }\nfunction show() { use(read()); return true; }\n${clicks.join('\n')}`;
  const [only, more] = new TestProject(code).warnings();
  assert.deepEqual([only.line, more], [1, undefined]);
  assert.match(only.message, /from at least 3 places: .* It is best mended here\.$/);
  assert.equal(fixed(code).text, undefined);
});

describe("a page's helper for requests", () => {
  const page = (count, first = '') => {
    const click = `document.body.addEventListener('click', async () => { ${first} use(await ask()); ${first.replace('true', 'false')} });\n`;
    return new TestProject(
      `async function ask() { return await fetch('/a'); }\n${click.repeat(count)}`,
    ).warnings();
  };
  it('gets the one warning of ten actions that are lost', () =>
    assert.deepEqual(
      page(10).map(({ message }) => message.replace(/:.*\. /, '. ')),
      ['ask can fail without telling the user from at least 10 places. It is best mended here.'],
    ));
  it('gets it for a throw of its own that ten places leave unguarded, but not nine', () => {
    const warningsOf = (count) =>
      new TestProject(
        `function pageOf() { const id = new URLSearchParams(location.search).get('a'); if (!id) throw new Error('No page'); return id; }\n` +
          `document.body.addEventListener('click', () => { use(pageOf()); });\n`.repeat(count),
      ).warnings().length;
    assert.deepEqual([warningsOf(10), warningsOf(9)], [1, 9]);
  });
  it('gets it also where a hundred calls in other files lead to it', () => {
    const clicks = `document.body.addEventListener('click', async () => { use(await ask()); });\n`.repeat(
      100,
    );
    const project = new TestProject({
      'api.ts': `export async function ask() { return await fetch('/a'); }`,
      'app.ts': `import { ask } from './api';\n${clicks}`,
    });
    assert.deepEqual(
      project.warnings().map(({ at }) => at),
      ['api.ts:1:44'],
    );
  });
  it('gets it where it returns a chain, and is not async', () => {
    const clicks = `document.body.addEventListener('click', () => { ask().then(use); });\n`.repeat(10);
    const project = new TestProject(
      `function ask() { return fetch('/a').then((reply) => reply.json()); }\n${clicks}`,
    );
    assert.deepEqual(
      project.warnings().map(({ line }) => line),
      [1],
    );
  });
  it('gets it at the cause that most of them have', () => {
    const click = (given) => `document.body.addEventListener('click', () => { return ask(${given}); });\n`;
    const ask = `function ask(query) {\nif (query) new URL(location.hash);\nreturn fetch('/a');\n}\n`;
    const project = new TestProject(ask + click('1') + click('0').repeat(10));
    assert.deepEqual(
      project.warnings().map(({ line }) => line),
      [3],
    );
  });
  it('leaves a few actions their own', () => assert.equal(page(4).length, 4));
  it('leaves those that stay busy their own', () => assert.equal(page(10, 'window.busy = true;').length, 10));
});
