import fs from 'node:fs';
import database from 'some-database';

fs.readFile('a.json', (_error, text) => JSON.parse(text)); // unguarded
database.query('select 1', (err) => { // unguarded
  if (err) throw err;
});
fs.readdirSync('.').forEach((name) => JSON.parse(name));
