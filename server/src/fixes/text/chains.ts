import { ts } from 'ts-morph';
import { receiverOf, unwrap } from '../../analysis/syntax/nodes';
import { indentAt, styleOf } from './style';

/** How a link that follows an expression is laid out: on a line of its own, where the last link has one. */
export function nextLinkOf(
  expression: ts.Expression,
  mayStack: boolean = true,
): { before: string; indent: string } {
  const source = expression.getSourceFile();
  const call = unwrap(expression);
  const receiver = ts.isCallExpression(call) ? receiverOf(call) : undefined;
  const link = receiver && ts.isCallExpression(call) ? call.expression.end - 1 : expression.getStart();
  const isStacked =
    mayStack && receiver !== undefined && source.text.slice(receiver.end, link).includes('\n');
  const indent = indentAt(source, isStacked ? link : expression.end - 1);
  return { before: isStacked ? styleOf(source).newline + indent : '', indent };
}
