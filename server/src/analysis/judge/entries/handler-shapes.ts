import { isBuiltin } from 'node:module';
import { ts } from 'ts-morph';
import { ERROR_FIRST } from '../../../hosts/apis/language';
import { matches } from '../../../hosts/model/patterns';
import { cached, unique } from '../../../workspace/collections';
import { packageOfName } from '../../resolve/api-names';
import type { Code } from '../../resolve/code';
import type { Resolver } from '../../resolve/resolver';
import { indexOf, loadedSpecifier } from '../../syntax/file-index';
import { dottedName, finalName } from '../../syntax/names';
import {
  argumentsOf,
  branchesOf,
  findAll,
  isAsync,
  isFunctionNode,
  isInlineFunction,
  isThis,
  receiverOf,
  unwrap,
  type FunctionNode,
  type Invocation,
} from '../../syntax/nodes';
import { isContinuationName } from '../../resolve/parameters';
import { isFunctionValue } from '../../resolve/value';
import { firstParameterOf, type Finder } from './finder';

const SHALLOW_HOPS = 2;
const CALLBACK_NAME = /^(fn|func|on[A-Z]\w*)$|(cb|callback|handler|listener)$/i;

const answeredCalls = new WeakMap<readonly Invocation[], Invocation[]>();
const firstParameters = new WeakMap<ts.Node, string[]>();

function firstParametersIn(maker: ts.Node): string[] {
  return cached(firstParameters, maker, () => unique(findAll(maker, isFunctionNode).map(firstParameterOf)));
}

/** Whether an expression, by its spelling, can stand for a function whose first parameter has one of these names. */
function mayBeShapedLike(code: Code, expression: ts.Expression, firstParameter: string[]): boolean {
  const node = unwrap(expression);
  const fits = (fn: ts.Node): boolean => isFunctionNode(fn) && matches(firstParameter, firstParameterOf(fn));
  const inner = (part: ts.Expression): boolean => mayBeShapedLike(code, part, firstParameter);
  if (ts.isArrayLiteralExpression(node)) return node.elements.some(inner);
  if (ts.isCallExpression(node)) {
    const makers = code.mentions('namedFunctions', finalName(node.expression) ?? '');
    const receiver = finalName(node.expression) === 'bind' ? receiverOf(node) : undefined;
    return (
      [...node.arguments, ...(receiver ? [receiver] : [])].some(inner) ||
      makers.some((maker) => firstParametersIn(maker).some((name) => matches(firstParameter, name)))
    );
  }
  const name = finalName(node);
  if (name === undefined) return fits(node) || (branchesOf(node)?.some(inner) ?? false);
  const [holder] = ts.isIdentifier(node) ? (code.symbolOf(node)?.declarations ?? []) : [];
  const made = holder && ts.isVariableDeclaration(holder) ? holder.initializer : undefined;
  if (holder && (ts.isImportClause(holder) || (ts.isImportSpecifier(holder) && holder.propertyName)))
    return true;
  if (made && (loadedSpecifier(made) || (made.end <= node.pos && inner(made)))) return true;
  return CALLBACK_NAME.test(name) || code.mentions('namedFunctions', name).some(fits);
}

/** Where only the handler's shape marks a registration, data is not traced in the hope of finding one. */
export function isPlainlyFunction(
  { resolver }: Finder,
  argument: ts.Expression,
  firstParameter: string[],
): boolean {
  if (isContinuationName(unwrap(argument))) return true;
  return (
    mayBeShapedLike(resolver.code, argument, firstParameter) &&
    resolver.follow(argument, { hops: SHALLOW_HOPS }).some(isFunctionValue)
  );
}

/** By its spelling: a function whose first parameter is an error, the name of one, or a callback that is handed on. */
export function mayBeErrorFirst(argument: ts.Expression): boolean {
  const fits = (fn: FunctionNode): boolean => matches(ERROR_FIRST, firstParameterOf(fn));
  const isBound = ts.isCallExpression(argument) && finalName(argument.expression) === 'bind';
  const node = (isBound && receiverOf(argument)) || argument;
  if (isFunctionNode(node)) return fits(node);
  const name = finalName(node);
  return (
    isContinuationName(node) ||
    (name !== undefined && (indexOf(node.getSourceFile()).namedFunctions.get(name)?.some(fits) ?? false))
  );
}

const PRIMITIVES = new Set<ts.SyntaxKind | undefined>([
  ts.SyntaxKind.StringKeyword,
  ts.SyntaxKind.NumberKeyword,
]);

/** A call with one plain argument: `save.bind(this)`, `cache.get(id)` or `inject(Logger)`. */
export function takesNoHandler(code: Code, call: Invocation): boolean {
  const [argument, another] = argumentsOf(call);
  if (!argument || another) return false;
  if (isThis(argument)) return finalName(call.expression) === 'bind';
  if (!ts.isIdentifier(argument) || argument.flags & ts.NodeFlags.JavaScriptFile) return false;
  return code
    .declarationsOf(argument)
    .some(
      (each) =>
        ts.isClassDeclaration(each) ||
        (ts.isParameter(each) && PRIMITIVES.has(each.type?.kind)) ||
        (ts.isVariableDeclaration(each) && each.initializer?.getText().startsWith('Symbol')),
    );
}

/** An async function that ends by giving a record. `return send(…)` may only be a way to leave. */
function givesAnswer(handler: ts.Expression): boolean {
  const last =
    isInlineFunction(handler) && isAsync(handler) && ts.isBlock(handler.body)
      ? handler.body.statements.at(-1)
      : undefined;
  return (
    !!last &&
    ts.isReturnStatement(last) &&
    !!last.expression &&
    ts.isObjectLiteralExpression(unwrap(last.expression))
  );
}

/** Whether the file gives this method, of an object that is not Node's own, a handler that answers. */
export function takesAnswers(resolver: Resolver, call: Invocation): boolean {
  const name = dottedName(call.expression);
  const calls = indexOf(call.getSourceFile()).calls.get(finalName(call.expression) ?? '') ?? [];
  const answered = cached(answeredCalls, calls, () =>
    calls.filter((each) => argumentsOf(each).some(givesAnswer)),
  );
  return (
    name !== undefined &&
    answered.some(({ expression }) => dottedName(expression) === name) &&
    !resolver.apiNamesOf(call.expression).some((each) => isBuiltin(packageOfName(each)))
  );
}
