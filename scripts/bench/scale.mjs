// npm run bench:scale: time and memory on generated code, as one project grows and as projects multiply.
import { layOut } from '../../server/test/support/scratch.ts';
import { CLI, measure, rounded } from './measure.mjs';

const TSCONFIG = { compilerOptions: { strict: true, types: ['node'] } };

function moduleText(number) {
  const imported = Math.floor(number / 2);
  const methods = Array.from(
    { length: 12 },
    (_, step) => `
  async step${step}(text: string): Promise<unknown> {
    if (text.length > ${step}) {
      this.seen.set(text, await this.step${(step + 1) % 12}(text.slice(1)));
    }
    return ${step % 4 === 0 ? 'JSON.parse(text)' : number > 0 ? `service${imported}.step${step}(text)` : 'text'};
  }`,
  );
  return `import { EventEmitter } from 'node:events';
${number > 0 ? `import { service${imported} } from './m${imported}';` : ''}
class Service${number} extends EventEmitter {
  private readonly seen = new Map<string, unknown>();
  ${methods.join('\n')}
  start(): void {
    this.on('job', (text: string) => this.step1(text));
    setInterval(() => this.seen.clear(), 1000);
  }
}
export const service${number} = new Service${number}();
`;
}

function project(size, prefix = '') {
  const modules = Array.from({ length: size }, (_, number) => [`${prefix}m${number}.ts`, moduleText(number)]);
  return {
    [`${prefix}tsconfig.json`]: TSCONFIG,
    [`${prefix}package.json`]: {},
    ...Object.fromEntries(modules),
  };
}

/** One server, with a router of five routes in each file. */
function server(routes) {
  const numbers = Array.from({ length: routes / 5 }, (_, number) => number);
  const router = `import { Router } from 'express';\nexport const router = Router();\n${[1, 2, 3, 4, 5]
    .map((each) => `router.post('/${each}', (req, res) => { res.json(req.body.user.name.trim()); });\n`)
    .join('')}`;
  const mounts = numbers.map(
    (each) => `import { router as r${each} } from './r${each}';\napp.use('/r${each}', r${each});\n`,
  );
  return {
    'tsconfig.json': TSCONFIG,
    'package.json': {},
    'app.ts': `import express from 'express';\nconst app = express();\n${mounts.join('')}app.listen(1);\n`,
    ...Object.fromEntries(numbers.map((each) => [`r${each}.ts`, router])),
  };
}

const layouts = {
  '500 routes': server(500),
  '5,000 routes': server(5000),
  '300 files': project(300),
  '3,000 files': project(3000),
  '150 projects of 5 files': Object.assign(
    {},
    ...Array.from({ length: 150 }, (_, number) => project(5, `p${number}/`)),
  ),
};
const rows = {};
for (const [name, files] of Object.entries(layouts)) {
  const { seconds, megabytes } = await measure([CLI, 'check', '--no-cache'], layOut(files));
  rows[name] = { seconds: rounded(seconds, 1), megabytes: rounded(megabytes) };
}
console.table(rows);
