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
      "by the onError of an action's hook": button(
        `import { useAction } from 'next-safe-action/hooks';\nconst use = () => useAction(run, { onError: show });`,
        'await action.executeAsync();',
      ),
      'not by such a hook that has none': button(
        `import { useAction } from 'next-safe-action/hooks';\nconst use = () => useAction(run, {});`,
        'await action.executeAsync();',
        '»',
      ),
    },
    { warns: true },
  );
});
