import { samples } from '../support/project';

const electron = (handler, mark = '', channel = "'save'") => ({
  'page.tsx': `import { ipcRenderer } from 'electron'; import { Channel } from './names';
    export const Page = () => <b onClick={${mark}async () => { await ipcRenderer.invoke(${channel}, 'a'); }} />;
    export const other = () => ipcRenderer.invoke('other').catch(() => {});`,
  'main.ts': `import { ipcMain } from 'electron'; import fs from 'node:fs'; import { Channel } from './names';
    ipcMain.handle('other', () => fs.readFileSync('a'));
    ${handler}`,
  'names.ts': "export enum Channel { Save = 'save', Load = 'load' }",
  'package.json': { main: 'main.ts', devDependencies: { electron: '30' } },
});
const WRITE = "fs.writeFileSync(path, '')";

describe("a call to Electron's main process", () => {
  samples(
    {
      'fails as its handler throws': electron(`ipcMain.handle('save', (_, path) => ${WRITE});`, '»'),
      'or rejects': electron(`ipcMain.handle('save', async (_, path) => { ${WRITE}; });`, '»'),
      'finds its handler through a constant': electron(
        `ipcMain.handle('save', (_, path) => ${WRITE});`,
        '»',
        'Channel.Save',
      ),
      'does not fail where the handler catches': electron(
        `ipcMain.handle(Channel.Save, (_, path) => { try { ${WRITE}; } catch { return false; } });`,
      ),
      'nor over a test of its event': electron(
        "ipcMain.handle('save', (e) => { if (!e.sender) throw new Error('no'); });",
      ),
      'nor because the call on another channel is caught': electron(''),
    },
    { warns: true },
  );
});

const shared = (code) => ({
  'app.js': `import http from 'node:http';\nhttp.createServer(load).listen(1);\nfunction load() { ${code} }`,
});

describe('code that runs only once a test has found a page', () => {
  samples(
    {
      'ends no process after an early return': shared(
        "if (typeof window === 'undefined') return; fetch('/a');",
      ),
      'nor inside the test': shared("if (typeof document !== 'undefined') setTimeout(() => fetch('/a'));"),
      'but does in the other branch': shared("if (typeof window !== 'undefined') return; else »fetch('/a');"),
    },
    { warns: true },
  );
});

const choosing = (code, mark = '') => ({
  'page.tsx': `export const Page = ({ boards }) => <input onChange={${mark}(event) => { ${code} }} />;`,
});

describe("a control's value", () => {
  samples(
    {
      'is one of the keys that the page offers': choosing(
        'use(boards.find((board) => board.id === event.target.value).name);',
      ),
      'may lack a separator': choosing("use(event.target.value.split('@')[1].trim());", '»'),
    },
    { warns: true },
  );
});

const storing = (code, mark = '') => ({
  'page.tsx': `export const Page = () => <input onChange={${mark}(event) => { ${code} }} />;`,
});
const reading = (writer, mark = '') => ({
  'page.tsx': `import { atomWithStorage } from 'jotai/utils'; ${writer}
    export const Page = () => <b onClick={${mark}() => JSON.parse(localStorage.getItem('path'))} />;`,
});

describe("a page's storage", () => {
  samples(
    {
      'loses nothing with a number': storing(
        "localStorage.setItem('a', parseInt(event.target.value).toString());",
      ),
      'nor with a line of text': storing("localStorage.setItem('a', event.target.value.trim());"),
      'nor with a parameter of its address': storing(
        "localStorage.setItem('a', new URLSearchParams(location.search).get('a'));",
      ),
      'loses a long text': storing(
        "localStorage.setItem('a', String(document.querySelector('textarea').value));",
        '»',
      ),
      'holds JSON where a package writes the key': reading("atomWithStorage('path', null);"),
      'may hold anything under another key': reading("atomWithStorage('other', null);", '»'),
    },
    { warns: true },
  );
});

const bot = (before, after = '', mark = '') => ({
  'app.js': `import { Telegraf } from 'telegraf';
    const bot = new Telegraf('token');
    ${before}
    bot.command('a', ${mark}async (context) => { await context.reply('b'); });
    ${after}
    bot.launch();`,
});
const middleware = (call) =>
  `bot.use(async (context, next) => { try { ${call}; } catch (error) { console.error(error); } });`;

describe("a bot's handler", () => {
  samples(
    {
      'is guarded by an earlier middleware': bot(middleware('await next()')),
      'but not by a later one': bot('', middleware('await next()'), '»'),
      'nor by one that does not wait for it': bot(middleware('return next()'), '', '»'),
      'makes no request to copy a builder': {
        'app.js': `import { ActionRowBuilder } from 'discord.js';
          setInterval(async () => { use(await ActionRowBuilder.from({})); }, 9);`,
      },
    },
    { warns: true },
  );
});

describe("a window's message", () => {
  const sending = (text, mark) => ({
    ...electron(`ipcMain.on(Channel.Load, ${mark}(_, text) => { JSON.parse(text); });`),
    'page.tsx': `import { ipcRenderer } from 'electron'; import { Channel } from './names';
      export const keep = (rows) => ipcRenderer.send(Channel.Load, ${text});`,
  });
  samples(
    {
      'parses where the window has made its JSON': sending('JSON.stringify(rows)', ''),
      'may not where it sends any text': sending('rows', '»'),
    },
    { warns: true, installed: false },
  );
});

describe('a server action', () => {
  const calling = (page) => ({
    'page.jsx': `import { save } from './actions'; import { useSave } from './hooks'; ${page}`,
    'hooks.js': `import { save } from './actions'; export const useSave = () => ({ store: async () => { await save(); } });`,
    'actions.js': `'use server'; export async function save() {}`,
  });
  const inClient = (page) => ({ ...calling(''), 'page.jsx': `'use client'; ${calling(page)['page.jsx']}` });
  samples(
    {
      'is a request, which can fail': inClient(
        'export const Page = () => <b onClick={»async () => { await save(); }} />;',
      ),
      'also from a hook': inClient(
        'export function Page() { const { store } = useSave(); return <b onClick={»async () => { await store(); }} />; }',
      ),
      'is a plain call on the server': calling(
        'export default async function Page() { await save(); return <b />; }',
      ),
    },
    { warns: true, installed: false },
  );
});
