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

  it('leaves the callers of an edited function to the complete pass', () => {
    const file = (body) => ['setTimeout(() => work());', '', 'void 0;', `function work() { ${body} }`];
    assert.deepEqual(linesAfter(file(''), file('atob(process.title);')), [[], ['1,4']]);
  });
});
