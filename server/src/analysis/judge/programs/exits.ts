import { ts } from 'ts-morph';
import { laterWrites } from '../../resolve/declarations';
import type { Resolver } from '../../resolve/resolver';
import { dottedName } from '../../syntax/names';
import { contains, enclosingFunction, findAll, findOwn, unwrap, type FunctionNode } from '../../syntax/nodes';

const MAX_CALL_LEVELS = 3;

function isExitCall({ expression }: ts.CallExpression): boolean {
  return /(^|\.)(process\.(exit|abort|kill)|app\.(exit|quit))$/.test(dottedName(expression) ?? '');
}

/**
 * `if (!hasStarted) process.exit(1)`: the test holds at first, and other code makes it fail for good. A flag that is set
 * on the way to an exit is no such thing, and only keeps a shutdown from running twice.
 */
function isOnlyAtStartUp({ code }: Resolver, exit: ts.Node, handler: FunctionNode): boolean {
  const branch = ts.findAncestor(exit, (each) => (each === handler ? 'quit' : ts.isIfStatement(each.parent)));
  if (!branch || !ts.isIfStatement(branch.parent) || branch.parent.thenStatement !== branch) return false;
  const test = unwrap(branch.parent.expression);
  const isNegated = ts.isPrefixUnaryExpression(test) && test.operator === ts.SyntaxKind.ExclamationToken;
  const flag = isNegated ? test.operand : test;
  const declaration = ts.isIdentifier(flag) ? code.symbolOf(flag)?.valueDeclaration : undefined;
  if (!declaration || !ts.isVariableDeclaration(declaration)) return false;
  const [first, later] = isNegated ? ['false', 'true'] : ['true', 'false'];
  const changes = laterWrites(code, declaration).assigned;
  const isOfShutdown = (change: ts.Node): boolean =>
    contains(handler, change) ||
    findOwn(enclosingFunction(change)?.body ?? change, ts.isCallExpression).some(
      (call) => call.pos > change.pos && findAll(call, ts.isCallExpression).some(isExitCall),
    );
  return (
    (declaration.initializer?.getText() ?? 'false') === first &&
    changes.length > 0 &&
    changes.every((change) => change.getText() === later && !isOfShutdown(change))
  );
}

/** Whether a global handler can end a program that has started. */
export function endsTheProcess(resolver: Resolver, handler: FunctionNode): boolean {
  if (findOwn(handler.body, ts.isThrowStatement).length > 0) return true;
  const levels = new Map([[handler, 0]]);
  for (const [fn, level] of levels) {
    for (const call of findAll(fn.body, ts.isCallExpression)) {
      if (isExitCall(call) && !isOnlyAtStartUp(resolver, call, fn)) return true;
      if (level === MAX_CALL_LEVELS) continue;
      for (const { node } of resolver.functionsOf(call.expression))
        if (!levels.has(node)) levels.set(node, level + 1);
    }
  }
  return false;
}
