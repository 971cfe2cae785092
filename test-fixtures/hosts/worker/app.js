import { parentPort } from 'node:worker_threads';

parentPort.on('message', (digits) => BigInt(digits)); // unguarded
