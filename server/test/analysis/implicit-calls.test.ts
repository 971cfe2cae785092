import { samples } from '../support/project';

const prelude = `declare const raw: string; export {};`;
const SAFE = `function Safe(_type: object, _key: string, slot: PropertyDescriptor) {
  const run = slot.value;
  slot.value = function (...args: unknown[]) { try { return run.apply(this, args); } catch (error) { console.error(error); } };
}`;

describe('code that runs with no plain call', () => {
  samples(
    {
      'a destructured getter': `class A { get json() { return JSON.parse(raw); } }\nsetTimeout(»() => { const { json } = new A(); });`,
      'a template tag': 'const tag = (_: unknown) => JSON.parse(raw);\nsetTimeout(»() => tag`a`);',
      'an iterator': `class A { *[Symbol.iterator]() { yield JSON.parse(raw); } }\nsetTimeout(»() => [...new A()]);\nsetTimeout(() => [...raw]);`,
      'a method that a key can name': `class A { ping() {} load() { JSON.parse(raw); } }\nsetTimeout(»(key: keyof A) => new A()[key]());\nsetTimeout((key: 'ping') => new A()[key]());`,
      'a method with the start of a key': `class A { start() { setTimeout(»() => (this as any)['on' + raw]()); } onSet() { JSON.parse(raw); } }`,
    },
    { prelude },
  );
});

describe('a method that is wrapped', () => {
  samples(
    {
      'by a guarding decorator': `${SAFE}\nclass A { @Safe load() { JSON.parse(raw); } }\nsetTimeout(() => new A().load());`,
      'by a decorator that does not await it': `${SAFE}\nclass A { @Safe async load() { JSON.parse(raw); } }\nsetTimeout(»() => new A().load());`,
      'in its constructor': `const safe = (f: () => void) => () => { try { f(); } catch (error) { console.error(error); } };
        class A { constructor() { this.load = safe(this.load.bind(this)); setTimeout(this.load); } load() { JSON.parse(raw); } }`,
      'by callbackify': `import { callbackify } from 'node:util';\nconst load = callbackify(async () => JSON.parse(raw));\nsetTimeout(() => load(console.log));`,
    },
    { prelude },
  );
});
