import { Telegraf } from 'telegraf';

const bot = new Telegraf(process.title);
bot.command('hello', async (ctx) => ctx.reply('Hello')); // unguarded
