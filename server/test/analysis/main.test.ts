import { samples } from '../support/project';

const MAIN = `async function main() { JSON.parse(process.title); }`;
const SCRIPT = `const value = »JSON.parse(process.title); console.log(value);`;

describe('main', () => {
  samples({
    'main()': `${MAIN}\n»main();`,
    'void main()': `${MAIN}\nvoid »main();`,
    'await main()': `${MAIN}\nawait »main(); export {};`,
    'main().catch': `${MAIN}\nmain().catch(console.error);`,
    'an async IIFE': `(async () => { »JSON.parse(process.title); })();`,
    'require.main': { 'app.cjs': `if (require.main === module) { »JSON.parse(process.title); }` },
    'a shebang': `#!/usr/bin/env node\n${SCRIPT}`,
    'a bin that is built from this file': {
      'package.json': { bin: { tool: 'dist/cli.js' } },
      'src/cli.ts': SCRIPT,
    },
    'a script': {
      'package.json': { scripts: { seed: 'tsc && node --no-warnings tools/seed.js --all' } },
      'tools/seed.js': SCRIPT,
    },
    "an application's main": { 'package.json': { private: true, main: 'index.js' }, 'index.js': SCRIPT },
    "not a library's main": { 'package.json': { main: 'index.js' }, 'index.js': SCRIPT.replace('»', '') },
    'not the top level of a module': SCRIPT.replace('»', ''),
  });
});
