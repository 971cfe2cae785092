import assert from 'node:assert/strict';
import { isEscapeWarning } from '../../src/service/fix-all';
import { bugproof, LEAN, report } from '../support/cli';
import { seeded } from '../support/random';
import { layOut, node, read } from '../support/scratch';

const PROGRAMS = 150;

/** Functions that call later ones, in nested try blocks and promise chains. `fail(n)` throws if n is the run's bad step. */
function programOf({ below, pick, times }) {
  const kinds = times(4, () => below(2) === 1);
  let steps = 0;
  const block = (from, isAsync, depth) =>
    times(1 + below(2), () => statement(from, isAsync, depth)).join('\n');
  function statement(from, isAsync, depth) {
    const target = from + below(kinds.length - from + 1);
    const call = target < kinds.length ? `f${target}()` : `fail(${steps++})`;
    const inner = (asAsync = isAsync) => block(from, asAsync, depth - 1);
    const simple = [
      () => `${call};`,
      () => `seen.push(${steps++});`,
      () => `${isAsync ? 'await ' : ''}${call};`,
      () => `if (seen.length > ${below(3)}) return ${call};`,
    ];
    const nested = [
      () => `try {\n${inner()}\n} catch (e) {\n${pick(['seen.push(-1);', 'throw e;', inner()])}\n}`,
      () => `try {\n${inner()}\n} finally {\nseen.push(-2);\n}`,
      () =>
        `${isAsync && below(2) ? 'await ' : ''}Promise.resolve().then(() => ${call})${pick(['', '.catch(() => seen.push(-3))', '.catch((e) => { throw e; })', '.finally(() => 0)', `.catch(() => 0).then(() => ${call})`])};`,
      () => `${isAsync ? 'await ' : ''}Promise.${pick(['all', 'allSettled'])}([(async () => ${call})()]);`,
      () => `[1].forEach(async () => {\n${inner(true)}\n});`,
      () => `setImmediate(() => {\n${inner(false)}\n});`,
    ];
    return pick(depth > 0 && below(2) ? nested : simple)();
  }
  const functions = kinds.map(
    (isAsync, number) =>
      `${isAsync ? 'async ' : ''}function f${number}() {\n${block(number + 1, isAsync, 2)}\n}`,
  );
  const isAsync = below(2) === 1;
  const entry = `setImmediate(${isAsync ? 'async ' : ''}() => {\n${block(0, isAsync, 2)}\n});`;
  return `module.exports = (bad, seen) => {\nconst fail = (step) => { if (step === bad.step || bad.always) throw new Error('step'); };\n${functions.join('\n')}\n${entry}\n};\n`;
}

const DRIVER = `
  let escaped;
  process.on('uncaughtException', () => (escaped = true));
  console.error = () => {};
  (async () => {
    const results = [];
    for (let number = 0; number < ${PROGRAMS}; number++) {
      const result = { escapes: false };
      for (const bad of [{}, { always: true }, ...Array.from({ length: 12 }, (_, step) => ({ step }))]) {
        const seen = [];
        escaped = false;
        require('./p' + number + '.cjs')(bad, seen);
        for (let turn = 0; turn < 14; turn++) await new Promise(setImmediate);
        result.escapes ||= escaped;
        result.good ??= seen.sort().join();
      }
      results.push(result);
    }
    console.log(JSON.stringify(results));
  })();`;

describe('generated programs, run for real', () => {
  it('were flagged if an error escapes; once fixed they let none out, and good runs do the same work', () => {
    const programs = Array.from({ length: PROGRAMS }, (_, seed) => [`p${seed}.cjs`, programOf(seeded(seed))]);
    const folder = layOut({ ...LEAN, ...Object.fromEntries(programs) });
    const runAll = () => JSON.parse(node(folder, ['-e', DRIVER]).stdout);
    const before = runAll();
    const flagged = new Set(
      report(folder)
        .findings.filter(isEscapeWarning)
        .map(({ file }) => file),
    );
    const escaping = before.filter(({ escapes }) => escapes).length;
    assert.ok(escaping > PROGRAMS / 4 && flagged.size < PROGRAMS);
    programs.forEach(([name, text], seed) =>
      assert.ok(!before[seed].escapes || flagged.has(name), `not flagged:\n${text}`),
    );

    // A catch is no fix for a missing await, and is not put round a long callback.
    const { stderr } = bugproof(folder, 'check', '--fix');
    const left = new Set(
      stderr.match(
        /^p\d+(?=.*(only after an await|lack its await|does not wait|hide the first error|in a try already|tested where it arises))/gm,
      ),
    );
    assert.ok(left.size < flagged.size / 2, stderr);
    runAll().forEach(({ escapes, good }, seed) =>
      assert.deepEqual(
        [escapes && !left.has(`p${seed}`), good],
        [false, before[seed].good],
        read(folder, `p${seed}.cjs`),
      ),
    );
  });
});
