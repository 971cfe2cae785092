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
