import { ts } from 'ts-morph';
import { CLOSES_DIALOG, OPENS_COMPONENT } from '../../../hosts/apis/language';
import { callsOf } from '../../resolve/callers';
import { finalName, isChainLink, textOfName } from '../../syntax/names';
import {
  callTaking,
  enclosingFunction,
  findOwn,
  isNullish,
  returnedExpressions,
  unwrap,
} from '../../syntax/nodes';
import type { Court } from './court';

/** `return true` or `return { ok: true }` says that the work is done, and hands nothing over. */
function isVerdict(value: ts.Expression): boolean {
  const node = unwrap(value);
  return ts.isObjectLiteralExpression(node)
    ? node.properties.every((each) => ts.isPropertyAssignment(each) && isVerdict(each.initializer))
    : isNullish(node) || ts.isLiteralExpression(node) || /^(true|false)$/.test(node.getText());
}

/**
 * Whether a dropped call stands beside the work that its function waits for and whose result it goes on to give,
 * as a write to a cache does. Whoever asked for that result gets it all the same.
 */
export function isSideWork(call: ts.Node): boolean {
  const fn = enclosingFunction(call);
  if (!fn || isChainLink(call) || !ts.isExpressionStatement(call.parent)) return false;
  const results = returnedExpressions(fn).filter((each) => each.pos >= call.end && !isVerdict(each));
  const waits =
    isChainLink(callTaking(fn)) ||
    findOwn(fn.body, ts.isAwaitExpression).length > 0 ||
    results.some((each) => isChainLink(unwrap(each)));
  return results.length > 0 && waits;
}

/** `onClose={() => reload()}`, where the page also loads with that function. The user has asked only to close something. */
export function isRefresh({ resolver }: Court, call: ts.Node): boolean {
  const holder = enclosingFunction(call)?.parent;
  const prop = holder && ts.isJsxExpression(holder) ? holder.parent : holder;
  if (!prop || !(ts.isJsxAttribute(prop) || ts.isPropertyAssignment(prop)) || !ts.isCallExpression(call))
    return false;
  if (call.arguments.length > 0 || !CLOSES_DIALOG.test(textOfName(prop.name) ?? '')) return false;
  const isLoad = (other: ts.Node): boolean => {
    const fn = enclosingFunction(other);
    return !fn || OPENS_COMPONENT.test(finalName(callTaking(fn)?.expression ?? (fn as ts.Expression)) ?? '');
  };
  return resolver
    .functionsOf(call.expression)
    .some(({ node }) => callsOf(resolver, node, resolver.start()).some(isLoad));
}
