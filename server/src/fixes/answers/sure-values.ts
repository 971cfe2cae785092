import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { isAwaitedElsewhere } from '../../analysis/resolve/beliefs';
import { calleesOf } from '../../analysis/resolve/call-results';
import { computedLoadsOf, filesLoadedBy } from '../../analysis/resolve/computed-loads';
import { classify } from '../../analysis/resolve/promise-types';
import { isFunctionValue, type Value } from '../../analysis/resolve/value';
import { indexOf } from '../../analysis/syntax/file-index';
import { chainStart, dottedName, finalName } from '../../analysis/syntax/names';
import {
  findAll,
  findOwn,
  isAsync,
  isFunctionNode,
  isInlineFunction,
  isInvocation,
  isNullish,
  isThis,
  receiverOf,
  returnedExpressions,
  unwrap,
  type FunctionNode,
  type Invocation,
} from '../../analysis/syntax/nodes';
import { OLD_CATCH } from '../../hosts/apis/protocols';
import { isCheckedJavaScript, styleOf } from '../text/style';
import { takesErrorFirst } from './error-callbacks';
import { declarationOf } from './scene';

const MAX_DEPTH = 3;
const MAKES_PROMISE = /^Promise(\.(all(Settled)?|any|race|resolve|reject))?$/;

function mayGiveNothing(fn: FunctionNode): boolean {
  const fallsOut = (statement: ts.Statement | undefined): boolean => {
    if (!statement) return true;
    if (ts.isBlock(statement)) return fallsOut(statement.statements.at(-1));
    if (ts.isIfStatement(statement))
      return fallsOut(statement.thenStatement) || fallsOut(statement.elseStatement);
    if (ts.isTryStatement(statement))
      return (
        fallsOut(statement.tryBlock) ||
        (statement.catchClause !== undefined && fallsOut(statement.catchClause.block))
      );
    return !ts.isReturnStatement(statement) && !ts.isThrowStatement(statement);
  };
  const isEmpty = ({ expression }: ts.ReturnStatement): boolean =>
    !expression ||
    isNullish(expression) ||
    ts.isLiteralExpression(expression) ||
    /^(true|false)$/.test(expression.getText());
  return ts.isBlock(fn.body) && (fallsOut(fn.body) || findOwn(fn.body, ts.isReturnStatement).some(isEmpty));
}

/** Whether `Promise.all` can take the value, whichever way its function returns. */
export function isSurelyList(analysis: Analysis, expression: ts.Expression, depth: number = 0): boolean {
  const call = unwrap(expression);
  const { checker } = analysis.code;
  const callees = ts.isCallExpression(call) ? analysis.resolver.functionsOf(call.expression) : [];
  if (callees.length > 0)
    return callees.every(
      ({ node }) =>
        depth < MAX_DEPTH &&
        !isAsync(node) &&
        !mayGiveNothing(node) &&
        returnedExpressions(node).every((each) => isSurelyList(analysis, each, depth + 1)),
    );
  const isMapped =
    ts.isCallExpression(call) &&
    !ts.isOptionalChain(call) &&
    /^(map|flatMap|from)$/.test(finalName(call.expression) ?? '');
  return (
    isMapped || checker.isArrayType(checker.getTypeAtLocation(call)) || ts.isArrayLiteralExpression(call)
  );
}

