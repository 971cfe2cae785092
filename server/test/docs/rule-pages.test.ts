import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import { RULE_NAMES } from '../../src/config/rule-names';
import { TestProject } from '../support/project';

const MANIFEST = { type: 'module', private: true, main: 'app.ts', dependencies: { express: '^4' } };

/** The TypeScript samples of a page, by the heading that they stand under. */
function sectionsOf(page) {
  return page.split(/^## /m).map((section) => ({
    heading: section.split('\n')[0],
    samples: [...section.matchAll(/^```ts\n(.*?)^```/gms)].map(([, code]) => code),
  }));
}

describe('the rule pages', () => {
  for (const rule of RULE_NAMES) {
    const page = readFileSync(`docs/rules/${rule}.md`, 'utf8');
    const under = (start) => sectionsOf(page).find(({ heading }) => heading.startsWith(start));
    const manifest = rule === 'missing-global-handler' ? MANIFEST : { ...MANIFEST, main: undefined };
    const project = (code) => new TestProject({ 'app.ts': code, 'package.json': manifest });

    it(`${rule}: flags each sample that it says it does, and no other`, () => {
      assert.ok(page.startsWith(`# ${rule}\n`));
      const [flagged, fine] = [under('Flagged').samples, under('Not flagged').samples];
      assert.ok(flagged.length > 0 && fine.length > 0);
      for (const code of flagged) assert.equal(project(code).findings([rule]).length, 1, code);
      for (const code of fine) assert.deepEqual(project(code).findings([rule]), [], code);
    });

    it(`${rule}: shows what its fix writes`, () => {
      const { heading, samples } = under('After');
      const fixed = project(under('Flagged').samples[0]);
      const fixes = fixed.fixesOf(fixed.findings([rule])[0]);
      const fix = fixes.find(({ title }) => heading.includes(`"${title}"`));
      assert.ok(fix, fixes.map(({ title }) => title).join(', '));
      fixed.apply(fix);
      assert.equal(fixed.text().trim(), samples[0].trim());
      assert.deepEqual(fixed.findings([rule]), []);
    });
  }
});
