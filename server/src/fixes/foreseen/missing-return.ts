import { ts } from 'ts-morph';
import { chainStart, finalName } from '../../analysis/syntax/names';
import {
  enclosingFunction,
  isMemberAccess,
  mentionsOf,
  parametersOf,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { AWAITED_CALLBACK, FINISHES_RESPONSE } from '../../hosts/apis/answers';
import { unique } from '../../workspace/collections';
import { insertAfter } from '../text/blocks';
import type { Edit, FixContext, Mishap } from '../text/fix';
import { inNewBlock } from '../text/placing';
import { returnIn } from '../text/returns';

function lastOf(branch: ts.Statement): ts.Statement | undefined {
  return ts.isBlock(branch) ? branch.statements.at(-1) : branch;
}

/** The `if` before a read that finds the value missing, or the step failed, and answers, but does not leave. */
function answeringTestOf(fn: FunctionNode, { node, failure }: Mishap): ts.IfStatement | undefined {
  if (
    !failure?.cause.isRead ||
    !isMemberAccess(node) ||
    enclosingFunction(node) !== fn ||
    !ts.isBlock(fn.body)
  )
    return undefined;
  const value = chainStart(node).getText();
  const [first, second] = parametersOf(fn).map(({ name }) => name.getText());
  return fn.body.statements
    .filter(ts.isIfStatement)
    .findLast(({ end, expression, thenStatement, elseStatement }) => {
      const last = lastOf(thenStatement);
      const call = last && ts.isExpressionStatement(last) ? last.expression : undefined;
      const name = (call && ts.isCallExpression(call) && finalName(call.expression)) || '';
      const isAbout =
        mentionsOf(expression, value).length > 0 || (second === value && expression.getText() === first);
      return (
        end <= node.pos &&
        !elseStatement &&
        isAbout &&
        (AWAITED_CALLBACK.test(name) || FINISHES_RESPONSE.test(name))
      );
    });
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
