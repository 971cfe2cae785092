import assert from 'node:assert/strict';
import { samples, TestProject } from '../support/project';

const usedOften = (name) => `export const uses = (a: string) => [${Array(5).fill(`${name}(a)`).join(', ')}];`;
const severities = (code) => new TestProject(code).findings().map(({ severity }) => severity);

describe('the rank of a path', () => {
  const find = `function find(name: string) { if (name[0] === '/') new RegExp(name); }`;
  const load = `function read(text: string) { JSON.parse(text); }\nfunction load(text: string) { if (text.length > 9) read(text); }`;

  samples({
    'a mode of a function with few callers': `${find}\nsetTimeout(»() => find(process.title));`,
    'a mode of a much-used function': `${find}\n${usedOften('find')}\nsetTimeout(() => find(process.title));`,
    'a mode that the call picks': `${find}\n${usedOften('find')}\nsetTimeout(»() => find('/('));\nsetTimeout(() => find('all'));`,
    'an option of a much-used function, near and far': `${load}\n${usedOften('load')}\nconst outer = () => load(process.title);\nsetTimeout(»() => load(process.title));\nsetTimeout(() => outer());`,
    'an object or a function as the deciding argument': `function use(input: unknown) { if (typeof input === 'string') JSON.parse(input); }\nsetTimeout(() => use({}));\nsetTimeout(() => use(() => 1));\nsetTimeout(»() => use(process.title));`,
    'a method that only says that it is unsupported': `class Base { save() { return Promise.reject('Unsupported'); } }\nexport const f = (base: Base) => { base.save(); };`,
    'an interface with no implementation, dropped and awaited': `interface Picker { show(): Promise<void> }\nexport const f = (picker: Picker) => { picker.show(); setTimeout(»async () => { await picker.show(); }); };`,
    "patterns from the keys of the program's own table": `const table = { a: 1 };\nsetTimeout(() => { for (const key in table) new RegExp(key); });`,
    'a callback that is shifted out of the options': {
      'app.cjs': `const { readFile } = require('fs');\nconst clone = require('clone');\nfunction load(options, cb) { if (typeof options === 'function') cb = options; clone(options); readFile('a', (err) => cb(err)); }\nload(»(err) => JSON.parse(process.title));`,
    },
    'no guess at a method of an untyped object in TypeScript': `export class Store { getData(key: string) { return JSON.parse(key); } }\nprocess.on('message', (event: any) => event.mime.getData('a'));`,
  });

  it('makes a long path through a much-used function information', () => {
    const chain = `function a(t: string) { b(t); }\nfunction b(t: string) { c(t); }\nfunction c(t: string) { d(t); }\nfunction d(t: string) { JSON.parse(t); }\nsetTimeout(() => a(process.title));`;
    assert.deepEqual(severities(chain), ['warning']);
    assert.deepEqual(severities(`${chain}\n${usedOften('b')}`), ['information']);
  });

  it('cannot see a method of what an untyped event carries', () => {
    const code = `const bus = new (require('events'))();\nbus.on('job', (job) => job.run());\nbus.on('line', (line) => line.trim());`;
    assert.deepEqual(
      new TestProject({ 'app.cjs': code }).entryPoints().map(({ status }) => status),
      ['unproven', 'safe'],
    );
  });

  it('does not take a method that passes its work on for its own callee', () => {
    const code = `exports.api = { getState(backend) { backend.getState(); } };\nsetTimeout(exports.api.getState);`;
    assert.deepEqual(
      new TestProject({ 'app.cjs': code }).entryPoints().map(({ status }) => status),
      ['unproven'],
    );
  });
});

describe('a throw that is decided by data', () => {
  const deep = (mark, message) =>
    `function c(t: string) { if (t) throw new Error(${message}); }\nconst b = (t: string) => c(t);\nconst a = (t: string) => b(t);\nsetTimeout(${mark}() => a(process.title));`;
  const load = `function load(t: string, { strict = false } = {}) { if (strict) JSON.parse(t); }`;
  samples({
    'counts at any depth if it quotes a value': deep('»', '`Unexpected token ${t}`'),
    'is a check against misuse if it quotes none': deep('', "'Unexpected call'"),
    'is skipped where a destructured option is off': `${load}\nsetTimeout(() => load(process.title));\nsetTimeout(»() => load(process.title, { strict: true }));`,
    "a launcher's bare import is meant to fail": `import(process.title);\nsetTimeout(() => { »import(process.title); });`,
  });
});

describe('weaker evidence', () => {
  const chain = (last) =>
    `function a(t: string) { b(t); }\nfunction b(t: string) { c(t); }\nfunction c(t: string) { ${last}(t); }`;

  it('a long path out of a helper that many register through', () => {
    const code = `${chain('JSON.parse')}\nfunction later(run: (t: string) => void) { setTimeout(() => run(process.title)); }\nlater((t) => a(t));`;
    assert.deepEqual(severities(code), ['warning']);
    assert.deepEqual(severities(code + '\nlater(() => {});'.repeat(4)), ['information']);
  });

  it("is not a path whose functions only share their names with other files'", () => {
    const program = `${chain('d')}\nfunction d(t: string) { JSON.parse(t); }\nsetTimeout(() => a(process.title));\nexport {};`;
    const files = Object.fromEntries([1, 2, 3, 4, 5].map((number) => [`app${number}.ts`, program]));
    assert.equal(new TestProject(files).warnings().length, 5);
  });

  samples({
    "a library's @throws, far below": {
      'node_modules/ids/index.d.ts': '/** @throws if it is taken */ export function claim(id: string): void;',
      'app.ts': `import { claim } from 'ids';\n${chain('claim')}\nsetTimeout(() => a('x'));\nsetTimeout(»() => b('x'));`,
    },
    'no guess at a method that the code tests for': {
      'app.cjs': `exports.api = { clearDump() { JSON.parse(process.title); } };\nprocess.on('a', (that) => { if (typeof that.clearDump === 'function') that.clearDump(); });`,
    },
  });
});

describe("a throw that is about the program's own order", () => {
  const shapes = (
    heir,
    mark,
  ) => `class Shape { draw() { throw new Error('give me a way to draw'); } start() { setTimeout(${mark}() => this.draw()); } }
    export class Dot extends Shape { ${heir} }`;
  const file = (mark, call) => ({
    'app.js': `function Lease() { this.users = 0; }
      Lease.prototype.release = function () { var self = this; if (self.users < 1) throw new Error('one too many'); };
      const file = new Lease(), close = () => file.release(), stop = () => close();
      setTimeout(${mark}() => ${call});`,
  });
  samples({
    'is a placeholder in a method that heirs replace': shapes('draw() {}', ''),
    'is a failure where none does': shapes('', '»'),
    "counts in a prototype's method nearby": file('»', 'file.release()'),
    'does not count there further away': file('', 'stop()'),
  });
});
