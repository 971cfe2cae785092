import { ts } from 'ts-morph';
import type { Drop } from '../../analysis/judge/escapes/evidence';
import { tellsUser } from '../../analysis/judge/escapes/interface-state';
import { finalName } from '../../analysis/syntax/names';
import {
  callTaking,
  enclosingFunction,
  findOwn,
  isAsync,
  isInsideTry,
  unwrap,
} from '../../analysis/syntax/nodes';

function hasSequel(node: ts.Node): boolean {
  const isFollowed = (each: ts.Node): boolean | 'quit' =>
    ts.isFunctionLike(each)
      ? 'quit'
      : ts.isBlock(each.parent) && each.parent.statements.some(({ pos }) => pos >= each.end);
  return enclosingFunction(node) !== undefined && ts.findAncestor(node, isFollowed) !== undefined;
}

/** Why the code around a dropped promise seems to count on its work being done. A catch would leave that mistake. */
export function doubtAboutOrder({ kind, node }: Drop): string | undefined {
  const loop = kind === 'callback' ? callTaking(node) : kind === 'elements' ? unwrap(node) : undefined;
  if (loop && ts.isCallExpression(loop) && /^(forEach|map)$/.test(finalName(loop.expression) ?? ''))
    return hasSequel(loop)
      ? `the code after ${finalName(loop.expression)} does not wait for its callbacks, and would take failed work for done`
      : undefined;
  const fn = enclosingFunction(node);
  const clause = isInsideTry(node) ? ts.findAncestor(node, ts.isTryStatement)?.catchClause : undefined;
  const doesMoreThanLog = clause && (tellsUser(clause) || findOwn(clause, ts.isThrowStatement).length > 0);
  const isMeantToBeCaught =
    kind === 'statement' &&
    !ts.isVoidExpression(node.parent) &&
    fn &&
    isInsideTry(node) &&
    (isAsync(fn) || doesMoreThanLog);
  return isMeantToBeCaught ? 'the try round this call catches its failure only after an await' : undefined;
}
