import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import {
  runsAfterFailure,
  runsAfterFailureAt,
  type BusyFlag,
} from '../../analysis/judge/escapes/interface-state';
import { indexOf } from '../../analysis/syntax/file-index';
import { finalName } from '../../analysis/syntax/names';
import { contains, findAll, findOwn, mentionsOf, receiverOf } from '../../analysis/syntax/nodes';
import { isReset, isTrue, stateChangesIn, type StateChange } from '../../analysis/syntax/state-changes';
import { unitAround } from '../../analysis/syntax/units';
import { ELEMENT_TEXT, ENDS_PROGRESS, OPENS_DIALOG, SHOWS_PROGRESS } from '../../hosts/apis/answers';
import { scriptMapOf } from '../../workspace/components/script-map';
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

/** A spinner or a notice that is shown before a place, and the skipped call that would have taken it away. */
function progressAt(place: ts.Node): { start: ts.CallExpression; end?: ts.CallExpression } | undefined {
  const unit = unitAround(place);
  const earlier = findOwn(unit, ts.isCallExpression).filter(
    (call) => precedes(call, place) && receiverOf(call),
  );
  const startOf = (end: ts.CallExpression): ts.CallExpression | undefined =>
    earlier.findLast((call) => receiverOf(call)?.getText() === receiverOf(end)?.getText());
  const end = callsAmong(namesAfter(place, unit)).find(
    (call) => ENDS_PROGRESS.test(finalName(call.expression) ?? '') && startOf(call),
  );
  const isEndedAnyway = (start: ts.CallExpression): boolean =>
    findAll(unit, ts.isCallExpression).some(
      (call) =>
        receiverOf(call)?.getText() === receiverOf(start)?.getText() && runsAfterFailureAt(call, place),
    );
  const start = end
    ? startOf(end)
    : earlier.find((call) => SHOWS_PROGRESS.test(finalName(call.expression) ?? '') && !isEndedAnyway(call));
  return start && { start, end };
}

/** `const id = toast.loading(…)` and `toast.dismiss(id)` are a flag too, where they stand in one block. */
export function noticesLeftShown(place: ts.Node): BusyFlag[] {
  const { start, end } = progressAt(place) ?? {};
  if (!start || !end || blockOf(start) !== blockOf(end) || !ts.isExpressionStatement(end.parent)) return [];
  const id = ts.isVariableDeclaration(start.parent) ? start.parent.name.getText() : undefined;
  if (
    !SHOWS_PROGRESS.test(finalName(start.expression) ?? '') ||
    end.arguments.some((each) => each.getText() !== id)
  )
    return [];
  const changeBy = (node: ts.CallExpression): StateChange => ({
    node,
    holder: node.expression,
    target: start.expression.getText(),
    value: node,
    statement: `${node.getText()};`,
  });
  return [{ setting: changeBy(start), clearing: changeBy(end) }];
}

/** What a failure would leave showing, though these flags are cleared. */
export function progressLeftShown(place: ts.Node, flags: readonly BusyFlag[]): ts.Node | undefined {
  const { start, end } = progressAt(place) ?? {};
  return flags.some(({ clearing }) => clearing.node === end) ? undefined : (end ?? start);
}

/** A variable at the top of a component, whose markup draws it anew after each assignment. */
function isDrawn(declaration: ts.Declaration | undefined): boolean {
  const source = declaration?.getSourceFile();
  if (!declaration || !source || unitAround(declaration) !== source) return false;
  const markup = scriptMapOf(source)?.original.replace(/<(script|style)\b[^]*?<\/\1>/g, '') ?? '';
  const isVariable = ts.isVariableDeclaration(declaration) || ts.isBindingElement(declaration);
  return isVariable && markup.split(/[^\w$]+/).includes(declaration.name.getText());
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
    const isShown = ts.isCallExpression(node)
      ? ts.isIdentifier(holder)
      : isTrue(change) || isDrawn(declaration) || (ELEMENT_TEXT.test(target) && later.length > 0);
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
