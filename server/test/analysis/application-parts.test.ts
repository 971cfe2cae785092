import assert from 'node:assert/strict';
import { samples, TestProject } from '../support/project';

const options = { name: 'app.ts', warns: true, installed: false };
const SERVER = `import fs from 'node:fs'; import http from 'node:http'; http.createServer().listen(1);`;
const resultsOf = (input, name) =>
  new TestProject(input, { ...options, name }).warnings().map(({ result }) => result);

describe("an application's own machinery", () => {
  const decorated = (test, mark) => `function Guarded(target, key, descriptor) {
      const method = descriptor.value;
      descriptor.value = async (...given) => {
        try { return await method(...given); } catch (error) { if (${test}) throw error; console.error(error); }
      };
    }
    class Jobs { @Guarded static async ${mark}run() { await fetch('http://a.b'); } }
    setInterval(Jobs.run);`;
  const contained = (call) => `class Log { write() { fs.appendFileSync('a', 'b'); } }
    const Settings = {}; const makers = new Map(); makers.set(Settings, () => fs.readFileSync('a'));
    const container = { inject: (token) => makers.get(token)(), get: (token) => makers.get(token)() };
    ${call}`;
  samples(
    {
      'a decorator guards, though it throws where it is used wrongly': decorated('given.length > 1', ''),
      'but not if it sorts errors': decorated('!(error instanceof RangeError)', '»'),
      'a container has made its objects already': contained(
        'setInterval(() => { container.inject(Settings, false); });',
      ),
      'and gives an instance of the class that it is asked for': contained(
        'setInterval(»() => { container.get(Log).write(); });',
      ),
      'a store that is asked for a row of a class is no container': `class User {}
        const store = { get: (model, id) => fs.readFileSync(model.name + id), resolve: async (model) => fetch(model.name) };
        setInterval(»() => { store.get(User, 1); }); setInterval(»async () => { await store.resolve(User); });`,
      "an 'error' listener that exits for some errors throws the others on purpose": `http.createServer().on('error', (error) => {
        if (error.syscall !== 'listen') throw error;
        process.exit(1); console.error(error);
      });`,
      "a helper does not take the branch for an option that the handler's object lacks": `function watch({ save, delay = 0 }) {
        if (save && delay) setTimeout(save, delay); else process.on('message', () => save().catch(console.error));
      }
      watch({ save: async () => { await fetch('http://a.b'); } });
      process.on('SIGHUP', () => watch({ delay: 5, »save: async () => { await fetch('http://a.b'); } }));`,
      'a loader with a parameter has filled its one cache at the start': `let kept;
      function settings(app) { if (kept) return { ...kept }; kept = fs.readFileSync(app.path); return kept; }
      let user;
      function named(path) { if (user) return user.name; return fs.readFileSync(path); }
      process.on('SIGHUP', () => { user = {}; });
      setInterval(() => settings({})); setInterval(»() => named('a'));`,
      'a class has the methods of its mixins': `import { Mixins } from 'vue-property-decorator';
      class Files { async upload() { await fetch('http://a.b'); } }
      class Editor extends Mixins(Files) { start() { setInterval(»async () => { await this.upload(); }); } }`,
      "Node-RED catches what an 'input' listener throws, and not its rejection": `export default (RED) => function (config) {
        RED.nodes.createNode(this, config);
        this.on('input', (msg) => JSON.parse(msg.payload));
        this.on('input', »async (msg) => JSON.parse(msg.payload));
      };`,
      "a session store's promise is dropped": `import { Store } from 'express-session';
      export class Rows extends Store { async »get(id, done) { done(null, await fs.promises.readFile(id)); } }`,
      'a promise has no time to reject before an exit, whatever runs in between': `setInterval(() => {
        fetch('http://a.b'); console.log('bye'); process.exit(0); });
        setInterval(async () => { »fetch('http://a.b'); await 1; process.exit(0); });`,
    },
    { ...options, prelude: SERVER },
  );

  it('a table can hold many routes', () => {
    const routes = Array.from({ length: 14 }, (_, number) => `r${number}`);
    const declared = routes.map(
      (name) =>
        `export const ${name}: Route = { handler: async (req, res) => res.send(await fetch('http://a.b')) };`,
    );
    const files = {
      'app.ts': `import express from 'express'; import { groups } from './groups';
        groups.forEach(({ routes }) => routes.forEach((route) => express().get('/', route.handler)));`,
      'groups.ts': `import all from './all'; export const groups = [{ routes: all }];`,
      'all.ts': `import { ${routes} } from './routes'; export default [${routes}];`,
      'routes.ts': `interface Route { handler: (req, res) => unknown }\n${declared.join('\n')}`,
      'package.json': { dependencies: { express: '4' } },
    };
    assert.equal(resultsOf(files).length, routes.length);
  });

  it('Next.js keeps a server of its own alive, from version 13.5', () => {
    const served = (next) => ({
      'app.ts': `${SERVER} import next from 'next'; await next({}).prepare(); setInterval(() => fs.readFileSync('a'));`,
      'package.json': { type: 'module', scripts: { start: 'tsx app.ts' }, dependencies: { next } },
    });
    assert.deepEqual([resultsOf(served('12')), resultsOf(served('15'))], [['ends-process'], []]);
  });

  it('a wrapped route hangs where a callback fails under a global handler', () => {
    const app = `import express from 'express'; import { wrap } from 'wrappers';
      process.on('unhandledRejection', (error) => console.error(error));
      express().get('/', wrap(async (req, res) => { setTimeout(async () => { await fetch('http://a.b'); res.json({}); }); }));`;
    assert.deepEqual(resultsOf(app, 'app.js'), ['hangs']);
  });

  it("a library's copy is known by the version in its name", () => {
    const named = (file) => resultsOf({ [file]: `${SERVER} setInterval(() => fs.readFileSync('a'));` });
    assert.deepEqual([named('lib/any-palette-0.6.0.js'), named('lib/palette.js')], [[], ['ends-process']]);
  });

  it("a library's copy among the served files is known by its first comment", () => {
    const copy = (folder) => ({
      [`${folder}/editor.js`]: `/**\n * Editor version 6.8.4\n */\n${SERVER} setInterval(() => fs.readFileSync('a'));`,
    });
    assert.deepEqual([resultsOf(copy('src/static')), resultsOf(copy('src'))], [[], ['ends-process']]);
  });
});

describe("a socket's peer", () => {
  samples(
    {
      'may send no list to take an item from': `import { Server } from 'socket.io';
        new Server(1).on('connection', (socket) => socket.on('pass', (data) => console.log(String(»data[0]).length)));`,
    },
    { ...options, name: 'app.js', rule: 'missing-contract' },
  );
  samples(
    {
      'may send express-ws an invalid frame': `import express from 'express';
        express().ws('/', (»socket) => { socket.on('message', () => {}); });`,
    },
    { ...options, rule: 'missing-error-listener' },
  );
});
