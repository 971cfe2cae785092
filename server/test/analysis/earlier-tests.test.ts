import { samples } from '../support/project';

const server = (helpers, body) => `
  import { WebSocketServer } from 'ws';
  ${helpers}
  new WebSocketServer({ port: 1 }).on('connection', (socket) => socket.on('message', ${body}));`;

describe('what an earlier test shows', () => {
  const nick = `const SEEN = /^!seen (\\S+)$/; function nick(text: string) { return text.match(SEEN)![1]; }`;
  const rooms = `const rooms = new Map<number, { users: string[] }>(); rooms.set(1, { users: [] });`;
  samples(
    {
      'a caller that has searched a text lets its helper match it': server(
        nick,
        `(text: string) => { if (SEEN.test(text)) console.log(nick(text)); }`,
      ),
      'a caller that has only seen that there is a text does not': server(
        nick,
        `»(text: string) => { if (text) console.log(nick(text)); }`,
      ),
      "a helper that returns a package's own check": server(
        `import ip from 'ipaddr.js'; const isAddress = (text: string) => ip.IPv4.isValid(text);`,
        `(text: string) => { if (isAddress(text)) console.log(ip.parse(text)); }`,
      ),
      'a key of the right form need not be in the table': server(
        rooms,
        `»(id: number) => { if (Number.isInteger(id)) console.log(rooms.get(id)!.users); }`,
      ),
      'a key that the table has been asked for is': server(
        rooms,
        `(id: number) => { if (rooms.has(id)) console.log(rooms.get(id)!.users); }`,
      ),
    },
    { warns: true },
  );
});
