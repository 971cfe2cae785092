import { samples } from '../support/project';

describe("values that are the program's own", () => {
  samples(
    {
      'what a control that offers a choice gives its handler': `
        import { Tabs, Editor } from 'widgets'; import { z } from 'zod';
        const tab = z.enum(['a', 'b']);
        export const Page = ({ set }) => <>
          <Tabs onValueChange={(value) => set(tab.parse(value))} />
          <select onChange={(event) => set(JSON.parse(event.target.value))} />
          <Editor onValueChange={»(value) => set(JSON.parse(value))} />
        </>;`,
      "what an extension reads from its storage, or from a page's under the same key": `
        async function read(key) { return (await chrome.storage.local.get(key))[key] ?? localStorage.getItem(key); }
        export const write = (key, value) => chrome.storage.local.set({ [key]: JSON.stringify(value) });
        export const Page = ({ set }) => <button onClick={async () => set(JSON.parse(await read('a')))} />;`,
    },
    { name: 'app.jsx', warns: true },
  );
});

describe('operands that cannot make a call fail', () => {
  samples(
    {
      'a file beside the code, by path.join': `
        import fs from 'node:fs'; import path from 'node:path';
        setInterval(() => JSON.parse(fs.readFileSync(path.join(__dirname, '../package.json'), 'utf8')));
        setInterval(»() => JSON.parse(fs.readFileSync(path.join(process.cwd(), 'package.json'), 'utf8')));`,
      "a request's header that goes into Headers": `
        import http from 'node:http';
        http.createServer((req, res) => { new Headers().set('cookie', req.headers.cookie ?? ''); res.end(); });
        http.createServer(»(req, res) => { new Headers().set('name', req.url); res.end(); });`,
      'a sign after a backslash, in a pattern': `
        import http from 'node:http';
        http.createServer((req, res) => res.end(String(new RegExp('\\\\' + req.url[1]))));
        http.createServer(»(req, res) => res.end(String(new RegExp('^' + req.url[1]))));`,
    },
    { name: 'app.js', warns: true },
  );
  samples(
    {
      'a setting that a helper makes of a few fields': `
        const asText = ({ primary, accent }) => primary + ';' + accent;
        const load = async () => (await fetch('/theme').catch(() => new Response('{}'))).json().catch(() => ({}));
        export const Page = () => <>
          <button onClick={async () => localStorage.setItem('theme', asText(await load()))} />
          <button onClick={»async () => localStorage.setItem('theme', JSON.stringify(await load()))} />
        </>;`,
    },
    { name: 'app.jsx', warns: true },
  );
});
