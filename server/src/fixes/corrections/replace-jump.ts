import { ts } from 'ts-morph';
import { argumentsOf, findAll, isInvocation, unwrap } from '../../analysis/syntax/nodes';
import { replaceNode, type Edit } from '../text/fix';

/** Where the catch only returns a constant, the throw can return that itself. */
export function replaceJump(statement: ts.ThrowStatement, { block }: ts.CatchClause): Edit[] | undefined {
  const [only, more] = block.statements;
  if (!only || more || !ts.isReturnStatement(only)) return undefined;
  // A name could mean something else inside the try, and a call in the error's arguments would be lost.
  const hasNames = findAll(only, ts.isIdentifier).some(({ text }) => text !== 'undefined');
  const thrown = unwrap(statement.expression);
  const parts = ts.isNewExpression(thrown) ? argumentsOf(thrown) : [thrown];
  const hasEffects = parts.some((part) => findAll(part, isInvocation).length > 0);
  return hasNames || hasEffects ? undefined : [replaceNode(statement, only.getText())];
}
