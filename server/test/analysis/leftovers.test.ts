import assert from 'node:assert/strict';
import { TestProject } from '../support/project';

const options = { name: 'app.ts', warns: true, installed: false };
const resultsOf = (input, name) =>
  new TestProject(input, { ...options, name }).warnings().map(({ result }) => result);

describe('a module that nothing imports', () => {
  const application = (used, more = '', manifest = { private: true }) => {
    const names = Array.from({ length: used }, (_, number) => `part${number}`);
    return resultsOf({
      'jobs/sweep.js': `import fs from 'node:fs';\nexport const start = () => setInterval(() => fs.readFileSync('a'));`,
      ...Object.fromEntries(names.map((name) => [`jobs/${name}.js`, 'export {};'])),
      'index.js': `${names.map((name) => `import './jobs/${name}.js';`).join('')} ${more}`,
      'package.json': { type: 'module', ...manifest },
    });
  };

  it('is left over, among many that are imported', () => assert.deepEqual(application(5), []));

  it('may be loaded in another way, among few, in a library, or where something names it', () => {
    assert.deepEqual(
      [application(4), application(5, '', { exports: './index.js' }), application(5, "run('sweep');")],
      [['ends-process'], ['ends-process'], ['ends-process']],
    );
  });
});
