import { leaves, mends, SERVER } from '../support/fixing';

const EXPRESS = { 'package.json': '{ "type": "module", "dependencies": { "express": "^4.0.0" } }' };

describe('promises that are dropped one inside another', () => {
  mends({
    'share one catch': [
      `${SERVER}setInterval(() => {\n  fetch('http://a.b').then(() => {\n    fetch('http://c.d');\n  });\n}, 9);`,
      /return fetch\('http:\/\/c\.d'\); \}\)\.catch\(/,
      /catch[^]*catch/,
    ],
    'are each returned to the catch that is there': [
      `${SERVER}setInterval(() => {
        fetch('http://a.b').then(() => {
          return fetch('http://c.d').then(() => {
            fetch('http://e.f');
          });
        }).catch(console.error);
      }, 9);`,
      /return fetch\('http:\/\/e\.f'\);/,
      /catch[^]*catch/,
    ],
  });
});

describe('an error that is only passed on', () => {
  const route = (path, end = '') =>
    `app.get('${path}', (req, res, next) => { fetch('http://a.b').then(() => res.end())${end}; });\n`;
  const routes = (end) => ({
    'app.js': `import express from 'express';\nconst app = express();\napp.listen(1);\n${['/a', '/b', '/c'].map((path) => route(path, end)).join('')}${route('/d')}`,
    ...EXPRESS,
  });
  mends({
    "goes to next as the file's other routes hand theirs": [
      routes('.catch(next)'),
      /'\/d'.*\.catch\(next\)/,
      /console/,
    ],
    'is logged where they log theirs': [
      routes('.catch((error) => { console.error(error); next(error); })'),
      /'\/d'.*console\.error/,
    ],
    'is rejected with no log, though another branch resolves': [
      `${SERVER}export function price(id) {
        return new Promise((resolve, reject) => {
          if (id) {
            fetch('http://a.b').then((reply) => resolve(reply));
          } else {
            resolve(0);
          }
        });
      }`,
      /\.catch\(reject\)/,
    ],
  });
});

describe('work that lies in one branch', () => {
  mends({
    'has the try inside that branch': [
      `${SERVER}let isOn = true;
      export const stop = () => { isOn = false; };
      setInterval(async () => {
        if (isOn) {
          await fetch('http://a.b');
        }
      }, 9);`,
      /if \(isOn\) \{ try \{/,
    ],
  });
  leaves({
    'a listener that fills in what it is given': [
      `${SERVER}import formidable from 'formidable';
      export function upload(form = formidable()) {
        form.on('fileBegin', (name, file) => {
          fs.mkdirSync(name);
          file.path = name;
        });
      }`,
      /leaves file\.path unset/,
    ],
  });
});

describe('the test of a message that lacks a member', () => {
  mends({
    'turns away only a missing one': [
      `${SERVER}import { WebSocketServer } from 'ws';
      new WebSocketServer({ port: 1 }).on('connection', (socket) => {
        socket.on('error', console.error);
        socket.on('message', (text) => {
          let message;
          try { message = JSON.parse(text); } catch { return; }
          if (message.type === 'open') {
            console.log(message.data.path);
          }
        });
      });`,
      /if \(!message\.data\) \{/,
    ],
  });
});

describe('a new import of a package', () => {
  mends({
    "stands above the project's own files": [
      {
        'app.js': `import { port } from './port.js';\nimport { other } from './other.js';\nsetInterval(() => { fetch(port + other); }, 9);`,
        'port.js': 'export const port = 1;',
        'other.js': `import winston from 'winston';\n${SERVER}export const other = fetch('http://a.b').catch((error) => winston.error('No', error));`,
      },
      /^import winston from 'winston'; import \{ port/,
    ],
  });
});

describe('a notifier that takes its text second', () => {
  leaves({
    'the failure, and does not give the text in place of a view': [
      `function showError(view, text) { view.textContent = text; }
      export function load(view) { return fetch('a').catch((error) => showError(view, error)); }
      document.body.addEventListener('click', async () => { await fetch('b'); });`,
      /could only log/,
    ],
  });
});

describe("a callback of Express's or of its middleware", () => {
  mends({
    'is the third of the four parameters in a handler of param': [
      {
        'app.js': `import express from 'express';
        const app = express();
        app.param('id', async (req, res, next, id) => { req.user = await fetch(id); next(); });
        app.listen(1);`,
        ...EXPRESS,
      },
      /catch \(error\) \{.* next\(error\);/,
    ],
    "gets the failure of Passport's look-up": [
      `${SERVER}import passport from 'passport';
      passport.deserializeUser(async (id, done) => { done(null, await fetch(id)); });`,
      /catch \(error\) \{.* done\(error\);/,
    ],
  });
});

describe('a save that a route does not wait for', () => {
  leaves({
    'where the answer says that it is done': [
      {
        'app.js': `import express from 'express'; import mongoose from 'mongoose';
        const User = mongoose.model('User');
        express().post('/', (req, res) => { const user = new User(); user.save(); res.json(user); }).listen(1);`,
        ...EXPRESS,
      },
      /takes this write for done/,
    ],
  });
});

describe("a row that a query's callback does not get", () => {
  mends({
    'is tested for, and gets a 404': [
      {
        'app.js': `import express from 'express'; import mongoose from 'mongoose';
        const User = mongoose.model('User');
        express().get('/', (req, res, next) => {
          User.findById(req.params.id, (err, user) => {
            if (err) return next(err);
            res.json(user.age);
          });
        }).listen(1);`,
        ...EXPRESS,
      },
      /if \(!user\) \{ return res\.status\(404\)/,
      /try/,
    ],
  });
});

describe('a catch that only throws again if it has an error', () => {
  mends({
    'gives way to the new one': [
      `${SERVER}setInterval(() => { fetch('http://a.b').catch((err) => { if (err) { throw err; } }); }, 9);`,
      /\.catch\(.*console\.error/,
      /throw/,
    ],
  });
});

describe('a program that only has an interval', () => {
  mends({
    'gets no failing exit code': [
      {
        'app.js': `setInterval(async () => { await fetch('http://a.b'); }, 9);`,
        'package.json': '{ "type": "module", "scripts": { "start": "node app.js" } }',
      },
      /catch \(error\)/,
      /exitCode/,
    ],
  });
});

describe('what --fix must not mistake', () => {
  mends({
    'a helper that only words an error, for one that shows it': [
      `function handleError(error) { return { text: error.message }; }
      export async function load() { try { await fetch('a'); } catch (error) { return handleError(error); } }
      document.body.addEventListener('click', async () => { await fetch('b'); });`,
      /click listener failed/,
      /^\s*handleError/m,
    ],
  });
  leaves({
    "a request's data in a later step of its route": [
      {
        'app.js': `import express from 'express'; import { EventEmitter } from 'node:events';
        express().post('/', (req, res) => {
          const steps = new EventEmitter();
          steps.on('save', () => {
            res.send(req.body.email.toLowerCase());
          });
          setTimeout(() => steps.emit('save'));
        }).listen(1);`,
        ...EXPRESS,
      },
      /belongs where the route begins/,
    ],
  });
});
