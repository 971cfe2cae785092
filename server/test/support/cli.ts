import picocolors from 'picocolors';
import { runCli } from '../../src/cli/commands';

/** Runs a command line in this process. */
export function bugproof(folder, ...args) {
  const result = { status: 0, stdout: '', stderr: '' };
  const terminal = {
    cwd: folder,
    isInteractive: false,
    colors: picocolors.createColors(false),
    print: (text) => (result.stdout += text),
    warn: (text) => (result.stderr += text),
    progress: () => undefined,
  };
  result.status = runCli(args, terminal, () => undefined);
  return result;
}

export const report = (folder, ...args) =>
  JSON.parse(bugproof(folder, 'check', '--format', 'json', ...args).stdout);

/** Keeps a project small, for tests that are not about types. */
export const LEAN = { 'tsconfig.json': { compilerOptions: { lib: ['es5'], types: [] } }, 'package.json': {} };
