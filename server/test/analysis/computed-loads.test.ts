import assert from 'node:assert/strict';
import { fixed } from '../support/fixing';
import { checkMarks, samples } from '../support/project';

const SERVER = {
  'package.json': { scripts: { start: 'node index.js' } },
  'tsconfig.json': { compilerOptions: { allowJs: true } },
};
const PRELUDE = `const fs = require('fs'); const path = require('path'); const { Client } = require('discord.js');`;
const FETCHES = `module.»exports = async (client, message) => { await fetch('https://example.com/'); };`;
const QUIET = FETCHES.replace('»', '');

function bot(loader, files = { 'events/messageCreate.js': FETCHES }) {
  return { ...SERVER, 'index.js': `${PRELUDE}\nconst client = new Client({});\n${loader}`, ...files };
}

const listening = (load) =>
  `const event = ${load}; client.on(path.basename(file, '.js'), event.bind(null, client));`;
const inFolder = (load) => `for (const file of fs.readdirSync('./events')) { ${listening(load)} }`;

describe('a module that is loaded by a computed path', () => {
  describe('is followed', () =>
    samples(
      {
        'from a template': bot(inFolder('require(`./events/${file}`)')),
        'from a sum': bot(inFolder(`require(__dirname + '/events/' + file)`)),
        'from path.join and a constant': bot(
          `const folder = path.join(__dirname, 'lib', '..', 'events');\n${inFolder('require(path.join(folder, file))')}`,
        ),
        "beside another emitter's folder, which has an 'error' listener": bot(
          `${inFolder('require(`./events/${file}`)')}
          for (const file of fs.readdirSync('./player')) require('player').on(file, require('./player/' + file));`,
          { 'events/messageCreate.js': FETCHES, 'player/error.js': 'module.exports = () => {};' },
        ),
        'from the working folder': bot(inFolder(`require(path.resolve('events', file))`)),
        'from the folder that a build fills': bot(
          inFolder(`require(path.join(process.cwd(), 'dist', 'events', file))`),
          {
            'src/events/messageCreate.js': FETCHES,
          },
        ),
        'from a glob': bot(
          `require('glob').sync(path.join(__dirname, 'events/**/*.{js,ts}')).forEach((file) => { ${listening('require(file)')} });`,
          { 'events/guild/messageCreate.js': FETCHES },
        ),
        'from a folder that a caller names': bot(
          `function load(folder) { require('walk')(folder).forEach((file) => { ${listening('require(file)')} }); }\nload('events');`,
        ),
        'into a method of its export': bot(
          `for (const file of fs.readdirSync('./events')) {
            const event = require('./events/' + file);
            client.on(event.name, »(...args) => event.execute(...args));
          }`,
          {
            'events/join.js': `module.exports = { name: 'guildMemberAdd', async execute(member) { await member.send('hi'); } };`,
          },
        ),
      },
      { warns: true },
    ));

  describe('gives no warning', () =>
    samples(
      {
        'for a file of another folder': bot(inFolder('require(`./events/${file}`)'), {
          'jobs/report.js': QUIET,
        }),
        'for a neighbour of the loader, whose name a setting may give': bot(
          `const file = process.env.PLUGIN; ${listening('require(path.join(__dirname, file))')}`,
          { 'report.js': QUIET },
        ),
        'for the file of the start-up event': bot(inFolder('require(`./events/${file}`)'), {
          'events/ready.js': QUIET,
          'events/messageCreate.js': FETCHES,
        }),
        "where another file of the folder is the 'error' listener": bot(
          inFolder('require(`./events/${file}`)'),
          {
            'events/messageCreate.js': QUIET,
            'events/error.js': 'module.exports = (client, error) => console.error(error);',
          },
        ),
        'where a file of another folder installs the global handler': bot(
          `for (const file of fs.readdirSync('./setup')) require('./setup/' + file);\n${inFolder('require(`./events/${file}`)')}`,
          {
            'events/messageCreate.js': QUIET,
            'setup/crashes.js': `process.on('unhandledRejection', (error) => console.error(error));`,
          },
        ),
      },
      { warns: true },
    ));

  describe('behind one listener for all files', () => {
    const loader = (mark) => `for (const file of fs.readdirSync('./events')) {
      const event = require('./events/' + file);
      if (event.once) client.once(event.name, (...args) => event.execute(...args));
      else client.on(event.name, ${mark}(...args) => event.execute(...args));
    }`;
    const FAILS = `module.exports = { async execute() { await fetch('https://example.com/'); } };`;
    samples(
      {
        'a failure of the start-up event is no warning': bot(loader(''), { 'events/ready.js': FAILS }),
        "another event's failure is one warning": bot(loader('»'), {
          'events/ready.js': FAILS,
          'events/join.js': FAILS,
        }),
      },
      { warns: true },
    );
    it('the fix does not count on each file being async', () => {
      const { 'index.js': main, ...others } = bot(loader(''), {
        'events/leave.js': FAILS,
        'events/join.js': FAILS,
      });
      assert.match(
        fixed({ 'index.js': main, ...others }).text,
        /Promise\.resolve\(event\.execute\(\.\.\.args\)\)\.catch/,
      );
    });
  });

  it('names a listener after its file', () => {
    const [{ message }] = checkMarks(bot(inFolder('require(`./events/${file}`)')), {
      warns: true,
    }).warnings();
    assert.match(message, /^'messageCreate' listener can end the process/);
  });
});
