import { writeFile } from 'node:fs/promises';
import { SMTPServer } from 'smtp-server';

export const server = new SMTPServer({
  onData: async (stream, session, done) => done(await writeFile(session.id, stream)), // unguarded
});
