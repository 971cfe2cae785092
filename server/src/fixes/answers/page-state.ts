import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import {
  runsAfterFailure,
  runsAfterFailureAt,
  type BusyFlag,
} from '../../analysis/judge/escapes/interface-state';
import { indexOf } from '../../analysis/syntax/file-index';
import { finalName } from '../../analysis/syntax/names';
import { contains, findOwn, mentionsOf, receiverOf } from '../../analysis/syntax/nodes';
import { isReset, isTrue, stateChangesIn, type StateChange } from '../../analysis/syntax/state-changes';
import { unitAround } from '../../analysis/syntax/units';
import { ENDS_PROGRESS, OPENS_DIALOG } from '../../hosts/apis/answers';
import { callsAmong, declarationOf, namesAfter } from './scene';

// What a page shows of work that a failure has broken off.

function blockOf(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node.parent, (each) => ts.isBlock(each) || ts.isCaseOrDefaultClause(each));
}

/** Whether a node may have run, in the same call, by the time that this place does. */
function precedes(node: ts.Node, place: ts.Node): boolean {
  const block = blockOf(node);
  if (!block || node.end > place.pos || unitAround(node) !== unitAround(place)) return false;
  const leaves = (each: ts.Node): each is ts.Node => ts.isReturnStatement(each) || ts.isThrowStatement(each);
  const isOtherBranch = ts.isIfStatement(block.parent) && contains(block.parent, place);
  return (
    contains(block, place) ||
    (!isOtherBranch && findOwn(block, leaves).length === 0 && !runsAfterFailure(node, unitAround(node)))
  );
}

function changesBefore(place: ts.Node): StateChange[] {
  const unit = unitAround(place);
  return ts.isSourceFile(unit)
    ? []
    : stateChangesIn(unit).filter((each) => !isReset(each) && precedes(each.node, place));
}

function laterChanges({ target }: StateChange, place: ts.Node): StateChange[] {
  return stateChangesIn(unitAround(place)).filter(
    (each) => each.target === target && each.node.pos > place.pos,
  );
}

/** Flags that hold a value, such as the id of the row that is being deleted, and that the work always resets. */
export function marksLeftSet(place: ts.Node): BusyFlag[] {
  return changesBefore(place).flatMap((setting) => {
    const resets = laterChanges(setting, place).filter(isReset);
    if (isTrue(setting) || resets.some(({ node }) => runsAfterFailureAt(node, place))) return [];
    const clearing = resets.findLast(
      ({ node }) => blockOf(node) === blockOf(setting.node) || runsAfterFailure(node, unitAround(place)),
    );
    return clearing ? { setting, clearing } : [];
  });
}

/** A dialog is to stay open after a failure, so that its user can try again. */
export function opensDialog({ code }: Analysis, { holder }: StateChange): boolean {
  const setter = ts.isIdentifier(holder) ? declarationOf(code, holder) : undefined;
  const state = setter && ts.isArrayBindingPattern(setter.parent) ? setter.parent.elements[0] : undefined;
  const readers = indexOf(holder.getSourceFile())
    .attributes.filter(ts.isJsxAttribute)
    .filter(({ initializer }) => state && initializer && mentionsOf(initializer, state.getText()).length > 0)
    .map(({ name }) => name.getText());
  return readers.length > 0 && readers.every((name) => OPENS_DIALOG.test(name));
}

/** The skipped call that would have taken away a spinner or a notice, such as `toast.dismiss(id)`. */
export function progressLeftShown(place: ts.Node): ts.Node | undefined {
  const unit = unitAround(place);
  const used = findOwn(unit, ts.isCallExpression)
    .filter((call) => precedes(call, place))
    .map((call) => receiverOf(call)?.getText());
  return callsAmong(namesAfter(place, unit)).find((call) => {
    const receiver = receiverOf(call)?.getText();
    return receiver && ENDS_PROGRESS.test(finalName(call.expression) ?? '') && used.includes(receiver);
  });
}

/** A change that the page shows before the work that can fail, as if that were sure to succeed. */
export function changeMadeInAdvance(
  analysis: Analysis,
  places: readonly ts.Node[],
  flags: readonly BusyFlag[],
): ts.Node | undefined {
  const firsts = places.filter(
    (place) => !places.some((other) => other.end <= place.pos && unitAround(other) === unitAround(place)),
  );
  const staysMade = (change: StateChange, place: ts.Node): boolean => {
    const { node, holder, target } = change;
    const later = laterChanges(change, place);
    const declaration = declarationOf(analysis.code, holder);
    const isLocal = declaration && !ts.isParameter(declaration) && contains(unitAround(node), declaration);
    // A plain assignment more often keeps a value for the work than shows one.
    const isShown = ts.isCallExpression(node) ? ts.isIdentifier(holder) : isTrue(change);
    return (
      isShown &&
      !isLocal &&
      !opensDialog(analysis, change) &&
      !flags.some(({ clearing }) => clearing.target === target) &&
      !later.some((each) => runsAfterFailureAt(each.node, place))
    );
  };
  return firsts.flatMap((place) => changesBefore(place).filter((each) => staysMade(each, place)))[0]?.node;
}
