import type { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import type { Incident } from '../../analysis/judge/escapes/incidents';
import type { FunctionNode } from '../../analysis/syntax/nodes';
import type { Channel } from '../../hosts/model/host';
import type { Result } from '../../hosts/model/results';
import type { Lines } from './style';

/** Offsets count UTF-16 code units in the file's text, without its byte-order mark. */
export interface Edit {
  file: string;
  start: number;
  end: number;
  text: string;
  /** It writes markup, where any other edit writes code. */
  isMarkup?: true;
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
  /** Why it might do harm here. It is then never preferred. */
  doubt?: string;
  /** Its catch is in a page, and has no way to tell the user. */
  leavesUserUntold?: boolean;
  /** A wider try would catch its failure in the same way, and so makes it needless. */
  yieldsToWider?: boolean;
}

/** A fix's edits, with what is known of their effect. */
export type Mending = Pick<Fix, 'edits' | 'doubt' | 'leavesUserUntold'>;

/** Several as one. They may share an edit, such as an import. */
export function combined(parts: readonly Mending[]): Mending {
  return {
    edits: [
      ...new Map(parts.flatMap(({ edits }) => edits).map((edit) => [JSON.stringify(edit), edit])).values(),
    ],
    doubt: parts.find(({ doubt }) => doubt)?.doubt,
    leavesUserUntold: parts.some(({ leavesUserUntold }) => leavesUserUntold),
  };
}

/** Whether the fix may be applied along with many others, with nobody looking at each. */
export function isRoutine({ silences, creates, changesBehaviour, doubt }: Fix): boolean {
  return !silences && !creates && !changesBehaviour && doubt === undefined;
}

/** The statements that tell somebody about an error, and what they need in their file, such as an import. */
export interface Report extends Mending {
  lines: Lines;
  /** The user sees it too. */
  showsUser?: boolean;
  /** The variables that its edits add to the component round it. */
  declares?: string[];
  isConsole?: boolean;
  /** It goes to a logger, and nowhere else. */
  isOnlyLog?: boolean;
  /** It goes to a tracker or to the user, and writes the log as well. */
  logsToo?: boolean;
  /** Its logger tells the application's error tracker. */
  tracksToo?: boolean;
}

/** The first report is the log's. Its logger may be made in a statement, which belongs below the others' imports. */
export function editsOf(reports: readonly Report[]): Edit[] {
  return reports.toReversed().flatMap(({ edits }) => edits);
}

export interface Reporter {
  /** For a catch at `place`. Undefined where that code cannot reach the reporter. */
  report(place: ts.Node, error: string, where: string): Report | undefined;
  /** Guards a function where it is handed over, if the reporter has a wrapper for that. */
  wrap?(reference: ts.Expression, where: string): Edit[] | undefined;
}

/** A failure that a fix is to stop, and what becomes of it today. */
export type Mishap = Incident & { result: Result; channel?: Channel };

export interface FixContext {
  analysis: Analysis;
  reporter: Reporter;
  mishaps: readonly Mishap[];
  /** The tests that go into a function along with a try round all of it. */
  testsIn?: (fn: FunctionNode, where: string) => Edit[];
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
