import assert from 'node:assert/strict';
import { TestEditor } from '../support/lsp';
import { layOut } from '../support/scratch';

describe('typed text in the editor', () => {
  let editor;
  after(() => editor.stop());

  it('is followed where only another file registers its handler', async () => {
    editor = await TestEditor.start(
      layOut({
        'package.json': { dependencies: { react: '18', lodash: '4' } },
        'page.jsx': `import { useCallback, useState } from 'react'; import { Search } from './search';
        export default function Page() {
          const [text, setText] = useState('');
          const onText = useCallback((event) => setText(event.target.value), []);
          return <Search pattern={new RegExp(text)} onText={onText} />;
        }`,
        'search.jsx': `export const Search = ({ onText }) => <input onChange={onText} />;`,
      }),
    );
    await editor.open('page.jsx', undefined, 'javascriptreact');
    await editor.until(() => editor.of('page.jsx').some(({ severity }) => severity === 2));
    assert.match(
      editor
        .of('page.jsx')
        .map(({ message }) => message)
        .join(),
      /rendering of Page can blank the page/,
    );
  });
});
