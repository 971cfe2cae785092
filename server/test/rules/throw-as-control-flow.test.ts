import { checkFix, checkNoFix, samples } from '../support/project';

const rule = 'throw-as-control-flow';
const jump = (landing) =>
  `export function f(a: string) { try { if (!a) throw new Error('no'); return a; } catch { ${landing} } }`;

describe(rule, () => {
  samples(
    {
      'a jump': `try { if (Date.now()) »throw new Error('skip'); } catch { console.log(1); }`,
      'a catch that uses the error': `try { throw new Error('a'); } catch (error) { console.log(error); }`,
      'a throw in a nested function': `try { [1].forEach(() => { throw new Error('a'); }); } catch { console.log(1); }`,
    },
    { rule },
  );

  it('returns the constant instead', () =>
    void checkFix('Return here instead', jump('return null;'), /if \(!a\) return null; return a;/, { rule }));
  it('offers nothing when the catch does more', () =>
    checkNoFix(jump('console.log(1); return null;'), { rule }));
});
