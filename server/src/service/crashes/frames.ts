export const MAX_LINE_LENGTH = 2000;
export const HEADLINE = /(?:^|[\s:="])((?:[A-Z]\w*)?(?:Error|Exception)\b(?: \[\w+\])?(?::.*)?)$/;
const V8_FRAME = /^\s*at (?:async )?(?:(.*?) \((.+):(\d+):(\d+)\)|(.+):(\d+):(\d+))(?: \{|".*)?,?\s*$/;
/** As Firefox and Safari write it. */
const AT_SIGN_FRAME = /^\s*(?:async\*)?([^\s@]*)@(\S+):(\d+):(\d+)\s*$/;

export interface StackFrame {
  name?: string;
  address: string;
  line: number;
  column: number;
}

export function frameOf(line: string): StackFrame | undefined {
  const match = line.length <= MAX_LINE_LENGTH ? (V8_FRAME.exec(line) ?? AT_SIGN_FRAME.exec(line)) : null;
  if (!match) return undefined;
  return {
    name: match[1] || undefined,
    address: match[2] ?? match[5] ?? '',
    line: Number(match[3] ?? match[6]),
    column: Number(match[4] ?? match[7]),
  };
}

/** What stands before the frame in a line that does not start with it. */
export function prefixOfFrame(line: string): string | undefined {
  const start =
    line.length <= MAX_LINE_LENGTH && !frameOf(line) ? line.search(/\sat \S|\s[^\s@]*@\S+:\d+:\d+\s*$/) : -1;
  // In a JSON record, the line breaks of a stack are escaped.
  return start > 0 && !line.slice(0, start).includes('\\n') && frameOf(line.slice(start))
    ? line.slice(0, start).trimEnd()
    : undefined;
}
