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
      'is a value that turns out to be a promise': `server.on('connection', (socket) => socket.on('message', (value) => {
        if (value !== null && typeof value.then === 'function') throw new Error('Too late');
      }));`,
      'is a message that is only put into a buffer': `import { connect } from 'nats'; import amqp from 'amqplib';
        const nats = await connect(); const channel = await (await amqp.connect()).createChannel();
        setInterval(() => { nats.publish('a'); channel.sendToQueue('a', text); nats.jetstream().»publish('a'); }, 9);`,
      'is the making of a client': `import simpleGit from 'simple-git';
        const open = () => simpleGit('.');
        setInterval(async () => { try { const git = open(); await fetch('a'); await git.log(); } catch {} }, 9);`,
    },
    { prelude, name: 'app.js', warns: true, installed: false },
  );
});

describe('a method that is named as an emitter has it', () => {
  const plugIn = (last, mark) => `export function apply(context) {
      context.rpc.addListener('save', ${mark}async (text) => { await fs.writeFile('a', text); });
      context.rpc.addListener('load', ${mark}async () => { const text = await fs.readFile('a'); ${last} });
    }`;
  samples(
    {
      'is no emitter where one of its handlers answers': plugIn('return { text };', ''),
      'is one where a handler only leaves': plugIn('return context.send(text);', '»'),
    },
    { prelude: `import fs from 'node:fs/promises';`, name: 'app.js', warns: true, installed: false },
  );
});

describe("text that is the program's own", () => {
  const store = (read, mark) => `const records = new Map();
    export const keep = (id, value) => records.set(id, { payload: JSON.stringify(value) });
    setInterval(${mark}async () => { ${read} }, 9);`;
  samples(
    {
      'lies in a record of its table': store(
        'for (const record of load().values()) JSON.parse(record.payload);',
        '',
      ),
      'also where the table is taken apart': store(
        'for (const [, record] of load().entries()) JSON.parse(record.payload);',
        '',
      ),
      'not in a batch of messages': store('for (const each of load().batch) JSON.parse(each.payload);', '»'),
      'not in a message that it waits for': store('JSON.parse((await load()).payload);', '»'),
    },
    { prelude: `import { load } from 'kit';`, name: 'app.js', warns: true, installed: false },
  );
  const page = (
    body,
    mark = '',
  ) => `import { useEffect, useMemo } from 'react'; import { createRoot } from 'react-dom/client';
    import { useParams } from 'react-router-dom'; import { useQuery } from '@tanstack/react-query'; import { format } from 'date-fns'; import { storage } from 'kit';
    function ${mark}Page() { const { id } = useParams(); ${body} }
    createRoot(document.body).render(<Page />);`;
  const dated = (item) => `const item = ${item}; return <p>{format(new Date(item.day), 'P')}</p>;`;
  samples(
    {
      "comes from its server, whatever the query's key": page(dated('useQuery({ queryKey: [id] }).data')),
      "whatever a memo's dependencies": page(dated(`useMemo(() => ({ day: Date.now() }), [id])`)),
      'not where a memo makes it of the address': page(dated('useMemo(() => ({ day: id }), [id])'), '»'),
      'is read back through a wrapper of storage': page(
        `useEffect(() => { JSON.parse(storage.getItem('a')); }); return <p onClick={() => storage.setItem('a', '{}')} />;`,
      ),
    },
    { name: 'app.jsx', warns: true, installed: false },
  );
});

describe('a function that takes an error first', () => {
  samples(
    {
      'is a callback of a call that stands alone': `setInterval(() => { kit.load(»(error) => fs.writeFileSync('a', 'b')); }, 9);`,
      'is none as a step of a pipeline': `setInterval(() => { task.pipe(kit.catchAll((error) => fs.writeFileSync('a', 'b'))); }, 9);`,
    },
    {
      prelude: `import fs from 'node:fs'; import kit from 'kit';`,
      name: 'app.js',
      warns: true,
      installed: false,
    },
  );
});

describe("a schema's parse in a page", () => {
  const form = (
    checked,
    mark,
  ) => `import { z } from 'zod'; import { zodResolver } from '@hookform/resolvers/zod'; import 'react';
    const [first, second] = [z.object({}), z.object({})];
    export const options = { resolver: zodResolver(${checked}) };
    const ${mark}save = (values) => first.parse(values);
    export const Form = () => <form onSubmit={save} />;`;
  samples(
    {
      "cannot fail on what the form's resolver has let through": form('first', ''),
      'can where the form has another schema': form('second', '»'),
    },
    { name: 'app.jsx', warns: true, installed: false },
  );
});
