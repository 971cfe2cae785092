import { ts } from 'ts-morph';
import { dottedName } from './names';
import { isNegation } from './nodes';

/** The body of a loop that only tries again: its try ends by leaving the loop. */
function endsOnSuccess(body: ts.Statement): boolean {
  const statements: readonly ts.Statement[] = ts.isBlock(body) ? body.statements : [body];
  return statements.filter(ts.isTryStatement).some(({ tryBlock }) => {
    const last = tryBlock.statements.at(-1);
    return last !== undefined && (ts.isBreakStatement(last) || ts.isReturnStatement(last));
  });
}

/** A loop that only a flag can end, or nothing. */
export function isOpenLoop(node: ts.Node): boolean {
  if (!ts.isWhileStatement(node) && !ts.isForStatement(node)) return false;
  if (endsOnSuccess(node.statement)) return false;
  const test = ts.isWhileStatement(node) ? node.expression : node.condition;
  if (!test || test.kind === ts.SyntaxKind.TrueKeyword) return true;
  const name = dottedName(isNegation(test) ? test.operand : test);
  return name !== undefined && !/\.(length|size)$/.test(name);
}
