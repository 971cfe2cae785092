import { leaves, mends } from '../support/fixing';
import { samples } from '../support/project';

const PRELUDE = `import express from 'express'; import geoip from 'geoip-lite'; import jwt from 'jsonwebtoken';
import { Server } from 'socket.io'; import { Client } from 'discord.js'; import Telegram from 'node-telegram-bot-api';
const app = express(); const io = new Server(); const discord = new Client(); const telegram = new Telegram('a');`;
const project = (code) => ({
  'app.js': `${PRELUDE}\n${code}\napp.listen(1);`,
  'package.json': JSON.stringify({ dependencies: { express: '^4.18.0', 'socket.io': '^4.0.0' } }),
});

describe('what a library leaves empty in ordinary use', () => {
  samples(
    {
      'the place of an address': project(
        `app.get('/', »async (req, res) => { res.send(geoip.lookup(req.ip).city); });`,
      ),
      'not behind a default, a test or ?.': project(`app.get('/', async (req, res) => {
        const place = geoip.lookup(req.ip) || {};
        const other = geoip.lookup('a');
        res.send([place.city, other && other.city, geoip.lookup('b')?.city]);
      });`),
      "the claims of a stranger's token, and not of the program's own": project(`
        app.get('/', »async (req, res) => { res.send(jwt.decode(req.headers.token).id); });
        setInterval(() => { console.log(jwt.decode(jwt.sign({}, 'a')).id); }, 9);`),
      'a peer that a client names': project(`io.on('connection', (socket) => {
        socket.on('a', »(id) => { io.sockets.sockets.get(id).emit('b'); });
        socket.on('c', (id) => { if (io.sockets.sockets.has(id)) io.sockets.sockets.get(id).emit('b'); });
        socket.on('d', () => { io.sockets.sockets.get('a').emit('b'); });
      });`),
      'a mention, unless they were counted': project(`
        discord.on('messageCreate', »(message) => { console.log(message.mentions.users.first().id); });
        discord.on('messageCreate', (message) => { if (message.mentions.users.size) console.log(message.mentions.users.first().id); });`),
      "a message's text, unless its kind was asked": project(`
        telegram.on('message', »async (message) => { console.log(message.text.trim()); });
        telegram.on('message', async (message) => { if (!message.photo) console.log(message.text.trim()); });`),
      "a socket's address": project(`import net from 'node:net';
        net.createServer(»(socket) => { socket.on('error', console.error); console.log(socket.remoteAddress.slice(7)); });`),
    },
    { warns: true },
  );

  leaves({
    'a value for which the code needs a default': [
      project(
        `app.get('/', async (req, res) => {\n  const place = geoip.lookup(req.ip);\n  res.send(place.city);\n});`,
      ),
      /stand in for it/,
    ],
  });
});

describe('an upload that was not sent', () => {
  const route = (work, before = '') => `app.post('/', ${before}async (req, res) => {\n  ${work}\n});`;

  samples(
    {
      'ends the process': project(route('res.send(»req.file.path);')),
      'not after a test, here or in a middleware': project(`
        const needsFile = (req, res, next) => { if (!req.file) return res.sendStatus(400); next(); };
        ${route('res.send(req.file.path);', 'needsFile, ')}
        ${route('if (req.file) res.send(req.file.originalname.trim());')}
        ${route('res.send(req.file?.path);')}`),
    },
    { warns: true, rule: 'missing-contract' },
  );

  mends({
    'is refused': [
      project(route('res.send(req.file.path);')),
      /if \(!req\.file\) \{ res\.status\(400\)/,
      /try/,
    ],
  });
});
