import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { flagsLeftSet, type BusyFlag } from '../../analysis/judge/escapes/interface-state';
import { dottedName, finalName, shorten } from '../../analysis/syntax/names';
import {
  findAll,
  findOwn,
  isAssignment,
  isFunctionNode,
  isNullish,
  receiverOf,
} from '../../analysis/syntax/nodes';
import { unitAround } from '../../analysis/syntax/units';
import { isReachable } from '../text/reach';
import { callsAmong, declarationOf, namesAfter, type Scene } from './scene';

export interface Clearing {
  flags: BusyFlag[];
  doubt?: string;
}

function targetOf(change: ts.Node): ts.Expression | undefined {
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

/** Whether the skipped code would have filled a state that starts out empty, as `useState()` does. */
function skipsFirstData({ code }: Analysis, { skipped }: Scene): boolean {
  return callsAmong(skipped).some(({ expression }) => {
    const declaration = declarationOf(code, expression);
    const holder = declaration && ts.isBindingElement(declaration) ? declaration.parent : undefined;
    const hook = holder && ts.isArrayBindingPattern(holder) ? holder.parent.initializer : undefined;
    return hook && ts.isCallExpression(hook) && hook.arguments.every(isNullish);
  });
}

/** The flags that a catch must clear, and why it might not get them all. */
export function clearingFor(analysis: Analysis, scene: Scene): Clearing {
  const { place, region, points, below } = scene;
  const own = [...(isFunctionNode(region) ? [] : [region]), ...points];
  const byText = (flags: BusyFlag[]): BusyFlag[] => [
    ...new Map(flags.map((flag) => [flag.clearing.getText(), flag])).values(),
  ];
  const isOutlasting = ({ clearing }: BusyFlag): boolean => {
    const target = targetOf(clearing);
    const declaration = target && declarationOf(analysis.code, target);
    return (
      !declaration ||
      !ts.isVariableDeclaration(declaration) ||
      unitAround(declaration) !== unitAround(clearing) ||
      !isFunctionNode(region)
    );
  };
  const found = byText(own.flatMap(flagsLeftSet)).filter(isOutlasting);
  const flags = found.filter(({ clearing }) => {
    const target = targetOf(clearing);
    return target && isReachable(analysis, target, place);
  });
  const stuck =
    [...found, ...below.flatMap(flagsLeftSet).filter(isOutlasting)].find((flag) => !flags.includes(flag))
      ?.clearing ?? [...own, ...below].map(slotLeftTaken).find(Boolean);
  if (stuck)
    return { flags, doubt: `a failure skips ${shorten(stuck.getText())}, so the program would stay busy` };
  const first = flags.find(({ setting }) => !setting);
  return first && skipsFirstData(analysis, scene)
    ? { flags, doubt: `${shorten(first.clearing.getText())} would show the page without its data` }
    : { flags };
}
