import { EventEmitter } from 'node:events';

const jobs = new EventEmitter({ captureRejections: true });
jobs.on('error', (error) => console.error(error)); // safe
jobs.on('sync', (text) => JSON.parse(text)); // unguarded
jobs.on('async', async (text) => JSON.parse(text)); // host-caught

export function listen(untyped) {
  untyped.once('data', (text) => JSON.parse(text)); // unguarded
}
