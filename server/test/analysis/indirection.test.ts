import assert from 'node:assert/strict';
import { checkMarks, samples, TestProject } from '../support/project';

const prelude = `export const fail = () => JSON.parse(process.title);`;

describe('indirection', () => {
  samples(
    {
      'a bound method': `export class A { constructor() { setTimeout(this.tick.bind(this)); } »tick() { fail(); } }`,
      'a static method, a getter and a constructor': `
        class A { static make() { fail(); } get size() { return fail(); } }
        class B { field = fail(); }
        class C extends B {}
        setTimeout(»() => A.make());
        setTimeout(»() => new A().size);
        setTimeout(»() => new C());`,
      'an injected collaborator': `
        interface Store { save(): void }
        class Disk implements Store { save() { fail(); } }
        class Memory implements Store { save() {} }
        class Cache { constructor(private store: Store) { setTimeout(() => this.store.save()); } }
        class Archive { constructor(private store: Store) { setTimeout(»() => this.store.save()); } }
        new Cache(new Memory());
        new Archive(new Disk());`,
      'an interface, to its implementations': `
        interface Job { run(): void }
        export const job: Job = { run() { fail(); } };
        export const start = (job: Job) => setTimeout(»() => job.run());`,
      'an abstract method': `
        abstract class Task { abstract step(): void; start() { setTimeout(»() => this.step()); } }
        export class Import extends Task { step() { fail(); } }`,
      'a dispatch table': `
        const table: Record<string, () => void> = { ok() {}, bad: fail };
        const map = new Map<string, () => void>();
        map.set('bad', fail);
        setTimeout(»(key: string) => table[key]());
        setTimeout(»(key: string) => map.get(key)?.());
        setTimeout(() => table.ok());`,
      'a callback that is stored and called later': `
        class Queue { jobs: (() => void)[] = []; add(job: () => void) { this.jobs.push(job); } start() { setInterval(»() => this.jobs.shift()?.()); } }
        new Queue().add(fail);`,
      'a home-made bus keeps its topics apart': `
        const listeners: Record<string, (() => void)[]> = {};
        function on(topic: string, listener: () => void) { (listeners[topic] ??= []).push(listener); }
        function emit(topic: string) { listeners[topic]?.forEach((listener) => listener()); }
        on('bad', () => fail());
        on('good', () => {});
        setTimeout(»() => emit('bad'));
        setTimeout(() => emit('good'));`,
      'a wrapper that guards': `
        const safe = (work: () => unknown) => async () => { try { await work(); } catch (error) { console.error(error); } };
        setTimeout(safe(async () => fail()));`,
      'a wrapper that does not': `
        const timed = (work: () => void) => () => { work(); console.log('done'); };
        setTimeout(timed(»() => fail()));
        setTimeout(timed(() => {}));`,
      'a helper is judged by each call': `
        function twice(work: () => void) { work(); work(); }
        setTimeout(() => twice(() => {}));
        setTimeout(»() => twice(fail));`,
      'a helper that registers': `function every(work: () => void) { setInterval(work, 1); } every(»() => fail());`,
      'a continuation is the entry point, once': `
        import { readFile, stat } from 'node:fs';
        function load(callback: (error: unknown) => void) {
          stat('a', (error) => (error ? callback(error) : readFile('a', (error) => callback(error))));
        }
        load(»() => fail());
        load(() => {});`,
      'an emit that is always guarded': `
        import { EventEmitter } from 'node:events';
        const bus = new EventEmitter();
        bus.on('a', () => fail());
        bus.on('b', »() => fail());
        try { bus.emit('a'); } catch (error) { console.error(error); }
        bus.emit('b');`,
      'a local function called setTimeout is no timer': `function setTimeout(work: () => void) { console.log(work); } setTimeout(() => fail());`,
    },
    { prelude },
  );

  samples({
    'a barrel and a path alias': {
      'tsconfig.json': { compilerOptions: { paths: { '@lib': ['./lib/index.ts'] } } },
      'lib/index.ts': `export { decode as read } from './decode'; export * from './safe';`,
      'lib/decode.ts': `export const decode = (text: string) => JSON.parse(text);`,
      'lib/safe.ts': `export const trim = (text: string) => text.trim();`,
      'app.ts': `import { read, trim } from '@lib'; setTimeout(»(t: string) => read(t)); setTimeout((t: string) => trim(t));`,
    },
    'a handler from another file is marked where it is written': {
      'app.ts': `import { tick } from './tick'; setInterval(tick);`,
      'tick.ts': `export function »tick() { JSON.parse(process.title); }`,
    },
    'a project reference, without its build output': {
      'app/tsconfig.json': { references: [{ path: '../lib' }] },
      'app/main.ts': `import { decode } from '../lib/dist/decode'; setTimeout(»(t: string) => decode(t));`,
      'lib/tsconfig.json': { compilerOptions: { composite: true, outDir: 'dist', rootDir: 'src' } },
      'lib/src/decode.ts': `export const decode = (text: string) => JSON.parse(text);`,
    },
    'CommonJS, with prototypes added from another file': {
      'api.js': `function Api() {} require('./extra')(Api); Api.prototype.start = function () { var that = this; setTimeout(»function () { that.load(); }); };`,
      'extra.js': `module.exports = function (Api) { Api.prototype.load = function () { require('fs').readFileSync(this.file); }; };`,
    },
    'props passed down': {
      'app.tsx': `
        const Button = ({ onPress }: { onPress(): void }) => <button onClick={onPress} />;
        const Plain = (props: { onClick(): void }) => <button {...props} />;
        const Careful = (props: { onPress(): void }) => <button onClick={() => { try { props.onPress(); } catch { /* */ } }} />;
        export const Page = ({ text }: { text: string }) => (
          <><Button onPress={»() => JSON.parse(text)} /><Plain onClick={»() => JSON.parse(text)} /><Careful onPress={() => JSON.parse(text)} /></>
        );`,
    },
  });

  it('works with no tsconfig and no node_modules', () => {
    const code = `const fs = require('fs'); module.exports = (x) => x.on('data', »(file) => fs.readFileSync(file));`;
    checkMarks({ 'app.js': code, 'tsconfig.json': '' }, { installed: false });
  });

  it('follows a chain of 5,000 calls that ends in a cycle', () => {
    const chain = Array.from({ length: 5000 }, (_, n) => `function f${n}(): void { f${n + 1}(); }`).join(
      '\n',
    );
    const [finding] = new TestProject(
      `${chain}\nfunction f5000(): void { f2500(); JSON.parse(process.title); }\nsetTimeout(f0);`,
    ).warnings();
    assert.match(finding.message, /JSON\.parse throws on bad input \(app\.ts:5001\)/);
    assert.equal(finding.trace.length, 41);
  });
});

