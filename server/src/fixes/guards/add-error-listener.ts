import { ts } from 'ts-morph';
import type { UnheardEmitter } from '../../analysis/judge/escapes/error-events';
import { isFunctionNode } from '../../analysis/syntax/nodes';
import { asCallback, catchingAt, placeName } from '../answers/catching';
import { insert, type Edit, type FixContext } from '../text/fix';
import { insertAfter, insertFirst, isInStatementList } from '../text/blocks';
import { indentAt, quoted, render, styleOf, type Lines } from '../text/style';

export function addErrorListener(context: FixContext, { node, kind }: UnheardEmitter): Edit[] | undefined {
  const source = node.getSourceFile();
  const style = styleOf(source);
  const place = placeName(context, node);
  const catching = catchingAt(context, node, place ? `${kind.noun} in ${place}` : kind.noun);
  if (!catching) return undefined;
  const listener = (target: string, end: string): Lines =>
    asCallback(source, catching, `${target}.on(${quoted(style, 'error')}, `, end, 'Error');
  if (ts.isParameter(node)) {
    const body = isFunctionNode(node.parent) ? node.parent.body : undefined;
    return body && ts.isBlock(body)
      ? [...catching.edits, insertFirst(body, listener(node.name.getText(), ');'))]
      : undefined;
  }
  const { parent } = node;
  if (
    ts.isVariableDeclaration(parent) &&
    ts.isIdentifier(parent.name) &&
    isInStatementList(parent.parent.parent)
  ) {
    return [...catching.edits, insertAfter(parent.parent.parent, listener(parent.name.text, ');'))];
  }
  if (!node.arguments) return undefined;
  return [
    ...catching.edits,
    insert(source, node.end, render(style, listener('', ')'), indentAt(source, node.end - 1))),
  ];
}
