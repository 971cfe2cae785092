import { samples } from '../support/project';

const form = (mark) => `import { useMutation } from '@tanstack/react-query';
  export function Form() { const save = useMutation({}); return <form onSubmit={${mark}async () => { await save.mutateAsync(1); }} />; }`;
const client = (
  options,
) => `import { MutationCache, QueryClient } from '@tanstack/react-query'; import { toast } from 'kit';
  function tell(error) { toast.error(error.message); }
  export const client = new QueryClient(${options});`;
const withClient = (options, mark = '') => ({ 'form.tsx': form(mark), 'client.ts': client(options) });
const button = (imports, code, mark = '') => ({
  'page.tsx': `${imports}
    export function Page() { const action = use(); return <b onClick={${mark}async () => { ${code} }} />; }`,
});

const answered = (level, mark = '') =>
  button(
    `import axios from 'axios'; import { toast, use } from 'kit';
    axios.interceptors.response.use((reply) => { toast.${level}(reply.data.text); return reply; });`,
    `await axios.get('a');`,
    mark,
  );

describe('a failure that other code shows to the user', () => {
  samples(
    {
      'of a mutation, by the cache of all mutations': withClient(
        '{ mutationCache: new MutationCache({ onError: tell }) }',
      ),
      'by default options, through a helper': withClient(
        '{ defaultOptions: { mutations: { onError(error) { tell(error); } } } }',
      ),
      'not where the cache only logs it': withClient(
        '{ mutationCache: new MutationCache({ onError: (error) => console.error(error) }) }',
        '»',
      ),
      'not where only its successes are shown': withClient(
        '{ mutationCache: new MutationCache({ onSuccess: tell }) }',
        '»',
      ),
      'by a notice that follows the promise, whatever its owner is called': button(
        `import { notices, use } from 'kit';
        export async function other() { try { await notices().promise(fetch('a'), {}); } catch {} }`,
        `await notices().promise(fetch('a'), { error: 'No' }); use();`,
      ),
      'by the onError of options that a function gives': button(
        `import { useMutation } from '@tanstack/solid-query';\nconst use = () => useMutation(() => ({ mutationFn: run, onError: show }));`,
        'await action.mutateAsync();',
      ),
      'not where those options have none': button(
        `import { useMutation } from '@tanstack/solid-query';\nconst use = () => useMutation(() => ({ mutationFn: run }));`,
        'await action.mutateAsync();',
        '»',
      ),
      "by the onError of an action's hook": button(
        `import { useAction } from 'next-safe-action/hooks';\nconst use = () => useAction(run, { onError: show });`,
        'await action.executeAsync();',
      ),
      "by a catch for the errors of tRPC's client": button(
        `import { createTRPCClient, TRPCClientError } from '@trpc/client'; import { use } from 'kit';
        const handle = (work) => work.catch((error) => { if (error instanceof TRPCClientError) return use(error); throw error; });`,
        'await handle(createTRPCClient().save.mutate());',
      ),
      'as the result of a server action': button(
        `import { createSafeActionClient } from 'next-safe-action'; import { use } from 'kit';
        const save = createSafeActionClient().inputSchema(1).action(async () => { await fetch('a'); });`,
        'await save();',
      ),
      'in the state of a hook that fetches again': button(
        `import use from 'swr';\nexport async function other() { try { await use().mutate(); } catch {} }`,
        'await action.mutate();',
      ),
      "by an interceptor's handler of successes": answered('error'),
      "by the show of an interceptor's own helper": button(
        `import axios from 'axios'; import { errors, use } from 'kit';
        axios.interceptors.response.use(use, (error) => { errors().show(error); throw error; });`,
        `await axios.get('a');`,
      ),
      'not where that shows only successes': answered('success', '»'),
      'not by such a hook that has none': button(
        `import { useAction } from 'next-safe-action/hooks';\nconst use = () => useAction(run, {});`,
        'await action.executeAsync();',
        '»',
      ),
    },
    { warns: true },
  );
});

describe("a package's hook for failures", () => {
  const hooked = (hook) =>
    `import http from 'node:http'; import { client } from 'kit';\nhttp.createServer((req) => client.use(req.url, ${hook})).listen(1);`;
  samples(
    {
      'may throw its error again': hooked('(error) => { throw error; }'),
      'or reject with it': hooked('(error) => Promise.reject(error)'),
      'is a callback like any other, if it is also called for a success': hooked(
        '»(error) => { if (!error) return; throw error; }',
      ),
    },
    { warns: true },
  );
});

describe("a database's query", () => {
  const job = (code) => ({
    'app.js': `import { Client } from 'pg'; import Cursor from 'pg-cursor';\nconst client = new Client();\nsetInterval(() => { ${code} });`,
  });
  samples(
    {
      'of a text gives a promise': job(`»client.query('select 1');`),
      'of a cursor gives none': job(`const rows = new Cursor('select 1'); client.query(rows);`),
    },
    { warns: true },
  );
});

const request = (telling, mark = '') => ({
  'page.tsx': `import { toast, use } from 'kit';
    function report(reply) { ${telling}(reply.statusText); }
    const get = () => new Promise((resolve, reject) => {
      const xhr = new XMLHttpRequest();
      xhr.onerror = () => { report(xhr); reject(xhr.responseText); };
    });
    export const Page = () => <b onClick={${mark}async () => { use(await get()); }} />;`,
});

describe('a rejection right after a call of a helper', () => {
  samples(
    { 'that shows a message': request('toast.error'), 'that only logs': request('console.error', '»') },
    { warns: true },
  );
});

describe('a failed request that loses no action', () => {
  samples(
    {
      'one that an interceptor puts into the store': `
        import axios from '@nextcloud/axios'; import store from 'state';
        axios.interceptors.response.use(undefined, (error) => { store.commit('SET_ERROR', error); return Promise.reject(error); });
        export const Page = () => <>
          <button onClick={async () => { await axios.post('/a'); }} />
          <button onClick={»async () => { await fetch('/a'); }} />
        </>;`,
      'a read that is dropped after the write has succeeded': `
        import axios from 'axios';
        const read = async () => (await axios.get('/notes')).data;
        const write = async () => (await axios.put('/notes')).data;
        export const Page = () => <>
          <button onClick={async () => { await axios.post('/a').catch(alert); read(); }} />
          <button onClick={() => axios.post('/a').then(() => { read(); }, alert)} />
          <button onClick={async () => { await axios.post('/a').catch(alert); »write(); }} />
          <button onClick={() => { »read(); }} />
        </>;`,
    },
    { name: 'app.jsx', warns: true },
  );
});

describe('a catch that is given by name', () => {
  const page = (handling, mark) => `const state = {};
    function save() { const onFailure = (error) => { ${handling}; throw error; }; return fetch('a').catch(onFailure); }
    document.body.addEventListener('click', () => { ${mark}save(); });`;
  samples(
    {
      'tells the user if it sets some state': page('state.isError = true', ''),
      'but not if it only logs': page('console.error(error)', '»'),
    },
    { name: 'app.js', warns: true },
  );
});
