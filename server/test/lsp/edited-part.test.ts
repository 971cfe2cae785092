import assert from 'node:assert/strict';
import { checker, TestProject } from '../support/project';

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

  it('leaves the callers of an edited function to the complete pass', () => {
    const file = (body) => ['setTimeout(() => work());', '', 'void 0;', `function work() { ${body} }`];
    assert.deepEqual(linesAfter(file(''), file('atob(process.title);')), [[], ['1,4']]);
  });
});
