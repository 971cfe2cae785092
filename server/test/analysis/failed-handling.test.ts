import { samples } from '../support/project';

const prelude = `import fs from 'node:fs'; import axios from 'axios'; import http from 'node:http'; http.createServer().listen(1);`;
const options = { prelude, name: 'app.js', warns: true, installed: false };
const ELSEWHERE = 'export function route(next) { next(); }';
const catching = (mark, handling) =>
  `setInterval(${mark}async () => { try { await axios.get('http://a.b'); } catch (error) { ${handling} } });`;

describe('code that deals with a failure', () => {
  samples(
    {
      'fails on a name from another scope': `${ELSEWHERE} ${catching('»', 'next(error);')}`,
      'also in a callback': `${ELSEWHERE} setInterval(() => { fs.stat('a', »(err) => { if (err) next(err); }); });`,
      'also where a call is given it': `${ELSEWHERE} ${catching('»', 'console.error(`failed in ${next}`);')}`,
      "fails on a library's error as a body":
        "http.createServer((req, res) => { http.get('http://a.b').on('error', »(e) => res.end(e)); });",
      'not on its message':
        "http.createServer((req, res) => { http.get('http://a.b').on('error', (e) => res.end(e.message)); });",
      'not on a global that the file declares nowhere': catching('', 'report(error);'),
      'not on one that other code uses too': `${ELSEWHERE} next(); ${catching('', 'next(error);')}`,
      'fails in a helper that reads the response of any error': `function tell(error) { console.log(error.response.status); }
        ${catching('»', 'tell(error);')}`,
      'not where the helper asks first': `function tell(error) { if (error.response) console.log(error.response.status); }
        ${catching('', 'tell(error);')}`,
      'not where the catch does': `function tell(error) { console.log(error.response.status); }
        ${catching('', 'if (error.response) tell(error);')}`,
    },
    options,
  );
});
