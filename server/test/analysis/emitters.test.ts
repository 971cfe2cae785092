import { samples } from '../support/project';

const prelude = `import { EventEmitter } from 'node:events';`;
const job = (mark) =>
  `export class Job extends EventEmitter { start() { setTimeout(${mark}() => this.emit('error', new Error('x'))); } }`;

describe("emitting 'error'", () => {
  samples(
    {
      'throws where nobody listens': `${job('»')}\nnew Job().start();`,
      'on a plain emitter too': `const bus = new EventEmitter();\nsetTimeout(»() => bus.emit('error', 1));`,
      'is heard by a listener': `${job('')}\nconst job = new Job();\njob.on('error', console.error);\njob.start();`,
      'may be heard by whoever makes one': job(''),
      'may be heard by whoever is given it': `${job('')}\nexport const make = () => new Job();`,
    },
    { prelude },
  );
});

describe('an emitter with an emit of its own', () => {
  const bus = (body, mark) => `import { EventEmitter } from 'node:events';
class Bus extends EventEmitter { emit(name: string, ...args: unknown[]) { ${body} } }
const bus = new Bus(); bus.on('text', ${mark}(text) => JSON.parse(text));`;
  samples({
    'guards its listeners with a try': bus(
      'try { return super.emit(name, ...args); } catch (e) { console.error(e); return false; }',
      '',
    ),
    'does not without one': bus('return super.emit(name, ...args);', '»'),
  });
});

describe('an emitter that captures rejections', () => {
  const bus = (member, mark) => `import { EventEmitter } from 'node:events';
class Bus extends EventEmitter { constructor() { super({ captureRejections: true }); } ${member} }
const bus = new Bus(); bus.on('text', ${mark}async (text) => JSON.parse(text));`;
  samples({
    'gives them to its own method': bus(
      "[Symbol.for('nodejs.rejection')](error: Error) { console.error(error); }",
      '',
    ),
    'has nowhere to put them without one': bus('', '»'),
  });
});
