import assert from 'node:assert/strict';
import { addedErrors } from '../../src/service/fix-proofs';
import { Round } from '../../src/service/fix-round';

const error = (message) => ({ file: 'a.ts', offset: 5, code: 2322, message });
const added = (before, after) =>
  addedErrors(new Round(), { before: [error(before)], after: [error(after)] }).length;

describe("a compiler's error after a fix", () => {
  it('is the old one, though a union in it is listed in another order', () =>
    assert.equal(added(`Type '"a" | "b"' is not assignable.`, `Type '"b" | "a"' is not assignable.`), 0));

  it('is new, where it is about another name', () =>
    assert.equal(added(`Type 'Box' is not assignable.`, `Type 'Bag' is not assignable.`), 1));
});
