import assert from 'node:assert/strict';
import { bugproof, LEAN, report } from '../support/cli';
import { layOut, node, CLI } from '../support/scratch';

const TIMER = `setInterval(() => { fetch('http://a.b'); });\n`;

describe('source that is not read', () => {
  it('takes in packages that are kept in a node_modules folder, and no installed ones', () => {
    const folder = layOut({
      ...LEAN,
      '.gitignore': 'cache/node_modules',
      'a.js': TIMER,
      'packages/node_modules/own/a.js': TIMER,
      'cache/node_modules/other/a.js': TIMER,
      'tool/package.json': {},
      'tool/node_modules/other/a.js': TIMER,
    });
    assert.deepEqual(report(folder).unread, [
      { file: 'packages/node_modules', reason: 'code under node_modules is not checked' },
    ]);
  });

  it('is counted, and changes no exit code', () => {
    const folder = layOut({
      ...LEAN,
      'a.astro': '',
      'b.coffee': '',
      'b2.JS': '',
      'c.vue': '<template lang="pug">\nb(@click="a")\n</template>',
      'd.js': '// @flow\nconst a: {| b: ?string |} = {};',
      'e.js': 'a(b);'.repeat(2000),
      'e2.js': `/*!${'\n * A licence.'.repeat(50)}*/\n${`${'a(b);'.repeat(100)}\n`.repeat(20)}`,
      'e3.js': `var a=\`\n\`,b=1;${'f(b);'.repeat(2000)}g(\`c\`);`,
      'f.html': '<script>var a = {{ b }};</script>',
      'g.html': '<p>A report</p>\n'.repeat(400_000),
    });
    const { unread, skipped } = report(folder);
    assert.deepEqual(skipped, []);
    assert.deepEqual(
      unread.map(({ file, reason }) => `${file}: ${reason}`),
      [
        'a.astro: it is written in Astro',
        'b.coffee: it is written in CoffeeScript',
        'b2.JS: its extension is not in lower case',
        'c.vue: its template is in pug',
        'd.js: it is written in Flow',
        'e.js: it looks minified',
        'e2.js: it looks minified',
        'e3.js: it looks minified',
        'f.html: a server fills in some of its code',
        'g.html: it is a page of more than 1 MB',
      ],
    );
    const { status, stdout } = bugproof(folder, 'check');
    assert.equal(status, 0);
    assert.match(stdout, /10 files not read/);
  });

  it('is a bundle whose one line is mostly data', () => {
    const code = `var table='${'iVBO+/w0'.repeat(8000)}';${'a(b);'.repeat(150)}`;
    assert.deepEqual(
      report(layOut({ ...LEAN, 'a.js': code })).unread.map(({ reason }) => reason),
      ['it looks minified'],
    );
  });

  it('is a video that is named as TypeScript is', () => {
    const folder = layOut({ ...LEAN, 'a.js': '', 'clip.ts': 'G'.padEnd(188, '\0').repeat(4) });
    assert.deepEqual(report(folder).unread, [{ file: 'clip.ts', reason: 'it is a video' }]);
    assert.equal(bugproof(folder, 'check').status, 0);
  });

  it('is not a file with one long string', () => {
    const { unread, findings } = report(
      layOut({ ...LEAN, 'a.js': `const image = '${'iVBO+/w0'.repeat(8000)}';\n${TIMER}` }),
    );
    assert.deepEqual([unread, findings.map(({ line }) => line)], [[], [2]]);
  });

  it('is not a component that does not parse, which is skipped', () => {
    const folder = layOut({
      ...LEAN,
      'A.svelte': '<b>\n{#if a}</b>',
      'B.vue': '<template>\n\n<b @click="a(" /></template>',
    });
    assert.deepEqual(
      report(folder).skipped.map(({ file, reason }) => `${file}: ${reason.replace(/: .*/, '')}`),
      ['A.svelte: syntax error on line 2', 'B.vue: syntax error on line 3'],
    );
    assert.equal(bugproof(folder, 'check').status, 2);
  });
});

describe("the frameworks' parsers", () => {
  const loadedFor = (files) => {
    const spy = `process.on('exit', () => console.error(Object.keys(require.cache).filter((each) => /parsers|svelte/.test(each)).map((each) => each.split('/').slice(-3).join('/')).join()));`;
    return node(layOut({ ...LEAN, ...files, '.gitignore': 'spy.cjs', 'spy.cjs': spy }), [
      '-r',
      './spy.cjs',
      CLI,
      'check',
    ]).stderr.trim();
  };

  it("are Bugproof's own, and load only for a file that needs one", () => {
    assert.equal(loadedFor({ 'a.js': '', 'a.html': '<p>No code</p>' }), '');
    assert.equal(loadedFor({ 'A.svelte': '<b></b>' }), 'dist/parsers/svelte.js');
  });
});
