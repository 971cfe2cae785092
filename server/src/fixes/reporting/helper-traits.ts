import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import type { FunctionValue } from '../../analysis/resolve/value';
import {
  findOwn,
  isAssignment,
  isInlineFunction,
  mentionsOf,
  parametersOf,
  returnedExpressions,
  unwrap,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { isAnyLogCall } from './log-calls';

// What a project's own helper does with the error that it is given.

const MAX_HELPERS = 3;

export function rethrows({ resolver }: Analysis, callee: ts.Expression): boolean {
  return resolver.functionsOf(callee).some(({ node }) => findOwn(node.body, ts.isThrowStatement).length > 0);
}

/** A helper may only put the error into words, or into an action for a store, and leave it to its caller to show that. */
export function onlyGivesValue(analysis: Analysis, callee: ts.Expression, depth: number = 0): boolean {
  const isValue = (result: ts.Expression): boolean =>
    !ts.isCallExpression(result) ||
    (depth < MAX_HELPERS && onlyGivesValue(analysis, result.expression, depth + 1));
  const isPure = ({ node }: FunctionValue): boolean =>
    returnedExpressions(node).length > 0 &&
    findOwn(node.body, ts.isExpressionStatement).length === 0 &&
    returnedExpressions(node)
      .map(unwrap)
      .every(ts.isBlock(node.body) ? isValue : isMadeValue);
  const isMadeValue = (result: ts.Expression): boolean =>
    ts.isObjectLiteralExpression(result) ||
    isInlineFunction(result) ||
    (ts.isCallExpression(result) && isValue(result));
  const helpers = analysis.resolver.functionsOf(callee);
  return helpers.length > 0 && helpers.every(isPure);
}

function logsFirstParameter(fn: FunctionNode): boolean {
  const error = parametersOf(fn)[0]?.name.getText() ?? '';
  // A helper may first put the error into words.
  const forms = findOwn(fn.body, isAssignment)
    .filter(({ right }) => mentionsOf(right, error).length > 0)
    .map(({ left }) => left.getText());
  const logs = (statement: ts.Statement): boolean => {
    if (ts.isBlock(statement)) return statement.statements.some(logs);
    // A helper that can be called with no error asks whether there is one.
    if (ts.isIfStatement(statement)) {
      const { expression, thenStatement, elseStatement } = statement;
      const isCovered =
        expression.getText().split(' && ')[0] === error || (!!elseStatement && logs(elseStatement));
      return isCovered && logs(thenStatement);
    }
    const call = ts.isExpressionStatement(statement) ? statement.expression : statement;
    return (
      ts.isCallExpression(call) &&
      isAnyLogCall(call) &&
      call.arguments.some((each) => [error, ...forms].includes(each.getText()))
    );
  };
  return ts.isBlock(fn.body) && logs(fn.body);
}

/** Whether a helper always writes its error to the log. */
export function logsItsArgument({ resolver }: Analysis, callee: ts.Expression): boolean {
  const helpers = resolver.functionsOf(callee);
  return helpers.length > 0 && helpers.every(({ node }) => logsFirstParameter(node));
}
