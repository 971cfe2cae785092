import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { flagsLeftSet, runsAfterFailure, type BusyFlag } from '../../analysis/judge/escapes/interface-state';
import { startsOf } from '../../analysis/judge/escapes/starts';
import { dottedName, finalName, referenceName, shorten } from '../../analysis/syntax/names';
import {
  callTaking,
  contains,
  enclosingFunction,
  findAll,
  findOwn,
  insideOf,
  isAssignment,
  isFunctionNode,
  isMemberAccess,
  isNegation,
  isNullish,
  receiverOf,
} from '../../analysis/syntax/nodes';
import { unitAround } from '../../analysis/syntax/units';
import { USER_ACTION } from '../../hosts/model/host';
import { isReachable } from '../text/reach';
import { callsAmong, declarationOf, namesAfter, type Scene } from './scene';

/** A flag, with the statement that clears it. */
export type Flag = BusyFlag & { statement: string };

export interface Clearing {
  flags: Flag[];
  doubt?: string;
}

function changedBy(change: ts.Node): ts.Expression | undefined {
  return isAssignment(change) ? change.left : ts.isCallExpression(change) ? change.expression : undefined;
}

/** What `n++` or `busy.add(id)` takes up, and `n--` or `busy.delete(id)` gives back. */
function slotOf(node: ts.Node, change: 'takes' | 'frees'): string | undefined {
  const step = change === 'takes' ? /^(\+\+|\+=)$/ : /^(--|-=)$/;
  if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node))
    return step.test(ts.tokenToString(node.operator) ?? '') ? dottedName(node.operand) : undefined;
  if (ts.isBinaryExpression(node))
    return step.test(node.operatorToken.getText()) ? dottedName(node.left) : undefined;
  if (
    !ts.isCallExpression(node) ||
    !(change === 'takes' ? /^(add|set)$/ : /^delete$/).test(finalName(node.expression) ?? '')
  )
    return undefined;
  return `${receiverOf(node)?.getText()} ${node.arguments[0]?.getText()}`;
}

function slotLeftTaken(point: ts.Node): ts.Node | undefined {
  const unit = unitAround(point);
  const nodes = findOwn(unit, ts.isExpression);
  const taken = nodes.flatMap((node) => (node.end <= point.pos && slotOf(node, 'takes')) || []);
  const skipped = namesAfter(point, unit);
  return findAll(unit, ts.isExpression).find(
    (node) =>
      taken.includes(slotOf(node, 'frees') ?? '') &&
      skipped.some(({ pos }) => node.pos <= pos && pos < node.end),
  );
}

/** Whether the skipped code would have given the page data that it cannot do without. An empty list of its own it can. */
function skipsNeededData(
  { code, resolver }: Analysis,
  { skipped, points }: Scene,
  flags: readonly BusyFlag[],
): boolean {
  return callsAmong(skipped).some((call) => {
    const declaration = declarationOf(code, call.expression);
    if (
      flags.some(({ clearing, setting }) => call === clearing || call === setting) ||
      points.some((point) => contains(call, point))
    )
      return false;
    if (!declaration || !ts.isBindingElement(declaration) || !ts.isIdentifier(call.expression))
      return resolver.functionsOf(call.expression).some(({ node }) => enclosingFunction(node) !== undefined);
    const hook = ts.isArrayBindingPattern(declaration.parent)
      ? declaration.parent.parent.initializer
      : undefined;
    const component = enclosingFunction(declaration);
    const isOwnList =
      hook &&
      ts.isCallExpression(hook) &&
      hook.arguments[0]?.getText() === '[]' &&
      /^[A-Z]/.test((component && referenceName(component)) ?? '');
    return /^set[A-Z]/.test(call.expression.text) && !isOwnList;
  });
}

/** A flag that a user's action sets guards a button. One that a load sets guards the page. */
function isLoad(analysis: Analysis, { region }: Scene, { setting }: BusyFlag): boolean {
  const { starts } = startsOf(analysis, insideOf(region));
  return (
    !setting ||
    starts.some(
      ({ by, isOnStack }) => isOnStack && typeof by !== 'string' && !USER_ACTION.test(by.event ?? by.name),
    )
  );
}

