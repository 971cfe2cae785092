import { leaves, mends, SERVER } from '../support/fixing';

const callback = (work) => `${SERVER}
export const load = () => new Promise((resolve, reject) => {
  fs.readFile('a', (err, data) => {
    if (err) return reject(err);
    ${work}
  });
});
setInterval(() => load().catch(console.error), 9);`;

describe('a step of a callback', () => {
  mends({
    'is guarded together with its one-line if': [
      callback('if (data.length > 0) data = JSON.parse(data);\n    resolve(data);'),
      /try \{ if \(data\.length > 0\) data = JSON\.parse\(data\); \} catch \(error\) \{ reject\(error\); return; \} resolve/,
    ],
    'imports a logger after the require that prepares for the others': [
      {
        'app.js': `'use strict';\n\n/** The server. */\n\nrequire('./settings').load();\nconst http = require('http');\nhttp.createServer().listen(1);\nsetInterval(async () => {\n  await fetch('http://a.b');\n}, 9);`,
        'package.json': '{}',
        'logger.js': `exports.logger = require('pino')();`,
        'other.js': `const { logger } = require('./logger');\nexports.tell = (error) => logger.error(error);`,
      },
      /require\('http'\); const \{ logger \} = require/,
    ],
    'is guarded alone where a listener waits only in its last branch': [
      `${SERVER}import { bus, note, isOn } from 'bus';
bus.on('message', async (message) => {
  note(message);
  if (isOn) {
    await fetch('http://a.b');
  }
});`,
      /note\(message\); if \(isOn\) \{ try \{ await/,
    ],
    'gets a parameter with no type where its neighbours have none': [
      {
        'app.ts': `import express from 'express';\nexpress().get('/', async (req, res) => {\n  res.send(await fetch('http://a.b'));\n});`,
        'package.json': JSON.stringify({ dependencies: { express: '^4.18.0' } }),
      },
      /async \(req, res, next\) =>/,
    ],
    'is guarded where a catch falls back on another file': [
      callback(
        "try {\n      data = JSON.parse(data);\n    } catch {\n      data = fs.readFileSync('b');\n    }\n    resolve(data);",
      ),
      /reject\(error\)/,
    ],
    'reports through a logger that is called a service': [
      `${SERVER}import { LogService } from 'bot-sdk';
export const tell = (error) => LogService.error('Bot', error);
setInterval(async () => {
  await fetch('http://a.b');
}, 9);`,
      /catch \(error\) \{ LogService\.error\(/,
    ],
  });

  leaves({
    'a catch that fails as it tidies up': [
      callback(
        "try {\n      data = JSON.parse(data);\n    } catch {\n      fs.unlinkSync('a');\n    }\n    resolve(data);",
      ),
      /fails itself/,
    ],
    'a result that is read in the branch for the error': [
      `${SERVER}setInterval(() => fs.stat('a', (err, stats) => {\n  if (err) console.error(stats.size);\n}), 9);`,
      /stand in for it/,
    ],
  });
});
