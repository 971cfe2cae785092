import TelegramBot from 'node-telegram-bot-api';

const bot = new TelegramBot('token', { polling: true });

bot.onText(/ping/, async ({ chat }) => await bot.sendMessage(chat.id, 'pong')); // unguarded
