import { ts } from 'ts-morph';
import type { Drop } from '../../analysis/judge/escapes/evidence';
import { textOfName } from '../../analysis/syntax/names';
import { enclosingFunction, findOwn, isAsync } from '../../analysis/syntax/nodes';
import type { FixContext } from '../text/fix';
import { appendCatch } from './add-catch';
import type { Guarded } from './guard-function';

/**
 * A try ends in a dropped promise, in a function that cannot await it. Its catch says what is to become of a failure,
 * so the promise gets the same one, where that is a single call that is given the error.
 */
export function repeatCatch({ analysis }: FixContext, { kind, node }: Drop): Guarded | undefined {
  const { parent: statement } = node;
  const attempt = statement.parent?.parent;

  const fn = enclosingFunction(node);
  if (kind !== 'statement' || !fn || isAsync(fn) || !attempt || !ts.isTryStatement(attempt)) return undefined;
  const { tryBlock, catchClause: clause, finallyBlock } = attempt;
  const [only, another] = clause?.block.statements ?? [];
  const error = textOfName(clause?.variableDeclaration?.name);
  if (tryBlock.statements.at(-1) !== statement || finallyBlock || !error || !only || another)
    return undefined;
  const isOneCall = ts.isExpressionStatement(only) && ts.isCallExpression(only.expression);
  if (
    !isOneCall ||
    only.getText().includes('\n') ||
    !findOwn(only, ts.isIdentifier).some(({ text }) => text === error)
  )
    return undefined;
  return {
    form: 'catch',
    edits: appendCatch(analysis, node, { error, lines: [`${only.expression.getText()};`] }),
  };
}
