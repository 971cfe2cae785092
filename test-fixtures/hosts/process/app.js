process.on('SIGHUP', () => JSON.parse(process.title)); // unguarded
