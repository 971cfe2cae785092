import { ts } from 'ts-morph';
import { replace, replaceNode, type Edit } from './fix';
import { insertBefore, isInStatementList, shifted } from './blocks';
import { indentAt, render, styleOf, type Lines } from './style';

/** The statement that holds a node, or the expression that is its function's whole body. */
export function statementAround(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node, (each) => {
    if (ts.isSourceFile(each) || ts.isParameter(each) || ts.isClassElement(each)) return 'quit';
    return (
      (ts.isStatement(each) && !ts.isBlock(each)) ||
      (ts.isArrowFunction(each.parent) && each.parent.body === each)
    );
  });
}

/** Puts lines before a statement, making a block where there is none. `inner` are edits inside the statement. */
export function placeBefore(statement: ts.Node, lines: Lines, inner: readonly Edit[] = []): Edit[] {
  if (isInStatementList(statement)) return [insertBefore(statement, lines), ...inner];
  const source = statement.getSourceFile();
  const style = styleOf(source);
  const text = shifted(source, statement.getStart(), statement.end, style.indent, inner);
  return [
    inNewBlock(
      statement,
      lines,
      ts.isStatement(statement) ? text : `return ${text}${style.semicolons ? ';' : ''}`,
    ),
  ];
}

/** Replaces a lone statement, or an arrow's expression, with a block. `last` is set as it is. */
export function inNewBlock(node: ts.Node, lines: Lines, last?: string): Edit {
  const source = node.getSourceFile();
  const style = styleOf(source);
  const indent = indentAt(source, node.pos);
  const inside = style.newline + indent + style.indent;
  const comments = source.text.slice(node.pos, node.getStart()).trim();
  const parts = [comments, render(style, lines, indent + style.indent), last].filter(Boolean);
  return replace(source, node.pos, node.end, ` {${inside}${parts.join(inside)}${style.newline}${indent}}`);
}

/** Puts lines in a statement's place, in a new block where only one statement can stand there. */
export function replaceStatement(statement: ts.Statement, lines: Lines): Edit {
  const source = statement.getSourceFile();
  return isInStatementList(statement)
    ? replaceNode(statement, render(styleOf(source), lines, indentAt(source, statement.getStart())))
    : inNewBlock(statement, lines);
}
