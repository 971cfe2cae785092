import { appendFileSync, existsSync, mkdirSync, renameSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, isAbsolute, join } from 'node:path';
import type { Options } from './core';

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

/** What the process was given under the name of a secret. */
export function givenSecrets(name: string): string[] {
  const option = new RegExp(`^--[\\w-]*${name}[=\\n]`, 'im');
  const [, ...afterOptions] = process.argv.join('\n').split(option);
  const fromArguments = afterOptions.map((rest) => rest.replace(/\n[^]*/, ''));
  const fromEnvironment = Object.entries(process.env).map(([key, value = '']) =>
    /(token|secret|passw(or)?d|_key|_pass)$/i.test(key) ? value : '',
  );
  return [...fromArguments, ...fromEnvironment];
}

export function isProduction(): boolean {
  return process.env['NODE_ENV'] === 'production';
}
