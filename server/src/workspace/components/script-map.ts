import type { ts } from 'ts-morph';

/** A piece of the code that is written for a file's markup, and where it comes from. */
export interface Segment extends ts.TextRange {
  original: ts.TextRange;
  /** Where the element starts that holds it. A comment in the markup can stand only before that. */
  element: number;
  /** A `copy` has the original's characters. An edit of an `editable` one is valid in the markup too. */
  kind: 'generated' | 'copy' | 'editable';
}

/**
 * How a script for the compiler stands to the file that it is made from. Its first part is as long as the file, and
 * has each of the file's scripts in its own place, with spaces for the rest. The code for the markup follows.
 */
export interface ScriptMap {
  original: string;
  scripts: ts.TextRange[];
  /** An inner one comes before the one around it. */
  segments: Segment[];
  /** Whether its scripts may hold an `import`. */
  isModule: boolean;
  /** The first thing that is wrong with the markup. */
  fault?: { offset: number; message: string };
  /** What Bugproof does not read in it. */
  unread?: string;
  /** The names that the markup binds to a control, each with that control's tag. */
  bound: Map<string, string>;
  /** The other files from which it was made. */
  dependencies: string[];
}

/** The map is a member of its tree, so that whatever stands in for the tree gets it too. */
type Mapped = ts.SourceFile & { scriptMap?: ScriptMap };

export function setScriptMap(source: Mapped, map: ScriptMap): void {
  source.scriptMap = map;
}

/** Undefined for a file that is compiled as it stands. */
export function scriptMapOf(source: Mapped): ScriptMap | undefined {
  return source.scriptMap;
}

export function originalTextOf(source: ts.SourceFile): string {
  return scriptMapOf(source)?.original ?? source.text;
}

export function isInMarkup(source: ts.SourceFile, offset: number): boolean {
  return offset > (scriptMapOf(source)?.original.length ?? Infinity);
}

export function segmentAt(source: ts.SourceFile, start: number, end: number = start): Segment | undefined {
  return isInMarkup(source, start)
    ? scriptMapOf(source)?.segments.find((each) => each.pos <= start && end <= each.end)
    : undefined;
}

/** Whether nobody wrote this node: it only stands for what a framework does with the markup. */
export function isGenerated(node: ts.Node): boolean {
  const source = node.getSourceFile();
  if (!isInMarkup(source, node.end) || node === source) return false;
  const start = node.getStart(source);
  return (
    isInMarkup(source, start) && (segmentAt(source, start, node.end)?.kind ?? 'generated') === 'generated'
  );
}

/** Where a range of the script lies in the file. Generated code has the place of the markup that it stands for. */
export function originalRange(source: ts.SourceFile, start: number, end: number): ts.TextRange {
  const map = scriptMapOf(source);
  if (!map) return { pos: start, end };
  const last = map.scripts.at(-1)?.end ?? 0;
  if (!isInMarkup(source, start))
    return { pos: start, end: isInMarkup(source, end) ? Math.max(start, last) : end };
  const segment = segmentAt(source, start, end) ?? segmentAt(source, start);
  if (!segment) return { pos: last, end: last };
  const shift = segment.original.pos - segment.pos;
  return segment.kind === 'generated'
    ? segment.original
    : { pos: start + shift, end: Math.min(end, segment.end) + shift };
}

/** The offset of the script that stands for an offset of the file. */
export function scriptOffset(source: ts.SourceFile, offset: number): number {
  const copy = scriptMapOf(source)?.segments.find(
    ({ kind, original }) => kind !== 'generated' && original.pos <= offset && offset <= original.end,
  );
  return copy ? copy.pos + offset - copy.original.pos : offset;
}

/** Whether an offset of the file lies in one of its scripts. */
export function isInScript(source: ts.SourceFile, offset: number): boolean {
  return scriptMapOf(source)?.scripts.some(({ pos, end }) => pos <= offset && offset < end) ?? true;
}

/** Whether an edit of this range of the script can be made in the file. */
export function isEditable(source: ts.SourceFile, start: number, end: number): boolean {
  const map = scriptMapOf(source);
  if (!map) return true;
  return isInMarkup(source, start)
    ? segmentAt(source, start, end)?.kind === 'editable'
    : map.scripts.some((each) => each.pos <= start && end <= each.end);
}

/** The one of a file's scripts that takes new imports and functions: the last, as that is the component's own. */
export function mainScriptOf(source: ts.SourceFile): ts.TextRange {
  return scriptMapOf(source)?.scripts.at(-1) ?? { pos: 0, end: originalTextOf(source).length };
}
