import { samples } from '../support/project';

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
