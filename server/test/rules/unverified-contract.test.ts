import assert from 'node:assert/strict';
import { checker, checkFix, checkNoFix, samples, TestProject } from '../support/project';
import { node } from '../support/scratch';

const options = { rule: 'unverified-contract' };
const documented = (tag, body = 'return n;') =>
  `/** ${tag} */\nexport function f(n: number): number { ${body} }`;

describe('unverified-contract', () => {
  samples(
    {
      'a precondition': documented('»@pre n > 0 - it is a count'),
      'a postcondition on a method': `export class A {\n  /** »@ensures result.length > 0 */\n  f() { return 'a'; }\n}`,
      'half of a conjunction': documented('»@requires n > 0 && n < 9', 'if (n <= 0) throw 1; return n;'),
      'the opposite check': documented('»@pre n > 0', 'if (n > 0) throw 1; return n;'),
      'console.assert': documented('»@pre n > 0', 'console.assert(n > 0); return n;'),
      'not when checked, in another spelling': documented(
        '@pre 0 < n && n < 9',
        'if (n <= 0 || !(n < 9)) throw 1; return n;',
      ),
      'not when asserted on the returned variable': `import assert from 'node:assert';\n${documented('@post result >= 0', 'const m = n * n; assert(m >= 0); return m;')}`,
      'not a count that is checked against zero': `/** @pre a.length > 0 */\nexport function f(a: string) { if (a.length === 0) throw 1; }`,
      'not what a checking helper is given': `declare function ensurePositive(n: number): void;\n${documented('@pre n > 0', 'ensurePositive(n); return n;')}`,
      'not prose': documented('@pre n is positive'),
      'not prose that parses': documented('@pre user in database'),
      'not a module': documented('@requires module:fs\n * @requires n\n * @requires lodash/fp'),
    },
    options,
  );

  it('inserts a precondition at the top', () => {
    checkFix(
      'Check the precondition',
      documented('@pre n > 0'),
      /\{\n {2}if \(!\(n > 0\)\) \{\n {4}throw new Error\('Precondition failed: n > 0'\);\n {2}\}\n {2}return n;/,
      options,
    );
  });

  it('checks each return, evaluating it once', () => {
    const code = `let calls = 0;\n/** @post result > 0 */\nasync function f(n) {\n  if (n) return Promise.resolve(n + calls++);\n  return calls++ - 9;\n}\nconsole.log(await f(1), await f(0).catch(String), calls);`;
    const { folder } = checkFix('Check the postcondition', code, /const result = await/, {
      ...options,
      name: 'app.js',
    });
    assert.equal(node(folder, ['app.js']).stdout, '1 Error: Postcondition failed: result > 0 2\n');
  });

  it('offers no check that a catch would swallow', () => {
    checkNoFix(documented('@post result > 0', 'try { return n; } catch { return 1; }'), options);
  });
});

describe('Add contract checks', () => {
  it('checks parameters and the result, once', () => {
    const project = new TestProject(
      `export const f = (n: number, done: () => void, tag?: 'a'): string[] => [String(n), tag ?? ''];`,
    );
    const [fix] = checker.refactorings(project.path('app.ts'), { line: 1, column: 19 });
    project.apply(fix);
    assert.deepEqual(project.text().match(/(?<=TypeError\(.).*(?=.\);)/g), [
      'n must be a number',
      'tag must be "a" or left out',
      'result must be an array of strings',
    ]);
    assert.deepEqual(
      [project.compilerErrors(), checker.refactorings(project.path('app.ts'), { line: 1, column: 19 })],
      [[], []],
    );
  });
});
