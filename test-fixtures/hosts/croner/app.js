import { Cron } from 'croner';

new Cron('* * * * *', async () => fetch(process.title)); // unguarded
new Cron('* * * * *', { catch: true }, async () => fetch(process.title)); // host-caught
