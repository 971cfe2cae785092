import assert from 'node:assert/strict';
import { mends } from '../support/fixing';
import { samples, TestProject } from '../support/project';

const options = { name: 'app.js', warns: true, installed: false };
const accepting = (body) => `import { Server } from 'socket.io';
new Server(1).on('connection', (socket) => {
  ${body}
});`;
const JOIN = "socket.on('join', () => { player = { score: 0 }; });";
const reconnecting = (onClose, rest) => `import WebSocket from 'ws'; import http from 'node:http';
  http.createServer().listen(1);
  let link, timer;
  function connect() {
    link = new WebSocket('ws://a.b');
    link.on('open', () => link.send('hello'));
    link.on('close', () => { ${onClose} });
  }
  connect();
  ${rest}`;
const AGAIN = 'setTimeout(connect, 9);';

describe('the order that a peer chooses', () => {
  samples(
    {
      'it leaves before the message that sets a variable': accepting(
        `let player; ${JOIN} socket.on('disconnect', »() => { console.log(player.score); });`,
      ),
      'or sends another before the one that sets a field': accepting(
        `socket.on('join', () => { socket.player = { score: 0 }; }); socket.on('hit', »() => { socket.player.score++; });`,
      ),
      'also after a field of the same name': accepting(
        `let player; ${JOIN} socket.on('hit', »() => { console.log(last.player.score, player.score); });`,
      ),
      'not after a test': accepting(
        `let player; ${JOIN} socket.on('hit', () => { if (player) player.score++; });`,
      ),
      'not with a first value': accepting(
        `let player = {}; ${JOIN} socket.on('hit', () => { player.score++; });`,
      ),
      'not where the connection sets it too': accepting(
        `let player; player = {}; ${JOIN} socket.on('hit', () => { player.score++; });`,
      ),
      'not in a listener that the first message adds': accepting(
        `let player; socket.on('join', () => { player = {}; socket.on('hit', () => { player.score++; }); });`,
      ),
      'not a field that middleware sets': `${accepting(
        `socket.on('join', () => { socket.player = {}; }); socket.on('hit', () => { socket.player.score++; });`,
      )}\nexport const admit = (client) => { client.player = {}; };`,
      'a timer sends on a WebSocket that is connecting again': reconnecting(
        AGAIN,
        "setInterval(»() => link.send('a'), 9);",
      ),
      'not after a test of its state': reconnecting(
        AGAIN,
        "setInterval(() => { if (link.readyState === 1) link.send('a'); }, 9);",
      ),
      'not where the close stops the timer': reconnecting(
        `clearInterval(timer); ${AGAIN}`,
        "timer = setInterval(() => link.send('a'), 9);",
      ),
      'not where it is made only once': reconnecting('', "setInterval(() => link.send('a'), 9);"),
    },
    options,
  );

  mends({
    'is tested for, and not caught': [
      accepting(`let player;\n  ${JOIN}\n  socket.on('hit', () => {\n    player.score++;\n  });`),
      /if \(!player\) \{ console.error\([^}]*player is not set yet[^}]* return; \} player.score\+\+;/,
    ],
  });
});

describe('what else a peer can do', () => {
  const reading = (test, read) =>
    accepting(`socket.on('a', (data) => { if (${test}) return; console.log(${read}); });`);
  it('sends null, which passes for an object', () => {
    const countFor = (test) =>
      new TestProject(reading(test, 'data.name'), options).warnings(['missing-contract']).length;
    const tests = [
      "typeof data !== 'object'",
      "typeof data !== 'object' || data === null",
      "!data || typeof data !== 'object'",
    ];
    assert.deepEqual(tests.map(countFor), [1, 0, 0]);
  });

  const wrapped = (mark, event) => `import { WebSocketServer } from 'ws';
    class Peer { constructor(link) { this.link = link; } on(event, listener) { this.link.on(event, listener); } }
    new WebSocketServer({ port: 1 }).on('connection', (${mark}link) => { new Peer(link).on('${event}', console.log); });`;
  samples(
    {
      "breaks a socket whose wrapper is never asked to listen for 'error'": wrapped('»', 'close'),
      'but not one whose wrapper is': wrapped('', 'error'),
    },
    { ...options, rule: 'missing-error-listener' },
  );
});
