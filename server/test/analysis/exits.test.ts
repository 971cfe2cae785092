import { samples } from '../support/project';

const served = (handler, mark) => `import http from 'node:http';
${handler}
setInterval(${mark}async () => { await fetch('http://a.b'); });`;
const hearing = (body) => `process.on('uncaughtException', (error) => { console.error(error); ${body} });`;

describe('a global handler that may exit', () => {
  samples(
    {
      'keeps a program alive that has started': served(
        `let isUp = false; ${hearing('if (!isUp) process.exit(1);')} http.createServer().listen(1, () => { isUp = true; });`,
        '',
      ),
      'ends it where the flag only marks a shutdown': served(
        `let isEnding = false; ${hearing('if (!isEnding) process.exit(1);')}
        process.on('SIGTERM', () => { isEnding = true; process.exit(0); }); http.createServer().listen(1);`,
        '»',
      ),
      'ends it where nothing changes the flag': served(
        `let isStrict = true; ${hearing('if (isStrict) process.exit(1);')} http.createServer().listen(1);`,
        '»',
      ),
      'keeps it alive where it exits only for errors that it singles out': served(
        `${hearing(`if (isFatal(error) || error.code === 'EADDRINUSE') process.exit(1);`)} http.createServer().listen(1);`,
        '',
      ),
      'keeps it alive where it exits only if its own report fails': served(
        `${hearing('try { report(error); } catch { process.exit(1); }')} http.createServer().listen(1);`,
        '',
      ),
      'ends it where it throws to that catch itself': served(
        `${hearing('try { report(error); throw error; } catch { process.exit(1); }')} http.createServer().listen(1);`,
        '»',
      ),
      'ends it where it spares only those': served(
        `${hearing(`if (error.code !== 'EPIPE' && !isHarmless(error)) process.exit(1);`)} http.createServer().listen(1);`,
        '»',
      ),
      'ends it where its test holds for any error': served(
        `${hearing('if (error instanceof Error) process.exit(1);')} http.createServer().listen(1);`,
        '»',
      ),
      "is Rollbar's, which goes on": served(
        `import Rollbar from 'rollbar'; new Rollbar({ captureUncaught: true });`,
        '',
      ),
      'unless it is told to exit': served(
        `import Rollbar from 'rollbar'; new Rollbar({ captureUncaught: true, exitOnUncaughtException: true });`,
        '»',
      ),
      'is not needed where a finally exits': `setInterval(() => { fetch('http://a.b').finally(() => process.exit(1)); });`,
      'is found at the end of a chain': served(
        `process.removeAllListeners('uncaughtException').on('uncaughtException', console.error); http.createServer().listen(1);`,
        '',
      ),
    },
    { name: 'app.js', warns: true },
  );
});
