import { samples } from '../support/project';

const MODELS = `import mongoose from 'mongoose'; import { Sequelize } from 'sequelize'; import Redis from 'ioredis';
const User = mongoose.model('User'); const Post = new Sequelize().define('post'); const redis = new Redis();`;
const timer = (code) => `setInterval(() => { ${code} }, 9);`;

describe('clients whose packages are not installed', () => {
  samples(
    {
      'a query fails, though its steps have the names of methods of lists': `
        setInterval(»async () => { await User.find(); }, 9);
        setInterval(»async (filter) => { await User.find(filter); }, 9);
        setInterval(»async () => { await User.find({ age: 1 }).sort('name'); }, 9);
        class Users { model = User; all() { return this.model.find({}).sort({ age: 1 }); } }
        setInterval(»async () => { await new Users().all(); }, 9);`,
      'and is told from a search of the rows that it gave': `
        const rows = await User.aggregate([]);
        const isFirst = (row) => row === 1;
        setInterval(async () => { await rows.find(isFirst); await rows.find((row) => row); await rows.sort(); }, 9);`,
      'a write starts though nobody waits for it': timer(
        "new User().»save(); »User.create({}); User.updateOne().»exec(); »Post.destroy({}); »redis.set('a', 1);",
      ),
      'a query that nobody runs does not': timer('User.updateOne();'),
      'a callback takes the failure': `
        function keep(time, callback) { if (!callback) callback = time; callback = callback || (() => {}); redis.setex('a', 1, 2, callback); }
        ${timer('keep(); new User().save(() => {}); new User().save(function () {}.bind(null)); new User().save(proxy.done(1)); new User().save(_.noop);')}`,
      'a write in the callback of a query counts as the code that asks does': `
        User.findOne({}, (err, user) => { if (!user) User.create({}); });
        ${timer('User.findOne({}, (err, user) => { if (!user) »User.create({}); });')}`,
      'a row may be missing in the callback of exec': `
        import express from 'express';
        express().get('/', (req, res) => {
          User.findById(req.params.id).exec(»(err, user) => { if (err) return; res.send(user.name); });
        });`,
      "a model that cannot be traced is known by a database's own methods": `
        export function start(models) {
        setInterval(»async () => { await models.User.findAll(); }, 9);
        setInterval(async () => { await models.User.prepare(); }, 9);
        }`,
      'and so are its other methods, once it has one of those': `
        export function start(models, files) {
        setInterval(»async () => { await models.User.create({}); }, 9);
        setInterval(async () => { await files.create({}); await models.Cache.create({}); }, 9);
        return models.User.findByPk(1);
        }`,
      'a row of such a model may be missing in a callback': `
        import express from 'express';
        export const start = (models) => express().get('/', (req, res) => {
          models.user.findById(req.params.id, »(err, user) => { if (err) return; res.send(user.name); });
        });`,
      "the callback of a session's store or of an upload is an entry point": `
        import express from 'express'; import multer from 'multer';
        express().get('/', (req, res) => {
          req.session.save(»async () => { await User.find(); });
          multer().single('a')(req, res, »async () => { await User.find(); });
        });`,
      "a chat client's requests start at once": `
        import { Client } from 'discord.js';
        new Client().on('interactionCreate', (each) => { »each.deferReply(); »each.member.roles.add('a'); each.isButton(); });`,
      "so do those of Node's files": `import { appendFile } from 'node:fs/promises';\n${timer("»appendFile('a', 'b');")}`,
      'a callback has no response where its error has led, though the test names the response': `
        import request from 'request';
        ${timer(`
          request('http://a.b', »(err, reply) => { if (err) console.log(reply.body); });
          request('http://a.b', »(err, reply) => { if (err || reply.statusCode !== 200) console.log(reply.statusCode); });
          request('http://a.b', »(err, reply) => { if (!err && reply.statusCode === 200) console.log(reply.body); else console.log(reply.statusCode); });
          request('http://a.b', (err, reply) => { if (err || reply.statusCode !== 200) console.log(reply && reply.statusCode, err ? 0 : reply.body); });
          request('http://a.b', (err, reply) => { if (err && err.isLate) console.log(reply.body); });
          request('http://a.b', (err, reply) => { if (err) return; console.log(reply.body); });`)}`,
      'a chat that a client gave can send, and a row cannot': `
        import { Client } from 'discord.js';
        setInterval(async () => {
          try { const chat = await new Client().channels.fetch('a'); »chat.sendTyping(); (await redis.get('a')).sendLater(); } catch {}
        }, 9);`,
      "a package's parser throws on what others wrote, and not on the program's own": `
        import ical from 'ical'; import cron from 'node-cron'; import { WebSocket } from 'ws';
        new WebSocket('ws://a.b').on('error', console.error).on('message', »(text) => { ical.parseICS(text); });
        new WebSocket('ws://a.b').on('error', console.error).on('message', »(text) => { cron.schedule(text, console.log); });
        new WebSocket('ws://a.b').on('error', console.error).on('message', (text) => { if (cron.validate(text)) cron.schedule(text, console.log); });
        ${timer("ical.parseICS('a'); cron.schedule('* * * * *', console.log);")}`,
      "a client's logger does no I/O": `
        import { Logger } from 'matrix-bot-sdk';
        ${timer("fetch('a').catch((error) => new Logger().error(error));")}`,
      'a request that fails gives its callback no response': `
        import request from 'request';
        ${timer("request('http://a.b', »(err, reply) => console.log(reply.statusCode));")}`,
    },
    { name: 'app.js', warns: true, prelude: MODELS },
  );

  samples(
    {
      'a tunnel, a download and a port need a listener': `
        import localtunnel from 'localtunnel';
        import request from 'request';
        import { SerialPort } from 'serialport';
        import ytdl from 'ytdl-core';
        setInterval(async () => {
          const tunnel = await »localtunnel({ port: 1 });
          tunnel.on('close', () => {});
          »ytdl('a').on('data', () => {});
          »request('http://a.b').pipe(process.stdout);
          request('http://a.b', () => {});
          »new SerialPort({}).on('data', () => {});
        }, 9);`,
    },
    { name: 'app.js', warns: true, rule: 'missing-error-listener' },
  );

  const login = (code) => ({
    'app.js': `import bcrypt from 'bcrypt'; import express from 'express';
      express().post('/', async (req, res) => { ${code} }).listen(1);`,
    'package.json': { type: 'module', dependencies: { express: '^4.0.0' } },
  });
  samples(
    {
      'a password that is left out makes its hash fail': login(
        "res.json(await bcrypt.compare(»req.body.password, 'a'));",
      ),
      'unless it was checked': login(
        "if (typeof req.body.password !== 'string') return; res.json(await bcrypt.compare(req.body.password, 'a'));",
      ),
      'or the failure is caught': login(
        'try { await bcrypt.hash(req.body.password, 9); } catch { res.end(); }',
      ),
    },
    { warns: true, rule: 'missing-contract' },
  );
});

