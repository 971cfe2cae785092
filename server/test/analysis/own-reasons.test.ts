import { samples } from '../support/project';

const prelude = `import { WebSocketServer } from 'ws'; const server = new WebSocketServer();`;

describe("a failure that depends on the program's own affairs", () => {
  const finding = (test, mark) => `
    function noticeFor(text) { if (${test}) return; return { text }; }
    server.on('connection', (socket) => socket.on(${"'message'"}, ${mark}(text) => noticeFor(text).text.trim()));`;
  const sending = (key, mark) => `
    const senders = new Map();
    function send(event) { if (!senders.get(${key})) throw new Error('Unknown'); }
    server.on('connection', (socket) => socket.on('message', ${mark}(event) => send(event)));`;
  samples(
    {
      'is a result that is left out for any argument': finding('!globalThis.Notification', ''),
      'is not one that is left out for some': finding('text.length > 9', '»'),
      "is a look-up by an object's class": sending('event.constructor', ''),
      'is not one by its content': sending('event.kind', '»'),
      'is the making of a client': `import simpleGit from 'simple-git';
        const open = () => simpleGit('.');
        setInterval(async () => { try { const git = open(); await fetch('a'); await git.log(); } catch {} }, 9);`,
    },
    { prelude, name: 'app.js', warns: true, installed: false },
  );
});
