import { checkFix, samples } from '../support/project';

const rule = 'missing-error-listener';
const prelude = `import fs from 'node:fs'; import net from 'node:net'; import { spawn } from 'node:child_process'; import { pipeline } from 'node:stream/promises';`;

describe(rule, () => {
  samples(
    {
      'a child process': `const child = »spawn('a'); child.stdout.on('error', console.error); child.on('exit', console.log);`,
      'both sides of a pipe': `»fs.createReadStream('a').pipe(»fs.createWriteStream('b'));`,
      'a socket in a field': `export class A { socket = net.connect(1); other?: net.Socket; open() { this.other = »net.connect(1); this.other.write('a'); } }`,
      "a server's sockets": `net.createServer((»socket) => { socket.end(); });`,
      'a listener in the chain': `net.connect(1).setNoDelay().on('data', console.log).on('error', console.error);`,
      'a listener later': `const socket = net.connect(1); setTimeout(() => socket.once('error', console.error));`,
      'handed to other code': `export const open = () => net.connect(1); await pipeline(fs.createReadStream('a'), process.stdout);`,
      iterated: `for await (const chunk of fs.createReadStream('a')) console.log(chunk);`,
    },
    { rule, prelude },
  );

  it('adds a listener that rejects the promise around it', () => {
    checkFix(
      "Add an 'error' listener",
      `
      import { spawn } from 'node:child_process';
      export function build() {
        return new Promise((resolve) => {
          const child = spawn('make');
          child.on('exit', resolve);
        });
      }`,
      `
      import { spawn } from 'node:child_process';
      export function build() {
        return new Promise((resolve, reject) => {
          const child = spawn('make');
          child.on('error', (error: Error) => {
            console.error('child process in build failed:', error);
            reject(error);
          });
          child.on('exit', resolve);
        });
      }`,
      { rule },
    );
  });

  it('adds it into a chain', () => {
    checkFix(
      "Add an 'error' listener",
      `${prelude}\nfs.createReadStream('a').pipe(process.stdout);`,
      /\('a'\)\.on\('error', [^]*\}\)\.pipe/,
      { rule },
    );
  });
});