describe("a client's calls, without types", () => {
  samples(
    {
      "Node's SQLite gives no promise, though the package of its name does": `
        import { DatabaseSync } from 'node:sqlite'; import { Database } from 'sqlite';
        const db = new DatabaseSync('a.db'); const promising = new Database({});
        setInterval(() => { db.exec('VACUUM'); »promising.exec('VACUUM'); });`,
      'a client that a timer hands to its callback': `
        import Queue from 'bull';
        async function »count(queue) { await queue.getJobCounts(); }
        setInterval(count, 1000, new Queue('mail'));`,
    },
    { name: 'app.js', warns: true },
  );
  samples(
    {
      "the connection that amqplib's callback gets": `
        import amqp from 'amqplib/callback_api';
        setInterval(() => amqp.connect('amqp://a', (error, »connection) => connection?.createChannel(() => {})));
        setInterval(() => amqp.connect('amqp://a', (error, connection) => connection?.on('error', console.error)));`,
    },
    { name: 'app.js', warns: true, rule: 'missing-error-listener' },
  );
});

describe('a batch of Redis commands', () => {
  samples(
    {
      'gives a promise only where it has no callback': `
        import redis from 'redis';
        const client = redis.createClient();
        setInterval(() => { client.multi([]).exec((error) => console.log(error)); client.multi([]).»exec(); });`,
    },
    { name: 'app.js', warns: true },
  );
});
