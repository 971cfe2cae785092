import { CronJob } from 'cron';

new CronJob('* * * * *', async () => fetch(process.title)); // unguarded
new CronJob('* * * * *', () => JSON.parse(process.title)); // host-caught
CronJob.from({ waitForCompletion: true, onTick: async () => fetch(process.title) }); // host-caught
