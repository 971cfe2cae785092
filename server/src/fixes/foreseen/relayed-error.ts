import { ts } from 'ts-morph';
import { textOfName } from '../../analysis/syntax/names';
import {
  contains,
  enclosingFunction,
  parametersOf,
  returnedExpressions,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { ERROR_NAME } from '../../hosts/apis/language';
import { withCatch } from '../answers/catching';
import type { FixContext, Mending } from '../text/fix';
import { replaceStatement } from '../text/placing';
import { refusing } from './refusing';
import { startsOf } from '../../analysis/judge/escapes/starts';

/** It hands its result on, and its caller is not seen. So it may be a step of the start-up, on which the rest relies. */
function mayBeReliedOn({ analysis }: FixContext, fn: FunctionNode): boolean {
  return (
    returnedExpressions(fn).length > 0 && startsOf(analysis, fn.body).starts.some(({ by }) => by === 'unseen')
  );
}

/** Mends `if (err) throw err;` in a callback: the test is there, and only the throw has nobody to catch it. */
export function reportInsteadOfThrow(
  context: FixContext,
  fn: FunctionNode,
  where: string,
): Mending | undefined {
  const [only, another] = context.mishaps;
  const error = textOfName(parametersOf(fn)[0]?.name);
  const node = another ? undefined : only?.node;
  if (!node || !error || !ts.isThrowStatement(node) || enclosingFunction(node) !== fn) return undefined;
  const test = ts.isBlock(node.parent) ? node.parent.parent : node.parent;
  if (!ts.isIfStatement(test) || test.parent !== fn.body || !contains(test.thenStatement, node))
    return undefined;
  const isRelayed = node.expression.getText() === error;
  if (
    !isRelayed &&
    !(ts.isIdentifier(test.expression) && test.expression.text === error && ERROR_NAME.test(error))
  )
    return undefined;
  const refusal = refusing(context, fn, test, where, {
    message: 'Not found',
    status: 404,
    error: node.expression.getText(),
  });
  // An error in the program's own words is meant for somebody. One that is used twice would be made twice.
  if (
    !isRelayed &&
    (!refusal?.answers || refusal.lines.filter((line) => line.includes(refusal.error)).length > 1)
  )
    return undefined;
  if (!refusal) return undefined;
  const doubt =
    refusal.answers || refusal.endsProcess || !mayBeReliedOn(context, fn)
      ? undefined
      : 'the callback throws on purpose, and nothing shows that the program can go on without its work';
  return withCatch({ ...refusal, doubt: refusal.doubt ?? doubt }, replaceStatement(node, refusal.lines));
}
