import assert from 'node:assert/strict';
import { inspect } from 'node:util';
import { buildSync } from 'esbuild';
import { bugproof, LEAN } from '../support/cli';
import { layOut, node, read, writeFiles } from '../support/scratch';

const SOURCES = {
  ...LEAN,
  'src/price.ts': `export function priceOf(order: { item?: { price: number } }) {\n  return order.item!.price;\n}\n`,
  'src/main.ts': `import { priceOf } from './price';\n\nsetTimeout(() => {\n  console.log(priceOf({}));\n});\n`,
};

function trace(folder, log) {
  writeFiles(folder, { log });
  const { crashes, ...counts } = JSON.parse(bugproof(folder, 'crashes', 'log', '--format', 'json').stdout);
  const brief = ({ count, frames, culprit }) =>
    `${count} ${frames[0]?.file}:${frames[0]?.line} ${culprit?.name} ${culprit?.fix}`;
  return { found: crashes.map(brief), crashes, ...counts };
}

describe('bugproof crashes', () => {
  const FOUND = 'src/price.ts:2 setTimeout callback Guard with try/catch';

  for (const sourcemap of [true, 'inline']) {
    it(`follows a real crash on another machine through a source map (${sourcemap})`, () => {
      const folder = layOut(SOURCES);
      buildSync({
        absWorkingDir: folder,
        entryPoints: ['src/main.ts'],
        outdir: 'dist',
        bundle: true,
        minify: true,
        sourcemap,
      });
      const log = node(folder, ['dist/main.js']).stderr.replaceAll(folder, '/srv/app');
      const { found, crashes } = trace(folder, log + log);
      assert.deepEqual(found, [`2 ${FOUND}`]);
      assert.match(crashes[0].headline, /^TypeError: Cannot read/);

      assert.match(
        bugproof(folder, 'crashes', 'log', '--fix').stdout,
        /thrown at +src\/price.ts:2:\d+ +return order.item!.price;/,
      );
      assert.match(read(folder, 'src/main.ts'), /try \{/);
    });
  }

  it('formats its fixes, and leaves one that would not compile', () => {
    const fixedWith = (files) => {
      const main = `export {};\nsetTimeout((text: string) => {\n  JSON.parse(text);\n});\n`;
      const folder = layOut({ 'main.ts': main, log: 'SyntaxError: x\n    at /app/main.ts:3:8', ...files });
      return { ...bugproof(folder, 'crashes', 'log', '--fix'), text: read(folder, 'main.ts') };
    };
    assert.match(fixedWith({ '.prettierrc': 'printWidth: 40' }).text, /console\.error\(\n/);
    const { stderr, text } = fixedWith({
      'bugproof.json': { reporter: { name: 'report', from: './report' } },
      'report.ts': 'export function report(): void {}',
    });
    assert.match(stderr, /its fix would not compile: Expected 0 arguments/);
    assert.doesNotMatch(text, /try/);
  });

  it("reads the handler's log, version 1, with torn lines", () => {
    const stack =
      'TypeError: x\n    at priceOf (C:\\app\\src\\price.ts:2:22)\n    at C:\\app\\src\\main.ts:4:15\n    at node:internal/timers:1:1';
    const line = (more) =>
      JSON.stringify({
        version: 1,
        time: '2026-01-01T00:00:00.000Z',
        where: 'w',
        error: { name: 'TypeError', message: 'x', stack },
        ...more,
      });
    const log = [
      line({ id: 'a' }),
      line({ id: 'a', doing: 'paying' }),
      line({}).slice(0, 30) + line({ id: 'b', omitted: 3 }),
      '{"vers',
    ].join('\n');
    const { found, tornLines, unknownFrames } = trace(layOut(SOURCES), log);
    assert.deepEqual([found, tornLines, unknownFrames], [[`5 ${FOUND}`], 2, 2]);
  });

  it("reads Chrome's traces", () => {
    const log = `price.ts:2 Uncaught TypeError: x\n    at priceOf (http://localhost:5173/src/price.ts?t=1:2:22)\n    at main.ts:4:15\npriceOf @ price.ts:2\nUncaught Error: y\n    at https://cdn.example/lib.js:1:1`;
    assert.deepEqual(trace(layOut(SOURCES), log).found, [
      `1 ${FOUND}`,
      '1 undefined:undefined undefined undefined',
    ]);
  });

  const STACK = [
    'TypeError: x',
    '    at Array.map (<anonymous>)',
    '    at priceOf (/srv/src/price.ts:2:22)',
    '    at /srv/src/main.ts:4:15',
  ];
  const json = JSON.stringify;
  for (const [title, lines] of Object.entries({
    'a member of a record': [json({ level: 30, msg: 'up' }), json({ err: { stack: STACK.join('\n') } })],
    'two members of one record': [
      json({ message: `uncaught\n${STACK.join('\n')}`, stack: STACK.join('\n') }),
    ],
    'a list, in a record behind a prefix': [`12:00:01\tERROR\t${json({ stack: STACK })}`],
    'a record for each line': STACK.map((line) => json({ time: '12:00', log: `${line}\n` })),
    'a record in a record': [json({ log: json({ stack: STACK.join('\n') }) })],
    'a record that is spread out': [json([{ stack: STACK.join('\n') }], null, 2)],
    'a prefix whose time goes on': STACK.map(
      (line, second) => `Dec 01 10:00:0${second} box node[8]: ${line}`,
    ),
    'a prefix, among the lines of another process': STACK.flatMap((line) => [
      `web-1 | ${line}`,
      'db-1  | ready',
    ]),
    'a prefix on the first line alone': [`12:00 [error] ${STACK[0]}`, ...STACK.slice(1)],
    "console.log's form of an object": [inspect({ level: 'error', stack: STACK.join('\n') })],
    'escaped line breaks': [`Dec 01 box node: ${STACK.join('#012')}`],
    "Firefox's form": [
      'TypeError: x',
      'priceOf@https://a.test/src/price.ts:2:22',
      '@https://a.test/src/main.ts:4:15',
    ],
  }))
    it(`finds a stack in ${title}`, () => {
      const { found, crashes, tornLines } = trace(layOut(SOURCES), lines.join('\n'));
      assert.deepEqual([found, crashes[0].headline, tornLines], [[`1 ${FOUND}`], 'TypeError: x', 0]);
    });

  it('says that a built file has no source map', () => {
    const folder = layOut({ ...SOURCES, log: 'Error: x\n    at a (/srv/dist/server.js:1:900)' });
    assert.match(bugproof(folder, 'crashes', 'log').stdout, /dist\/server\.js, which has no source map/);
  });

  it('finds the entry point that the stack has lost', () => {
    const folder = layOut({
      ...LEAN,
      'app.js': `async function load() {\n  await 0;\n  throw new Error('late');\n}\nsetTimeout(() => {\n  load();\n});\n`,
    });
    assert.deepEqual(trace(folder, node(folder, ['app.js']).stderr).found, [
      '1 app.js:3 setTimeout callback Add .catch',
    ]);
  });

  it('refuses a file with no trace in it', () => {
    const { status, stderr } = bugproof(layOut({ ...SOURCES, log: 'hello' }), 'crashes', 'log');
    assert.deepEqual(
      [status, stderr],
      [2, 'bugproof: log: it holds no error report and no stack trace (0 torn lines)\n'],
    );
  });
});
