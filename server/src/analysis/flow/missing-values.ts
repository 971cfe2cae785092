import { ts } from 'ts-morph';
import { RESULT_OR_ERROR } from '../../hosts/apis/protocols';
import { matchesAny } from '../../hosts/model/patterns';
import { calleeLabel, dottedName, finalName, textOfName } from '../syntax/names';
import {
  callTaking,
  enclosingFunction,
  findOwn,
  isMemberAccess,
  mentionsOf,
  receiverOf,
  unwrap,
  type FunctionNode,
  type Invocation,
} from '../syntax/nodes';
import { conditionsAt } from '../syntax/path-conditions';
import { definitionOf } from './argument-parts';
import { failedLookup, isLookup } from './failed-lookups';
import { caused, lazy, NONE, type Flow } from './flow';
import { isFirstLookAt, isReadFrom, isTelling, TYPE_ERROR } from './reads';
import { missingAfterCatch } from './swallowed-results';
import type { Walk } from './walk';

const ERROR_NAME = /^_?(e|er|err|error)?$/;

/** Raises the TypeError of a read from a value that is missing whenever some ordinary failure happens. */
export function noteRead(walk: Walk, value: ts.Expression): void {
  const missing = ts.isIdentifier(value) ? walk.missing.get(value.text) : undefined;
  if (missing && isReadFrom(value)) walk.raise(lazy(() => missing(value)));
  const failure = failureOf(walk, value);
  if (failure && isReadFrom(value)) walk.raise(lazy(() => failure(value)));
  if (isMemberAccess(value) && /^(response|cause)$/.test(finalName(value) ?? '') && isReadFrom(value))
    walk.raise(missingPartOfError(value));
}

/** `data` in `readFile(path, (error, data) => …)`. */
export function noteCallbackResult(walk: Walk, fn: FunctionNode): void {
  const [error, result] = [textOfName(fn.parameters[0]?.name), textOfName(fn.parameters[1]?.name)];
  const call = error !== undefined && result !== undefined && ERROR_NAME.test(error) && callTaking(fn);
  if (!call) return;
  walk.missing.set(result, (read) => {
    if (!isFirstLookAt(read, fn.body) || isTested(read, error) || !goesOnAfter(error, fn, read)) return NONE;
    if (!matchesAny(RESULT_OR_ERROR, walk.resolver.apiNamesOf(call.expression))) return NONE;
    const describe = (): string => `${result} is undefined when ${calleeLabel(call.expression)} fails`;
    return caused(read, 'known', describe, TYPE_ERROR);
  });
}

/** `found` in `const found = line.match(pattern)`. */
export function noteVariable(walk: Walk, { name, initializer }: ts.VariableDeclaration): void {
  const failure = initializer && ts.isIdentifier(name) && failureOf(walk, unwrap(initializer));
  if (!failure) return;
  const scope = enclosingFunction(name) ?? name.getSourceFile();
  walk.missing.set(name.text, (read) => (isFirstLookAt(read, scope) ? failure(read) : NONE));
}

/** How a read fails, for an expression that may give nothing. */
function failureOf(walk: Walk, value: ts.Expression): ((read: ts.Expression) => Flow) | undefined {
  if (ts.isAwaitExpression(value)) return missingAfterCatch(walk, value);
  if (ts.isCallExpression(value) && isMatching(value)) return (read) => failedMatch(walk, value, read);
  return isLookup(value) ? (read) => failedLookup(walk, value, read) : undefined;
}

function isTested(place: ts.Node, name: string): boolean {
  return conditionsAt(place).some(({ condition }) => mentionsOf(condition, name).length > 0);
}

/** Whether all that is done with the error before `read` is to tell somebody. Any other call may not return. */
function goesOnAfter(error: string, fn: FunctionNode, read: ts.Node): boolean {
  return mentionsOf(fn.body, error)
    .filter(({ pos }) => pos < read.pos)
    .map((mention) => ts.findAncestor(mention, (node) => node.parent === fn.body) ?? fn.body)
    .every((statement) => {
      const calls = findOwn(statement, ts.isExpressionStatement).map(({ expression }) => expression);
      return calls.length > 0 && calls.every(isTelling);
    });
}

function isMatching(call: Invocation): boolean {
  const name = finalName(call.expression);
  return (name === 'match' || name === 'exec') && call.arguments?.length === 1;
}

/** Its author expects a match, so it ranks as an assertion does. */
function failedMatch({ resolver }: Walk, call: Invocation, read: ts.Node): Flow {
  const sides = [receiverOf(call), call.arguments?.[0]];
  const [text, pattern] = finalName(call.expression) === 'match' ? sides : sides.reverse();
  const literal = pattern && definitionOf(resolver.code, pattern);
  if (!text || !literal || !ts.isRegularExpressionLiteral(literal) || mayMatchAnything(literal.text))
    return NONE;
  const isFixed = /^process\.version/.test(dottedName(text) ?? '') || ts.isStringLiteralLike(text);
  if (isFixed || conditionsAt(read).some(({ condition }) => condition.getText().includes(text.getText())))
    return NONE;
  const describe = (): string => `${calleeLabel(call.expression)} gives null for text that does not match`;
  return caused(call, 'assertion', describe, TYPE_ERROR);
}

/** A pattern that matches the empty text is mostly written to match any. */
function mayMatchAnything(literal: string): boolean {
  try {
    return new RegExp(literal.slice(1, literal.lastIndexOf('/'))).test('');
  } catch {
    // A pattern that needs its flags is taken on trust.
    return true;
  }
}

/** `error.response.data` in a catch: a refused connection has no response. */
function missingPartOfError(part: ts.PropertyAccessExpression | ts.ElementAccessExpression): Flow {
  const error = dottedName(part.expression) ?? '';
  const home = ts.findAncestor(part, (node) => ts.isCatchClause(node) || ts.isFunctionLike(node));
  if (!home || caughtName(home) !== error || isTested(part, error)) return NONE;
  return caused(part, 'known', () => `${calleeLabel(part)} is undefined for some errors`, TYPE_ERROR);
}

function caughtName(home: ts.Node): string | undefined {
  if (ts.isCatchClause(home)) return textOfName(home.variableDeclaration?.name);
  const call = callTaking(home);
  const isCatch = call && ts.isFunctionLike(home) && finalName(call.expression) === 'catch';
  return isCatch ? textOfName(home.parameters[0]?.name) : undefined;
}
