import assert from 'node:assert/strict';
import { transformSync } from 'esbuild';
import { z } from 'zod';
import { TestProject } from '../support/project';
import { seeded } from '../support/random';

const KEYS = ['id', 'name', 'class', 'path', 'value', 'a-b', '`${x}`', 'é'];

/** A type, with ways to make a value that has it and one that has not. */
function typeOf({ below, pick, times }, declarations, depth, isRecursive) {
  const inner = () => typeOf({ below, pick, times }, declarations, depth - 1, isRecursive);
  const leaf = (text, good, bad) => ({ text, good: () => pick(good), bad: () => pick(bad) });
  const object = (extra = {}) => {
    const fields = {
      ...Object.fromEntries(
        times(1 + below(4), () => [pick(KEYS), { ...inner(), isOptional: below(4) === 0 }]),
      ),
      ...extra,
    };
    const entries = Object.entries(fields);
    const good = () =>
      Object.fromEntries(
        entries.filter(([, each]) => !each.isOptional || below(2)).map(([key, each]) => [key, each.good()]),
      );
    return {
      text: `{ ${entries.map(([key, each]) => `${JSON.stringify(key)}${each.isOptional ? '?' : ''}: ${each.text}`).join('; ')} }`,
      good,
      bad: () => {
        const [key, field] = pick(entries);
        return below(6) === 0
          ? pick([7, 'text'])
          : { ...good(), [key]: !field.isOptional && below(3) === 0 ? undefined : field.bad() };
      },
    };
  };
  const leaves = [
    () => leaf('string', ['', 'a'], [1, true, {}]),
    () => leaf('number', [0, -1.5], ['1', false, []]),
    () => leaf('boolean', [true, false], [0, 'true']),
    () => leaf(`'on' | "it's" | 3`, ['on', "it's", 3], ['off', '3', {}]),
  ];
  const composites = [
    object,
    (item = inner()) => ({
      text: `(${item.text})[]`,
      good: () => times(below(3), item.good),
      bad: () => (below(4) ? [item.good(), item.bad()] : 'list'),
    }),
    (some = inner()) => ({
      text: `(${some.text}) | null`,
      good: () => (below(2) ? null : some.good()),
      bad: some.bad,
    }),
    (a = inner(), b = inner()) => ({
      text: `[${a.text}, ${b.text}]`,
      good: () => [a.good(), b.good()],
      bad: () => pick([[a.good()], [a.good(), b.bad()]]),
    }),
    (each = inner()) => ({
      text: `Record<string, ${each.text}>`,
      good: () => ({ k: each.good() }),
      bad: () => ({ k: each.bad() }),
    }),
    () => {
      const cases = ['a', 'b'].map((tag) => object({ kind: leaf(`'${tag}'`, [tag], ['c', 1]) }));
      return {
        text: cases.map(({ text }) => text).join(' | '),
        good: () => pick(cases).good(),
        bad: () => pick(cases).bad(),
      };
    },
    (a = inner(), b = inner()) => ({
      text: `{ left: ${a.text} } | { right: ${b.text} }`,
      good: () => pick([{ left: a.good() }, { right: b.good() }]),
      bad: () => pick([{ left: a.bad() }, { right: b.bad() }]),
    }),
    (item = inner()) => {
      if (!isRecursive) return item;
      const name = `Chain${declarations.length}`;
      declarations.push(`interface ${name} { item: ${item.text}; next?: ${name} }`);
      return {
        text: name,
        good: () => ({ item: item.good(), next: { item: item.good() } }),
        bad: () => ({ item: item.good(), next: { item: item.bad() } }),
      };
    },
  ];
  return depth === 3 ? object() : pick(depth > 0 && below(3) ? composites : leaves)();
}

describe('generated contract checks', () => {
  for (const [title, seeds] of [
    ['Check the contract', 40],
    ['Check the contract with a zod schema', 10],
  ]) {
    it(`"${title}" accepts each conforming value and rejects each corrupted one`, () => {
      const types = Array.from({ length: seeds }, (_, seed) => {
        const declarations = [];
        return { ...typeOf(seeded(seed), declarations, 3, !title.includes('zod')), declarations };
      });
      const code = ({ text, declarations }) =>
        `${declarations.join('\n')}\ntype Data = ${text};\nexport function load(text: string) {\n  return JSON.parse(text) as Data;\n}\n`;
      const project = new TestProject({
        'package.json': { dependencies: { zod: '4' } },
        ...Object.fromEntries(types.map((type, seed) => [`t${seed}.ts`, code(type)])),
      });
      const fixes = project
        .findings(['missing-contract'])
        .map((finding) => project.fixesOf(finding).find((fix) => fix.title === title));
      assert.equal(fixes.filter(Boolean).length, seeds);
      fixes.forEach((fix) => project.apply(fix));
      assert.deepEqual([project.compilerErrors(), project.findings(['missing-contract'])], [[], []]);

      types.forEach((type, seed) => {
        const module = { exports: {} };
        const text = project.text(`t${seed}.ts`);
        new Function('module', 'require', transformSync(text, { loader: 'ts', format: 'cjs' }).code)(
          module,
          () => ({ z }),
        );
        for (let round = 0; round < 40; round++) {
          const [good, bad] = [JSON.stringify(type.good()), JSON.stringify(type.bad())];
          assert.deepEqual(module.exports.load(good), JSON.parse(good));
          assert.throws(
            () => module.exports.load(bad),
            /^TypeError: data.* must be |"path"/s,
            `seed ${seed} accepts ${bad}\n${text}`,
          );
        }
      });
    });
  }
});
