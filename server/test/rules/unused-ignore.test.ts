import assert from 'node:assert/strict';
import { checkFix, TestProject } from '../support/project';

const rule = 'unused-ignore';
const RISKY = `setTimeout(() => JSON.parse(process.title));`;
const messages = (code) =>
  new TestProject(code)
    .findings([rule, 'unguarded-entry-point'])
    .map((each) => (each.rule === rule ? each.message : each.rule));

describe('bugproof-ignore', () => {
  it('silences the next line of code, and no other', () => {
    assert.deepEqual(
      messages(`// bugproof-ignore unguarded-entry-point: known text\n// more\n${RISKY}\n${RISKY}`),
      ['unguarded-entry-point'],
    );
  });

  it('is not read from a string', () => {
    assert.deepEqual(messages(`console.log('// bugproof-ignore unguarded-entry-point: a');\n${RISKY}`), [
      'unguarded-entry-point',
    ]);
  });

  it('points out a misspelt rule and a missing reason', () => {
    assert.match(
      messages(`// bugproof-ignore ungarded-entry-point: a\n${RISKY}`)[0],
      /Did you mean "unguarded-entry-point"/,
    );
    assert.deepEqual(messages(`// bugproof-ignore unguarded-entry-point\n${RISKY}`), [
      'This comment gives no reason. Write "bugproof-ignore RULE: reason".',
    ]);
  });

  it('removes a comment that silences nothing', () => {
    checkFix(
      'Remove this comment',
      `// bugproof-ignore floating-rejection: old\nconsole.log(1);\n`,
      `console.log(1);\n`,
      { rule },
    );
  });

  it('is added by a quick-fix, in JSX too', () => {
    const title = 'Ignore here, with a reason';
    checkFix(
      title,
      `if (1) {\n  ${RISKY}\n}`,
      /\n {2}\/\/ bugproof-ignore unguarded-entry-point: .+\n {2}setTimeout/,
    );
    const page = `export const a = (\n  <p>\n    <b onClick={() => atob(location.hash)} />\n  </p>\n);`;
    checkFix(title, page, /\{\/\* bugproof-ignore unguarded-entry-point: .+ \*\/\}/, { name: 'app.tsx' });
  });
});
