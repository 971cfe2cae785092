import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { version } from '../../../package.json';
import { bugproof, LEAN, report } from '../support/cli';
import { CLI, layOut, node, read, REPOSITORY } from '../support/scratch';

const RISKY = `setTimeout((text) => JSON.parse(text));\n`;

describe('bugproof check', () => {
  it('prints each finding with its code and its path', () => {
    const { status, stdout } = node(`${REPOSITORY}/test-fixtures/example-app`, [CLI, 'check', 'src/feed.ts']);
    assert.equal(status, 1);
    assert.match(
      stdout,
      /^src\/feed\.ts:9:24: warning: 'message' listener can end the process \[unguarded-entry-point\]\n/,
    );
    assert.match(stdout, /→ JSON\.parse throws on bad input {2}src\/protocol\.ts:12:26\n/);
    assert.match(stdout, /12 \| const value: unknown = JSON\.parse.*\n {5}\| {24}~{10}\n/);
  });

  it('colours a pipe only when asked to, in CI too', () => {
    const folder = layOut({ ...LEAN, 'a.js': RISKY });
    const isColoured = (env) => node(folder, [CLI, 'check'], env).stdout.includes('\x1b[33mwarning');
    assert.equal(isColoured({ FORCE_COLOR: '1' }), true);
    assert.equal(isColoured({ FORCE_COLOR: '1', NO_COLOR: '1' }), false);
    assert.equal(isColoured({ CI: 'true' }), false);
  });

  it('prints JSON, over many projects', () => {
    const folder = layOut({
      ...LEAN,
      'a.js': RISKY,
      'b/jsconfig.json': LEAN['tsconfig.json'],
      'b/b.js': 'setTimeout(() => 1);',
    });
    const { version, files, entryPoints, findings, skipped } = report(folder);
    assert.deepEqual([version, files, skipped], [1, 2, []]);
    assert.deepEqual(
      entryPoints.map(({ file, line, column, name, host, status }) => [
        file,
        line,
        column,
        name,
        host,
        status,
      ]),
      [
        ['a.js', 1, 12, 'setTimeout callback', 'timer', 'unguarded'],
        ['b/b.js', 1, 12, 'setTimeout callback', 'timer', 'safe'],
      ],
    );
    assert.deepEqual(
      findings.map(({ rule, severity, trace }) => [rule, severity, trace[0].file]),
      [['unguarded-entry-point', 'warning', 'a.js']],
    );
  });

  it('exits with 0 on hints, and with 1 under --strict', () => {
    const folder = layOut({ ...LEAN, 'a.js': `setTimeout(() => require('x').run());` });
    assert.equal(bugproof(folder, 'check').status, 0);
    assert.match(bugproof(folder, 'check', '--all').stdout, /hint/);
    assert.equal(bugproof(folder, 'check', '--strict').status, 1);
  });

  it('leaves out tests, build output, minified and git-ignored files, unless told otherwise', () => {
    const names = [
      'a.test.js',
      'test/b.js',
      'spec/h.js',
      'dist/c.js',
      'd.min.js',
      'local/e.js',
      'src/build/f.js',
      'g.js',
    ];
    const files = {
      ...LEAN,
      '.gitignore': 'local/\n',
      ...Object.fromEntries(names.map((name) => [name, RISKY])),
    };
    const checked = (folder, ...args) => report(folder, ...args).findings.map(({ file }) => file);
    assert.deepEqual(checked(layOut(files)), ['g.js', 'src/build/f.js']);
    assert.deepEqual(checked(layOut(files), 'a.test.js', 'local'), ['a.test.js', 'local/e.js']);
    assert.deepEqual(
      checked(
        layOut({ ...files, 'bugproof.json': '{ /* ours */ "exclude": ["src"], "include": ["test/**"] }' }),
      ),
      ['g.js', 'test/b.js'],
    );
  });

  it("keeps control characters in users' text from the terminal", () => {
    const { stdout } = bugproof(
      layOut({ ...LEAN, 'a.js': `process.on('\x1b[2J', (text) => JSON.parse(text));` }),
      'check',
    );
    assert.match(stdout, /\uFFFD\[2J/);
    assert.ok(!stdout.includes('\x1b'));
  });

  it('prints its version and help', () => {
    assert.equal(bugproof('/', '--version').stdout, `${version}\n`);
    assert.match(bugproof('/', 'check', '--help').stdout, /--dry-run[^]*Exit code/);
  });

  for (const [title, files, args, message] of [
    ['a missing path', {}, ['nowhere'], /^bugproof: nowhere: no such file or folder\n$/],
    ['a folder with no code', { 'docs/a.md': '' }, ['docs'], /no TypeScript or JavaScript files/],
    [
      'a broken tsconfig',
      { 'tsconfig.json': '{\n"a" 1 }' },
      [],
      /^bugproof: tsconfig\.json:2: colon expected\n$/,
    ],
    [
      'a tsconfig that extends a missing file',
      { 'tsconfig.json': { extends: './base.json' } },
      [],
      /^bugproof: tsconfig\.json: .*base\.json.*\n$/,
    ],
    [
      'a misspelt key',
      { 'bugproof.json': { polcy: 'strict' } },
      [],
      /unknown key "polcy"\. Did you mean "policy"\?/,
    ],
    [
      'a misspelt rule',
      { 'bugproof.json': { rules: { 'floating-rejections': 'off' } } },
      [],
      /unknown rule .* Did you mean "floating-rejection"\?/,
    ],
    [
      'a misspelt key of a host',
      { 'bugproof.json': { hosts: [{ name: 'a', entries: [{ call: ['a:b'], handler: 1 }] }] } },
      [],
      /Did you mean "handlers"\?/,
    ],
    ['an unknown flag', {}, ['--fixx'], /unknown option '--fixx'/],
    ['a syntax error', { 'a.js': 'function (' }, [], /a\.js: syntax error on line 1/],
  ]) {
    it(`exits with 2 on ${title}`, () => {
      const { status, stderr } = bugproof(layOut({ ...LEAN, 'a.js': RISKY, ...files }), 'check', ...args);
      assert.match(stderr, message);
      assert.equal(status, 2);
    });
  }

  describe('--fix', () => {
    const NESTED = `setTimeout((a) => {\n  JSON.parse(a);\n  setTimeout(() => JSON.parse(a));\n});\nsetTimeout(() => require('x').run());\n`;

    it('guards every warning, nested ones too, leaves notes alone, and is done in one run', () => {
      const folder = layOut({ ...LEAN, 'a.js': NESTED });
      assert.equal(bugproof(folder, 'check', '--fix').status, 0);
      const fixed = read(folder, 'a.js');
      assert.equal(fixed.match(/try \{/g).length, 2);
      assert.match(bugproof(folder, 'check', '--fix').stderr, /Changed 0 files/);
    });

    it('with --dry-run prints a diff that git applies, and writes nothing', () => {
      const [dry, wet] = [layOut({ ...LEAN, 'a.js': NESTED }), layOut({ ...LEAN, 'a.js': NESTED })];
      const { status, stdout } = bugproof(dry, 'check', '--fix', '--dry-run');
      assert.deepEqual([status, read(dry, 'a.js')], [1, NESTED]);
      execFileSync('git', ['apply'], { cwd: dry, input: stdout });
      bugproof(wet, 'check', '--fix');
      assert.equal(read(dry, 'a.js'), read(wet, 'a.js'));
    });
  });
});
