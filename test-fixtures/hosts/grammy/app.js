import { Bot } from 'grammy';

const bot = new Bot(process.title);
bot.command('hello', async (ctx) => ctx.reply('Hello')); // host-caught
bot.catch(console.error);
