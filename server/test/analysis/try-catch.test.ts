import { samples } from '../support/project';

const prelude = `declare const raw: string; const parse = () => JSON.parse(raw); export {};`;

describe('try, catch and finally', () => {
  samples(
    {
      'a throw outside the try escapes': `setTimeout(»() => { parse(); try { parse(); } catch { console.log(1); } });`,
      'a catch stops it': `setTimeout(() => { try { parse(); } catch (error) { console.error(error); } });`,
      'a finally stops nothing': `setTimeout(»() => { try { parse(); } finally { console.log(1); } });`,
      'a finally that returns discards it': `setTimeout(() => { try { parse(); } finally { return; } });`,
      'a rethrow passes it on': `setTimeout(»() => { try { parse(); } catch (error) { if (raw) throw error; } });`,
      'a rethrow of nothing is nothing': `setTimeout(() => { try { console.log(1); } catch (error) { throw error; } });`,
      'a catch that throws': `setTimeout(»() => { try { parse(); } catch { parse(); } });`,
      'a catch that cannot be reached': `setTimeout(() => { try { console.log(1); } catch { throw new Error('x'); } });`,
      'a try around the registration guards nothing': `try { setTimeout(»() => parse()); } catch { console.log(1); }`,
      'code after a return': `setTimeout(() => { return; parse(); });`,
      'code after process.exit': `setTimeout(() => { process.exit(1); parse(); });`,
      'a function that is defined and not called': `setTimeout(() => { const later = () => parse(); console.log(later); });`,
      'a default parameter runs before the try': `function f(x = parse()) { try { x(); } catch { /* */ } } setTimeout(»() => f());`,
      'a callback of map runs on the same stack': `setTimeout(() => { try { [1].map(() => parse()); } catch { /* */ } });`,
      'a library function as a callback': `setTimeout(»() => [raw].map(decodeURIComponent));`,
      'a property that is named like a throwing function': `setTimeout(() => [1].reduce((a) => a, matchMedia(raw).matches));`,
      'errors collected in a catch and thrown later': `
        function all(steps: (() => void)[]) {
          const errors = [];
          for (const step of steps) try { step(); } catch (error) { errors.push(error); }
          if (errors.length) throw errors[0];
        }
        setTimeout(() => all([() => console.log(1)]));
        setTimeout(»() => all([parse]));`,
      'a cycle of calls': `function a(n: number): void { if (n) b(n); } function b(n: number) { a(n - 1); parse(); } setTimeout(»() => a(raw.length));`,
      'an exhaustiveness check': `
        function never(value: never): never { throw new Error(String(value)); }
        setTimeout((kind: 'a') => { if (kind !== 'a') never(kind); });
        setTimeout((kind: 'a') => { switch (kind) { case 'a': break; default: { const rest: never = kind; throw new Error(rest); } } });`,
    },
    { prelude },
  );
});

describe('constant arguments', () => {
  samples({
    'a flag that turns the throw off': `
      function find(id: string, required = false) { if (required && !id) throw new Error('missing'); }
      setTimeout((id: string) => find(id));
      setTimeout(»(id: string) => find(id, true));`,
    'an option that picks a case': `
      function place(options: { area: string }) { switch (options.area) { case 'top': return; default: throw new Error('bad area'); } }
      setTimeout(() => place({ area: 'top' }));
      setTimeout(»(area: string) => place({ area }));`,
    'a parameter that the function changes': `
      function count(n: number) { n += Date.now(); if (n !== 0) throw new Error('too late'); }
      setTimeout(»() => count(0));`,
  });
});
