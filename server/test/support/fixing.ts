import assert from 'node:assert/strict';
import { previewFixAll } from '../../src/service/fix-all';
import { checker, TestProject } from './project';

/** What `--fix` makes of a project: the first file's text, and why each warning that stays was left. */
export function fixed(input, options = {}) {
  const project = new TestProject(input, { name: 'app.js', ...options });
  const run = previewFixAll(checker, project.sources.map(project.path), { isStrict: options.strict });
  assert.deepEqual(run.failures, []);
  const text = run.changes.find(({ file }) => file === project.path(project.sources[0]))?.after;
  return { text, reasons: run.left.map(({ reason }) => reason), untold: run.untold };
}

/** One test for each sample: all is mended, and the text, with its white space folded, matches or does not. */
export function mends(table, options = {}) {
  for (const [title, [input, expected, unwanted]] of Object.entries(table))
    it(title, () => {
      const { text = '', reasons } = fixed(input, options);
      assert.deepEqual(reasons, []);
      assert.match(text.replace(/\s+/g, ' '), expected);
      if (unwanted) assert.doesNotMatch(text, unwanted);
    });
}

/** One test for each sample: nothing is changed, for this reason. */
export function leaves(table, options = {}) {
  for (const [title, [input, reason]] of Object.entries(table))
    it(`leaves ${title}`, () => {
      const { text, reasons } = fixed(input, options);
      assert.equal(text, undefined);
      assert.match(reasons.join('\n'), reason);
    });
}

export const SERVER = `import fs from 'node:fs';\nimport http from 'node:http';\nhttp.createServer().listen(1);\n`;
