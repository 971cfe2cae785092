import { checkFix, samples } from '../support/project';

const rule = 'swallowed-error';

describe(rule, () => {
  samples(
    {
      'an empty catch': `try { console.log(1); } »catch {}`,
      'an empty .catch': `fetch('a').»catch(() => {});`,
      'a comment inside': `try { console.log(1); } catch { /* the file is optional */ }`,
      'a comment after': `fetch('a').catch(() => {}); // best effort`,
    },
    { rule },
  );

  it('reports the error', () => {
    checkFix(
      'Report the error',
      `export function save() {\n  try {\n    console.log(1);\n  } catch {}\n}\n`,
      `export function save() {\n  try {\n    console.log(1);\n  } catch (error) {\n    console.error('save failed:', error);\n  }\n}\n`,
      { rule },
    );
    checkFix(
      'Report the error',
      `fetch('a').catch(() => {});`,
      /\(error: unknown\) => \{\n {2}console\.error\(.*error\);\n\}/,
      { rule },
    );
  });
});
