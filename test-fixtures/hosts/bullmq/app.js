import { Worker } from 'bullmq';

const worker = new Worker('mail', async () => fetch(process.title)); // host-caught
worker.on('completed', () => JSON.parse(process.title)); // host-caught
worker.on('failed', async () => fetch(process.title)); // unguarded
