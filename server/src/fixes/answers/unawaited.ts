import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { unitAround } from '../../analysis/syntax/units';
import type { Drop } from '../../analysis/judge/escapes/evidence';
import { tellsUser } from '../../analysis/judge/escapes/interface-state';
import { finalName, shorten } from '../../analysis/syntax/names';
import {
  callTaking,
  catchAround,
  contains,
  enclosingFunction,
  findOwn,
  isAsync,
  unwrap,
} from '../../analysis/syntax/nodes';

function hasSequel(node: ts.Node): boolean {
  const isFollowed = (each: ts.Node): boolean | 'quit' =>
    ts.isFunctionLike(each)
      ? 'quit'
      : ts.isBlock(each.parent) && each.parent.statements.some(({ pos }) => pos >= each.end);
  return enclosingFunction(node) !== undefined && ts.findAncestor(node, isFollowed) !== undefined;
}

/** Whether a chain goes on after this link, or is handed to somebody. */
function isWaitedFor({ parent }: ts.Node): boolean {
  return !ts.isExpressionStatement(parent) && !ts.isVoidExpression(parent);
}

/** Why the code around a dropped promise seems to count on its work being done. A catch would leave that mistake. */
export function doubtAboutOrder({ kind, node }: Drop): string | undefined {
  const loop = kind === 'callback' ? callTaking(node) : kind === 'elements' ? unwrap(node) : undefined;
  if (loop && ts.isCallExpression(loop) && /^(forEach|map)$/.test(finalName(loop.expression) ?? ''))
    return hasSequel(loop)
      ? `the code after ${finalName(loop.expression)} does not wait for its callbacks, and would take failed work for done`
      : undefined;
  const fn = enclosingFunction(node);
  const link = fn && callTaking(fn);
  const isLast = fn && ts.isBlock(fn.body) && fn.body.statements.at(-1) === node.parent;
  if (isLast && link && /^(then|catch)$/.test(finalName(link.expression) ?? '') && isWaitedFor(link))
    return 'the chain round this call does not wait for it, which takes a return and no catch';
  const clause = catchAround(node);
  const doesMoreThanLog = clause && (tellsUser(clause) || findOwn(clause, ts.isThrowStatement).length > 0);
  const isMeantToBeCaught =
    kind === 'statement' &&
    !ts.isVoidExpression(node.parent) &&
    fn &&
    clause &&
    (isAsync(fn) || doesMoreThanLog);
  return isMeantToBeCaught ? 'the try round this call catches its failure only after an await' : undefined;
}

/** In a page, the statements after a dropped promise show its work as done, and a message would contradict them. */
export function doubtAboutHaste(
  { programs }: Analysis,
  { kind, node }: Pick<Drop, 'kind' | 'node'>,
): string | undefined {
  if (kind !== 'statement' || programs.runtimeOf(node.getSourceFile()) !== 'browser') return undefined;
  const unit = unitAround(node);
  const isOfEvent = ({ expression }: ts.CallExpression): boolean =>
    /^(preventDefault|stop\w*Propagation|log)$/.test(finalName(expression) ?? '');
  const isChain = ts.isCallExpression(node) && finalName(node.expression) === 'then';
  const next = findOwn(unit, ts.isExpressionStatement).find(
    (each) =>
      each.pos >= node.end &&
      contains(each.parent, node) &&
      !(ts.isCallExpression(each.expression) && isOfEvent(each.expression)),
  );
  return next && !isChain
    ? `${shorten(next.getText())} does not wait for this call, and would go on as if it had worked`
    : undefined;
}
