import { leaves, mends, SERVER } from '../support/fixing';

describe('a failure that needs more than a catch at its place', () => {
  mends({
    "is none where only another event's listener tells of failures": [
      `${SERVER}import { bus } from 'bus';
bus.on('connection', (socket) => {
  socket.on('search', () => socket.emit('search:error'));
  socket.on('list', async () => {
    socket.emit('results', await fetch('http://a.b'));
  });
});`,
      /catch \(error\)/,
    ],
  });

  leaves({
    'a function that none of its many callers waits for': [
      `${SERVER}const note = (text) => fetch('http://a.b', { body: text });
setInterval(() => { note('a'); note('b'); note('c'); note('d'); }, 9);`,
      /none of the 4 calls of note waits for it/,
    ],
    'a reply whose counterpart tells of other failures': [
      `${SERVER}import { bus } from 'bus';
bus.on('export', (event) => {
  if (!event.name) return event.reply('export-error');
  fetch('http://a.b').then((data) => {
    event.reply('export-success', data);
  });
});`,
      /event\.reply tells the peer/,
    ],
    "a file that a package's command may load by a computed name": [
      {
        'steps/deploy.js': `export function run(site) {\n  fetch(site).then(console.log);\n}`,
        'package.json': JSON.stringify({ type: 'module', bin: 'cli.js' }),
      },
      /part of a command/,
    ],
    "a command's failure that lies deep, and whose message is a library's": [
      `#!/usr/bin/env node
const compile = (text) => new RegExp(text);
const readRules = (args) => [compile(args[2])];
async function main() { console.log(readRules(process.argv)); }
await main();`,
      /hide the stack/,
    ],
  });
});
