import amqp from 'amqplib';

export async function listen(url) {
  const channel = await (await amqp.connect(url)).createChannel();
  await channel.consume('jobs', (message) => JSON.parse(message.content), { noAck: true }); // unguarded
}
