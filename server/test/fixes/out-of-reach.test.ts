import assert from 'node:assert/strict';
import { fixed, leaves, mends, SERVER } from '../support/fixing';

const NOTICE = `import toast from 'kit'; export const warn = () => toast.error('No');`;

describe('what a catch cannot show', () => {
  it("is the page's notice, in a service worker", () => {
    const { text } = fixed({
      'sw.js': `self.skipWaiting();\nself.addEventListener('notificationclick', async (event) => {\n  use(await fetch(event.url));\n});`,
      'page.js': NOTICE,
    });
    assert.match(text, /catch \(error\) \{\s+console\.error\(.*\);\s+\}/);
  });

  const component = (field) => `${NOTICE} import { Component } from '@angular/core';
    @Component({ template: '' })
    export class Home {
      isLoading = true; ${field};
      ngOnInit() {
        fetch('a').then((reply) => { this.config = reply; this.isLoading = false; });
      }
    }`;
  leaves(
    {
      'a page whose field would stay empty': [component('config?: Response'), /without its data/],
      'a page whose messages are translated by a tag': [
        `import toast from 'kit'; export const warn = () => toast.error(t\`No\`);
        document.body.addEventListener('click', async () => { use(await fetch('a')); });`,
        /translates its messages/,
      ],
    },
    { name: 'app.ts' },
  );
  mends(
    {
      'is no obstacle where the field has something to show': [
        component('config: unknown = []'),
        /toast\.error\('Something/,
      ],
    },
    { name: 'app.ts' },
  );
});

describe('what a fix writes of its own', () => {
  mends({
    'logs its own words without making an error for them': [
      {
        'app.js': `import { WebSocketServer } from 'ws'; import log from './log.js'; const rooms = new Map(); log.error('a');
          new WebSocketServer({ port: 1 }).on('connection', (socket) => {
            socket.on('error', () => {});
            socket.on('message', (id) => {
              const room = rooms.get(id);
              use(room.users);
            });
          });`,
        'log.js': `export default { error(text) { process.stderr.write(text); } };`,
      },
      /log\.error\(`message listener failed: Room not found`\)/,
    ],
    'names a type by the function that gives it': [
      {
        'cli.ts': `#!/usr/bin/env node
            import { Command } from 'commander'; import { settingsOf } from './settings';
            new Command().action((path: string) => {
              const settings = settingsOf(path);
              setTimeout(() => console.log(settings));
${'console.log(path);\n'.repeat(30)}
            });`,
        'settings.ts': `import fs from 'node:fs'; import type { Settings } from 'kit';
            export function settingsOf(path: string): Settings { return JSON.parse(fs.readFileSync(path, 'utf8')); }`,
      },
      /let settings: ReturnType<typeof settingsOf>;/,
    ],
  });
});

const routed = (body) => ({
  'app.js': `import express from 'express'; import mongoose from 'mongoose';
    const rooms = new Map(); const User = mongoose.model('User');
    express().get('/:id', async (req, res) => {
      ${body}
    }).listen(1);`,
  'package.json': { type: 'module', dependencies: { express: '^4.0.0' } },
});

describe("a fix in a route whose author's ways are plain", () => {
  mends({
    'returns its refusal as the others are': [
      routed(`const room = rooms.get(req.params.id);\nreturn res.json(room.users);`),
      /if \(!room\) \{ return res\.status\(404\)/,
    ],
    'and its hand-over of an error': [
      routed(`const users = await User.find();\nreturn res.json(users);`),
      /catch \(error\) \{.* return next\(error\); \}/,
    ],
  });
  leaves({
    'a read that only comes too early': [
      routed(
        `const room = rooms.get(req.params.id);\nuse(room.users);\nif (!room) res.render('none');\nelse res.json(room);`,
      ),
      /tests for this value further down/,
    ],
  });
});

describe('a catch that would leave a client dead', () => {
  leaves({
    'a listener that connects again': [
      `${SERVER}import { EventEmitter } from 'node:events';
      async function connect() {
        await fetch('http://a.b');
        new EventEmitter().on('close', async () => { await connect(); });
      }
      connect().catch(console.error);`,
      /nothing would connect again/,
    ],
    'one that does not wait for that': [
      `${SERVER}import { EventEmitter } from 'node:events';
      async function connect() {
        await fetch('http://a.b');
        new EventEmitter().on('close', () => { connect(); });
      }
      connect().catch(console.error);`,
      /nothing would connect again/,
    ],
    'a child whose promise is resolved before it can fail': [
      `${SERVER}import { spawn } from 'node:child_process';
      const start = () => new Promise((resolve, reject) => {
        const child = spawn('chrome');
        resolve();
      });
      setInterval(() => start().catch(console.error));`,
      /would go on without this child process/,
    ],
    "a listener that would skip its window's reply": [
      `import { ipcMain } from 'electron'; import fs from 'node:fs/promises';
      ipcMain.on('read', async (event) => { event.sender.send('text', await fs.readFile('a')); });`,
      /its sender would still wait/,
    ],
    "a job of what may be the project's own queue": [
      `${SERVER}export class Queue { on(name, job) { this.job = job; } }
      export function addJobs(queue) { queue.on('mail', async () => { await fetch('http://a.b'); }); }`,
      /own kind of emitter/,
    ],
    'the first call on a new client': [
      `${SERVER}import Bot from 'node-telegram-bot-api'; let bot;
      setInterval(() => { if (bot) return; bot = new Bot('a'); bot.sendMessage('a'); });`,
      /sets its object up/,
    ],
  });
  mends({
    'is not one that logs through a variable which has been used on the way': [
      `${SERVER}let adapter; export function start(given) { adapter = given; }
      process.on('message', () => {
        adapter.log.error('a');
        fetch('http://a.b');
      });`,
      /adapter\.log\.error\(.*fetch in message listener failed/,
    ],
  });
});

describe('whoever waits further out', () => {
  mends({
    'hears of a promise that an executor drops': [
      `${SERVER}import { Queue } from 'bullmq';
      const check = () => new Promise((resolve, reject) => {
        const queue = new Queue('a');
        queue.on('error', reject).on('waiting', resolve);
        queue.add('a');
      });
      setInterval(() => check().catch(console.error));`,
      /queue\.add\('a'\)\.catch\(.*reject/,
    ],
    'has its socket closed once': [
      `import { WebSocketServer } from 'ws';
      new WebSocketServer({ port: 1 }).on('connection', (socket) => {
        socket.on('message', (text) => {
          const message = JSON.parse(text);
          socket.send(String(message));
        });
      });`,
      /socket\.close\(1007\)/,
      /1011/,
    ],
  });
});
