import { checkFix, samples } from '../support/project';

const prelude = `import { catchError, EMPTY, from, map, mergeMap, of, throwError, timeout } from 'rxjs';`;
const options = { prelude, name: 'app.js' };

describe('a subscription with no error callback', () => {
  samples(
    {
      'to a promise that can reject': `from(fetch('/')).»subscribe(() => {});`,
      'to a chain from another function': `const load = () => of(1).pipe(timeout(5), map((n) => n));\nload().»subscribe({ next() {} });`,
      'to an operator that returns throwError': `of(1).pipe(mergeMap((n) => (n ? of(n) : throwError(() => new Error())))).»subscribe();`,
      'to a catchError that fails again': `of(1).pipe(timeout(5), catchError((e) => throwError(() => e))).»subscribe();`,
      'not after catchError': `of(1).pipe(timeout(5), catchError(() => EMPTY)).subscribe();`,
      'not with the callback': `from(fetch('/')).subscribe({ error: console.error }); from(fetch('/')).subscribe(() => {}, console.error);`,
      'not to a source that cannot fail': `from([1]).pipe(timeout({ each: 5, with: () => EMPTY })).subscribe();`,
    },
    options,
  );

  it('gets one', () => {
    checkFix(
      'Add .catch',
      `${prelude}\nfrom(fetch('/')).subscribe(() => {});`,
      /subscribe\(\{\s+next: \(\) => \{\},\s+error: \(error\) => \{/,
      options,
    );
  });
});
