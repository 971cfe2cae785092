import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import type { FunctionValue } from '../../analysis/resolve/value';
import {
  findOwn,
  parametersOf,
  returnedExpressions,
  unwrap,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { isAnyLogCall } from './log-calls';

// What a project's own helper does with the error that it is given.

export function rethrows({ resolver }: Analysis, callee: ts.Expression): boolean {
  return resolver.functionsOf(callee).some(({ node }) => findOwn(node.body, ts.isThrowStatement).length > 0);
}

/** A helper such as `handleError` may only put the error into words, and leave it to its caller to show them. */
export function onlyGivesValue({ resolver }: Analysis, callee: ts.Expression): boolean {
  const isPure = ({ node }: FunctionValue): boolean =>
    returnedExpressions(node).length > 0 &&
    ts.isBlock(node.body) &&
    findOwn(node.body, ts.isExpressionStatement).length === 0 &&
    !returnedExpressions(node).some((each) => ts.isCallExpression(unwrap(each)));
  const helpers = resolver.functionsOf(callee);
  return helpers.length > 0 && helpers.every(isPure);
}

function logsFirstParameter(fn: FunctionNode): boolean {
  const error = parametersOf(fn)[0]?.name.getText();
  const logs = (statement: ts.Statement): boolean => {
    if (ts.isBlock(statement)) return statement.statements.some(logs);
    // A helper that can be called with no error asks whether there is one.
    if (ts.isIfStatement(statement))
      return statement.expression.getText().split(' && ')[0] === error && logs(statement.thenStatement);
    const call = ts.isExpressionStatement(statement) ? statement.expression : statement;
    return (
      ts.isCallExpression(call) &&
      isAnyLogCall(call) &&
      call.arguments.some((each) => each.getText() === error)
    );
  };
  return ts.isBlock(fn.body) && logs(fn.body);
}

/** Whether a helper always writes its error to the log. */
export function logsItsArgument({ resolver }: Analysis, callee: ts.Expression): boolean {
  const helpers = resolver.functionsOf(callee);
  return helpers.length > 0 && helpers.every(({ node }) => logsFirstParameter(node));
}
