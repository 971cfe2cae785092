import { checkMarks, samples } from '../support/project';

const save = `async () => { await fetch(process.title); }`;

describe('paths with no plain call or await', () => {
  samples({
    'require in TypeScript': {
      'app.ts': `const store = require('./store');\nsetTimeout(»async () => { await store.save(); });\nexport {};`,
      'store.ts': `exports.save = ${save};\nexport {};`,
    },
    'a module that is a member of another': {
      'app.js': `const all = require('./all');\nsetTimeout(»async () => { await all.store.find(); });`,
      'all.js': `const store = require('./store');\nmodule.exports = { store, other: 1 };`,
      'store.js': `const find = ${save};\nmodule.exports = { find };`,
    },
    "an alias in webpack's configuration": {
      'app.js': `import { save } from '@remote/store';\nsetTimeout(»async () => { await save(); });`,
      'lib/remote/store.js': `export const save = ${save};`,
      'webpack.config.js': `export default { resolve: { alias: { '@remote': path.resolve(__dirname, 'lib', 'remote') } } };`,
    },
    "an alias in Vite's": {
      'app.js': `import { save } from '~/store';\nsetTimeout(»async () => { await save(); });`,
      'lib/store.js': `export const save = ${save};`,
      'vite.config.js': `export default { resolve: { alias: [{ find: '~', replacement: fileURLToPath(new URL('./lib', import.meta.url)) }] } };`,
    },
    'window.require': {
      'app.js': `const fs = window.require('fs');\nsetTimeout(»() => fs.readFileSync('a'));`,
    },
    'exports that are made in a loop': {
      'app.js': `const db = require('./db');\nsetTimeout(»async () => { await db.load(); });`,
      'db.js': `for (const name of ['load', 'store']) exports[name] = ${save};`,
    },
    'what a constructor gives to its callback': {
      'app.js': `class Store { constructor(ready) { ready(this); } read() { JSON.parse(process.title); } }
        let kept; new Store((store) => { kept = store; });
        setTimeout(»() => kept.read());`,
    },
    'a deferred that a listener rejects': {
      'app.js': `function open(socket) { const { promise, resolve, reject } = Promise.withResolvers(); socket.on('open', resolve).on('error', reject); return promise; }
        export function go(socket) { »open(socket); open(socket).catch(console.error); }`,
    },
    "a chain that ends in Q's done": {
      'app.js': `import Q from 'q';
        function join(client) { const deferred = Q.defer(); client.on('refused', () => { deferred.reject(new Error('no')); }); return deferred.promise; }
        export function go(client) { join(client).»done(() => {}); join(client).done(() => {}, console.error); join(client); }`,
    },
    'a debounced callback': {
      'app.js': `import debounce from 'debounce';\nexport const later = debounce(»${save}, 1);`,
    },
    'a window that an endless interval outlives': {
      'app.js': `import { BrowserWindow } from 'electron'; const window = new BrowserWindow();
        setInterval(»() => window.webContents.send('a'));
        setInterval(() => { if (!window.isDestroyed()) window.webContents.send('a'); });`,
    },
    'the disposer of await using': `class Batch { async [Symbol.asyncDispose]() { await fetch(process.title); } }
      setTimeout(»async () => { await using batch = new Batch(); });
      setTimeout(async () => { try { await using batch = new Batch(); } catch (error) { console.error(error); } });`,
    'promises in a list, while the loop awaits something else': `export async function all(urls: string[], pause: () => Promise<void>) {
        const late = [], together = [];
        for (const url of urls) { await pause(); late.push(»fetch(url)); }
        await Promise.all(late);
        for (const url of urls) together.push(fetch(url));
        await Promise.all(together);
      }`,
    "Koa's next": `import Koa from 'koa';
      new Koa().use(async (ctx, next) => { »next(); }).use(async (ctx, next) => { await next(); });`,
    'an acknowledgement after a pause': `import amqp from 'amqplib'; import { setTimeout as pause } from 'node:timers/promises';
      const channel = await (await amqp.connect('a')).createChannel();
      await channel.consume('a', »async (message) => { await pause(1); channel.ack(message); });
      await channel.consume('b', (message) => { channel.ack(message); });`,
  });
});

it("follows exports.name in TypeScript, where Node's types declare an exports too", () => {
  checkMarks(`exports.load = async () => { await fetch('a'); };\nsetInterval(() => { »exports.load(); });`);
});

describe("a function that the project's own component gets as a prop", () => {
  samples(
    {
      'is part of the action in which the component calls it': `
        const Dialog = (props) => <b onClick={() => { props.onDone(); }} />;
        const Clock = ({ onDone }) => { setTimeout(() => onDone(), 9); return null; };
        export function Page() {
          const save = () => fetch('/a');
          const finish = () => { »save(); };
          return <><Dialog onDone={() => { »save(); }} /><Dialog onDone={finish} /><Clock onDone={() => { save(); }} /></>;
        }`,
    },
    { name: 'app.jsx', warns: true },
  );
});