/** How a file's `if`s use a variable: as a gate that keeps work out while it is set, or as a call for work. */
function rolesOf(target: ts.Expression): ('gate' | 'call')[] {
  const name = dottedName(target);
  return findAll(target.getSourceFile(), ts.isIfStatement).flatMap(({ expression, thenStatement }) => {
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
function gateLeftShut(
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
        !flags.some(({ clearing }) => changedBy(clearing)?.getText() === left.getText()) &&
        roles.includes('gate') &&
        !roles.includes('call')
      );
    });
}

/** `this.setState({ isBusy: true })`, which a later call would have undone among other changes. */
function stateFlagsLeftSet(point: ts.Node): Flag[] {
  const changes = findAll(unitAround(point), ts.isPropertyAssignment).flatMap((member) => {
    const call = callTaking(member.parent);
    return call && finalName(call.expression) === 'setState'
      ? { call, key: member.name.getText(), value: member.initializer.kind }
      : [];
  });
  return changes
    .filter(({ call, value }) => value === ts.SyntaxKind.TrueKeyword && call.end <= point.pos)
    .flatMap(({ call: setting, key }) => {
      const clearings = changes.filter(
        (each) => each.key === key && each.value === ts.SyntaxKind.FalseKeyword && each.call.end > point.pos,
      );
      const clearing = clearings.at(-1)?.call;
      const isCleared = clearings.some(({ call }) => runsAfterFailure(call, unitAround(point)));
      return clearing && !isCleared
        ? { setting, clearing, statement: `${clearing.expression.getText()}({ ${key}: false });` }
        : [];
    });
}

/** The flags that a catch must clear, and why it might not get them all. */
export function clearingFor(analysis: Analysis, scene: Scene): Clearing {
  const { place, region, points, below, resumes } = scene;
  const own = [...(isFunctionNode(region) ? [] : [region]), ...points];
  // A flag may be set just before the callback that clears it is handed over.
  const around: ts.Node[] = [];
  for (let fn = ts.findAncestor(region, isFunctionNode); fn; fn = enclosingFunction(fn)) around.push(fn);
  const inherited = around
    .flatMap(flagsLeftSet)
    .filter(({ clearing, setting }) => setting && scene.skipped.some((name) => contains(clearing, name)));
  const isBusyFlag = ({ clearing }: BusyFlag): boolean => {
    const target = changedBy(clearing);
    const declaration = target && declarationOf(analysis.code, target);
    const isLocal =
      declaration &&
      ts.isVariableDeclaration(declaration) &&
      unitAround(declaration) === unitAround(clearing) &&
      unitAround(clearing) !== unitAround(region);
    // One that calls for work, such as `isDirty`, must stay set after a failure.
    const roles = target && isAssignment(clearing) ? rolesOf(target) : [];
    return !isLocal && (roles.includes('gate') || !roles.includes('call'));
  };
  const all = [...inherited, ...own.flatMap(flagsLeftSet)].filter(
    (flag) => isBusyFlag(flag) && (!resumes || scene.skipped.some((name) => contains(flag.clearing, name))),
  );
  const written = [
    ...all.map((flag) => ({ ...flag, statement: `${flag.clearing.getText()};` })),
    ...own.flatMap(stateFlagsLeftSet),
  ];
  const found = [...new Map(written.map((flag) => [flag.statement, flag])).values()];
  const flags = found.filter(({ clearing }) => {
    const target = changedBy(clearing);
    return target && isReachable(analysis, target, place);
  });
  const isPage = analysis.programs.runtimeOf(place.getSourceFile()) === 'browser';
  const stuck =
    [...found, ...below.flatMap(flagsLeftSet).filter(isBusyFlag), ...below.flatMap(stateFlagsLeftSet)].find(
      (flag) => !flags.some(({ clearing }) => clearing === flag.clearing),
    )?.clearing ??
    [...own, ...below, ...(isFunctionNode(region) ? [region] : [])].map(slotLeftTaken).find(Boolean) ??
    (isPage ? undefined : gateLeftShut(analysis, scene, flags));
  if (stuck)
    return { flags, doubt: `a failure skips ${shorten(stuck.getText())}, so the program would stay busy` };
  const first = isPage ? flags.find((flag) => isLoad(analysis, scene, flag)) : undefined;
  return first && skipsNeededData(analysis, scene, flags)
    ? { flags, doubt: `${shorten(first.clearing.getText())} would show the page without its data` }
    : { flags };
}
