import assert from 'node:assert/strict';
import { bugproof, LEAN } from '../support/cli';
import { checkFix, TestProject } from '../support/project';
import { layOut, read, REPOSITORY } from '../support/scratch';

const ROUTE = 'Route to the global handler';
const TIMER = `export {};\nsetTimeout(() => JSON.parse(process.title));\n`;
const handler = (kind = 'ts') => read(REPOSITORY, `dist/handlers/node.${kind}.txt`);

describe(ROUTE, () => {
  const titles = (files) => {
    const project = new TestProject(files);
    return project.fixesOf(project.warnings()[0]).map(({ title }) => title);
  };

  it('creates the module where there is none', () => {
    const project = checkFix(
      ROUTE,
      `import { title } from 'node:process';\n\nsetTimeout(() => JSON.parse(title));\n`,
      `
      import { title } from 'node:process';
      import { handleError } from './error-handler.js';

      setTimeout(() => {
        try {
          JSON.parse(title);
        } catch (error) {
          void handleError(error, 'setTimeout callback');
        }
      });`,
    );
    assert.deepEqual(project.sources, ['app.ts', 'error-handler.ts']);
  });

  it('is preferred only once a handler is there', () => {
    assert.deepEqual(titles(TIMER).slice(0, 2), ['Guard with try/catch', ROUTE]);
    assert.deepEqual(titles({ 'app.ts': TIMER, 'error-handler.ts': handler() }).slice(0, 2), [
      ROUTE,
      'Guard with try/catch',
    ]);
  });

  it('is not offered to a classic browser script', () => {
    assert.ok(
      !titles({ 'package.json': {}, 'app.js': `document.body.onclick = () => JSON.parse(name);` }).includes(
        ROUTE,
      ),
    );
  });

  it('wraps a reference in guard, and joins an import', () => {
    const code = `import { attempt } from './errors';\nexport async function load(name: string) { JSON.parse(name); }\nattempt(() => load('a'));\nprocess.on('SIGHUP', load);\n`;
    checkFix(
      ROUTE,
      { 'app.ts': code, 'errors.ts': handler() },
      /^import \{ attempt, guard \} from '.\/errors';[^]*'SIGHUP', guard\(load, 'SIGHUP listener'\)\);/,
    );
  });

  it('renames the import where the name is taken', () => {
    checkFix(
      ROUTE,
      `export const handleError = 1;\nsetTimeout(() => JSON.parse(process.title));`,
      /^import \{ handleError as globalHandleError \}[^]*void globalHandleError\(error/,
    );
  });

  it("keeps the host's answer, in CommonJS", () => {
    const code = `const http = require('http');\nhttp.createServer((req, res) => res.end(decodeURI(req.url)));`;
    checkFix(
      ROUTE,
      { 'app.cjs': code, 'lib/errors.cjs': handler('cjs') },
      /const \{ handleError \} = require\('.\/lib\/errors.cjs'\);[^]*handleError\(error, 'request handler'\);\s+if \(res.headersSent\)/,
    );
  });

  for (const [title, files, expected] of [
    [
      'Sentry',
      { 'main.js': `import * as Sentry from '@sentry/node'; Sentry.init({});` },
      /import \{ captureException \} from '@sentry\/node';[^]*captureException\(error, \{ tags/,
    ],
    [
      'pino',
      { 'log.js': `import pino from 'pino'; export const logger = pino();` },
      /from '.\/log.js';[^]*logger.error\(error, 'setTimeout callback failed'\)/,
    ],
    [
      'a home-made logger',
      { 'logger.js': `export const log = { error(...parts) { console.log(parts); } };` },
      /log.error\('setTimeout callback failed', error\)/,
    ],
    [
      'the function in bugproof.json',
      {
        'bugproof.json': {
          reporter: { name: 'tell', from: './oops.js', call: '$name({ at: $where }, $error)' },
        },
        'oops.js': 'export function tell() {}',
      },
      /import \{ tell \} from '.\/oops.js';[^]*tell\(\{ at: 'setTimeout callback' \}, error\);/,
    ],
  ]) {
    it(`reports through ${title}`, () => void checkFix(ROUTE, { 'app.js': TIMER, ...files }, expected));
  }

  it('is what --fix applies, with one import for all', () => {
    const folder = layOut({
      ...LEAN,
      'app.mjs': `setTimeout((a) => atob(a));\nsetTimeout((a) => btoa(a));\n`,
      'errors.mjs': handler('esm'),
    });
    assert.equal(bugproof(folder, 'check', '--fix').status, 0);
    assert.equal(read(folder, 'app.mjs').match(/handleError/g).length, 3);
  });
});
