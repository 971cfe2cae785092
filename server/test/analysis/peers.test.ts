import assert from 'node:assert/strict';
import { samples, TestProject } from '../support/project';

const prelude = `import { Server } from 'socket.io'; import net from 'node:net'; const io = new Server(1); const rooms = {}; const users = [];`;
const options = { prelude, name: 'app.js', warns: true, installed: false };
const JOIN = `socket.on('join', (name) => { rooms[name] = {}; rooms[socket.id] = {}; users.push({ id: socket.id }); socket.room = name; });`;
const connected = (body, first = '') => `io.on('connection', (socket) => { ${first} ${JOIN} ${body}; });`;

describe("an entry of a server's own table", () => {
  samples(
    {
      'is missing from an object that is filled as peers come': connected(
        `socket.on('a', »(id) => rooms[id].size)`,
      ),
      'not once it is tested': connected(`socket.on('a', (id) => rooms[id] && rooms[id].size)`),
      'at the place that a search gives': connected(
        `socket.on('a', »(id) => users[users.findIndex((each) => each.id === id)].name)`,
      ),
      'not once that is tested': connected(
        `socket.on('a', (id) => { const at = users.findIndex((each) => each.id === id); if (at >= 0) users[at].name; })`,
      ),
      'as the first of a filter': connected(
        `socket.on('a', »(id) => users.filter((each) => each.id === id)[0].name)`,
      ),
      'for a peer that has not joined': connected(
        `socket.on('a', »() => rooms[socket.id].size); socket.on('b', »() => rooms[socket.room].size)`,
      ),
      'through a finder that filters': `const userOf = (id) => users.filter((each) => each.id === id)[0]; ${connected(`socket.on('a', »() => userOf(socket.id).name)`)}`,
      'not for one that is entered as it connects': connected(
        `socket.on('a', () => rooms[socket.id].size)`,
        'rooms[socket.id] = {};',
      ),
      'nor for one that is handed to a helper then': `const enter = ({ id }) => { rooms[id] = {}; }; ${connected(`socket.on('a', () => rooms[socket.id].size)`, 'enter(socket);')}`,
    },
    options,
  );

  it('follows a field into an object of options', () => {
    const results = (test) =>
      new TestProject(
        `${prelude} const add = ({ name }) => name.trim();
        ${connected(`socket.on('a', (data) => { ${test} add({ name: data.name }); })`)}`,
        options,
      )
        .warnings(['missing-contract'])
        .map(({ result }) => result);
    assert.deepEqual(results(''), ['ends-process']);
    assert.deepEqual(results(`if (typeof data?.name !== 'string') return;`), []);
  });
});

describe('a variable that a close has cleared', () => {
  const link = (onClose, timer) => `let link;
    function open() { link = net.connect(1); link.on('error', () => {}); link.on('close', () => { link = null; ${onClose} }); }
    open(); ${timer};`;
  const desktop = (mark, onLast) => `import { app, BrowserWindow } from 'electron'; let main;
    app.on('ready', () => { main = new BrowserWindow(); main.on('closed', () => { main = null; }); });
    app.on('window-all-closed', () => { ${onLast} app.quit(); });
    app.on('second-instance', ${mark}() => main.focus());`;
  samples(
    {
      'is empty for an interval': link('setTimeout(open, 9);', `setInterval(»() => link.write('a'))`),
      'not if that tests it': link('', `setInterval(() => { if (link) link.write('a'); })`),
      'not if it is filled again at once': link('open();', `setInterval(() => link.write('a'))`),
      'not if the interval can be stopped': link('', `const timer = setInterval(() => link.write('a'))`),
      'is empty in a program that outlives its window': desktop('»', `if (process.platform !== 'darwin')`),
      'also when the machine wakes': `import { powerMonitor } from 'electron'; ${desktop('»', `if (process.platform !== 'darwin')`)}
        powerMonitor.on('resume', »() => main.reload());`,
      'not in one that quits with it': desktop('', ''),
    },
    options,
  );
});

describe('a socket.io message with nothing in it', () => {
  const on = (listener) => `io.on('connection', (socket) => { socket.on('a', ${listener}); });`;
  samples(
    {
      'fails where it is taken apart': on(`(»{ room }) => { socket.join(room); }`),
      'fails where it is read': on(`(data) => { socket.join(»data.room); }`),
      'not once it is tested': on(`(data) => { if (data) socket.join(data.room); }`),
      'not with a default': on(`({ room } = {}) => { socket.join(room); }`),
      'not in a loop over its keys': on(`(data) => { for (const key in data) console.log(data[key]); }`),
    },
    { ...options, rule: 'missing-contract' },
  );
});
