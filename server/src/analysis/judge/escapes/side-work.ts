import { ts } from 'ts-morph';
import { CLOSES_DIALOG, OPENS_COMPONENT } from '../../../hosts/apis/language';
import { REQUESTS } from '../../../hosts/apis/protocols';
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

function isRead(node: ts.Node): boolean {
  if (!ts.isCallExpression(node)) return false;
  const name = finalName(node.expression);
  return name === REQUESTS.reads || (name === 'fetch' && node.arguments.length === 1);
}

/** Whether a step that was waited for only for its effect, or a request that writes, has succeeded before this place. */
function followsWrite(place: ts.Node): boolean {
  const isStep = (statement: ts.Statement): boolean =>
    ts.isExpressionStatement(statement) &&
    ts.isAwaitExpression(statement.expression) &&
    findOwn(statement, ts.isCallExpression).some(({ arguments: given }) => given.length > 0) &&
    findOwn(statement, ts.isNewExpression).length === 0;
  const fn = enclosingFunction(place);
  const isAfterStep = (node: ts.Node): boolean | 'quit' =>
    node === fn
      ? 'quit'
      : ts.isBlock(node) && node.statements.some((each) => each.end <= place.pos && isStep(each));
  const link = fn && callTaking(fn);
  const isAfterRequest =
    link !== undefined &&
    finalName(link.expression) === 'then' &&
    findOwn(link.expression, ts.isCallExpression).some(({ expression }) =>
      REQUESTS.writes.test(finalName(expression) ?? ''),
    );
  return isAfterRequest || ts.findAncestor(place, isAfterStep) !== undefined;
}

/** A read that nobody waits for, once the action's own work is done. Its failure leaves a view stale, and loses nothing. */
export function isReadAfterWrite(place: ts.Node, way: readonly ts.Node[]): boolean {
  return way.some(isRead) && followsWrite(place);
}
