import yargs from 'yargs';

yargs()
  .command('sync', '', {}, (argv) => JSON.parse(argv.text)) // unguarded
  .command({ command: 'async', handler: async (argv) => JSON.parse(argv.text) }) // host-caught
  .parse();
