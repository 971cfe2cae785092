import { ts } from 'ts-morph';
import { findAll, mentionsOf } from '../../analysis/syntax/nodes';
import { isInLiteralText, nodeAt } from '../../analysis/syntax/positions';
import { applyEdits, insert, replace, type Edit } from './fix';
import { indentAt, lineStartOf, nested, render, styleOf, type Lines } from './style';

/** Where the later lines of a range begin, but for empty ones and those of a literal's text. */
function codeLinesIn(source: ts.SourceFile, start: number, end: number): number[] {
  const isCode = (position: number): boolean =>
    !isInLiteralText(source, position) || ts.isJsxText(nodeAt(source, position));
  return source
    .getLineStarts()
    .filter(
      (position) =>
        position > start &&
        position < end &&
        !/[\r\n]/.test(source.text.charAt(position)) &&
        isCode(position),
    );
}

/** A range's text with inner edits made and its later lines moved right. Text in literals stays where it is. */
export function shifted(
  source: ts.SourceFile,
  start: number,
  end: number,
  by: string,
  inner: readonly Edit[] = [],
): string {
  const shifts = codeLinesIn(source, start, end)
    .filter((position) => !inner.some((edit) => edit.start < position && position < edit.end))
    .map((position) => insert(source, position, by));
  const moved = inner.map((edit) => ({ ...edit, text: edit.text.replace(/\n(?!\r?\n)/g, `\n${by}`) }));
  return applyEdits(source.text.slice(start, end), [...shifts, ...moved], start);
}

/** A node's text for a line that is indented as that of `start`, where its own line may be indented further. */
export function movedOut(node: ts.Node, start: ts.Node): string {
  const source = node.getSourceFile();
  const surplus = indentAt(source, node.getStart()).slice(indentAt(source, start.getStart()).length);
  const cuts = codeLinesIn(source, node.getStart(), node.end)
    .filter((position) => source.text.startsWith(surplus, position))
    .map((position) => replace(source, position, position + surplus.length, ''));
  return applyEdits(node.getText(), cuts, node.getStart());
}

export interface CatchClause {
  /** Empty where the catch has no use for the error. */
  error: string;
  lines: Lines;
  /** A function that does all that the lines do, and so can stand for them as a callback. */
  handler?: string;
  /** The statements of a `finally`. */
  always?: Lines;
}

export function catchLines({ error, lines, always }: CatchClause): Lines {
  return [
    error ? `} catch (${error}) {` : '} catch {',
    ...nested(lines),
    ...(always ? ['} finally {', ...nested(always)] : []),
    '}',
  ];
}

export function isDirective(statement: ts.Statement): boolean {
  return ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression);
}

/** Where a statement begins, with the comments on the lines above it. */
export function startWithComments(statement: ts.Node): number {
  const source = statement.getSourceFile();
  return ts.getLeadingCommentRanges(source.text, statement.pos)?.[0]?.pos ?? statement.getStart();
}

export function endWithComments(statement: ts.Node): number {
  return (
    ts.getTrailingCommentRanges(statement.getSourceFile().text, statement.end)?.at(-1)?.end ?? statement.end
  );
}

export function startsItsLine(source: ts.SourceFile, position: number): boolean {
  return source.text.slice(lineStartOf(source, position), position).trim() === '';
}

/** Puts the code from `start` to `end`, which begins its line, into a try. */
export function wrapRange(
  source: ts.SourceFile,
  start: number,
  end: number,
  clause: CatchClause,
  inner: readonly Edit[] = [],
): Edit {
  const style = styleOf(source);
  const indent = indentAt(source, start);
  const body = shifted(source, start, end, style.indent, inner);
  const text = [
    render(style, ['try {'], indent),
    indent + style.indent + body,
    indent + render(style, catchLines(clause), indent),
  ];
  return replace(source, start, end, text.join(style.newline));
}

