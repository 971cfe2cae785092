import assert from 'node:assert/strict';
import { LEAN, report } from '../support/cli';
import { TestEditor } from '../support/lsp';
import { seeded } from '../support/random';
import { layOut, writeFiles } from '../support/scratch';

const NAMES = ['a', 'b', 'c', 'd'];

function moduleText({ pick, times }, name) {
  const others = NAMES.filter((other) => other !== name);
  const call = () => `${pick(NAMES)}(text)`;
  const body = () =>
    pick([
      () => 'atob(text);',
      () => 'JSON.parse(text);',
      () => `${call()};`,
      () => `await ${call()};`,
      () => `try { await ${call()}; } catch { /* fine */ }`,
      () => '',
      () => 'if (',
    ])();
  const use = () =>
    pick([
      () => `setTimeout(${pick(NAMES)});`,
      () => `setTimeout((text) => ${call()});`,
      () => '',
      () => `process.on('uncaughtException', console.error);`,
    ])();
  return [
    ...others.map((other) => `import { ${other} } from './${other}';`),
    `export async function ${name}(text) { ${body()} }`,
    ...times(2, use),
  ].join('\n');
}

describe('a running server', () => {
  for (const seed of [1, 2]) {
    it(`agrees with a fresh run after each random edit (seed ${seed})`, async () => {
      const random = seeded(seed);
      const texts = Object.fromEntries(NAMES.map((name) => [`${name}.js`, moduleText(random, name)]));
      const editor = await TestEditor.start(layOut({ ...LEAN, ...texts }));
      const open = ['b.js', 'a.js', 'c.js'];
      let compared = 0;
      try {
        for (const name of open) await editor.open(name);
        for (let step = 0; step < 10; step++) {
          const name = random.pick(NAMES);
          const file = `${name}.js`;
          texts[file] = moduleText(random, name);
          if (open.includes(file)) await editor.type(file, texts[file]);
          else await editor.disk('changed', (writeFiles(editor.folder, { [file]: texts[file] }), file));

          const fresh = report(layOut({ ...LEAN, ...texts }), ...open.toSorted()).findings.map(
            ({ file, line, message }) => `${file}:${line} ${message}`,
          );
          assert.deepEqual(
            open
              .toSorted()
              .flatMap((each) =>
                editor.of(each).map(({ range, message }) => `${each}:${range.start.line + 1} ${message}`),
              ),
            fresh,
          );
          compared += fresh.length;
        }
      } finally {
        editor.stop();
      }
      assert.ok(compared > 5);
    });
  }
});
