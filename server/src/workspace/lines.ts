import { cached } from './collections';

/** Split as editors do. */
export function linesOf(text: string): string[] {
  return text.split(/\r\n?|\n/);
}

/** Looks lines up by their number from 1, and reads each file once. */
export function lineReader(
  textOf: (file: string) => string | undefined,
): (place: { file: string; line: number }) => string | undefined {
  const files = new Map<string, string[]>();
  return ({ file, line }) => cached(files, file, () => linesOf(textOf(file) ?? ''))[line - 1];
}
