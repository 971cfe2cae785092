import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { runsAfterFailureAt, type BusyFlag } from '../../analysis/judge/escapes/interface-state';
import { dottedName } from '../../analysis/syntax/names';
import {
  contains,
  findInFile,
  findOwn,
  isAssignment,
  isFunctionNode,
  isMemberAccess,
  isNegation,
  isNullish,
} from '../../analysis/syntax/nodes';
import {
  isFalse,
  isReset,
  isTrue,
  stateChangesIn,
  type StateChange,
} from '../../analysis/syntax/state-changes';
import { unitAround } from '../../analysis/syntax/units';
import { declarationOf, isSettling, type Scene } from './scene';

// The variables by which a server keeps work out while other work is under way.

/** How a file's `if`s use a variable: as a gate that keeps work out while it is set, or as a call for work. */
export function rolesOf(target: ts.Expression): ('gate' | 'call')[] {
  const name = dottedName(target);
  return findInFile(target.getSourceFile(), ts.isIfStatement).flatMap(({ expression, thenStatement }) => {
    const last = ts.isBlock(thenStatement) ? thenStatement.statements.at(-1) : thenStatement;
    const leaves =
      last !== undefined &&
      (ts.isReturnStatement(last) || ts.isThrowStatement(last) || ts.isContinueStatement(last));
    return findOwn(expression, ts.isExpression)
      .filter((each) => dottedName(each) === name && !isMemberAccess(each.parent))
      .map((each) => (isNegation(each.parent) === leaves ? 'call' : 'gate'));
  });
}

/** A gate that the skipped code would have opened, though it is not plain who shut it. */
export function gateLeftShut(
  { code }: Analysis,
  { skipped, region }: Scene,
  flags: readonly BusyFlag[],
): ts.Node | undefined {
  return skipped
    .flatMap(
      (name) =>
        ts.findAncestor(name, (each) =>
          isAssignment(each) ? true : ts.isExpression(each) ? false : 'quit',
        ) ?? [],
    )
    .filter(isAssignment)
    .find(({ left, right }) => {
      if (!isNullish(right) && right.kind !== ts.SyntaxKind.FalseKeyword) return false;
      const [declaration, roles] = [declarationOf(code, left), rolesOf(left)];
      return (
        !(declaration && isFunctionNode(region) && contains(region, declaration)) &&
        !flags.some(({ clearing }) => clearing.holder.getText() === left.getText()) &&
        roles.includes('gate') &&
        !roles.includes('call')
      );
    });
}

/** A gate that the function at a place shuts before its failure, or would open after it, and that nothing then opens. */
export function gateLeftShutAt(
  { code }: Analysis,
  place: ts.Node,
  flags: readonly BusyFlag[],
): ts.Node | undefined {
  const unit = unitAround(place);
  const changes = ts.isSourceFile(unit)
    ? []
    : stateChangesIn(unit).filter(({ node }) => unitAround(node) === unit);
  const isOpened = ({ target }: StateChange): boolean =>
    flags.some(({ clearing }) => clearing.target === target) ||
    stateChangesIn(unit).some(
      (each) => each.target === target && isReset(each) && runsAfterFailureAt(each.node, place),
    );
  const staysShut = (change: StateChange): boolean => {
    const { node, holder } = change;
    if (ts.isCallExpression(node))
      return isFalse(change) && node.pos > place.pos && ts.isIdentifier(holder) && !isSettling(code, node);
    const declaration = declarationOf(code, holder);
    // A member of a local object is a gate only where the function itself has tested it.
    const isTestedHere =
      !ts.isIdentifier(holder) &&
      findOwn(unit, ts.isIfStatement).some(
        ({ expression }) => expression.end <= node.pos && expression.getText().includes(holder.getText()),
      );
    if (declaration && contains(unit, declaration) && !isTestedHere) return false;
    const roles = isTrue(change) && node.end <= place.pos ? rolesOf(holder) : [];
    return roles.includes('gate') && !roles.includes('call');
  };
  return changes.find((each) => staysShut(each) && !isOpened(each))?.node;
}
