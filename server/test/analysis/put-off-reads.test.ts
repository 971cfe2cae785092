import { samples } from '../support/project';

const prelude = `import { WebSocketServer } from 'ws';
  const rooms = new Map([['a', { users: ['b'] }]]); const seats = [{ code: 'a' }];
  const on = new WebSocketServer({ port: 1 });`;
const heard = (mark, body, helper = '') =>
  `${helper} on.on('connection', (socket) => socket.on('message', ${mark}(id) => { ${body} }));`;
const options = { name: 'app.js', warns: true, prelude };

describe('a look-up that finds nothing', () => {
  const search = 'let seat; for (const each of seats) if (each.code === id) seat = each;';
  samples(
    {
      'fails after an optional read': heard('»', 'const users = rooms.get(id)?.users; use(users.length);'),
      'but not within the same chain': heard('', 'use(rooms.get(id)?.users.length);'),
      'nor once that is tested': heard(
        '',
        'const users = rooms.get(id)?.users; if (users) use(users.length);',
      ),
      'fails after an empty default': heard('»', 'const { users } = rooms.get(id) ?? {}; use(users.length);'),
      'but not after a full one': heard(
        '',
        'const { users } = rooms.get(id) ?? { users: [] }; use(users.length);',
      ),
      'fails after a loop': heard('»', `${search} use(seat.code);`),
      'but not once that is tested': heard('', `${search} if (seat) use(seat.code);`),
      'nor if the variable starts out filled': heard(
        '',
        `${search.replace('seat;', 'seat = seats[0];')} use(seat.code);`,
      ),
      "fails behind a method that is named like a list's": heard(
        '»',
        'use(Rooms.find(id).users);',
        'class Rooms { static find(id) { return rooms.get(id); } }',
      ),
    },
    options,
  );
});

describe('a throw in a helper', () => {
  const open = `function open({ token } = {}) { if (token && !rooms.has(token)) throw new Error('a'); } globalThis.user.token = 'a';`;
  const check = `function check(text) { if (text.length > 9) return { ok: false }; return { ok: true }; }`;
  samples(
    {
      'cannot happen without its option': heard('', 'open(); open({ name: id });', open),
      'can with it': heard('»', 'open({ token: id });', open),
      'depends on what a verdict was made of': heard('»', `if (!check(id).ok) throw new Error('a');`, check),
      'and not on outside data that it never saw': heard(
        '',
        `if (!check('a').ok) throw new Error('a');`,
        check,
      ),
    },
    options,
  );
});

describe('data that a wrapped listener relies on', () => {
  const wrapped = (mark, run) => `const safely = (fn) => async (...given) => { ${run} };
    on.on('connection', (socket) => socket.on('message', safely((data) => { ${mark}JSON.parse(data).text.trim(); })));`;
  samples(
    {
      'does no harm under the catch of its wrapper': wrapped(
        '',
        'try { await fn(...given); } catch (error) { console.error(error); }',
      ),
      'ends the process without one': wrapped('»', 'await fn(...given);'),
    },
    { ...options, rule: 'missing-contract' },
  );
});
