import assert from 'node:assert/strict';
import { ts } from 'ts-morph';
import { printSummary } from '../../src/analysis/summarise/print';
import { summarise } from '../../src/analysis/summarise/summarise';

/** No program and no checker: a summary comes from a function's own text. */
function summaryOf(code) {
  const source = ts.createSourceFile('a.ts', code, ts.ScriptTarget.Latest, true);
  return summarise(source.statements[0]).summary;
}

const SAMPLES = {
  'function f(raw) { const text = raw.toString(); return JSON.parse(text); }': [
    'call $0.toString()',
    'call JSON.parse($0.toString())',
    'return JSON.parse($0.toString())',
  ],
  'function f(a) { if (!a.id) throw new Error("no"); return a.id; }': [
    'call new Error("no"), if !$0.id',
    'throw new Error("no"), if !$0.id',
    'return $0.id, unless !$0.id',
  ],
  'function f(a) { let b = 1; if (a) b = 2; return b; }': ['return (2 or 1)'],
  'async function f(url) { try { await fetch(url); } catch { return null; } return true; }': [
    'call fetch($0), in a try',
    'await fetch($0), in a try',
    'return null',
    'return true',
  ],
  'function f(list, { id }) { for (const item of list) use(item, id); }': [
    'call use($0[], $1.id)',
    'return undefined',
  ],
  'function f(text) { return text.match(/a/)[0]; }': [
    'call $0.match(/a/)',
    'read $0.match(/a/), which may be missing (no-match)',
    'return $0.match(/a/)[0]',
  ],
  'function f(a) { return () => JSON.parse(a); }': ['return function'],
};

describe('a summary', () => {
  for (const [code, lines] of Object.entries(SAMPLES))
    it(`of ${code}`, () => assert.deepEqual(printSummary(summaryOf(code)), lines));

  it('survives JSON', () => {
    for (const summary of Object.keys(SAMPLES).map(summaryOf))
      assert.deepEqual(JSON.parse(JSON.stringify(summary)), summary);
  });

  it('stays the same when the code is laid out anew', () => {
    const [code] = Object.keys(SAMPLES);
    assert.deepEqual(summaryOf(code.replaceAll('; ', ';\n\n  // Why.\n')), summaryOf(code));
  });
});
