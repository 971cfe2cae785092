import assert from 'node:assert/strict';
import { bugproof, LEAN } from '../support/cli';
import { run } from '../support/programs';
import { seeded } from '../support/random';
import { layOut, read } from '../support/scratch';

/** Code that reads the file that `name` holds, in one of several ways, and hands its JSON to `use`. */
function workOf({ pick }, name, use) {
  const text = `fs.readFileSync(${name}, 'utf8')`;
  const inner = pick([
    `const value = JSON.parse(${text});\n${use('value')}`,
    use(`JSON.parse(${text})`),
    `fs.promises.readFile(${name}, 'utf8').then((text) => {\n${use('JSON.parse(text)')}\n});`,
    `fs.readFile(${name}, 'utf8', (problem, text) => {\nif (problem) throw problem;\nconst value = JSON.parse(text);\n${use('value')}\n});`,
    `(async () => {\nconst text = await fs.promises.readFile(${name}, 'utf8');\n${use('JSON.parse(text)')}\n})();`,
  ]);
  const aside = pick(['', '', `fs.promises.readFile(${name});\n`]);
  return pick([
    `setTimeout(() => {\n${aside}${inner}\n});`,
    `setImmediate(async () => {\n${aside}${inner}\n});`,
  ]);
}

const FILES = { good: '[1]', torn: '[1' };
const INPUTS = ['good', 'torn', 'absent'];
const FS = `const fs = require('node:fs');`;

const KINDS = {
  request: (random) => `${FS}\nconst http = require('node:http');
exports.server = http.createServer((req, res) => {\nconst name = req.url.slice(1);
${workOf(random, 'name', (value) => `res.end(String(${value}));`)}\n});`,
  callback: (
    random,
  ) => `${FS}\nexports.load = (name, callback) => {\nif (!name) return callback(new Error('no name'));
${workOf(random, 'name', (value) => `callback(null, ${value});`)}\n};`,
  promise: (random) => `${FS}\nexports.ask = (name) => new Promise((resolve) => {
${workOf(random, 'name', (value) => `resolve(${value});`)}\n});`,
};

const DRIVER = `
  const http = require('node:http');
  console.error = () => {};
  const once = (start) => new Promise((resolve) => {
    const answers = [];
    const deadline = setTimeout(resolve, 10000, answers);
    start((answer) => { answers.push(answer); clearTimeout(deadline); setTimeout(resolve, 100, answers); });
  });
  const ask = ({ server, load, ask }, name) => once((tell) => {
    if (load) return load(name, (error, value) => tell(error ? 'failed' : String(value)));
    if (ask) return ask(name).then((value) => tell(String(value)), () => tell('failed'));
    fetch('http://127.0.0.1:' + server.address().port + '/' + name).then(async (reply) => tell(reply.ok ? await reply.text() : 'failed'));
  });
  Promise.all(process.argv.slice(1).map(async (file) => {
    const program = require('./' + file);
    if (program.server) await new Promise((resolve) => program.server.listen(0, '127.0.0.1', resolve));
    return Promise.all(${JSON.stringify(INPUTS)}.map((name) => ask(program, name)));
  })).then((all) => process.stdout.write(JSON.stringify(all), () => process.exit(0)));`;

describe('generated programs, once fixed', () => {
  it('give each request, callback and promise exactly one answer, and good input its own', async () => {
    const generated = Object.entries(KINDS).flatMap(([kind, write]) =>
      Array.from({ length: 20 }, (_, seed) => [`${kind}${seed}.cjs`, write(seeded(seed))]),
    );
    const folder = layOut({ ...LEAN, ...FILES, ...Object.fromEntries(generated) });
    // A catch is no fix for a missing await, so those programs are left, and still crash.
    const left = [...bugproof(folder, 'check', '--fix').stderr.matchAll(/^(\S+):\d+: not fixed: (.*)/gm)];
    for (const [, , reason] of left)
      assert.match(reason, /only after an await|lack its await|is not awaited|does not wait/);
    const programs = generated.filter(([name]) => !left.some(([, file]) => file === name));
    assert.ok(programs.length > 0.9 * generated.length);
    const { stdout, stderr } = await run(folder, ['-e', DRIVER, ...programs.map(([name]) => name)]);
    assert.equal(stderr, '');
    JSON.parse(stdout).forEach((answers, position) =>
      assert.deepEqual(answers, [['1'], ['failed'], ['failed']], read(folder, programs[position][0])),
    );
  });

  it('still exit with a failure when a command or a start-up fails', async () => {
    const programs = Array.from({ length: 8 }, (_, seed) => {
      const random = seeded(seed);
      const work = workOf(random, 'process.argv[2]', (value) => `console.log(${value});`);
      const ending = random.pick(['', `process.on('beforeExit', () => process.exit(0));`]);
      return [
        `main${seed}.cjs`,
        `#!/usr/bin/env node\n${FS}\nfunction main() {\n${work}\n}\n${ending}\nmain();\n`,
      ];
    });
    const folder = layOut({ ...LEAN, ...FILES, ...Object.fromEntries(programs) });
    bugproof(folder, 'check', '--fix', '--strict');
    const changed = programs.filter(([name, before]) => read(folder, name) !== before);
    assert.ok(changed.length >= programs.length / 2);
    for (const [name] of programs) {
      const text = read(folder, name);
      const results = await Promise.all(INPUTS.map((input) => run(folder, [name, input])));
      assert.deepEqual(
        results.map(({ status, stdout }) => [status, stdout]),
        [
          [0, '[ 1 ]\n'],
          [1, ''],
          [1, ''],
        ],
        text,
      );
    }
  });
});
