import assert from 'node:assert/strict';
import { getLibFiles } from '@ts-morph/common';
import { ts } from 'ts-morph';
import { bind } from '../../src/workspace/internals';
import { LARGE_LIBRARIES, Libraries } from '../../src/workspace/libraries';

const describing = ({ locals }) =>
  new Map(
    [...locals].map(([name, symbol]) => [
      name,
      // The flags come first, before anything has made the symbol real.
      [symbol.flags, symbol.declarations.map((each) => [each.getText(), each.symbol === symbol])],
    ]),
  );

describe('a library whose declarations are parsed on demand', () => {
  for (const file of LARGE_LIBRARIES)
    it(`declares all that ${file.replace(/.*\//, '')} does`, () => {
      const { text } = getLibFiles().find(({ fileName }) => file.endsWith(`/${fileName}`));
      const whole = ts.createSourceFile(file, text, ts.ScriptTarget.ESNext);
      bind(whole, {});
      const lazy = new Libraries().get(file);
      assert.ok(lazy.statements.length < 10);
      assert.deepEqual(describing(lazy), describing(whole));
      assert.deepEqual(lazy.libReferenceDirectives, whole.libReferenceDirectives);
    });
});
