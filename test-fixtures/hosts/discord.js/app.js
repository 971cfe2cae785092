import { Client, Events } from 'discord.js';

const careless = new Client();
careless.on('messageCreate', async (message) => { // unguarded
  await message.reply('pong');
});

const careful = new Client();
careful.on(Events.Error, (error) => console.error(error)); // safe
careful.on(Events.MessageCreate, async (message) => { // host-caught
  await message.reply('pong');
});
