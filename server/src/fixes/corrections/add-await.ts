import { ts } from 'ts-morph';
import { enclosingFunction, isAsync, isMemberAccess, withWrappers } from '../../analysis/syntax/nodes';
import { insert, type Edit } from '../text/fix';

/** Waits for a promise that was taken for its result. A `.catch` would leave that mistake in place, unseen. */
export function addAwait(call: ts.Expression): Edit[] | undefined {
  const fn = enclosingFunction(call);
  if (!fn || !isAsync(fn) || call.pos < fn.body.pos) return undefined;
  const source = call.getSourceFile();
  const { parent } = withWrappers(call);
  const isTimer = ts.isCallExpression(parent) && /^set[A-Z]/.test(parent.expression.getText());
  const startsStatement = ts.findAncestor(call, ts.isStatement)?.getStart() === call.getStart();
  const needsParentheses =
    isMemberAccess(parent) ||
    (ts.isBinaryExpression(parent) && parent.operatorToken.kind === ts.SyntaxKind.AsteriskAsteriskToken);
  // With no semicolon before it, an opening parenthesis would call the line above.
  if (isTimer || (startsStatement && needsParentheses)) return undefined;
  return needsParentheses
    ? [insert(source, call.getStart(), '(await '), insert(source, call.end, ')')]
    : [insert(source, call.getStart(), 'await ')];
}
