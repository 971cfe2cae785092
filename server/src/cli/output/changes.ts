import { createTwoFilesPatch, FILE_HEADERS_ONLY } from 'diff';
import type { LeftAlone } from '../../service/fix-all';
import { printable, shownPath, type Terminal } from './terminal';

/** A file's new text. One with no text `before` is new. */
export interface Planned {
  file: string;
  before?: string;
  after: string;
}

/** In a pipe the diff is exact, so that `git apply` takes it. */
export function diffOf({ file, before, after }: Planned, terminal: Terminal): string {
  const path = shownPath(terminal, file);
  const patch = createTwoFilesPatch(
    before === undefined ? '/dev/null' : `a/${path}`,
    `b/${path}`,
    before ?? '',
    after,
    undefined,
    undefined,
    {
      headerOptions: FILE_HEADERS_ONLY,
    },
  );
  if (!terminal.isInteractive) return patch;
  const { green, red, cyan } = terminal.colors;
  const paints: Record<string, (text: string) => string> = { '+': green, '-': red, '@': cyan };
  return patch.replace(/^.+$/gm, (line) => (paints[line.charAt(0)] ?? String)(printable(line)));
}

export function warnOfLeft(left: readonly LeftAlone[], terminal: Terminal): void {
  for (const { file, line, reason } of left)
    terminal.warn(`${printable(`${shownPath(terminal, file)}:${line}: not fixed: ${reason}`)}\n`);
}
