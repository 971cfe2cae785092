import assert from 'node:assert/strict';
import { chmodSync, existsSync } from 'node:fs';
import { RULE_NAMES } from '../../src/config/rule-names';
import { bugproof, LEAN, report } from '../support/cli';
import { TestProject } from '../support/project';
import { layOut, read } from '../support/scratch';

const SERVER = `import { createServer } from 'node:http';\nimport { port } from './port.js';\n\ncreateServer().listen(port);\n`;
const PAGE = `import { createRoot } from 'react-dom/client';\n\ncreateRoot(document.body).render(null);\n`;

describe('bugproof init', () => {
  it('installs a module for each runtime, which compiles and gets no finding', () => {
    const project = new TestProject({
      'src/server.ts': SERVER,
      'src/port.ts': 'export const port = 1;',
      'src/page.ts': PAGE,
    });
    const errors = project.compilerErrors();
    assert.equal(bugproof(project.folder, 'init').status, 0);
    assert.match(
      project.text('src/server.ts'),
      /port.js';\nimport \{ installGlobalHandler \} from '\.\/error-handler\.node\.js';\n\ninstallGlobalHandler\(\);\n\ncreateServer/,
    );
    for (const name of ['src/error-handler.ts', 'src/error-handler.node.ts', 'src/server.ts', 'src/page.ts'])
      project.write(name, project.text(name));
    assert.deepEqual(project.compilerErrors(), errors);
    assert.deepEqual(project.findings(RULE_NAMES, { isStrict: true }), []);
  });

  it('comes before the requires in CommonJS, and changes nothing the second time', () => {
    const folder = layOut({
      ...LEAN,
      'package.json': { bin: 'cli.js' },
      'cli.js': `#!/usr/bin/env node\n"use strict"\nrequire("./run")\n`,
    });
    assert.equal(
      bugproof(folder, 'init').stdout,
      'Wrote error-handler.js.\nInstalled the global handler in cli.js.\n',
    );
    const expected = `#!/usr/bin/env node\n"use strict"\nconst { installGlobalHandler } = require("./error-handler")\n\ninstallGlobalHandler()\nrequire("./run")\n`;
    assert.equal(read(folder, 'cli.js'), expected);
    assert.deepEqual(
      [bugproof(folder, 'init').stdout, read(folder, 'cli.js')],
      ['cli.js already has a global handler.\n', expected],
    );
    assert.deepEqual(report(folder).findings, []);
  });

  it("does not count the module's own listeners as guarded entry points", () => {
    const folder = layOut({ ...LEAN, 'package.json': { bin: 'cli.js' }, 'cli.js': 'setTimeout(() => {});' });
    bugproof(folder, 'init');
    assert.deepEqual([...new Set(report(folder).entryPoints.map(({ file }) => file))], ['cli.js']);
  });

  it('overwrites nothing, and writes any package name as text', () => {
    const folder = layOut({
      ...LEAN,
      'package.json': { name: "it's $& \n", bin: 'cli.js' },
      'cli.js': 'throw 1;',
      'error-handler.js': '// mine',
    });
    bugproof(folder, 'init');
    assert.equal(read(folder, 'error-handler.js'), '// mine');
    assert.ok(read(folder, 'global-error-handler.js').includes(`appName: "it's $& \\u000a"`));
  });

  it('leaves no module behind when main is read-only', () => {
    const folder = layOut({ ...LEAN, 'main.js': 'main();' });
    chmodSync(`${folder}/main.js`, 0o444);
    assert.deepEqual(
      [bugproof(folder, 'init').stderr, existsSync(`${folder}/error-handler.js`)],
      ['bugproof: main.js: left alone: it is read-only\n', false],
    );
  });

  const APP = {
    ...LEAN,
    'package.json': { type: 'module' },
    'main.js': `import { createServer } from 'node:http';\nimport './job.js';\n\ncreateServer().listen(1);\nsetTimeout(() => { fetch('http://a.b'); });\n`,
    'job.js': `setInterval(async () => { await fetch('http://a.b'); });\nexport function f(g) { try { g(); } catch (error) { console.error('My step failed:', error); } }\n`,
  };

  it('prints a diff in a dry run, and writes nothing', () => {
    const folder = layOut(APP);
    const { stdout, stderr } = bugproof(folder, 'init', '--dry-run');
    assert.match(
      stdout,
      /^--- \/dev\/null\n\+\+\+ b\/error-handler\.js\n[^]*\+\+\+ b\/main\.js\n[^]*^\+installGlobalHandler\(\);/m,
    );
    assert.deepEqual(
      [stderr, read(folder, 'main.js'), existsSync(`${folder}/error-handler.js`)],
      ['Would change 2 files.\n', APP['main.js'], false],
    );
  });

  it('gives the same guards before --fix as after it', () => {
    const calls = (...steps) => {
      const folder = layOut(APP);
      for (const step of steps) bugproof(folder, ...step);
      return (read(folder, 'main.js') + read(folder, 'job.js')).match(/(handleError|console\.error)\(.*?\)/g);
    };
    const expected = [
      "handleError(error, 'fetch in setTimeout callback')",
      "handleError(error, 'setInterval callback')",
      "console.error('My step failed:', error)",
    ];
    assert.deepEqual(calls(['init'], ['check', '--fix']), expected);
    assert.deepEqual(calls(['check', '--fix'], ['init']), expected);
  });

  it('puts the module where the package ships it', () => {
    const shipping = (files) => {
      const folder = layOut({
        ...LEAN,
        'package.json': { bin: 'cli.js', files },
        'cli.js': `require('./lib/a');`,
        'lib/a.js': '',
      });
      const [, written] = /^Wrote (.*)\./.exec(bugproof(folder, 'init').stdout);
      return [written, JSON.parse(read(folder, 'package.json')).files];
    };
    assert.deepEqual(shipping(['lib/']), ['lib/error-handler.js', ['lib/']]);
    assert.deepEqual(shipping(['lib/a.js']), ['error-handler.js', ['lib/a.js', 'error-handler.js']]);
  });

  it('says so when there is no application', () => {
    const { status, stderr } = bugproof(layOut({ ...LEAN, 'lib.js': 'exports.a = 1;' }), 'init');
    assert.equal(status, 2);
    assert.match(stderr, /no application's main file was found/);
  });
});
