import assert from 'node:assert/strict';
import { Checker } from '../../src/service/checker';
import { layOut } from '../support/scratch';

describe('a file that several projects import', () => {
  const project = (name, options = {}) => ({
    [`${name}/tsconfig.json`]: { compilerOptions: { lib: ['es5'], types: [], ...options } },
    [`${name}/app.ts`]: `import { work } from '../common/work';\nsetTimeout((a: string) => work(a));`,
  });
  const folder = layOut(
    {
      ...project('a', { paths: { x: ['./x'] } }),
      ...project('b'),
      ...project('c', { jsxImportSource: 'preact' }),
      'common/tsconfig.json': {},
      'common/work.ts': 'export const work = (a: string) => JSON.parse(a);',
    },
    { installed: false },
  );
  const work = `${folder}/common/work.ts`;

  it('is parsed once for those whose options read it alike', () => {
    const { workspace } = new Checker([folder]);
    const [a, b, c] = ['a', 'b', 'c'].map((name) =>
      workspace.projectOf(`${folder}/${name}/app.ts`).program.getSourceFile(work),
    );
    assert.deepEqual([a.fileName, a === b, a === c], [work, true, false]);
  });

  it('is seen anew by each of them after an edit', () => {
    const checker = new Checker([folder]);
    const counts = () => ['a', 'b'].map((name) => checker.check(`${folder}/${name}/app.ts`).findings.length);
    assert.deepEqual(counts(), [1, 1]);
    checker.workspace.setUnsavedText(work, 'export const work = (a: string) => a;');
    assert.deepEqual(counts(), [0, 0]);
  });
});