describe('calls that are spelt like everyday ones, or not at all', () => {
  samples({
    "child_process's exec": `import { exec } from 'node:child_process';\nexec('ls', »(_error, out) => JSON.parse(out));`,
    "a library's find": `import { users } from 'some-db';\nusers.find({}, »(err: Error) => { if (err) throw err; });`,
    'a stored function is no callback': `const steps = [];\nsteps.push((error: string) => JSON.parse(error));`,
    'a route with a computed method': {
      'package.json': { dependencies: { express: '^4' } },
      'app.js': `import express from 'express';\nconst app = express();\nconst add = (method, handler) => app[method]('/', handler);\nadd('get', »async (req) => JSON.parse(req.url));`,
    },
    'util.inherits calls nothing': {
      'app.cjs': `function Link(socket) { socket.on('data', »(data) => data.readUInt32BE(0)); }\nrequire('util').inherits(Link, Object);`,
    },
    'a constructor function that inherits': {
      'app.cjs': `function Base() {} Base.prototype.parse = function (text) { JSON.parse(text); };
        function One() { var self = this; setTimeout(»function (t) { self.parse(t); }); }
        require('util').inherits(One, Base);
        function Two() { setTimeout(»(t) => this.parse(t)); }
        Two.prototype = Object.create(Base.prototype);`,
    },
    'functions that reduce composes': `const pipe = (...steps: ((x: any) => any)[]) => (x: any) => steps.reduce((value, step) => step(value), x);
      setTimeout(pipe((text) => text.trim(), »(text) => JSON.parse(text)));`,
    'Reflect.apply': `const parse = (text: string) => JSON.parse(text); setTimeout(»(...all: string[]) => Reflect.apply(parse, null, all));`,
    'a mixin': {
      'app.cjs': `class Client { constructor() { setTimeout(»(t) => this.decode(t)); } }
        Object.assign(Client.prototype, { decode(text) { JSON.parse(text); } });`,
    },
    'each place of a returned tuple': `function pair() { return [() => 1, »() => JSON.parse(process.title), () => JSON.parse(process.title)] as const; }
      const [calm, risky] = pair();
      setTimeout(calm); setTimeout(risky);`,
    "an own method of what came through a library's hands": `import { find } from 'some-list';
      class Bar { async reveal() {} }
      class Side extends Bar { override async reveal() {} }
      const side = new Side();
      const barOf = (name: string): Bar => (name ? side : find(name));
      setTimeout(() => { barOf(process.title).reveal(); });`,
  });
});

describe('code that invites a search without end', () => {
  const count = (length, make) => Array.from({ length }, (_, index) => make(index)).join('\n');
  samples({
    'objects that spread each other': {
      'app.js': `class Schema { constructor(def) { this.def = def; }
        ${count(40, (index) => `with${index}() { return new Schema({ ...this.def, ...this.def, key${index}: 1 }); }`)}
        start() { setTimeout(»() => this.def.run()); } }
        new Schema({ run: () => JSON.parse(process.title) });`,
    },
    'a function that calls itself in many modes': `function set(mode: string) {
        ${count(30, (index) => `set('m${index}');`)}
        if (mode === 'm7') JSON.parse(process.title);
      }
      setTimeout(»() => set('start'));`,
  });
});

describe('handlers that are handed over in an object', () => {
  samples({
    'by Object.assign': `Object.assign(new WebSocket('ws://a'), { »onmessage({ data }: MessageEvent) { JSON.parse(data); } });`,
    "not to an object of the project's": `Object.assign({ onmessage(_: string) {} }, { onmessage(text: string) { JSON.parse(text); } });`,
    'by a spread of what a hook returns': {
      'app.tsx': `import { useDrop } from './drop'; export const Area = () => { const events = useDrop(); return <div {...events} />; };`,
      'drop.ts': `export function useDrop() { async function »onDrop() { await fetch('/'); } return { onDrop, title: 'a' }; }`,
    },
    'not to a component that guards them': {
      'app.tsx': `const Safe = ({ onClick }: { onClick(): Promise<unknown> }) => <a onClick={() => onClick().catch(console.error)} />;
        const events = { onClick: () => fetch('/') }; export const Page = () => <Safe {...events} />;`,
    },
  });
});
