import { ts } from 'ts-morph';
import type { UnheardEmitter } from '../../analysis/judge/escapes/error-events';
import { callsOfParameter } from '../../analysis/resolve/parameters';
import { addsListener, isExecutor, textOfName } from '../../analysis/syntax/names';
import {
  findOwn,
  isInlineFunction,
  receiverOf,
  withWrappers,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { insertBefore } from '../text/blocks';
import type { Mending } from '../text/fix';
import { quoted, styleOf } from '../text/style';

/** The executor of the promise that the next wait after a statement is for. */
function nextExecutorAfter(statement: ts.Node): FunctionNode | undefined {
  const later = ts.isBlock(statement.parent)
    ? statement.parent.statements.filter(({ pos }) => pos >= statement.end)
    : [];
  const waiting = later.find(
    (each) => ts.isReturnStatement(each) || findOwn(each, ts.isAwaitExpression).length > 0,
  );
  const value =
    waiting && (ts.isReturnStatement(waiting) || ts.isExpressionStatement(waiting))
      ? waiting.expression
      : undefined;
  const promise = value && ts.isAwaitExpression(value) ? value.expression : value;
  const [executor] = (promise && ts.isNewExpression(promise) && promise.arguments) || [];
  return executor && isInlineFunction(executor) && isExecutor(executor) ? executor : undefined;
}

/**
 * `child.on('error', reject)`, where a promise further down waits for the emitter's end and rejects for its other
 * failures. `isHarmless` says whether a listener may still run after that.
 */
export function rejectWaiter(
  { node, member }: UnheardEmitter,
  isHarmless: (listener: FunctionNode) => boolean,
): Mending | undefined {
  const { parent } = withWrappers(node);
  const name = !member && ts.isVariableDeclaration(parent) ? textOfName(parent.name) : undefined;
  const executor = name === undefined ? undefined : nextExecutorAfter(parent.parent.parent);
  if (!executor || !ts.isBlock(executor.body) || callsOfParameter(executor, 1).length === 0) return undefined;
  const listening = executor.body.statements
    .filter(ts.isExpressionStatement)
    .map(({ expression }) => expression)
    .filter(ts.isCallExpression)
    .filter((call) => addsListener(call) && receiverOf(call)?.getText() === name);
  const [first] = listening;
  if (
    !first ||
    !listening.every(({ arguments: [, each] }) => each && isInlineFunction(each) && isHarmless(each))
  )
    return undefined;
  const event = quoted(styleOf(node.getSourceFile()), 'error');
  return {
    edits: [insertBefore(first.parent, [`${name}.on(${event}, ${executor.parameters[1]?.name.getText()});`])],
  };
}
