// Work may say that it is under way, or done, before it is. A crash takes that word back, and a catch does not.
import { ts } from 'ts-morph';
import { TRANSACTION } from '../../hosts/apis/answers';
import { finalName, shorten } from '../../analysis/syntax/names';
import { findOwn, isAssignment, literalText, receiverOf } from '../../analysis/syntax/nodes';
import { unitAround } from '../../analysis/syntax/units';
import { expressionsAround, type Effect } from './effects';
import { rolesOf } from './gates';

function isStep(node: ts.Node, { method, statement }: { method: RegExp; statement: RegExp }): boolean {
  return (
    ts.isCallExpression(node) &&
    (method.test(finalName(node.expression) ?? '') || statement.test(literalText(node.arguments[0]) ?? ''))
  );
}

export function doubtAboutTransaction(point: ts.Node): string | undefined {
  const { before, after } = expressionsAround(point);
  const isOpen =
    before.some((each) => isStep(each, TRANSACTION.begin)) &&
    after.some((each) => isStep(each, TRANSACTION.commit));
  if (!isOpen) return undefined;
  const isRolledBack = findOwn(unitAround(point), ts.isCatchClause).some(
    (clause) =>
      findOwn(clause, ts.isCallExpression).some((each) => isStep(each, TRANSACTION.rollBack)) &&
      clause.parent.pos <= point.pos &&
      point.end <= clause.pos,
  );
  return isRolledBack ? undefined : 'a failure leaves a transaction open, and needs a rollback';
}

/** `isDirty = false`. Such a flag must stay set, so that the work is tried again. */
export function isCallForWork({ origin }: Effect): boolean {
  return (
    isAssignment(origin) &&
    origin.right.kind === ts.SyntaxKind.FalseKeyword &&
    rolesOf(origin.left).includes('call')
  );
}

/** `seen.add(id)`, in a function that leaves for an id which is in that set. */
function marksAsSeen({ origin }: Effect): boolean {
  if (!ts.isCallExpression(origin) || finalName(origin.expression) !== 'add') return false;
  const test = `${receiverOf(origin)?.getText()}.has(${origin.arguments[0]?.getText()})`;
  return findOwn(unitAround(origin), ts.isIfStatement).some(({ expression }) =>
    expression.getText().includes(test),
  );
}

/** `isLeader = reply.ok`: a failure would leave the last outcome standing. */
function recordsOutcome({ origin }: Effect): boolean {
  return (
    isAssignment(origin) &&
    ts.isPropertyAccessExpression(origin.right) &&
    /^(ok|success)$/.test(origin.right.name.text)
  );
}

export function doubtAboutClaims(done: readonly Effect[], skipped: readonly Effect[]): string | undefined {
  const isOwn = ({ node, origin }: Effect): boolean => node === origin;
  const claim = done.filter(isOwn).find((each) => isCallForWork(each) || marksAsSeen(each));
  if (claim)
    return `${shorten(claim.node.getText())} counts the work as done, so it would not be tried again`;
  const outcome = skipped.find(recordsOutcome);
  return outcome && `a failure skips ${shorten(outcome.origin.getText())}, so the last outcome would stand`;
}
