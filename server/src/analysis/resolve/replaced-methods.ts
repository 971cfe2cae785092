import { ts } from 'ts-morph';
import type { Code } from './code';
import { dottedName, finalName, textOfName } from '../syntax/names';
import { findAll, isAssignment, isAsync, mentionsOf, type FunctionNode } from '../syntax/nodes';
import { constructorOf } from './classes';

/** `wrap(this.save)` in a constructor's `this.save = wrap(this.save)`, which takes the method's place. */
export function replacementOf(method: ts.Declaration): ts.Expression | undefined {
  if (!ts.isMethodDeclaration(method) || !ts.isClassLike(method.parent)) return undefined;
  const target = `this.${textOfName(method.name)}`;
  return constructorOf(method.parent)
    ?.body?.statements.filter(ts.isExpressionStatement)
    .map(({ expression }) => expression)
    .filter(isAssignment)
    .findLast(({ left }) => dottedName(left) === target)?.right;
}

/** Whether one of the project's decorators wraps the method in a catch that keeps its kind of failure. */
export function isGuardedByDecorator(code: Code, method: FunctionNode): boolean {
  if (!ts.isMethodDeclaration(method)) return false;
  return (ts.getDecorators(method) ?? [])
    .flatMap(({ expression }) =>
      code.declarationsOf(ts.isCallExpression(expression) ? expression.expression : expression),
    )
    .some((decorator) => catchesFailureOf(decorator, method));
}

/** A throw that depends on something else than the error, such as how the method was called, is the exception. */
function keeps(handler: ts.Node): boolean {
  const error = ts.isCatchClause(handler) ? handler.variableDeclaration?.name.getText() : undefined;
  const isExceptional = ({ parent }: ts.Node): boolean =>
    ts.isIfStatement(parent) &&
    !parent.elseStatement &&
    error !== undefined &&
    mentionsOf(parent.expression, error).length === 0;
  return findAll(handler, ts.isThrowStatement).every((statement) =>
    ts.findAncestor(statement, (each) => (each === handler ? 'quit' : isExceptional(each))),
  );
}

function catchesFailureOf(decorator: ts.Node, method: FunctionNode): boolean {
  const tries = findAll(decorator, ts.isTryStatement).filter(
    ({ catchClause }) => catchClause && keeps(catchClause),
  );
  if (!isAsync(method)) return tries.length > 0;
  return (
    tries.some(({ tryBlock }) => findAll(tryBlock, ts.isAwaitExpression).length > 0) ||
    findAll(decorator, ts.isCallExpression).some(
      (call) => finalName(call.expression) === 'catch' && call.arguments.every(keeps),
    )
  );
}
