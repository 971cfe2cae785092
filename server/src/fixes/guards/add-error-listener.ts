import { ts } from 'ts-morph';
import type { UnheardEmitter } from '../../analysis/judge/escapes/error-events';
import { dottedName, finalName } from '../../analysis/syntax/names';
import { isAssignment, isFunctionNode, isInvocation, withWrappers } from '../../analysis/syntax/nodes';
import { asCallback, catchingAt, placeName } from '../answers/catching';
import { insert, type Edit, type FixContext } from '../text/fix';
import { insertAfter, insertFirst, isInStatementList } from '../text/blocks';
import { indentAt, quoted, render, styleOf, type Lines } from '../text/style';

export function addErrorListener(
  context: FixContext,
  { node, kind, member }: UnheardEmitter,
): Edit[] | undefined {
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
  if (!isInvocation(node) || finalName(node.expression) === 'bind') return undefined;
  const made = withWrappers(ts.isAwaitExpression(node.parent) ? node.parent : node);
  const { parent } = made;
  if (kind.isPromised && !ts.isAwaitExpression(node.parent)) return undefined;
  const [holder, statement] = ts.isVariableDeclaration(parent)
    ? [parent.name, parent.parent.parent]
    : isAssignment(parent) && ts.isExpressionStatement(parent.parent)
      ? [parent.left, parent.parent]
      : [];
  const name = holder && ts.isExpression(holder) ? dottedName(holder) : undefined;
  if (name && statement && isInStatementList(statement))
    return [...catching.edits, insertAfter(statement, listener(member ? `${name}.${member}?` : name, ');'))];
  if (!node.arguments || member || kind.isPromised) return undefined;
  return [
    ...catching.edits,
    insert(source, node.end, render(style, listener('', ')'), indentAt(source, node.end - 1))),
  ];
}
