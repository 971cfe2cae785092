import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { childEnvironment } from './scratch';

/** Runs Node without blocking this process, which may hold the server that the program talks to. */
export async function run(folder, args, env = {}) {
  const child = spawn(process.execPath, args, {
    cwd: folder,
    env: childEnvironment(env),
    timeout: 60_000,
  });
  const result = { status: null, stdout: '', stderr: '' };
  child.stdout.on('data', (chunk) => (result.stdout += chunk));
  child.stderr.on('data', (chunk) => (result.stderr += chunk));
  [result.status] = await once(child, 'close');
  return result;
}

export const TSX = ['--import', 'tsx'];

export async function listening(server) {
  await new Promise((resolve) => server.listen(0, '127.0.0.1', resolve));
  return (server.server ?? server).address().port;
}
