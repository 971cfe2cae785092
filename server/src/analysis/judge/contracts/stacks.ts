// Data is followed into helpers, but what fails on it there does not always come back to their caller.
import { ts } from 'ts-morph';
import { finalName, isChainLink } from '../../syntax/names';
import { callTaking, findOwn, isAsync } from '../../syntax/nodes';
import { unitAround } from '../../syntax/units';
import type { Court } from '../escapes/court';
import { wholeChainOf } from '../escapes/owed-answers';
import type { DataUse } from './data';

/** How far up the failure of a use comes. */
export interface Stack {
  /** The last place that it passes. */
  top: ts.Node;
  /** The places at which a catch would stop it. */
  way: ts.Node[];
  /** It ends as the rejection of a promise that `top` gives to nobody. */
  isDropped: boolean;
}

function isDroppedBare(call: ts.Node): boolean {
  const whole = wholeChainOf(call);
  const hasCatch = (link: ts.CallExpression): boolean =>
    isChainLink(link) &&
    link.pos === whole.pos &&
    (link.arguments.length > 1 || finalName(link.expression) === 'catch');
  const isStatement = ts.isExpressionStatement(whole.parent) || ts.isVoidExpression(whole.parent);
  return isStatement && !findOwn(whole, ts.isCallExpression).some(hasCatch);
}

export function stackOf({ entries }: Court, { node, site, calls }: DataUse): Stack {
  const places = [callTaking(node) ?? node, ...calls.toReversed()];
  for (const [position, call] of places.slice(1).entries()) {
    const way = places.slice(0, position + 1);
    const inner = places[position] ?? node;
    const unit = unitAround(inner);
    // A callback runs later, with no caller below it.
    if (callTaking(unit) && entries.ofFunction(unit).length > 0) return { top: inner, way, isDropped: false };
    if (isAsync(unit) && isDroppedBare(call)) return { top: call, way, isDropped: true };
  }
  return { top: site, way: places, isDropped: false };
}
