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
