import { ts } from 'ts-morph';
import { dottedName } from './names';
import { isNegation } from './nodes';

/** A loop that only a flag can end, or nothing. */
export function isOpenLoop(node: ts.Node): boolean {
  if (!ts.isWhileStatement(node) && !ts.isForStatement(node)) return false;
  const test = ts.isWhileStatement(node) ? node.expression : node.condition;
  if (!test || test.kind === ts.SyntaxKind.TrueKeyword) return true;
  const name = dottedName(isNegation(test) ? test.operand : test);
  return name !== undefined && !/\.(length|size)$/.test(name);
}
