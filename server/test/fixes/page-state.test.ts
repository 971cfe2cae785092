import assert from 'node:assert/strict';
import { fixed, leaves, mends } from '../support/fixing';

const page = (work, markup = '<b disabled={state} />', helpers = '') =>
  `import { useState } from 'react'; import toast from 'kit';
  export const warn = () => toast.error('No');
  export function Page({ id, onPick }) {
    const [state, setState] = useState(), [error, setError] = useState();
    ${helpers}
    const act = async () => {
      ${work}
    };
    return <p onClick={act}>${markup}{error}</p>;
  }`;
const options = { name: 'app.jsx' };

describe('what a page shows of work that has failed', () => {
  mends(
    {
      'is reset, where it is a value that marks the work': [
        page(`setState(id);\nawait fetch('a');\nsetState('');`),
        /setState\(id\); try \{.*\} finally \{ setState\(''\); \}/,
      ],
      'is taken away, where it is a notice of progress': [
        page(`if (id) {\nconst shown = toast.loading('Wait');\nawait fetch('a');\ntoast.dismiss(shown);\n}`),
        /toast\.loading\('Wait'\); try \{.*\} finally \{ toast\.dismiss\(shown\); \}/,
      ],
      "gets its catch in a branch's own try": [
        page(`if (id) {\ntry { await fetch('a'); } finally { use(); }\n} else onPick();`),
        /async \(\) => \{ if \(id\) \{ try \{ await fetch\('a'\); \} catch .*\} finally/,
      ],
      'stays open, where it is a dialog': [
        page(`setState(true);\nawait fetch('a');\nsetState(false);`, '<Dialog open={state} />'),
        /setState\(false\); \} catch .* toast\.error\([^)]*\); \} \};/,
      ],
      'is cleared, though the catch of another step clears it too': [
        page(
          `setState(true);\nconst reply = await fetch('a');\ntry { use(reply); } catch { setState(false); }\nsetState(false);`,
        ),
        /finally \{ setState\(false\)/,
      ],
      "is the form's own error, where the handler sets one for its other failures": [
        page(`const reply = await fetch('a');\nif (!reply.ok) setError('Refused');`),
        /setError\('Something went wrong/,
      ],
      'is not touched by a branch that has returned': [
        page(`if (!id) { setState('none'); return; }\nawait fetch('a');`),
        /toast\.error\('Something/,
      ],
    },
    options,
  );

  leaves(
    {
      'a choice that is shown before it is saved': [
        page(`setState(id);\nawait fetch('a');`),
        /setState\(id\) comes before/,
      ],
      'a flag that nothing clears': [
        page(`setState(true);\nawait fetch('a');\nlocation.reload();`),
        /would not be undone/,
      ],
      'a value that only some answers reset': [
        page(`setState(id);\nconst reply = await fetch('a');\nif (!reply.ok) { setState(null); }`),
        /would not be undone/,
      ],
      'a notice of progress that only a success replaces': [
        page(`const id = toast.loading('Wait');\nawait fetch('a');\ntoast.success('Done', { id });`),
        /follows toast\.loading/,
      ],
      'a check of a form, which rejects for each field that is not filled in': [
        page(
          `await form.validate();`,
          undefined,
          `const form = { validate: async () => { await fetch('a'); } };`,
        ),
        /form is incomplete/,
      ],
      'a mark that a helper sets': [
        page(
          `await save();\nlocation.reload();`,
          undefined,
          `const save = async () => { setState(id); await fetch('a'); setState(null); };`,
        ),
        /skips setState\(null\)/,
      ],
    },
    options,
  );
});

describe('a message to the user', () => {
  const handler = (event, work) =>
    `import toast from 'kit'; export const warn = () => toast.error('No');\nexport const Page = ({ onDone }) => <b ${event}={${work}} />;`;
  leaves(
    {
      'text that is parsed as it is typed': [
        handler('onChange', '(event) => { onDone(JSON.parse(event.target.value)); }'),
        /as while it is typed/,
      ],
      'work that an interval starts too': [
        page(`await fetch('a');`, undefined, 'setInterval(() => act(), 5000);'),
        /runs again and again/,
      ],
      'a notice that both outcomes bring up to date': [
        page(
          `const reply = await fetch('a');\nif (reply.ok) { update('Saved'); } else { update('Refused'); }`,
        ),
        /update shows each other outcome/,
      ],
      'a request whose work is shown as done at once': [
        handler('onClick', `() => { fetch('a', { method: 'DELETE' }); onDone(); }`),
        /onDone\(\); does not wait/,
      ],
      'a form whose errors are keys of messages': [
        page(`const reply = await fetch('a');\nif (!reply.ok) setError('form.refused');`),
        /translates its messages/,
      ],
    },
    options,
  );
  mends(
    {
      'is the key for any failure, where a form has one': [
        page(`const reply = await fetch('a');\nif (!reply.ok) setError('error.unknown');`),
        /failed:', error\w*\); setError\('error.unknown'\)|caught\); setError\('error.unknown'\)/,
      ],
      'clears no flag that only another function sets': [
        page(
          `const reply = await fetch('a');\nif (reply.ok) setState(false);`,
          undefined,
          'const other = () => setState(true);',
        ),
        /toast\.error\('Something[^)]*\); \} \};/,
      ],
    },
    options,
  );
});

describe('what a catch cannot show or take back', () => {
  leaves({
    'a button whose words would stay those of the wait': [
      `const button = document.querySelector('button');
      button.addEventListener('click', async () => {
        button.textContent = 'Saving';
        await fetch('/notes', { method: 'POST' });
        button.textContent = 'Saved';
      });`,
      /Saving/,
    ],
  });
  it("calls no maker of a store's action as if it showed a message", () => {
    const { text = '', reasons } = fixed({
      'Note.jsx': `export const Note = () => <button onClick={async () => { await fetch('/notes'); }} />;`,
      'notify.js': `const add = (message) => { return { type: 'notify', message }; };
        export const error = (message) => { return add(message); };`,
      'calls.js': `import * as Notify from './notify';
        export const failed = () => { window.scrollTo(0, 0); return Notify.error('It failed'); };`,
    });
    assert.doesNotMatch(text, /Notify/);
    assert.match(reasons.join(), /could only log/);
  });
});

describe('a flag that the work computes', () => {
  it('is no busy flag, and keeps its value after a failure', () => {
    const { text } = fixed({
      'List.vue': `<script setup>
        import { ref } from 'vue';
        const isLoading = ref(false);
        const hasMore = ref(true);
        async function more() {
          isLoading.value = true;
          const page = await fetch('/more');
          if (page.status === 204) hasMore.value = false;
          else hasMore.value = page.ok;
          isLoading.value = false;
        }
        </script>
        <template><a @click="more" /></template>`,
    });
    assert.match(text, /(catch|finally)[^]*isLoading\.value = false/);
    assert.doesNotMatch(text, /catch[^]*hasMore/);
  });
});
