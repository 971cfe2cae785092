import { samples } from '../support/project';

const prelude = `import { WebSocketServer } from 'ws'; const on = new WebSocketServer({ port: 1 });`;
const heard = (imports, body) =>
  `${imports} on.on('connection', (socket) => socket.on('message', »async (text) => { ${body}; }));`;
const options = { name: 'app.js', warns: true, installed: false, prelude };

describe('a call of a package that the tables list', () => {
  samples(
    {
      qrcode: heard(`import qr from 'qrcode';`, 'await qr.toDataURL(text)'),
      'node-pty': heard(
        `import pty from 'node-pty'; const shell = pty.spawn('sh');`,
        'shell.resize(text, 1)',
      ),
      "Fastify's busboy": heard(
        `import Busboy from '@fastify/busboy';`,
        'use(new Busboy({ headers: text }))',
      ),
      'modbus-serial': heard(`import Modbus from 'modbus-serial';`, 'await new Modbus().readCoils(1, 2)'),
      Typegoose: heard(
        `import { getModelForClass } from '@typegoose/typegoose';`,
        'await getModelForClass(A).exists()',
      ),
      dockerode: `import Docker from 'dockerode'; setInterval(() => new Docker().getImage('a').inspect(»(err, image) => use(image.Id)));`,
      'Home Assistant': heard(
        `import { callService } from 'home-assistant-js-websocket';`,
        'await callService(text)',
      ),
    },
    options,
  );
});

describe('an emitter of a package that the tables list', () => {
  samples(
    {
      'pg-boss': `import Boss from 'pg-boss'; const boss = »new Boss(); boss.on('stopped', () => {});`,
      yazl: `import yazl from 'yazl'; const zip = »new yazl.ZipFile(); zip.addFile('a', 'a');`,
      'a change stream': `import mongoose from 'mongoose'; mongoose.model('A').»watch().on('change', () => {});`,
    },
    { ...options, rule: 'missing-error-listener' },
  );
  samples(
    {
      'does not fail on the file that was just uploaded': `import fs from 'node:fs'; import express from 'express';
        express().post('/', (req, res) => { fs.createReadStream(req.file.path).resume(); »fs.createReadStream(req.body.path).resume(); });`,
    },
    { ...options, rule: 'missing-error-listener' },
  );
});

describe('what other code shows of a package', () => {
  const route = (patch, mark) => ({
    'app.js': `import express from 'express'; ${patch} express().get('/', ${mark}async () => { await fetch('a'); });`,
    'package.json': { type: 'module', dependencies: { express: '^4.0.0' } },
  });
  const caught = (name, mark) => `import { info } from '${name}';
    info('a').catch(() => {}); setInterval(${mark}async () => { await info('b'); });`;
  samples(
    {
      'a patch of Express passes rejections on': route(`import 'express-exception-handler';`, ''),
      'which without it end the process': route('', '»'),
      'a catch on a line of the log is no belief that it fails': caught('@tauri-apps/plugin-log', ''),
      'as a catch on another call is': caught('kit', '»'),
    },
    options,
  );
});
