import { ts } from 'ts-morph';
import type { ScriptMap, Segment } from './script-map';

export interface Script {
  text: string;
  kind: ts.ScriptKind;
  map: ScriptMap;
}

/** What the making of a script may ask about other files. */
export interface Neighbours {
  textOf(file: string): string | undefined;
  /** The source files of a folder that are checked. */
  sourcesIn(folder: string): string[];
}

/** Code in the markup. `text` differs from the file's where character references were decoded. */
export interface Snippet extends ts.TextRange {
  text: string;
}

/** Where in the markup a statement comes from. */
export interface Site {
  attribute: ts.TextRange;
  element: number;
  /** The names that the markup around it declares, as lists of parameters, the outermost first. */
  scopes: readonly string[];
}

export type Piece = string | Snippet;

export function parseFragment(text: string, kind: ts.ScriptKind = ts.ScriptKind.TS): ts.SourceFile {
  return ts.createSourceFile('fragment', text, ts.ScriptTarget.ESNext, true, kind);
}

export function firstErrorIn(source: ts.SourceFile): string | undefined {
  const [error] = (source as ts.SourceFile & { parseDiagnostics: ts.Diagnostic[] }).parseDiagnostics;
  return error && ts.flattenDiagnosticMessageText(error.messageText, ' ');
}

function blanked(text: string): string {
  return text.replace(/[^\r\n\t]+/g, ({ length }) => ' '.repeat(length));
}

/** Puts a script together from a file's own scripts and from statements that stand for its markup. */
export class ScriptBuilder {
  kind: ts.ScriptKind = ts.ScriptKind.JS;
  readonly map: ScriptMap;
  private tail = '\n';

  constructor(
    readonly original: string,
    private readonly copies: 'copy' | 'editable' = 'copy',
  ) {
    this.map = { original, scripts: [], segments: [], isModule: true, bound: new Map(), dependencies: [] };
  }

  /** The file with all but its scripts blanked. */
  get body(): string {
    let body = '';
    for (const { pos, end } of this.map.scripts) {
      const [gap, code] = [blanked(this.original.slice(body.length, pos)), this.original.slice(pos, end)];
      // A script must not read as the continuation of the one before it.
      const joins = body.trim() !== '' && (!gap.includes('\n') || /^\s*([([`+-]|\/[^/*])/.test(code));
      body += (joins ? `${gap.slice(0, -1)};` : gap) + code;
    }
    return body + blanked(this.original.slice(body.length));
  }

  keep(script: ts.TextRange): void {
    this.map.scripts = [...this.map.scripts, script].sort((a, b) => a.pos - b.pos);
  }

  snippet({ pos, end }: ts.TextRange, text: string = this.original.slice(pos, end)): Snippet {
    return { pos, end, text };
  }

  complain(offset: number, message: string): void {
    this.map.fault ??= { offset, message };
  }

  /** A statement that stands for no place in the markup. */
  declare(statement: string): void {
    this.tail += `${statement}\n`;
  }

  /** A statement for a place in the markup. One that does not parse is left out, so that it spoils no other. */
  add({ attribute, element, scopes }: Site, ...pieces: Piece[]): void {
    const opening = `void (${[...scopes, ''].map((names) => `(${names}) => `).join('')}{ `;
    const pos = this.original.length + this.tail.length;
    const segments: Segment[] = [];
    let text = opening;
    for (const piece of pieces) {
      if (typeof piece === 'string') {
        text += piece;
        continue;
      }
      // On a line that is indented as its own, so that a fix indents it rightly.
      const line = this.original.slice(this.original.lastIndexOf('\n', piece.pos) + 1, piece.pos);
      text += `\n${/^[ \t]*/.exec(line)?.[0] ?? ''}`;
      if (piece.text === this.original.slice(piece.pos, piece.end)) {
        const start = pos + text.length;
        const original = { pos: piece.pos, end: piece.end };
        segments.push({ pos: start, end: start + piece.text.length, original, element, kind: this.copies });
      }
      text += `${piece.text}\n`;
    }
    text += ' });';
    const error = firstErrorIn(parseFragment(text));
    if (error) return this.complain(attribute.pos, error);
    const whole: Segment = { pos, end: pos + text.length, original: attribute, element, kind: 'generated' };
    this.map.segments.push(...segments, whole);
    this.tail += `${text}\n`;
  }

  finish(): Script {
    return { text: this.body + this.tail, kind: this.kind, map: this.map };
  }
}
