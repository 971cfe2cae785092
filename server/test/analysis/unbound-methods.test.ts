import assert from 'node:assert/strict';
import { checkFix, samples, TestProject } from '../support/project';

const prelude = `import { EventEmitter } from 'node:events'; const bus = new EventEmitter();`;
const counter = (start, method = 'onHit(id: string) { this.seen.add(id); }') =>
  `export class Counter extends EventEmitter { seen = new Set(); start() { ${start} } ${method} }`;
const UNBOUND = `bus.on('hit', this.onHit);`;

describe('a method that is handed to a host without its object', () => {
  samples(
    {
      'fails at a field': counter(UNBOUND, '»onHit(id: string) { this.seen.add(id); }'),
      'fails at a method': counter('setTimeout(this.tick);', 'async »tick() { this.start(); }'),
      'not when it is bound': counter(`bus.on('hit', this.onHit.bind(this));`),
      'not when it was bound before': counter(`this.onHit = this.onHit.bind(this); ${UNBOUND}`),
      'not after a helper that binds all': `declare function autoBind(o: object): void; ${counter(`autoBind(this); ${UNBOUND}`)}`,
      'not when the object is the emitter': counter(`this.on('hit', this.onHit);`),
      'not when the object is the element': `export class Tab extends HTMLElement { seen = [1]; start() { this.onclick = this.pick; } pick() { this.seen.pop(); } }`,
      'not an arrow function': counter(UNBOUND, 'onHit = (id: string) => { this.seen.add(id); };'),
      'not for what the emitter has too': counter(UNBOUND, 'onHit() { this.removeAllListeners(); }'),
    },
    { prelude },
  );

  it('is bound by its fix', () => {
    checkFix(
      'Bind the method',
      `${prelude}\n${counter(UNBOUND)}`,
      /bus\.on\('hit', this\.onHit\.bind\(this\)\)/,
    );
  });

  it('is not bound where it is later removed by name', () => {
    const project = new TestProject(`${prelude}\n${counter(`${UNBOUND} bus.off('hit', this.onHit);`)}`);
    const titles = project.fixesOf(project.warnings()[0]).map(({ title }) => title);
    assert.deepEqual(titles, ['Ignore here, with a reason']);
  });
});
