import type { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';

/** Offsets count UTF-16 code units in the file's text, without its byte-order mark. */
export interface Edit {
  file: string;
  start: number;
  end: number;
  text: string;
}

export interface Fix {
  title: string;
  edits: Edit[];
  /** Files to create along with the edits. */
  creates?: { file: string; text: string }[];
  /** It silences the finding and mends nothing. */
  silences?: boolean;
  /** It changes what a good run does too, so a person must choose it. */
  changesBehaviour?: boolean;
}

/** Whether the fix may be applied along with many others, with nobody looking at each. */
export function isRoutine({ silences, creates, changesBehaviour }: Fix): boolean {
  return !silences && !creates && !changesBehaviour;
}

/** How a catch tells somebody about an error. */
export interface Reporter {
  statement(source: ts.SourceFile, error: string, where: string): string;
  /** What the statement needs in that file, such as an import. */
  prepare(source: ts.SourceFile): Edit[];
  /** Guards a function where it is handed over, if the reporter has a wrapper for that. */
  wrap?(reference: ts.Expression, where: string): Edit[];
}

export interface FixContext {
  analysis: Analysis;
  reporter: Reporter;
}

export function replace(source: ts.SourceFile, start: number, end: number, text: string): Edit {
  return { file: source.fileName, start, end, text };
}

export function replaceNode(node: ts.Node, text: string): Edit {
  return replace(node.getSourceFile(), node.getStart(), node.end, text);
}

export function insert(source: ts.SourceFile, position: number, text: string): Edit {
  return replace(source, position, position, text);
}

/** Applies edits to text that begins at `offset` of their file. Insertions at one place keep their order. */
export function applyEdits(text: string, edits: readonly Edit[], offset: number = 0): string {
  let result = '';
  let position = 0;
  for (const edit of edits.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
    result += text.slice(position, edit.start - offset) + edit.text;
    position = edit.end - offset;
  }
  return result + text.slice(position);
}
