import picocolors from 'picocolors';
import { relativePath, repositoryRootOf } from '../../workspace/paths';

export type Colors = ReturnType<typeof picocolors.createColors>;

/** All that a command may use of its process, so that a test can stand in for it. */
export interface Terminal {
  cwd: string;
  colors: Colors;
  /** Whether a person, and not a pipe, reads the output. */
  isInteractive: boolean;
  print(text: string): void;
  warn(text: string): void;
  /** Replaces the line of progress. Empty text clears it. */
  progress(text: string): void;
}

export const EXIT = { clean: 0, findings: 1, failed: 2 } as const;

/** Text from a user's files must not steer the terminal, nor reorder what it shows. */
export function printable(text: string): string {
  return text.replace(/(?!\t)[\p{Cc}\u202A-\u202E\u2066-\u2069]/gu, '\uFFFD');
}

export function shownPath({ cwd }: Pick<Terminal, 'cwd'>, file: string): string {
  return relativePath(cwd, file) || '.';
}

export function processTerminal(cwd: string): Terminal {
  const { stdout, stderr, env } = process;
  // On a pipe `isTTY` is undefined, which picocolors takes as leave to guess: it colours in CI and on Windows.
  const isInteractive = Boolean(stdout.isTTY);
  const wantsColor = env.FORCE_COLOR ? env.FORCE_COLOR !== '0' : isInteractive && env.TERM !== 'dumb';
  return {
    cwd,
    isInteractive,
    colors: picocolors.createColors(!env.NO_COLOR && wantsColor),
    print: (text) => stdout.write(text),
    warn: (text) => stderr.write(text),
    progress(text) {
      if (stderr.isTTY && isInteractive)
        stderr.write(`\r\x1b[2K${printable(text).slice(0, (stderr.columns || 80) - 1)}`);
    },
  };
}

export function shownPlace(
  terminal: Pick<Terminal, 'cwd'>,
  { file, line, column }: { file: string; line: number; column: number },
): string {
  return `${shownPath(terminal, file)}:${line}:${column}`;
}

export function complain(terminal: Terminal, message: string): void {
  terminal.warn(`bugproof: ${printable(message.replaceAll(`${terminal.cwd}/`, ''))}\n`);
}

/** Code hosts take paths from the top of the repository, wherever the check ran. */
export function atRepositoryRoot({ cwd }: Terminal): Pick<Terminal, 'cwd'> {
  return { cwd: repositoryRootOf(cwd) ?? cwd };
}
