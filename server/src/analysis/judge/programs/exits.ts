import { ts } from 'ts-morph';
import { laterWrites } from '../../resolve/declarations';
import type { Resolver } from '../../resolve/resolver';
import { dottedName, textOfName } from '../../syntax/names';
import {
  contains,
  enclosingFunction,
  findAll,
  findOwn,
  mentionsOf,
  parametersOf,
  unwrap,
  type FunctionNode,
} from '../../syntax/nodes';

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

/** A test that picks some errors out, as `isFatal(error)` or `error.code === 'EADDRINUSE'` does. */
function singlesOut(test: ts.Expression, error: string): boolean {
  const node = unwrap(test);
  if (ts.isCallExpression(node)) return mentionsOf(node, error).length > 0;
  if (!ts.isBinaryExpression(node)) return false;
  const sides = [node.left, node.right];
  const operator = node.operatorToken.getText();
  if (operator === '||') return sides.every((side) => singlesOut(side, error));
  if (operator === '&&') return sides.some((side) => singlesOut(side, error));
  if (mentionsOf(node.left, error).length === 0 || ts.isTypeOfExpression(node.left)) return false;
  return operator === 'instanceof'
    ? node.right.getText() !== 'Error'
    : /^===?$/.test(operator) && ts.isStringLiteralLike(node.right);
}

/** Whether a handler comes to a node only for errors that it singles out, and so outlives an ordinary one. */
function isForSomeErrors(node: ts.Node, handler: FunctionNode): boolean {
  const given = textOfName(parametersOf(handler)[0]?.name);
  if (given === undefined) return false;
  const madeOfIt = findOwn(handler.body, ts.isVariableDeclaration)
    .filter(({ initializer }) => initializer && mentionsOf(initializer, given).length > 0)
    .map(({ name }) => name.getText());
  const isBranch = ({ parent, pos }: ts.Node): boolean =>
    ts.isIfStatement(parent) &&
    parent.thenStatement.pos === pos &&
    [given, ...madeOfIt].some((error) => singlesOut(parent.expression, error));
  return ts.findAncestor(node, (each) => (each === handler ? 'quit' : isBranch(each))) !== undefined;
}

/** Whether a handler comes to a node only if its own report fails. */
function isForOwnFailure(node: ts.Node, handler: FunctionNode): boolean {
  const clause = ts.findAncestor(node, (each) => (each === handler ? 'quit' : ts.isCatchClause(each)));
  return (
    clause !== undefined &&
    findOwn((clause as ts.CatchClause).parent.tryBlock, ts.isThrowStatement).length === 0
  );
}

/** The process is gone before any work that is started here can fail. */
export function isCutShort(work: ts.Node): boolean {
  const statement = ts.findAncestor(work, (each) =>
    ts.isFunctionLike(each) ? 'quit' : ts.isStatement(each),
  );
  if (!statement || !ts.isExpressionStatement(statement) || !ts.isBlock(statement.parent)) return false;
  const rest = statement.parent.statements.filter(({ pos }) => pos >= statement.pos);
  const exit = rest.findIndex(
    (each) =>
      ts.isExpressionStatement(each) &&
      ts.isCallExpression(each.expression) &&
      /^(process|app)\.exit$/.test(dottedName(each.expression.expression) ?? ''),
  );
  const runsOnAtOnce = (each: ts.Statement): boolean =>
    ts.isExpressionStatement(each) && findOwn(each, ts.isAwaitExpression).length === 0;
  return exit > 0 && rest.slice(0, exit + 1).every(runsOnAtOnce);
}

/** Whether a global handler ends a program that has started, when an ordinary error comes. */
export function endsTheProcess(resolver: Resolver, handler: FunctionNode): boolean {
  const isRare = (node: ts.Node): boolean => isForSomeErrors(node, handler) || isForOwnFailure(node, handler);
  if (!findOwn(handler.body, ts.isThrowStatement).every(isRare)) return true;
  const levels = new Map([[handler, 0]]);
  for (const [fn, level] of levels) {
    for (const call of findAll(fn.body, ts.isCallExpression)) {
      if (fn === handler && isRare(call)) continue;
      if (isExitCall(call) && !isOnlyAtStartUp(resolver, call, fn)) return true;
      if (level === MAX_CALL_LEVELS) continue;
      for (const { node } of resolver.functionsOf(call.expression))
        if (!levels.has(node)) levels.set(node, level + 1);
    }
  }
  return false;
}
