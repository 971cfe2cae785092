import { samples } from '../support/project';

const click = (code) => `document.body.addEventListener('click', ${code});`;

describe('work beside an action', () => {
  const user = click('() => { load().catch(() => alert("No")); }');
  samples(
    {
      'is not lost with it, where its function goes on to give a result': `
        const keep = (data) => fetch('cache', { method: 'PUT', body: data });
        async function load() { const data = await fetch('a'); keep(data); return data; }
        ${user}`,
      'is the action, where the function only says that it is done': `
        async function load() { await fetch('a'); »fetch('b', { method: 'PUT' }); return { ok: true }; }
        ${user}`,
      'or waits for nothing else': `
        function add(item) { »fetch('b', { method: 'PUT' }); return item; }
        ${click('() => { add(1); }')}`,
    },
    { name: 'app.js', warns: true },
  );
});

describe('what ordinary use cannot set off', () => {
  samples(
    {
      'a quoted value in a selector': click('() => document.querySelector(`[data-id="${location.hash}"]`)'),
      'but a bare one can': click('»() => document.querySelector(`[a="b"] ${location.hash}`)'),
      "a socket's address on the page's own host": click(
        '() => new WebSocket(`${location.origin.replace(/^http/, "ws") + location.pathname}/live`)',
      ),
      'but one on a host that is typed in can': click('»() => new WebSocket(`ws://${location.hash}`)'),
      'a flag that only the end of an effect clears': `
        import { useEffect, useRef } from 'react';
        export function Page() {
          const isMounted = useRef(false);
          useEffect(() => {
            isMounted.current = true;
            fetch('a');
            return () => { isMounted.current = false; };
          }, []);
          return <p />;
        }`,
      'a member that an unbound method finds on its emitter': `
        export class Board {
          constructor(canvas) {
            this.canvas = canvas;
            this.canvas.addEventListener('keypress', this.move);
            this.canvas.owner = this;
          }
          move() { this.owner.moved = true; }
          reset() { this.owner.moved = false; }
        }
        new Board(document.body);`,
    },
    { name: 'app.jsx', warns: true },
  );
});

describe('a module that is one function', () => {
  samples(
    {
      'has the one warning for its callers, under the name of its variable': {
        'log.cjs': `
          const log = (module.exports = function (text) { console.log(»decodeURIComponent(text)); });
          log.info = function (text) { log(text); };
          log.warn = function (text) { log(text); };
          log.error = function (text) { log(text); };`,
        'app.cjs': `
          const http = require('node:http');
          const log = require('./log.cjs');
          http.createServer((req, res) => { log.info(req.url); res.end(); }).listen(1);
          http.createServer((req, res) => { log.warn(req.url); res.end(); }).listen(2);
          http.createServer((req, res) => { log.error(req.url); res.end(); }).listen(3);`,
      },
    },
    { warns: true },
  );
});
