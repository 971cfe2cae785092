import { Kafka } from 'kafkajs';

const consumer = new Kafka({}).consumer({});
await consumer.run({ eachMessage: async ({ message }) => JSON.parse(message.value) }); // unguarded
