import { ts } from 'ts-morph';
import type { Code } from '../resolve/code';
import { chainStart, finalName } from '../syntax/names';
import {
  argumentsOf,
  branchesOf,
  callTaking,
  enclosingFunction,
  findAll,
  isInvocation,
  isMemberAccess,
  literalText,
  mentionsOf,
  receiverOf,
  unwrap,
  type Invocation,
} from '../syntax/nodes';
import { conditionsAt } from '../syntax/path-conditions';
import { definitionOf, hasType, isCallTo, partsOf } from './argument-parts';

const MAX_STEPS = 4;
const OWN_LOCATION =
  /^(import\.meta\.url|((window|self|document|globalThis)\.)?(location(\.href|\.origin)?|baseURI|URL))$/;
/** Words that show a value to be typed in or sent by somebody. */
const FROM_OUTSIDE = /\b(value|hash|search\w*|query|params|body|data|input|argv|message|payload)\b/i;

export function isAbsoluteUrl(code: Code, expression: ts.Expression): boolean {
  const [first, second] = partsOf(code, expression);
  if (typeof first === 'string')
    return URL.canParse(first) && (second === undefined || /\/\/[^/]+[/?#]/.test(first));
  if (!first) return false;
  const whole = isCallTo(first, /\.toString$/) && isInvocation(first) ? (receiverOf(first) ?? first) : first;
  const owner =
    ts.isPropertyAccessExpression(whole) && /^(href|origin|url)$/.test(whole.name.text)
      ? whole.expression
      : whole;
  if (OWN_LOCATION.test(whole.getText())) return true;
  // A web `Request` holds an absolute URL; Node's `req.url` does not.
  return hasType(
    code,
    owner,
    (type) =>
      /^(URL|Location|NextRequest|HonoRequest)$/.test(type.getSymbol()?.name ?? '') ||
      type.getProperty('integrity'),
  );
}

/** `for (const key in table)`, where the table is not handed in: its keys are the programmer's own. */
export function isKeyOfTable(code: Code, name: ts.Expression): boolean {
  const loop = ts.findAncestor(
    name,
    (node): node is ts.ForInStatement =>
      ts.isForInStatement(node) && node.initializer.getText().split(' ').at(-1) === name.getText(),
  );
  if (!loop || !ts.isIdentifier(loop.expression)) return false;
  return code
    .declarationsOf(loop.expression)
    .some(
      (table) =>
        ts.isVariableDeclaration(table) &&
        table.initializer &&
        ts.isObjectLiteralExpression(table.initializer),
    );
}

/** An item, or a member of one, in a loop over a list that holds nothing but literals. */
export function isItemOfTable(code: Code, value: ts.Expression): boolean {
  const [name] = isInvocation(value) ? [] : code.declarationsOf(chainStart(value));
  const holder = name && ts.isBindingElement(name) ? ts.walkUpBindingElementsAndPatterns(name) : name;
  const list = holder && listBehind(holder);
  const table = list && definitionOf(code, list);
  const isKey = (each: ts.Identifier): boolean =>
    ts.isPropertyAssignment(each.parent) && each.parent.name === each;
  return (
    table !== undefined &&
    ts.isArrayLiteralExpression(table) &&
    table.elements.length > 0 &&
    findAll(table, ts.isIdentifier).every(isKey)
  );
}

function listBehind(item: ts.Node): ts.Expression | undefined {
  if (ts.isVariableDeclaration(item))
    return ts.isForOfStatement(item.parent.parent) ? item.parent.parent.expression : undefined;
  const call =
    ts.isParameter(item) && item.parent.parameters[0] === item ? callTaking(item.parent) : undefined;
  return call && /^(forEach|map|find|filter|some|every)$/.test(finalName(call.expression) ?? '')
    ? receiverOf(call)
    : undefined;
}

/** A fixed path that starts beside the code, or in a folder of templates or assets. */
export function shipsWithCode(code: Code, path: ts.Expression): boolean {
  const parts = isInvocation(path)
    ? argumentsOf(path).flatMap((each) => partsOf(code, each))
    : partsOf(code, path);
  const names = parts.filter((part) => typeof part !== 'string');
  const isConstantName = (name: ts.Expression): boolean => /^[A-Z][A-Z\d_]+$/.test(finalName(name) ?? '');
  const isHome = (name: ts.Expression): boolean =>
    /^(__dirname|import\.meta\.(url|dirname))$|\b(TEMPLATE|ASSET)S?_(DIR|FOLDER|PATH)$/.test(name.getText());
  return names.some(isHome) && names.every((name) => isHome(name) || isConstantName(name));
}

export function isFromOutside(code: Code, part: ts.Expression): boolean {
  const owner = definitionOf(code, chainStart(branchesOf(part)?.[0] ?? part));
  return (
    FROM_OUTSIDE.test(part.getText()) ||
    isCallTo(owner, /^URLSearchParams$/) ||
    finalName(owner) === 'searchParams'
  );
}

export function isDateFromText(code: Code, receiver: ts.Expression | undefined): boolean {
  const date = receiver && definitionOf(code, receiver);
  const [source, more] = date && ts.isNewExpression(date) ? argumentsOf(date) : [];
  if (!source || more || literalText(source) !== undefined) return false;
  return !hasType(
    code,
    source,
    (type) => type.flags & ts.TypeFlags.NumberLike || type.getSymbol()?.name === 'Date',
  );
}

/** Text whose special characters get a backslash, here or in the function that it comes from. */
export function escapesPatterns(code: Code, part: ts.Expression): boolean {
  const makers = ts.isCallExpression(part) ? code.declarationsOf(part.expression) : [];
  return [part, ...makers].some((node) => node.getText().includes('\\\\$&'));
}

/** A parameter, or what a filter leaves, in a function that never looks at a length. */
export function mayBeEmpty(code: Code, array: ts.Expression, call: Invocation, depth: number = 0): boolean {
  if (/\.(length|size)\b/.test((enclosingFunction(call) ?? call.getSourceFile()).getText())) return false;
  const node = definitionOf(code, array);
  if (!ts.isCallExpression(node))
    return code.declarationsOf(node).some((each) => ts.isParameter(each) && !each.dotDotDotToken);
  const [method, source] = [finalName(node.expression), receiverOf(node)];
  return (
    method === 'filter' ||
    (method === 'map' &&
      source !== undefined &&
      depth < MAX_STEPS &&
      mayBeEmpty(code, source, call, depth + 1))
  );
}

/** `error.code` in a catch that has not tested the error. It is as likely to be `ENOENT` as 404. */
export function isCodeOfCaughtError(code: Code, status: ts.Expression, call: Invocation): boolean {
  const node = unwrap(ts.isBinaryExpression(status) ? status.left : status);
  if (!isMemberAccess(node) || !/^(code|errno)$/.test(finalName(node) ?? '')) return false;
  const error = unwrap(node.expression);
  return (
    code.declarationsOf(error).some(({ parent }) => ts.isCatchClause(parent)) &&
    !conditionsAt(call).some(({ condition }) => mentionsOf(condition, error.getText()).length > 0)
  );
}
