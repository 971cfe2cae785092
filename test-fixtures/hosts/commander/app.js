import { Command } from 'commander';

const program = new Command();
program.command('sync').action((text) => JSON.parse(text)); // host-caught
program.command('async').action(async (text) => JSON.parse(text)); // unguarded

try {
  program.parse();
} catch (error) {
  console.error(error);
}
