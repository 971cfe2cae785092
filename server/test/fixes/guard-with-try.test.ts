import { checkFix, checkNoFix } from '../support/project';

const fixes = (title, before, after, options?) =>
  it(title, () => void checkFix('Guard with try/catch', before, after, options));
const declines = (title, code, options?) =>
  it(`offers nothing for ${title}`, () =>
    checkNoFix(code, { ...options, except: 'Route to the global handler' }));

describe('Guard with try/catch', () => {
  fixes(
    'keeps directives first, and comments and template literals as they are',
    `
    process.on('message', function (raw: string) {
      'use strict';
      // why
      console.log(\`a
      b\`, JSON.parse(raw)); // how

      // the end
    });`,
    `
    process.on('message', function (raw: string) {
      'use strict';
      try {
        // why
        console.log(\`a
      b\`, JSON.parse(raw)); // how

        // the end
      } catch (error) {
        console.error('message listener failed:', error);
      }
    });`,
  );

  fixes(
    "follows the file's tabs, quotes, semicolons and line ends",
    'process.on("SIGHUP", () => {\r\n\tJSON.parse(process.title)\r\n})\r\n',
    'process.on("SIGHUP", () => {\r\n\ttry {\r\n\t\tJSON.parse(process.title)\r\n\t} catch (error) {\r\n\t\tconsole.error("SIGHUP listener failed:", error)\r\n\t}\r\n})\r\n',
  );

  fixes(
    'turns an expression body into a block',
    `setTimeout(() => JSON.parse(process.title), 1);\n`,
    `
    setTimeout(() => {
      try {
        JSON.parse(process.title);
      } catch (error) {
        console.error('setTimeout callback failed:', error);
      }
    }, 1);`,
  );

  fixes(
    'opens a one-line block',
    `setTimeout(() => { atob(process.title); });`,
    /\{\n {2}try \{\n {4}atob\(process.title\);\n {2}\} catch/,
  );
  fixes(
    'keeps a result that the host reads',
    `document.onclick = () => JSON.parse(location.hash) === 1;`,
    /return JSON[^]*return undefined;/,
  );
  fixes(
    'awaits a returned promise',
    `setTimeout(async () => { return Date.now() ? fetch('a') : 1; });`,
    /return await \(Date\.now\(\) \? fetch\('a'\) : 1\);/,
  );
  fixes(
    'does not hide a variable named error',
    `process.on('warning', (error) => { atob(error.name); });`,
    /catch \(caught\)[^]*, caught\)/,
  );
  fixes(
    'writes any event name as text',
    `process.on("a'\\n%s\\u2028", () => atob(process.title));`,
    /console\.error\("a %%s +listener failed:"/,
  );

  fixes(
    'wraps the reference when the handler is also called directly',
    `
    export function load(name: string) { JSON.parse(name); }
    export const now = () => load('a');
    process.on('SIGHUP', load);`,
    `
    export function load(name: string) { JSON.parse(name); }
    export const now = () => load('a');
    process.on('SIGHUP', (name) => {
      try {
        load(name);
      } catch (error) {
        console.error('SIGHUP listener failed:', error);
      }
    });`,
  );

  fixes(
    'wraps the reference when the return type needs a value',
    `function f(): number { return JSON.parse(process.title); }\nsetTimeout(f);`,
    /setTimeout\(\(\) => \{\n {2}try \{\n {4}f\(\);/,
  );
  fixes(
    'edits the body of a handler that is removed by name',
    `function f() { atob(location.hash); }\naddEventListener('a', f);\nremoveEventListener('a', f);`,
    /^function f\(\) \{\n {2}try/,
  );

  declines(
    'a handler that is both called and removed',
    `function f() { atob(location.hash); } f(); addEventListener('a', f); removeEventListener('a', f);`,
  );
  declines(
    'an inline handler that must return a value',
    `setTimeout((): number => JSON.parse(process.title));`,
  );
  declines(
    "a throw in the handler's default parameter",
    `setTimeout((a = JSON.parse(process.title)) => console.log(a));`,
  );

  describe('in main', () => {
    fixes(
      'reaches to the end, and exits',
      `#!/usr/bin/env node\nconst name = process.title;\nconst url = new URL(name);\nconsole.log(url);\nexport {};\n`,
      `#!/usr/bin/env node\nconst name = process.title;\ntry {\n  const url = new URL(name);\n  console.log(url);\n} catch (error) {\n  console.error('main failed:', error);\n  process.exit(1);\n}\nexport {};\n`,
    );
    fixes(
      'exits at once where an export follows',
      `#!/usr/bin/env node\natob(process.title);\nexport const a = 1;`,
      /process\.exit\(1\);\n\}\nexport const/,
    );
    declines('a value that is exported', `#!/usr/bin/env node\nexport const url = new URL(process.title);`);
  });
});
