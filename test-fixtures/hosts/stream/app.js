import { Readable, Transform, Writable } from 'node:stream';

new Transform({ transform: (line, _encoding, done) => done(null, JSON.parse(line)) }); // unguarded
new Transform({ transform: () => undefined, // safe
  flush: async (done) => done(null, await fetch(process.title)) }); // unguarded
new Readable({ read: () => JSON.parse(process.title) }); // host-caught

export class Sink extends Writable {
  _final(done) { // host-caught
    done(JSON.parse(this.text));
  }
}