/** Whether `.catch` can be called on the value, at run time and for the compiler. */
export function isSurelyPromise(analysis: Analysis, expression: ts.Expression, depth: number = 0): boolean {
  const { code, resolver } = analysis;
  const type = code.checker.getTypeAtLocation(expression);
  const call = unwrap(expression);
  if (isInvocation(call) && MAKES_PROMISE.test(dottedName(call.expression) ?? '')) return true;
  if (ts.isConditionalExpression(call))
    return [call.whenTrue, call.whenFalse].every((each) => isSurelyPromise(analysis, each, depth));
  const callees = ts.isCallExpression(call) ? calleesOf(resolver, call, resolver.start()) : [];
  // The next file that is put into a folder of handlers may not be async.
  if (callees.some((each) => isOfLoadedFolder(analysis, each, call))) return false;
  // A comment, or loose options, can promise more than the function gives.
  if (callees.filter(isFunctionValue).some(({ node }) => !isAsync(node) && mayGiveNothing(node)))
    return false;
  if (ts.isCallExpression(call) && isReplaceable(analysis, call.expression)) return false;
  const kind = classify(ts.isOptionalChain(expression) ? type.getNonNullableType() : type);
  // A comment can also promise less, and in JavaScript that is not checked nothing minds.
  const isOnlyCommented =
    kind === 'never' && callees.length > 0 && !isChecked(analysis, call.getSourceFile());
  if (kind !== 'untyped' && !isOnlyCommented)
    return kind === 'promise' || (kind === 'thenable' && type.getProperty('catch') !== undefined);
  if (!ts.isCallExpression(call) || type.flags & ts.TypeFlags.Unknown) return false;
  if (/^(then|catch|finally)$/.test(finalName(call.expression) ?? ''))
    return !mayBeOldChain(analysis, call, depth);
  // A table or a parameter may hold more functions than are seen, and a client gives promises from only some of its methods.
  if (isGiven(analysis, call.expression) || findAll(call.expression, ts.isElementAccessExpression).length > 0)
    return false;
  const givesPromise = (fn: FunctionNode): boolean =>
    isAsync(fn) ||
    (depth < MAX_DEPTH &&
      returnedExpressions(fn).every((each) => isSurelyPromise(analysis, each, depth + 1)));
  return (
    callees.length > 0 &&
    callees.every((callee) => {
      if (isFunctionValue(callee)) return givesPromise(callee.node);
      // With an error-first callback, a package's method mostly gives no promise.
      if (call.arguments.filter(isInlineFunction).some(takesErrorFirst)) return false;
      const behaviour = callee.kind === 'external' ? resolver.behaviours.find(callee.names) : undefined;
      return (
        Boolean(behaviour?.rejects) &&
        ((behaviour?.coversClient ?? 'acting') === 'acting' || isAwaitedElsewhere(resolver, call))
      );
    })
  );
}

function isOfLoadedFolder({ code }: Analysis, callee: Value, call: ts.Node): boolean {
  const isFolder = (load: Invocation): boolean =>
    load.getSourceFile() === call.getSourceFile() && filesLoadedBy(code, load).length > 1;
  return isFunctionValue(callee) && computedLoadsOf(code, callee.node.getSourceFile()).some(isFolder);
}

/** In a file that ends its chains with `fail`, a `then` shows nothing of whether there is a `catch`. */
function mayBeOldChain(analysis: Analysis, link: ts.CallExpression, depth: number): boolean {
  const start = receiverOf(link);
  const failing = indexOf(link.getSourceFile()).calls.get(OLD_CATCH) ?? [];
  return (
    finalName(link.expression) === 'then' &&
    failing.some((call) => isInvocation(receiverOf(call) ?? call.expression)) &&
    !(start && isSurelyPromise(analysis, start, depth))
  );
}

/** Whether a function is a parameter, or is taken out of one. */
function isGiven({ code }: Analysis, callee: ts.Expression): boolean {
  const declaration = ts.isIdentifier(callee) ? declarationOf(code, callee) : undefined;
  return (
    ts.findAncestor(declaration, (each) =>
      ts.isStatement(each) || isFunctionNode(each) ? 'quit' : ts.isParameter(each),
    ) !== undefined
  );
}

/** Without checked types, a default says nothing of the function that a caller or an option puts in its place. */
function isReplaceable(analysis: Analysis, callee: ts.Expression): boolean {
  if (isChecked(analysis, callee.getSourceFile())) return false;
  const owner = isThis(chainStart(callee)) ? ts.findAncestor(callee, ts.isClassLike) : undefined;
  const isField = (): boolean =>
    analysis.code.declarationsOf(callee).some((each) => !ts.isMethodDeclaration(each));
  return (
    isGiven(analysis, callee) ||
    (owner !== undefined && owner.getText().includes('Object.assign(this,') && isField())
  );
}

function isChecked(analysis: Analysis, source: ts.SourceFile): boolean {
  return styleOf(source).isTypeScript || isCheckedJavaScript(analysis, source);
}
