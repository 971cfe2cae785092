import assert from 'node:assert/strict';
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { bugproof, LEAN, report } from '../support/cli';
import { childEnvironment, CLI, commitAll, layOut, writeFiles } from '../support/scratch';

const TIMER = 'setTimeout((a) => atob(a));\n';
const FILES = {
  ...LEAN,
  'a.js': `document.body.onclick = async () => { await fetch('/a'); };`,
  'z.js': `${TIMER}setInterval(() => { fetch('http://a.b'); });`,
  'notes.md': '',
};

describe('the command line', () => {
  const folder = layOut(FILES);
  const lines = (...args) =>
    bugproof(folder, '--format', 'concise', ...args)
      .stdout.split('\n')
      .slice(0, -1);

  it('puts the worst first, one to a line if asked to', () => {
    assert.deepEqual(
      lines().map((line) => /^\S+ \w+/.exec(line)[0]),
      ['z.js:1:12: warning', 'z.js:2:21: warning', 'a.js:1:15: warning'],
    );
  });

  it('closes with counts by result, and the next command', () => {
    assert.match(
      bugproof(folder, '.').stdout,
      /3 warnings in 2 files\.\n {2}2 can end the process\n {2}1 can fail without telling the user\n\nNext:\n {2}bugproof check \. --dry-run +# shows the fixes for 3 of them.*\n {2}bugproof explain z\.js:1 /,
    );
  });

  it('stops counting fixes in a long list, and says so', () => {
    assert.match(
      bugproof(
        layOut({
          ...LEAN,
          'a.js': Array.from({ length: 101 }, (_, each) => `process.on('e${each}', (a) => atob(a));`).join(
            '\n',
          ),
        }),
        '.',
      ).stdout,
      /fixes for at least 100 of them/,
    );
  });

  it('takes a misspelt command for no path', () => {
    assert.match(bugproof(folder, 'chek').stderr, /unknown command 'chek'[^]*check/);
  });

  it('passes over files of other kinds', () => {
    assert.equal(report(folder, 'notes.md', 'package.json', 'a.js').files, 1);
    assert.equal(bugproof(folder, 'check', 'notes.md').status, 0);
  });

  it('allows some warnings, but no error', () => {
    const status = (...args) => bugproof(folder, 'check', '--max-warnings', ...args).status;
    assert.deepEqual(
      [
        status('2'),
        status('3'),
        status('-1'),
        status('9', '--rule', 'floating-rejection:error'),
        status('many'),
      ],
      [1, 0, 0, 1, 2],
    );
  });

  it('picks rules, and sets their severity', () => {
    assert.equal(lines('--rule', 'floating-rejection').length, 1);
    assert.equal(lines('--rule', 'floating-rejection: off').length, 2);
    assert.match(bugproof(folder, 'check', '--rule', 'floating').stderr, /no such rule/);
  });

  it('takes "warn" for a severity', () => {
    const files = {
      ...LEAN,
      'bugproof.json': { rules: { 'swallowed-error': 'warn' } },
      'a.js': 'try { a(); } catch {}',
    };
    assert.equal(report(layOut(files)).findings[0].severity, 'warning');
  });

  it('checks again after a change, also in a new folder', async () => {
    const watched = layOut({ ...LEAN, 'a.js': '' });
    const child = spawn(process.execPath, [CLI, '--watch'], { cwd: watched, env: childEnvironment({}) });
    let output = '';
    child.stdout.on('data', (text) => (output += text));
    const until = async (pattern) => {
      while (!pattern.test(output)) await once(child.stdout, 'data');
    };
    try {
      await until(/No findings/);
      writeFiles(watched, { 'new/b.js': TIMER });
      await until(/1 warning/);
      writeFiles(watched, { 'new/b.js': TIMER + TIMER });
      await until(/2 warnings/);
      assert.equal(child.exitCode, null);
    } finally {
      child.kill();
    }
  });

  it("gives GitHub paths from the repository's root, help, and its own fingerprint", () => {
    const inner = `${commitAll(layOut({ ...LEAN, 'web/a.js': TIMER }))}/web`;
    const [
      {
        results: [result],
        tool,
      },
    ] = JSON.parse(bugproof(inner, '--format', 'sarif').stdout).runs;
    assert.equal(result.locations[0].physicalLocation.artifactLocation.uri, 'web/a.js');
    assert.match(result.partialFingerprints.primaryLocationLineHash, /^[0-9a-f]{16}:1$/);
    for (const { id, help, fullDescription } of tool.driver.rules) {
      assert.ok(help.markdown.startsWith(`# ${id}`) && !/\]\(\.\./.test(help.markdown), id);
      assert.match(fullDescription.text, /^[^#]{20,1024}$/);
    }
    assert.match(bugproof(inner, '--format', 'github').stdout, /^::warning file=web\/a\.js,/);
  });
});

describe('bugproof explain', () => {
  const folder = layOut({
    ...LEAN,
    'a.js': `import { f } from './f';\nsetTimeout((a) => f(a));\nsetTimeout(() => { throw new Error('a'); });\nlet b;`,
    'f.js': 'export const f = (a) => atob(a);',
    'scripts/b.js': TIMER,
  });
  const explain = (subject) => bugproof(folder, 'explain', subject).stdout;

  it('says why a place is a warning, also at its cause in another file', () => {
    assert.match(
      explain('f.js:1'),
      /^a\.js:2:12: warning[^]*Trigger: input[^]*Result: ends-process[^]*It is a warning because[^]*atob can fail[^]*escapes setTimeout callback/,
    );
  });

  it('says why it is none, and which setting changes that', () => {
    assert.match(
      explain('a.js:3'),
      /Trigger: bug[^]*no warning because nothing outside[^]*"policy": "strict"/,
    );
    assert.match(
      explain('scripts/b.js:1:12'),
      /its result does no harm[^]*the kind "script"[^]*"programs": \[\{ "files": \["scripts\/b\.js"\]/,
    );
    assert.match(explain('a.js:4'), /^Nothing on this line/);
  });

  it("prints a rule's page", () => {
    assert.match(explain('floating-rejection'), /^# floating-rejection\n[^]*## Flagged/);
  });

  for (const [subject, message] of [
    ['floating-rejections', /Did you mean "floating-rejection"/],
    ['a.js:99', /a\.js has no line 99/],
    ['none.js:1', /no such file/],
    ['package.json:1', /not a file that Bugproof reads/],
  ])
    it(`refuses ${subject}`, () => {
      const { status, stderr } = bugproof(folder, 'explain', subject);
      assert.match(stderr, message);
      assert.equal(status, 2);
    });
});
