import assert from 'node:assert/strict';
import { checkFix, samples, TestProject } from '../support/project';
import { node } from '../support/scratch';

describe('missing-global-handler', () => {
  const options = { rule: 'missing-global-handler' };
  const MAIN = 'function main() {}\n';
  samples(
    {
      'an application, once, at its main': {
        'app.js': `import './boot.js';\n${MAIN}»main();`,
        'boot.js': `${MAIN}main();`,
      },
      'a server that listens at the top level': `import { createServer } from 'node:http';\ncreateServer().»listen(1);`,
      'not a library': { 'package.json': { exports: './app.js' }, 'app.js': `${MAIN}main();` },
      'not a build script': { 'scripts/build.js': `${MAIN}main();` },
      'not with a hand-written handler': `process.on('uncaughtException', console.error);\n${MAIN}main();`,
      'not with Sentry': {
        'app.js': `import './watch.js';\n${MAIN}main();`,
        'watch.js': `import { init } from '@sentry/node'; init({});`,
      },
      'with a handler for rejections alone': `process.on('unhandledRejection', console.error);\n${MAIN}»main();`,
      "with another application's handler": {
        'a.js': `process.on('uncaughtException', console.error);\n${MAIN}main();`,
        'b.js': `${MAIN}»main();`,
      },
      'with a handler that nothing installs': `const install = () => process.on('uncaughtException', console.error);\n${MAIN}»main();`,
    },
    options,
  );

  it('is fixed by creating and installing one', () => {
    checkFix(
      'Create and install a global handler',
      `${MAIN}main();`,
      /^import .*\n\ninstallGlobalHandler\(\);\n\nfunction main/,
      options,
    );
  });
});

describe('fragile-handler', () => {
  const options = { rule: 'fragile-handler', name: 'app.js' };
  samples(
    {
      'a handler that can throw': `import fs from 'fs'; process.on('uncaughtException', »(error) => fs.appendFileSync('log', String(error)));`,
      'a reason that may be undefined': `process.on('unhandledRejection', »(reason) => console.log(reason.stack));`,
      'the same in a browser': `window.addEventListener('unhandledrejection', »(event) => console.log(event.reason.message));`,
      'not a reason that is tested': `process.on('unhandledRejection', (reason) => console.log(reason instanceof Error ? reason.stack : reason));`,
      'not a deliberate rethrow': `process.on('unhandledRejection', (reason) => { throw reason; });`,
    },
    options,
  );

  it('is a hint once the error is logged, where the handler was going to exit', () => {
    const severityOf = (steps) =>
      new TestProject(
        `process.on('uncaughtException', async (error) => { ${steps} process.exit(1); });`,
        options,
      ).findings([options.rule])[0].severity;
    const [log, send] = ['console.error(error);', "await fetch('http://a.b');"];
    assert.deepEqual([log + send, send + log].map(severityOf), ['hint', 'warning']);
  });

  it('is the only finding on the handler, and its fix shows both errors and still exits', () => {
    const code = `process.on('uncaughtException', (error) => {\n  JSON.parse(error.message);\n  process.exit(1);\n});\nthrow new Error('first');`;
    assert.deepEqual(new TestProject(code, options).findings(), []);
    const { status, stderr } = node(checkFix('Guard the handler itself', code, /try/, options).folder, [
      'app.js',
    ]);
    assert.equal(status, 1);
    assert.match(stderr, /The global handler failed: SyntaxError[^]*while handling: Error: first/);
  });
});
