import { checkFix } from '../support/project';

const fixes = (title, before, after, options?) =>
  it(title, () => void checkFix('Add .catch', before, after, options));

describe('Add .catch', () => {
  fixes(
    'names the work and its entry point',
    `setInterval(() => {\n  void fetch('a');\n});\n`,
    `setInterval(() => {\n  void fetch('a').catch((error: unknown) => {\n    console.error('fetch in setInterval callback failed:', error);\n  });\n});\n`,
  );
  fixes(
    'joins a stacked chain',
    `fetch('a')\n  .then(console.log);\n`,
    `fetch('a')\n  .then(console.log)\n  .catch((error) => {\n    console.error('fetch failed:', error);\n    process.exit(1);\n  });\n`,
    { name: 'app.js' },
  );
  fixes(
    'catches a promise that a handler only returns',
    `setTimeout(() => fetch('a'));`,
    /^setTimeout\(\(\) => fetch\('a'\)\.catch\(/,
  );
  fixes(
    'wraps what its type does not call a promise',
    `const run = (work: () => void) => { work(); }; run(async () => { await fetch('a'); });`,
    /Promise\.resolve\(work\(\)\)\.catch/,
  );
  fixes(
    'exits in main',
    `async function main() { atob(process.title); }\nmain();`,
    /main\(\)\.catch\([^]*process\.exit\(1\);/,
  );
  fixes(
    'listens early to a promise that is awaited late',
    `export async function f() {\n  const a = fetch('a');\n  await fetch('b');\n  await a;\n}`,
    /const a = fetch\('a'\);\n {2}a\.catch\(/,
  );
});

describe('Add .catch in checked JavaScript', () => {
  it('types the error of an untyped promise', () => {
    const files = {
      'app.js': `import { load } from 'axios';\nload().then(() => 1);`,
      'tsconfig.json': { compilerOptions: { strict: true, checkJs: true } },
    };
    checkFix('Add .catch', files, /\.catch\(\(\/\*\* @type \{any\} \*\/ error\) =>/);
  });
});
