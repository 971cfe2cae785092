import { isRecord } from '../../workspace/jsonc';
import { frameOf, HEADLINE, MAX_LINE_LENGTH, type StackFrame } from './frames';
import { parseJson, streamsOf, unwrapped } from './log-lines';

/** Chrome's console writes the frames below a logged error as `name @ file:line`. */
const CONSOLE_FRAME = /^\s*\S.* @\s?\S+:\d+$/;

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

function reportIn(line: string): ReturnType<typeof errorOfReport> {
  const start = line.lastIndexOf('{"version":');
  return start >= 0 || line.startsWith('{"')
    ? errorOfReport(parseJson(line.slice(Math.max(start, 0))))
    : undefined;
}

/** Reads the global handler's JSON lines, and stack traces in plain text, behind a prefix, or in any JSON record. */
export function parseLog(text: string): ParsedLog {
  const streams = streamsOf(unwrapped(text, (line) => reportIn(line) !== undefined)).map(parseStream);
  return {
    errors: streams.flatMap(({ errors }) => errors),
    tornLines: streams.reduce((sum, { tornLines }) => sum + tornLines, 0),
  };
}

function parseStream(lines: readonly string[]): ParsedLog {
  const errors = new Map<unknown, LoggedError>();
  let tornLines = 0;
  let recent: string[] = [];
  let current: LoggedError | undefined;

  for (const line of lines) {
    // A write that was cut short leaves the next report on the same line.
    const start = line.lastIndexOf('{"version":');
    const report = reportIn(line);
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
