import { samples } from '../support/project';

const prelude = `declare const raw: string; class Invalid extends Error {} class Empty extends Invalid {} class Fatal extends Error {}
function check() { if (!raw) throw new Empty('empty'); } const parse = () => JSON.parse(raw); export {};`;
const caught = (mark, work, handling) =>
  `setTimeout(${mark}() => { try { ${work}; } catch (e) { ${handling} } });`;

describe('a catch that rethrows by class', () => {
  samples(
    {
      'stops the class that it handles, and its heirs': caught(
        '',
        'check()',
        'if (e instanceof Invalid) return; throw e;',
      ),
      'lets another class through': caught(
        '»',
        'check(); parse()',
        'if (e instanceof Invalid) return; throw e;',
      ),
      'lets it through if the branch does not leave': caught(
        '»',
        'check()',
        'if (e instanceof Invalid) console.log(e); throw e;',
      ),
      'lets it through if another condition must hold too': caught(
        '»',
        'check()',
        'if (e instanceof Invalid && raw) return; throw e;',
      ),
      "knows a library's error": caught('', 'parse()', 'if (!(e instanceof SyntaxError)) throw e;'),
      'handles several': caught(
        '',
        'check(); parse()',
        'if (e instanceof Empty || e instanceof SyntaxError) console.log(e); else throw e;',
      ),
      'handles every Error': caught(
        '',
        'check(); parse()',
        'if (e instanceof Error) console.log(e); else throw e;',
      ),
      'a thrown string is no Error': caught('»', "throw 'no'", 'if (!(e instanceof Error)) throw e;'),
      'rethrows only a class that nothing throws': caught(
        '',
        'check(); parse()',
        'if (e instanceof Fatal) throw e;',
      ),
      'rethrows the class that is thrown': caught('»', 'check()', 'if (e instanceof Invalid) throw e;'),
      'in a promise chain': `(async () => check())().catch((e) => { if (!(e instanceof Invalid)) throw e; });`,
      'in a cycle': `function a() { try { check(); b(); } catch (e) { if (!(e instanceof Invalid)) throw e; } }
        function b() { try { parse(); a(); } catch (e) { if (!(e instanceof Fatal)) throw e; } }
        setTimeout(»() => a());`,
    },
    { prelude },
  );
});

describe('a catch that rethrows by other tests', () => {
  const helpers = `${prelude}
const isInvalid = (e: unknown) => e instanceof Invalid;
function report(problem: unknown) { if (problem instanceof Invalid) console.error(problem); else throw problem; }
class Late extends Error { name = 'Late'; kind: 'a' | 'b' = 'a'; }
function wait() { if (!raw) throw new Late(); }
function open() { if (!raw) throw Object.assign(new Error('shut'), { code: 'E_SHUT' }); }`;
  samples(
    {
      'a predicate stops its class': caught('', 'check()', 'if (!isInvalid(e)) throw e;'),
      'a predicate lets another through': caught('»', 'parse()', 'if (!isInvalid(e)) throw e;'),
      'a helper stops its class': caught('', 'check()', 'report(e);'),
      'a helper lets another through': caught('»', 'parse()', 'report(e);'),
      'a standard name': caught(
        '',
        'parse()',
        "if (e instanceof Error && e.name === 'SyntaxError') return; throw e;",
      ),
      'a name that the class sets': caught('', 'wait()', "if (e.name !== 'Late') throw e;"),
      'a name that the class does not set': caught('»', 'check()', "if (e.name !== 'Empty') throw e;"),
      'a label that only a type mentions': caught('»', 'wait()', "if (e.kind !== 'b') throw e;"),
      'the code that is thrown': caught('', 'open()', "if (e.code !== 'E_SHUT') throw e;"),
      'another code': caught('»', 'open()', "if (e.code !== 'ENOENT') throw e;"),
    },
    { prelude: helpers },
  );
});
