import { ts } from 'ts-morph';
import { locationOf, withPlaces, type Finding, type Location } from '../rules/finding';
import { commonEnds, overlaps } from '../workspace/text-ranges';

/** A file's text, with the findings that were shown for it. */
export interface Shown {
  text: string;
  findings: Finding[];
}

/** A longer part is slow to check, and mostly holds functions that the edit has not touched. */
const MAX_PART_CHARACTERS = 3000;

/** The longest statement or member round a change that is short enough, but at least the function that holds it. */
function partInside(whole: ts.Node, change: ts.TextRange): ts.Node {
  const around: ts.Node[] = [];
  const holds = (node: ts.Node): ts.Node | undefined =>
    node.pos <= change.pos && change.end < node.end ? node : undefined;
  for (let node = holds(whole); node; node = ts.forEachChild(node, holds)) around.push(node);
  const parts = around
    .slice(0, around.findLastIndex(ts.isFunctionLike) + 1)
    .filter(
      (node) =>
        (ts.isStatement(node) && !ts.isBlock(node)) ||
        ts.isClassElement(node) ||
        ts.isObjectLiteralElement(node),
    );
  return parts.find(({ pos, end }) => end - pos <= MAX_PART_CHARACTERS) ?? parts.at(-1) ?? whole;
}

/** The statements, or the members of a class, that differ from an earlier text. */
export function editedPart(source: ts.SourceFile, before: string): ts.TextRange {
  const { start, rest } = commonEnds(before, source.text);
  const change = { pos: start, end: source.text.length - rest };
  const touched = source.statements.filter((statement) => overlaps(statement, change));
  const [only, another] = touched;
  const isInClass = only && !another && ts.isClassDeclaration(only) && only.members.pos <= change.pos;
  const wholes: ts.Node[] = isInClass ? only.members.filter((each) => overlaps(each, change)) : touched;
  const parts: ts.TextRange[] = [change, ...wholes.map((whole) => partInside(whole, change))];
  return { pos: Math.min(...parts.map(({ pos }) => pos)), end: Math.max(...parts.map(({ end }) => end)) };
}

/** The fresh findings on the edited lines, and the earlier ones, moved along, everywhere else. */
export function mergeFindings(
  source: ts.SourceFile,
  part: ts.TextRange,
  fresh: Finding[],
  shown: Shown,
): Finding[] {
  const { line: first, endLine: last } = locationOf({ source, start: part.pos, end: part.end });
  const countLines = (text: string): number => text.split(/\r\n?|\n/).length;
  const added = countLines(source.text) - countLines(shown.text);
  const isAfter = ({ file, line }: Location): boolean => file === source.fileName && line > last - added;
  const moved = <Place extends Location>(place: Place): Place =>
    isAfter(place) ? { ...place, line: place.line + added, endLine: place.endLine + added } : place;
  // The part begins where the one before it ends, on that one's last line.
  const isOwnFirstLine = !/^[ \t]*[\r\n]/.test(source.text.slice(part.pos)) || part.pos === 0;
  const from = isOwnFirstLine ? first : first + 1;
  const kept = shown.findings
    .filter((finding) => finding.line < from || isAfter(finding))
    .map((finding) => withPlaces(finding, moved));
  return [...kept, ...fresh.filter(({ line }) => from <= line && line <= last)].sort(
    (a, b) => a.line - b.line || a.column - b.column,
  );
}
