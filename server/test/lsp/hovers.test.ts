import assert from 'node:assert/strict';
import { LEAN } from '../support/cli';
import { TestEditor } from '../support/lsp';
import { layOut } from '../support/scratch';

const CODE = `const decode = (text) => {
  if (!text) throw new Error('[empty](x)');
  return JSON.parse(text);
};
async function post() { await fetch('http://a.b'); }
process.on('message', (text) => { decode(text); Math.abs(1); });
process.on('other', async (text) => {
  try { decode(text); } catch { Math.abs(2); }
  post();
});`;

describe('what can this throw', () => {
  let editor;
  before(async () => {
    editor = await TestEditor.start(layOut({ ...LEAN, 'a.js': CODE }));
    await editor.open('a.js');
  });
  after(() => editor.stop());
  const at = (line, word) => ({
    textDocument: { uri: editor.uri('a.js') },
    position: { line: line - 1, character: CODE.split('\n')[line - 1].indexOf(word) + 1 },
  });
  const hover = async (line, word) =>
    (await editor.request('textDocument/hover', at(line, word)))?.contents.value.replace(
      /\(<file:[^>]*>\)/g,
      '',
    );

  it('on a call: each cause, its trigger, a link, and where it ends up', async () => {
    assert.match(
      await hover(6, 'decode'),
      /^\*\*decode can fail\*\*\n\n- JSON\.parse.*\n.*\n- Error "\\\[empty\\\]\(x\)" is thrown \(input\), \[a\.js:2\]\n {2}- escapes 'message' listener, and can end the process, \[a\.js:6\]$/,
    );
    assert.match(await hover(8, 'decode'), /\[a\.js:2\]\n {2}- is caught, \[a\.js:8\]$/);
    assert.match(
      await hover(9, 'post'),
      /fetch rejects.*\(environment\).*\n {2}- is not awaited, and can end the process/,
    );
  });

  it('on a function: the ways of all its callers', async () => {
    assert.match(
      await hover(1, 'decode'),
      /\[a\.js:3\]\n {2}- escapes 'message' listener.*\n {2}- is caught/,
    );
  });

  it('on a catch: what reaches it', async () => {
    assert.match(
      await hover(8, 'catch'),
      /^\*\*These reach this catch\*\*\n\n- JSON\.parse.*\n- Error [^\n]*$/,
    );
  });

  it('is silent where there is nothing to say', async () => {
    assert.deepEqual([await hover(6, 'abs'), await hover(2, 'text')], [undefined, undefined]);
  });

  it('from a throw: the entry points that it escapes', async () => {
    const endings = await editor.command('endingsOfThrow', at(2, 'Error'));
    assert.deepEqual(
      endings.map(({ line, escapes }) => [line, escapes]),
      [
        [6, true],
        [8, false],
      ],
    );
  });
});
