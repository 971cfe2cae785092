import type { Position, Range } from 'vscode-languageserver';
import type { Location } from '../rules/finding';
import type { Session } from './session';

/** The analysis never sees a byte-order mark, but a client that keeps one in its buffer counts it. */
export function toPosition({ documents }: Session, file: string, { line, character }: Position): Position {
  return { line, character: character + Number(line === 0 && documents.startsWithMark(file)) };
}

export function toRange(session: Session, { file, line, column, endLine, endColumn }: Location): Range {
  return {
    start: toPosition(session, file, { line: line - 1, character: column - 1 }),
    end: toPosition(session, file, { line: endLine - 1, character: endColumn - 1 }),
  };
}

export function placeOf(
  { documents }: Session,
  file: string,
  { line, character }: Position,
): Pick<Location, 'line' | 'column'> {
  return { line: line + 1, column: character + 1 - Number(line === 0 && documents.startsWithMark(file)) };
}

function isBefore(a: Position, b: Position): boolean {
  return a.line < b.line || (a.line === b.line && a.character < b.character);
}

export function touches(a: Range, b: Range): boolean {
  return !isBefore(a.end, b.start) && !isBefore(b.end, a.start);
}
