import { scheduleJob } from 'node-schedule';

scheduleJob('* * * * *', async () => fetch(process.title)); // unguarded
const job = scheduleJob('* * * * *', async () => fetch(process.title)); // host-caught
job.on('error', console.error);
