import assert from 'node:assert/strict';
import { Checker } from '../../src/service/checker';
import { LEAN } from '../support/cli';
import { checker, TestProject } from '../support/project';
import { seeded } from '../support/random';
import { layOut } from '../support/scratch';

const BAD = 'setTimeout(() => atob(process.title));';
const GOOD = 'setTimeout(() => process.title);';

/** The lines of the findings right after an edit, and once the whole file is checked. */
function linesAfter(before, after) {
  const project = new TestProject(before.join('\n'));
  const file = project.path('app.ts');
  const shown = { text: project.text(), findings: checker.check(file).findings };
  project.write('app.ts', after.join('\n'));
  const lines = ({ findings }) => findings.map(({ line, trace }) => [line, trace.at(-1).line].join());
  return [lines(checker.check(file, {}, shown)), lines(checker.check(file))];
}

describe('the first answer after an edit', () => {
  const agrees = (title, before, after, expected) =>
    it(title, () => assert.deepEqual(linesAfter(before, after), [expected, expected]));

  agrees(
    'adds a finding, and moves the later ones',
    [BAD, GOOD, BAD],
    [BAD, '', BAD, GOOD, BAD],
    ['1,1', '3,3', '5,5'],
  );
  agrees('drops a finding that is mended', [BAD, BAD, BAD], [BAD, GOOD, BAD], ['1,1', '3,3']);
  agrees('drops a finding that is deleted', [GOOD, BAD, '', 'void 0;', BAD], [GOOD, 'void 0;', BAD], ['3,3']);
  agrees(
    'honours a new ignore comment',
    [GOOD, BAD],
    [GOOD, '// bugproof-ignore unguarded-entry-point: fine', BAD],
    [],
  );

  const trusting = (name) => `export function ${name}(text: string) { return JSON.parse(text).a.trim(); }`;
  agrees(
    'adds unchecked data, and keeps what is elsewhere',
    [trusting('a'), GOOD],
    [trusting('a'), GOOD, trusting('b')],
    ['1,1', '3,3'],
  );
  const checking = 'export function start() { if (!process.env.A) process.exit(1); }';
  agrees(
    'knows of a check in another function',
    [checking, GOOD],
    [checking, GOOD, 'export const a = () => process.env.A!.trim();'],
    [],
  );

  const long = (body) => [
    'export function start() {',
    `  const text = '${'a'.repeat(4000)}';`,
    BAD,
    `  setTimeout(() => { ${body} });`,
    BAD,
    '}',
  ];
  agrees('sees an edit deep in a long function', long('void 0;'), long('atob(process.title);'), [
    '3,3',
    '4,4',
    '5,5',
  ]);

  it('leaves the callers of an edited function to the complete pass', () => {
    const file = (body) => ['setTimeout(() => work());', '', 'void 0;', `function work() { ${body} }`];
    assert.deepEqual(linesAfter(file(''), file('atob(process.title);')), [[], ['1,4']]);
  });
});

describe('a first answer that takes over what the last complete pass found out', () => {
  const STATEMENTS = [
    'void 0;',
    'this.read(text);',
    'this.calm(text);',
    'tool.parse(text);',
    'tool.keep(text);',
    'made(text);',
  ];
  const app = (body) => `import { Tool, wrap } from './tool';
    declare const tool: Tool;
    const made = wrap((text: string) => JSON.parse(text));
    export class Page {
      calm(text: string) { return text; }
      start() {
        setTimeout((text: string) => {
          ${body.join('\n')}
        });
      }
      read(text: string) { return decodeURI(text); }
    }`;
  const TOOL = `export class Tool { parse(text: string) { return JSON.parse(text); } keep(text: string) { return text; } }
    export const wrap = (fn: (text: string) => void) => (text: string) => fn(text);`;

  function editing(body) {
    const folder = layOut({ ...LEAN, 'app.ts': app(body), 'tool.ts': TOOL }, { installed: false });
    const [file, early] = [`${folder}/app.ts`, new Checker([folder], { answersEarly: true })];
    const complete = () => (Array.from(early.complete(file)), early.check(file).findings);
    return { folder, file, early, complete };
  }

  it('is that of the next complete pass, over random edits of a body', () => {
    const { pick } = seeded(3);
    const body = ['void 0;', 'void 1;'];
    const { file, early, complete } = editing(body);
    let shown = { text: app(body), findings: complete() };
    const answers = new Set();
    for (let step = 0; step < 30; step++) {
      body[pick([0, 1])] = `${pick(STATEMENTS)}${'\n'.repeat(step % 3)} void ${step};`;
      early.workspace.setUnsavedText(file, app(body));
      const { findings, failures } = early.check(file, {}, shown);
      shown = { text: app(body), findings: complete() };
      assert.deepEqual([findings, failures], [shown.findings, []], app(body));
      answers.add(findings[0]?.causes?.map(({ message }) => message).join());
    }
    assert.ok(answers.size > 3);
  });

  it('never reaches the complete pass, when a name has come to mean something else', () => {
    const { folder, file, early, complete } = editing(['tool.keep(text);']);
    const shown = { text: app(['tool.keep(text);']), findings: complete() };
    assert.deepEqual(shown.findings, []);
    early.workspace.setUnsavedText(
      `${folder}/tool.ts`,
      TOOL.replace('parse(', 'keep(').replace(/keep(?=\(text: string\) \{ return text)/, 'old'),
    );
    early.workspace.setUnsavedText(file, app(['tool.keep(text); void 1;']));
    early.check(file, {}, shown);
    assert.match(complete()[0].causes[0].message, /JSON\.parse/);
  });
});
