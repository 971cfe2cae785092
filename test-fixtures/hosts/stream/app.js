import { Readable, Transform, Writable } from 'node:stream';

new Transform({ transform: (line, _encoding, done) => done(null, JSON.parse(line)) }); // unguarded
new Readable({ read: () => JSON.parse(process.title) }); // host-caught

export class Sink extends Writable {
  _final(done) { // unguarded
    done(JSON.parse(this.text));
  }
}
