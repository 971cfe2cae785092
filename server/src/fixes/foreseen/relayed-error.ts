import { ts } from 'ts-morph';
import { textOfName } from '../../analysis/syntax/names';
import { enclosingFunction, parametersOf, type FunctionNode } from '../../analysis/syntax/nodes';
import { withCatch } from '../answers/catching';
import { replaceNode, type FixContext, type Mending } from '../text/fix';
import { inNewBlock } from '../text/placing';
import { indentAt, render, styleOf } from '../text/style';
import { refusing } from './refusing';

/** Mends `if (err) throw err;` in a callback: the test is there, and only the throw has nobody to catch it. */
export function reportInsteadOfThrow(
  context: FixContext,
  fn: FunctionNode,
  where: string,
): Mending | undefined {
  const [only, another] = context.mishaps;
  const error = textOfName(parametersOf(fn)[0]?.name);
  const node = another ? undefined : only?.node;
  if (
    !node ||
    !ts.isThrowStatement(node) ||
    enclosingFunction(node) !== fn ||
    node.expression.getText() !== error
  )
    return undefined;
  const test = ts.isBlock(node.parent) ? node.parent.parent : node.parent;
  const refusal =
    ts.isIfStatement(test) && test.parent === fn.body && !test.elseStatement
      ? refusing(context, fn, test, where, { message: 'Not found', status: 404, error })
      : undefined;
  if (!refusal) return undefined;
  const source = node.getSourceFile();
  const text = render(styleOf(source), refusal.lines, indentAt(source, node.getStart()));
  return withCatch(
    refusal,
    ts.isBlock(node.parent) ? replaceNode(node, text) : inNewBlock(node, refusal.lines),
  );
}
