import { appendFileSync, existsSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import type { Hooks, Options } from './core';

export function hookUncaughtErrors({ onError, isUnfinished }: Hooks): void {
  process.on('uncaughtException', (error) => onError(error, 'uncaught exception'));
  process.on('unhandledRejection', (reason) => onError(reason, 'unhandled rejection'));
  // An `askUser` that never answers must not turn a crash into a success.
  process.on('beforeExit', () => isUnfinished() && endProgram());
}

/** Returns where the line went. The log is two files, each at most half of `maxLogBytes`. */
export function appendToLog(line: string, { log, appName, maxLogBytes }: Options): string {
  const file =
    log ?? join(stateFolder(), appName.replace(/^[@.]+/, '').replace(/[^\w.-]+/g, '-'), 'errors.jsonl');
  mkdirSync(dirname(file), { recursive: true, mode: 0o700 });
  const isFull = existsSync(file) && statSync(file).size + Buffer.byteLength(line) >= maxLogBytes / 2;
  if (isFull && statSync(file).isFile()) renameSync(file, `${file}.1`);
  appendFileSync(file, `${line}\n`, { mode: 0o600 });
  return file;
}

function stateFolder(): string {
  const { XDG_STATE_HOME: state = '', LOCALAPPDATA: local } = process.env;
  if (process.platform === 'win32') return local ?? join(homedir(), 'AppData', 'Local');
  if (process.platform === 'darwin') return join(homedir(), 'Library', 'Logs');
  return isAbsolute(state) ? state : join(homedir(), '.local', 'state');
}

export function showMessage(message: string): void {
  console.error(message);
}

export function endProgram(): void {
  process.exit(1);
}

export function isProduction(): boolean {
  return process.env['NODE_ENV'] === 'production';
}
