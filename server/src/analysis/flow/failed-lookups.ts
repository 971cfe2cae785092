import { ts } from 'ts-morph';
import { CONVERSIONS } from '../../hosts/apis/protocols';
import { matchesAny } from '../../hosts/model/patterns';
import { calleeLabel, dottedName, finalName } from '../syntax/names';
import {
  contains,
  enclosingFunction,
  findAll,
  isInlineFunction,
  isInvocation,
  receiverOf,
} from '../syntax/nodes';
import { conditionsAt } from '../syntax/path-conditions';
import { definitionOf } from './argument-parts';
import { caused, NONE, type Flow } from './flow';
import { isTelling, TYPE_ERROR } from './reads';
import type { Walk } from './walk';

type Lookup = ts.CallExpression | ts.ElementAccessExpression;

/** `rooms.get(id)`, `users.find(…)` or `commands[name]`. */
export function isLookup(node: ts.Node): node is Lookup {
  if (ts.isElementAccessExpression(node)) return !ts.isLiteralExpression(node.argumentExpression);
  return (
    ts.isCallExpression(node) &&
    node.arguments.length === 1 &&
    /^(get|find)$/.test(finalName(node.expression) ?? '')
  );
}

/** A lookup by a key of the program's own mostly finds what it seeks. Another party can send any key. */
export function failedLookup(walk: Walk, lookup: Lookup, read: ts.Expression): Flow {
  const table = ts.isCallExpression(lookup) ? receiverOf(lookup) : lookup.expression;
  const key = keysOf(lookup).find(walk.isSentByPeer);
  if (!table || !key || !isTable(walk, lookup, table) || isMadeSure(lookup, table, key, read)) return NONE;
  const describe = (): string =>
    `${calleeLabel(table)} has no entry for some ${calleeLabel(key)} that the sender can choose`;
  return caused(lookup, 'known', describe, TYPE_ERROR);
}

function keysOf(lookup: Lookup): ts.Expression[] {
  const [given] = ts.isCallExpression(lookup) ? lookup.arguments : [lookup.argumentExpression];
  if (!given || !isInlineFunction(given)) return given ? [given] : [];
  const { body } = given;
  return ts.isBinaryExpression(body) && /^===?$/.test(body.operatorToken.getText())
    ? [body.left, body.right]
    : [];
}

function isTable({ resolver }: Walk, lookup: Lookup, table: ts.Expression): boolean {
  if (!ts.isCallExpression(lookup)) return ts.isObjectLiteralExpression(definitionOf(resolver.code, table));
  return (
    finalName(lookup.expression) === 'find' ||
    matchesAny(['global:{Map,ReadonlyMap}*.get'], resolver.apiNamesOf(lookup.expression))
  );
}

/** Whether earlier code has touched the table, or has tested the key or handed it to a function. */
function isMadeSure(lookup: Lookup, table: ts.Expression, key: ts.Expression, read: ts.Node): boolean {
  const scope = enclosingFunction(lookup) ?? lookup.getSourceFile();
  const tableName = dottedName(table) ?? '';
  if (
    findAll(scope, ts.isExpression).some((each) => each.end <= lookup.pos && dottedName(each) === tableName)
  )
    return true;
  const names = findAll(key, ts.isIdentifier).map(({ text }) => text);
  const asksAboutKey = (node: ts.Node): boolean =>
    findAll(node, ts.isIdentifier).some(({ text, parent }) => names.includes(text) && !isAboutType(parent));
  const isHandedOver = (call: ts.Node): boolean =>
    isInvocation(call) &&
    call.end <= read.pos &&
    !contains(call, lookup) &&
    !contains(lookup, call) &&
    !isTelling(call) &&
    !CONVERSIONS.functions.test(dottedName(call.expression) ?? '') &&
    (call.arguments ?? []).some(asksAboutKey);
  return (
    conditionsAt(read).some(({ condition }) => !ts.isIdentifier(condition) && asksAboutKey(condition)) ||
    findAll(scope, isInvocation).some(isHandedOver)
  );
}

function isAboutType(node: ts.Node): boolean {
  return ts.isPropertyAccessExpression(node) ? isAboutType(node.parent) : ts.isTypeOfExpression(node);
}
