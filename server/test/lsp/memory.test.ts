import assert from 'node:assert/strict';
import { once } from 'node:events';
import { readdirSync } from 'node:fs';
import { LEAN } from '../support/cli';
import { TestEditor } from '../support/lsp';
import { CLI, layOut, node, read, writeFiles } from '../support/scratch';

// A first answer that is worked out knows nothing of handlers that other files register. A stored one does.
const FILES = {
  ...LEAN,
  'start.js': `import { work } from './work';\nsetTimeout(work);`,
  'work.js': 'export const work = (a) => atob(a);',
};
const STORED = ['unguarded-entry-point'];

describe('the first diagnostics of a project that was seen before', () => {
  let folder, env;
  beforeEach(() => ([folder, env] = [layOut(FILES, { installed: false }), { XDG_CACHE_HOME: layOut({}) }]));

  async function firstCodes(text = read(folder, 'work.js'), settings = undefined) {
    const editor = await TestEditor.start(folder, { env, settings });
    try {
      const first = once(editor.publications, editor.uri('work.js')).then(() => editor.codes('work.js'));
      await editor.open('work.js', text);
      return (await first).filter((code) => code !== 'missing-contract');
    } finally {
      editor.stop();
    }
  }

  it('are those that the editor last showed', async () => {
    assert.deepEqual([await firstCodes(), await firstCodes()], [[], STORED]);
  });

  it('are those of a check on the command line, unless that had no cache', async () => {
    node(folder, [CLI, 'check', '--no-cache'], env);
    assert.deepEqual(readdirSync(env.XDG_CACHE_HOME), []);
    node(folder, [CLI, 'check'], env);
    assert.deepEqual(await firstCodes(), STORED);
  });

  it('are worked out anew after a change to another file, to the text, or to the settings', async () => {
    node(folder, [CLI, 'check'], env);
    assert.deepEqual(await firstCodes(`${FILES['work.js']} `), []);
    assert.deepEqual(await firstCodes(undefined, { policy: 'strict' }), []);
    writeFiles(folder, { 'start.js': `${FILES['start.js']} ` });
    assert.deepEqual(await firstCodes(), []);
  });

  it('never come from text that was not saved', async () => {
    await firstCodes(`\n${FILES['work.js']}`);
    assert.deepEqual(await firstCodes(), []);
  });
});
