import cron from 'node-cron';

cron.schedule('* * * * *', async () => fetch(process.title)); // host-caught