/** Puts a function's statements into a try. Directives stay first. */
export function wrapBlock(block: ts.Block, clause: CatchClause, inner: readonly Edit[]): Edit | undefined {
  const source = block.getSourceFile();
  const first = block.statements.find((statement) => !isDirective(statement));
  if (!first) return undefined;
  const start = startWithComments(first);
  const end = source.text.slice(0, block.end - 1).trimEnd().length;
  if (startsItsLine(source, start) && startsItsLine(source, block.end - 1))
    return wrapRange(source, start, end, clause, inner);
  const from = startsItsLine(source, start)
    ? start
    : first.pos + (/^\s*/.exec(source.text.slice(first.pos))?.[0].length ?? 0);
  const body = shifted(source, from, end, styleOf(source).indent, inner);
  const before = source.text.slice(0, from).trimEnd().length;
  return replace(
    source,
    before,
    block.end,
    tryLines(source, indentAt(source, block.getStart()), body, clause),
  );
}

/** What follows the opening brace of a function whose whole body is one try. */
export function tryLines(source: ts.SourceFile, indent: string, body: string, clause: CatchClause): string {
  const style = styleOf(source);
  const inside = indent + style.indent;
  return [
    '',
    inside + render(style, ['try {'], inside),
    inside + style.indent + body,
    inside + render(style, catchLines(clause), inside),
    `${indent}}`,
  ].join(style.newline);
}

/** Adds lines after a statement, at its indentation. */
export function insertAfter(statement: ts.Node, lines: Lines): Edit {
  const source = statement.getSourceFile();
  const style = styleOf(source);
  const indent = indentAt(source, statement.getStart());
  return insert(source, endWithComments(statement), style.newline + indent + render(style, lines, indent));
}

export function insertBefore(statement: ts.Node, lines: Lines): Edit {
  const source = statement.getSourceFile();
  const style = styleOf(source);
  const start = startWithComments(statement);
  const indent = indentAt(source, start);
  return insert(source, start, render(style, lines, indent) + style.newline + indent);
}

/** Adds lines at the top of a block, after any directives. */
export function insertFirst(block: ts.Block, lines: Lines): Edit {
  const source = block.getSourceFile();
  const style = styleOf(source);
  const first = block.statements.find((statement) => !isDirective(statement));
  if (first && startsItsLine(source, startWithComments(first))) return insertBefore(first, lines);
  const indent = indentAt(source, block.getStart());
  const inside = indent + style.indent;
  const start = first ? first.pos : block.statements.end;
  const text = style.newline + inside + render(style, lines, inside) + style.newline;
  const end = first ? first.getStart() : block.end - 1;
  const between = source.text.slice(start, end).trim();
  return between
    ? insert(source, start, text + inside)
    : replace(source, start, end, text + (first ? inside : indent));
}

export function isInStatementList({ parent }: ts.Node): boolean {
  return (
    ts.isBlock(parent) ||
    ts.isSourceFile(parent) ||
    ts.isCaseOrDefaultClause(parent) ||
    ts.isModuleBlock(parent)
  );
}

/** Whether code outside these statements uses a name that a block round them would hide. */
function declaresForOthers(range: readonly ts.Statement[]): boolean {
  const [first, last] = [range[0], range.at(-1)];
  if (!first || !last) return false;
  const isUsedOutside = ({ text }: ts.Identifier): boolean =>
    mentionsOf(first.parent, text).some(({ pos }) => pos < first.pos || pos >= last.end);
  return range.flatMap(blockScopedNames).some(isUsedOutside);
}

function blockScopedNames(statement: ts.Statement): ts.Identifier[] {
  if (ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement))
    return statement.name ? [statement.name] : [];
  if (!ts.isVariableStatement(statement) || !(statement.declarationList.flags & ts.NodeFlags.BlockScoped))
    return [];
  return statement.declarationList.declarations.flatMap(({ name }) => findAll(name, ts.isIdentifier));
}

/** Puts some of a block's statements into a try, if the others can do without their names. */
export function wrapStatements(
  range: readonly ts.Statement[],
  clause: CatchClause,
  inner: readonly Edit[] = [],
): Edit | undefined {
  const [first, last] = [range[0], range.at(-1)];
  if (!first || !last || declaresForOthers(range)) return undefined;
  return wrapRange(first.getSourceFile(), startWithComments(first), endWithComments(last), clause, inner);
}
