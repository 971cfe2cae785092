import type { ts } from 'ts-morph';
import { chainStart } from '../../analysis/syntax/names';
import {
  enclosingFunction,
  isMemberAccess,
  mentionsOf,
  parametersOf,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { unique } from '../../workspace/collections';
import { insertAfter } from '../text/blocks';
import type { Edit, FixContext, Mishap } from '../text/fix';
import { inNewBlock } from '../text/placing';
import { returnIn } from '../text/returns';
import { endsInAnswer, fallThroughsBefore, lastOf } from '../answers/fall-throughs';

/** The `if` before a read that finds the value missing, or the step failed, and answers, but does not leave. */
function answeringTestOf(fn: FunctionNode, { node, failure }: Mishap): ts.IfStatement | undefined {
  if (!failure?.cause.isRead || !isMemberAccess(node) || enclosingFunction(node) !== fn) return undefined;
  const value = chainStart(node).getText();
  const [first, second] = parametersOf(fn).map(({ name }) => name.getText());
  const isAbout = (test: ts.Expression): boolean =>
    mentionsOf(test, value).length > 0 || (second === value && test.getText() === first);
  return fallThroughsBefore(fn, node).findLast(
    ({ expression, thenStatement }) => isAbout(expression) && endsInAnswer(thenStatement),
  );
}

/** Mends `if (error) reject(error);`, after which the code goes on to read what is not there. */
export function returnAfterAnswer({ analysis, mishaps }: FixContext, fn: FunctionNode): Edit | undefined {
  const [test, ...others] = unique(mishaps.map((each) => answeringTestOf(fn, each)));
  const [last, leave] = [test && lastOf(test.thenStatement), returnIn(analysis, fn)];
  if (!test || others.length > 0 || !last || !leave) return undefined;
  return last === test.thenStatement
    ? inNewBlock(last, [`${last.getText().replace(/;$/, '')};`, leave])
    : insertAfter(last, [leave]);
}
