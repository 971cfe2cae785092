import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { flagsLeftSet, type BusyFlag } from '../../analysis/judge/escapes/interface-state';
import { startsOf } from '../../analysis/judge/escapes/starts';
import { dottedName, finalName, referenceName, shorten } from '../../analysis/syntax/names';
import {
  contains,
  enclosingFunction,
  findAll,
  findOwn,
  insideOf,
  isAssignment,
  isFunctionNode,
  isNullish,
  isThis,
  receiverOf,
} from '../../analysis/syntax/nodes';
import { isFalse, stateChangesIn } from '../../analysis/syntax/state-changes';
import { unitAround } from '../../analysis/syntax/units';
import { AWAITED_CALLBACK } from '../../hosts/apis/answers';
import { USER_ACTION } from '../../hosts/model/host';
import { isReachable } from '../text/reach';
import { gateLeftShut, gateLeftShutAt, rolesOf } from './gates';
import {
  changeMadeInAdvance,
  marksLeftSet,
  noticesLeftShown,
  opensDialog,
  progressLeftShown,
} from './page-state';
import { callsAmong, declarationOf, namesAfter, type Scene } from './scene';

export interface Clearing {
  flags: BusyFlag[];
  doubt?: string;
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
      flags.some(({ clearing, setting }) => call === clearing.node || call === setting?.node) ||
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

/** The same for a field that starts out with nothing to show, and that the skipped code would have filled. */
function skipsNeededField({ code }: Analysis, { skipped }: Scene): boolean {
  return skipped.some(({ parent: field }) => {
    const isFilled =
      ts.isPropertyAccessExpression(field) &&
      isThis(field.expression) &&
      isAssignment(field.parent) &&
      field.parent.left === field;
    const [declaration] = isFilled ? code.declarationsOf(field) : [];
    if (!declaration || !ts.hasOnlyExpressionInitializer(declaration)) return false;
    return !declaration.initializer || isNullish(declaration.initializer);
  });
}

/** A page that waits for a call and takes nothing from it gets its data another way, as through a store. */
function waitsForDataElsewhere({ skipped, points }: Scene, { setting, clearing }: BusyFlag): boolean {
  const waits = points
    .flatMap((point) => ts.findAncestor(point, ts.isAwaitExpression) ?? [])
    .filter(({ parent }) => ts.isExpressionStatement(parent));
  return (
    !setting &&
    waits.length > 0 &&
    callsAmong(skipped).every((call) => call === clearing.node || waits.some((wait) => contains(wait, call)))
  );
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

/** The flags that a catch must clear, and why it might not get them all. */
export function clearingFor(analysis: Analysis, scene: Scene): Clearing {
  const { place, region, points, below, resumes } = scene;
  const isPage = analysis.programs.runtimeOf(place.getSourceFile()) === 'browser';
  const own = [...(isFunctionNode(region) ? [] : [region]), ...points];
  const flagsAt = (node: ts.Node): BusyFlag[] => [
    ...flagsLeftSet(node),
    ...(isPage ? marksLeftSet(node) : []),
    ...(isPage && place === region && unitAround(node) === region ? noticesLeftShown(node) : []),
  ];
  const isSkipped = ({ clearing }: BusyFlag): boolean =>
    scene.skipped.some((name) => contains(clearing.node, name));
  // A flag may be set just before the callback that clears it is handed over.
  const around: ts.Node[] = [];
  for (let fn = ts.findAncestor(region, isFunctionNode); fn; fn = enclosingFunction(fn)) around.push(fn);
  const asSkipped = ({ setting, clearing }: BusyFlag): BusyFlag[] =>
    [clearing, ...stateChangesIn(region).filter((each) => each.target === clearing.target && isFalse(each))]
      .map((each) => ({ setting, clearing: each }))
      .filter((flag) => setting && isSkipped(flag))
      .slice(0, 1);
  const inherited = around.flatMap(flagsLeftSet).flatMap(asSkipped);
  const isBusyFlag = ({ clearing }: BusyFlag): boolean => {
    const { holder, node } = clearing;
    const declaration = declarationOf(analysis.code, holder);
    const isLocal =
      declaration &&
      ts.isVariableDeclaration(declaration) &&
      unitAround(declaration) === unitAround(node) &&
      unitAround(node) !== unitAround(region);
    // One that calls for work, such as `isDirty`, must stay set after a failure.
    const roles = isAssignment(node) ? rolesOf(holder) : [];
    // `resolve(false)` gives an answer.
    const isAnswer = ts.isCallExpression(node) && AWAITED_CALLBACK.test(holder.getText());
    return (
      !isAnswer &&
      !isLocal &&
      !opensDialog(analysis, clearing) &&
      (roles.includes('gate') || !roles.includes('call'))
    );
  };
  // The code after a dropped promise runs whatever becomes of that.
  const mayRunOn = resumes === true || (ts.isExpression(region) && !isFunctionNode(region));
  const all = [...inherited, ...own.flatMap(flagsAt)].filter(
    (flag) => isBusyFlag(flag) && (!mayRunOn || isSkipped(flag)),
  );
  const found = [...new Map(all.map((flag) => [flag.clearing.statement, flag])).values()];
  const flags = found.filter(({ clearing }) => isReachable(analysis, clearing.holder, place));
  const stuck =
    [...found, ...below.flatMap(flagsAt).filter(isBusyFlag)].find(
      (flag) => !flags.some(({ clearing }) => clearing.target === flag.clearing.target),
    )?.clearing.node ??
    [...own, ...below, ...(isFunctionNode(region) ? [region] : [])].map(slotLeftTaken).find(Boolean) ??
    (isPage
      ? [...own, ...below].map((each) => progressLeftShown(each, flags)).find(Boolean)
      : gateLeftShut(analysis, scene, flags));
  if (stuck) {
    const what = points.some(({ pos }) => stuck.end <= pos && contains(region, stuck)) ? 'follows' : 'skips';
    return { flags, doubt: `a failure ${what} ${shorten(stuck.getText())}, so the program would stay busy` };
  }
  const gate = isPage
    ? undefined
    : [...points, ...below].map((each) => gateLeftShutAt(analysis, each, flags)).find(Boolean);
  if (gate)
    return {
      flags,
      doubt: `a failure leaves the state of ${shorten(gate.getText())} half changed, for later work to meet`,
    };
  const first = isPage ? flags.find((flag) => isLoad(analysis, scene, flag)) : undefined;
  if (
    first &&
    (skipsNeededData(analysis, scene, flags) ||
      skipsNeededField(analysis, scene) ||
      waitsForDataElsewhere(scene, first))
  )
    return { flags, doubt: `${shorten(first.clearing.node.getText())} would show the page without its data` };
  const early = isPage ? changeMadeInAdvance(analysis, [...own, ...below], flags) : undefined;
  return {
    flags,
    doubt: early && `${shorten(early.getText())} comes before the failure, and would not be undone`,
  };
}
