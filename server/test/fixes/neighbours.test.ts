import { leaves, mends, SERVER } from '../support/fixing';

describe('a guard among the habits of its neighbours', () => {
  const job = (helper) => ({
    'app.js': `${SERVER}import { ${helper} } from './helper.js';\n${helper}.error('Up');\nsetInterval(async () => {\n  await fetch('http://a.b');\n}, 9);`,
    'helper.js': `export class ${helper} { static error(text) { process.stderr.write(text); } }`,
  });
  mends({
    'logs through a helper class': [job('LogHelper'), /catch \(error\) \{ LogHelper\.error\(/],
    'takes no dialog for a logger': [job('dialogService'), /catch \(error\) \{ console\.error\(/],
    "takes the helper that other files' catches call, and logs no second time": [
      {
        'app.jsx': `import 'react';\nimport * as helper from './helper.js';\nexport const Page = () => <p title={helper.title} onClick={async () => { await fetch('a'); }} />;`,
        'helper.js': `import { toast } from 'kit';\nexport const title = document.title;\nexport const error = (failure) => { if (failure) console.log(failure); toast.error(words.GENERIC); };`,
        'other.jsx': `import * as helper from './helper.js';\n${`try { await fetch(document.title); } catch (failure) { helper.error(failure); }\n`.repeat(3)}`,
      },
      /catch \(error\) \{ helper\.error\(error\); \}/,
    ],
    'hands a helper what shows the error': [
      {
        'app.jsx': `import 'react';\nimport { toast } from 'kit';\nimport { showError } from './show.js';\nexport const load = () => fetch('b').catch((error) => showError(error, toast));\nexport const Page = () => <p onClick={async () => { await fetch('a'); }} />;`,
        'show.js': `export function showError(error, toast) { toast.error(error.message); }`,
      },
      /catch \(error\) \{.* showError\(error, toast\);/,
    ],
    "imports a package above the repository's own": [
      {
        'app.jsx': `import { a } from 'react';\n\nimport { b } from '@own/b';\n\nexport const Page = () => <p onClick={async () => { await fetch(a + b); }} />;`,
        'b.js': `import { toast } from 'sonner';\nexport const b = () => fetch(document.title).catch(() => toast.error('No'));`,
        'tsconfig.json': {
          compilerOptions: { allowJs: true, jsx: 'react-jsx', paths: { '@own/*': ['./*'] } },
        },
      },
      /from 'react'; import \{ toast \} from 'sonner'; import \{ b \}/,
    ],
    "gives a stream's error to its callback alone": [
      `${SERVER}import { Transform } from 'node:stream';\nexport const parser = new Transform({\n  transform(chunk, _encoding, done) {\n    const row = JSON.parse(chunk);\n    this.push(row);\n    done();\n  },\n});`,
      /catch \(error\) \{ done\(error/,
      /console/,
    ],
  });
  leaves({
    'a page that shows its successes, where a catch could only log': [
      {
        'app.jsx': `import 'react';\nimport { message } from 'kit';\nexport const Page = () => <p onClick={async () => {\n  await fetch('a');\n  message.success('已保存');\n}} />;`,
      },
      /could only log|translates/,
    ],
    "a command's many raw failures": [
      {
        'app.js': `import fs from 'node:fs/promises';\nimport yargs from 'yargs';\nasync function publish(a) {\n  JSON.parse(a.a); new URL(a.b); new RegExp(a.c); decodeURIComponent(a.d);\n}\nyargs().command(['go'], 'Go', () => {}, (argv) => {\n  publish(argv);\n}).parse();`,
      },
      /hide the stack/,
    ],
  });
});
