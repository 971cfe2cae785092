import { stripVTControlCharacters } from 'node:util';
import { append, cached } from '../../workspace/collections';
import { isRecord } from '../../workspace/jsonc';
import { frameOf, HEADLINE, MAX_LINE_LENGTH, prefixOfFrame } from './frames';

const MAX_DEPTH = 8;
/** How syslog and quoted values write the line break before a frame. */
const ESCAPED_BREAK = /(?:#012|(?:\\r)?\\n)(?=\s+at )/g;
/** One line of a string, as `console.log` prints it inside an object. */
const INSPECTED = /^\s*(?:\w+: )?(['"`])(.*?)(?:\\n)?\1(?: \+|,)?$/;
const TIME = /\d+(?:[:./-]\d+)+/g;

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // It is plain text, or a torn line.
    return undefined;
  }
}

function textsIn(value: unknown, depth: number): string[] {
  if (typeof value === 'string') return [value];
  if (depth === 0) return [];
  const parts: unknown[] = Array.isArray(value) ? value : isRecord(value) ? Object.values(value) : [];
  const isStack = Array.isArray(value) && parts.every((each) => typeof each === 'string');
  return isStack ? [parts.join('\n')] : parts.flatMap((each) => textsIn(each, depth - 1));
}

/** A record holds whole stacks, often the same one twice, or else one line of what the program printed. */
function linesOfRecord(record: unknown, isKept: (line: string) => boolean, depth: number): string[] {
  const texts = textsIn(record, MAX_DEPTH).map((text) => unwrapped(text, isKept, depth - 1));
  const stacks = new Map<string, string[]>();
  for (const lines of texts.toSorted((a, b) => a.length - b.length)) {
    const frames = lines.filter((line) => frameOf(line) ?? isKept(line)).map((line) => line.trim());
    if (frames.length > 0) cached(stacks, frames.join(), () => lines);
  }
  if (stacks.size > 0)
    return [...stacks.values()].flatMap((lines) => (lines.length > 1 ? ['-', ...lines] : lines));
  const lines = texts.flat();
  return [
    lines.find((line) => /^\s*at \S/.test(line)) ??
      lines.find((line) => HEADLINE.test(line.slice(0, MAX_LINE_LENGTH))) ??
      lines[0] ??
      '',
  ];
}

/** The lines of a log, with each JSON record replaced by the text that it holds. A line that `isKept` stays as it is. */
export function unwrapped(text: string, isKept: (line: string) => boolean, depth: number = 3): string[] {
  const isSpreadOut = depth > 0 && /^\s*[[{]\s*\n/.test(text);
  const whole = isSpreadOut ? parseJson(text) : undefined;
  if (whole !== undefined)
    return [whole].flat().flatMap((each) => unwrapped(JSON.stringify(each), isKept, depth));
  return stripVTControlCharacters(text)
    .trimEnd()
    .split(/\r?\n/)
    .flatMap((line) => {
      if (isKept(line)) return line;
      const piece = line.length <= MAX_LINE_LENGTH ? INSPECTED.exec(line)?.[2] : undefined;
      if (piece !== undefined) return piece.split(ESCAPED_BREAK);
      const start = depth > 0 ? line.search(/\{\s*"/) : -1;
      const record = start < 0 ? undefined : parseJson(line.slice(start, line.lastIndexOf('}') + 1));
      const held = record === undefined ? [] : linesOfRecord(record, isKept, depth);
      // An error's own message may end in JSON.
      const isMessage =
        start > 0 && held.length <= 1 && !held.some((each) => frameOf(each) ?? HEADLINE.test(each));
      return record === undefined || isMessage ? line.split(ESCAPED_BREAK) : held;
    });
}

/** Sorts lines by the prefix that a process manager or a journal gave them, and takes it off. Times may differ in it. */
export function streamsOf(lines: readonly string[]): string[][] {
  const masked = (text: string): string =>
    text.slice(0, MAX_LINE_LENGTH).replace(TIME, ({ length }) => '0'.repeat(length));
  const heads = lines.map(masked);
  const prefixes = [...new Set(lines.flatMap((line) => prefixOfFrame(line) ?? []).map(masked))]
    .filter(
      (prefix) =>
        heads.findIndex((head) => head.startsWith(prefix)) !==
        heads.findLastIndex((head) => head.startsWith(prefix)),
    )
    .sort((a, b) => b.length - a.length);
  const streams = new Map<string, string[]>();
  let previous = '';
  lines.forEach((line, position) => {
    // A logger may put its prefix before the first line of a message alone.
    const isBare = /^\s+at \S/.test(line);
    const prefix = prefixes.find((each) => heads[position]?.startsWith(each)) ?? '';
    previous = isBare && !prefix ? previous : prefix;
    append(streams, previous, line.slice(prefix.length));
  });
  return [...streams.values()];
}
