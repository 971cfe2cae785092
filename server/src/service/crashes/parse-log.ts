import { stripVTControlCharacters } from 'node:util';
import { isRecord } from '../../workspace/jsonc';

const MAX_LINE_LENGTH = 2000;
const FRAME = /^\s*at (?:async )?(?:(.*?) \((.+):(\d+):(\d+)\)|(.+):(\d+):(\d+))(?: \{)?,?\s*$/;
const HEADLINE = /(?:^|[\s:])((?:[A-Z]\w*)?(?:Error|Exception)\b(?: \[\w+\])?(?::.*)?)$/;
/** Chrome's console writes the frames below a logged error as `name @ file:line`. */
const CONSOLE_FRAME = /^\s*\S.* @\s?\S+:\d+$/;

export interface StackFrame {
  name?: string;
  address: string;
  line: number;
  column: number;
}

export interface LoggedError {
  headline: string;
  frames: StackFrame[];
  /** One, and the repeats that the handler's breaker left out. */
  count: number;
  where?: string;
  time?: string;
}

export interface ParsedLog {
  errors: LoggedError[];
  tornLines: number;
}

function frameOf(line: string): StackFrame | undefined {
  const match = line.length <= MAX_LINE_LENGTH ? FRAME.exec(line) : null;
  if (!match) return undefined;
  return {
    name: match[1],
    address: match[2] ?? match[5] ?? '',
    line: Number(match[3] ?? match[6]),
    column: Number(match[4] ?? match[7]),
  };
}

function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    // The caller counts the line as torn.
    return undefined;
  }
}

function errorOfReport(report: unknown): (LoggedError & { id?: string }) | undefined {
  if (!isRecord(report) || typeof report.version !== 'number' || !isRecord(report.error)) return undefined;
  const text = (value: unknown): string | undefined => (typeof value === 'string' ? value : undefined);
  const { name, message, stack } = report.error;
  return {
    id: text(report.id),
    headline: `${text(name) ?? 'Error'}: ${text(message) ?? ''}`,
    frames: (text(stack) ?? '').split('\n').flatMap((line) => frameOf(line) ?? []),
    count: 1 + (Number.isSafeInteger(report.omitted) ? Math.max(Number(report.omitted), 0) : 0),
    where: text(report.where),
    time: text(report.time),
  };
}

/** Reads the global handler's JSON lines, stack traces from Node or Chrome, or a mix of them. */
export function parseLog(text: string): ParsedLog {
  const errors = new Map<unknown, LoggedError>();
  let tornLines = 0;
  let recent: string[] = [];
  let current: LoggedError | undefined;

  for (const line of stripVTControlCharacters(text).split(/\r?\n/)) {
    // A write that was cut short leaves the next report on the same line.
    const start = line.lastIndexOf('{"version":');
    const report =
      start >= 0 || line.startsWith('{"')
        ? errorOfReport(parseJson(line.slice(Math.max(start, 0))))
        : undefined;
    if (line.startsWith('{"') ? start > 0 || !report : start >= 0 && !report) tornLines++;
    if (report) errors.set(report.id ?? report, report);

    const frame = frameOf(line);
    if (frame || /^\s*at \S/.test(line)) {
      if (!current) {
        const headline =
          recent.map((each) => HEADLINE.exec(each)?.[1]).findLast(Boolean) ??
          recent.at(-1)?.trim() ??
          'Error';
        current = { headline, frames: [], count: 1 };
        // A cause belongs to the error above it.
        if (!/^\s*\[cause\]|^\s*Caused by|^Emitted 'error'/.test(recent.at(-1) ?? ''))
          errors.set(current, current);
        recent = [];
      }
      if (frame) current.frames.push(frame);
    } else if (line.trim() !== '' && !CONSOLE_FRAME.test(line.slice(0, MAX_LINE_LENGTH))) {
      current = undefined;
      recent = report ? [] : [...recent.slice(-8), line.slice(0, MAX_LINE_LENGTH)];
    }
  }
  return { errors: [...errors.values()], tornLines };
}
