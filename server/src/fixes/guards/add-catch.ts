import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { classify } from '../../analysis/resolve/promise-types';
import { finalName } from '../../analysis/syntax/names';
import {
  findAll,
  findOwn,
  isAsync,
  isNullish,
  receiverOf,
  returnedExpressions,
  unwrap,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { isFunctionValue } from '../../analysis/resolve/value';
import { asCallback } from '../answers/catching';
import { declarationOf } from '../answers/scene';
import { insert, type Edit } from '../text/fix';
import type { CatchClause } from '../text/blocks';
import { indentAt, isCheckedJavaScript, render, styleOf } from '../text/style';

const MAX_DEPTH = 3;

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
export function isSurelyPromise({ code, resolver }: Analysis, expression: ts.Expression): boolean {
  const type = code.checker.getTypeAtLocation(expression);
  const kind = classify(ts.isOptionalChain(expression) ? type.getNonNullableType() : type);
  const call = unwrap(expression);
  const callees = ts.isCallExpression(call) ? resolver.valuesOf(call.expression) : [];
  // A comment, or loose options, can promise more than the function gives.
  if (callees.filter(isFunctionValue).some(({ node }) => !isAsync(node) && mayGiveNothing(node)))
    return false;
  if (kind !== 'untyped')
    return kind === 'promise' || (kind === 'thenable' && type.getProperty('catch') !== undefined);
  if (!ts.isCallExpression(call) || type.flags & ts.TypeFlags.Unknown) return false;
  if (/^(then|catch|finally)$/.test(finalName(call.expression) ?? '')) return true;
  // A table or a parameter may hold more functions than are seen, and a client gives promises from only some of its methods.
  const declaration = ts.isIdentifier(call.expression) ? declarationOf(code, call.expression) : undefined;
  if (
    (declaration && ts.isParameter(declaration)) ||
    findAll(call.expression, ts.isElementAccessExpression).length > 0
  )
    return false;
  const isAwaitedElsewhere = code
    .mentions('calls', finalName(call.expression) ?? '')
    .some(
      ({ parent }) =>
        ts.isAwaitExpression(parent) ||
        (ts.isPropertyAccessExpression(parent) && /^(then|catch)$/.test(parent.name.text)),
    );
  return (
    callees.length > 0 &&
    callees.every((callee) => {
      if (isFunctionValue(callee)) return isAsync(callee.node);
      const behaviour = callee.kind === 'external' ? resolver.behaviours.find(callee.names) : undefined;
      return Boolean(behaviour?.rejects) && (!behaviour?.coversClient || isAwaitedElsewhere);
    })
  );
}

/** In checked JavaScript, the callback of an untyped promise would have an implicit `any`. */
function needsJsDoc(analysis: Analysis, promise: ts.Expression): boolean {
  return (
    isCheckedJavaScript(analysis, promise.getSourceFile()) &&
    (analysis.code.checker.getTypeAtLocation(promise).flags & ts.TypeFlags.Any) !== 0
  );
}

/** Appends `.catch(…)`, on a line of its own where the chain is written that way. */
export function appendCatch(
  analysis: Analysis,
  expression: ts.Expression,
  clause: CatchClause,
  wrapper?: string,
): Edit[] {
  const source = expression.getSourceFile();
  const style = styleOf(source);
  const opening =
    wrapper ??
    (isSurelyPromise(analysis, expression)
      ? ts.isLeftHandSideExpression(expression)
        ? ''
        : '('
      : 'Promise.resolve(');
  const call = unwrap(expression);
  const receiver = ts.isCallExpression(call) ? receiverOf(call) : undefined;
  const link = receiver && ts.isCallExpression(call) ? call.expression.end - 1 : expression.getStart();
  const isStacked =
    !opening && receiver !== undefined && source.text.slice(receiver.end, link).includes('\n');
  const indent = indentAt(source, isStacked ? link : expression.end - 1);
  const typed = needsJsDoc(analysis, expression)
    ? { ...clause, error: `/** @type {any} */ ${clause.error}` }
    : clause;
  if (ts.isCallExpression(call) && finalName(call.expression) === 'catch' && call.arguments.length === 0)
    return [insert(source, call.arguments.pos, render(style, asCallback(source, typed, '', ''), indent))];
  const text = render(style, asCallback(source, typed, '.catch(', ')'), indent);
  return [
    ...(opening ? [insert(source, expression.getStart(), opening)] : []),
    insert(source, expression.end, (opening ? ')' : '') + (isStacked ? style.newline + indent : '') + text),
  ];
}

/** A component is handed a function that is not typed as async. Whoever wrote that function knows what its failure means. */
export function doubtAboutHandedFunction(analysis: Analysis, expression: ts.Expression): string | undefined {
  const call = unwrap(expression);
  if (!ts.isCallExpression(call) || analysis.programs.runtimeOf(call.getSourceFile()) !== 'browser')
    return undefined;
  const declaration = declarationOf(analysis.code, call.expression);
  const isHanded =
    /(^|\.)props\./.test(call.expression.getText()) ||
    ts.findAncestor(declaration, (each) => (ts.isStatement(each) ? 'quit' : ts.isParameter(each))) !==
      undefined;
  return isHanded && !isSurelyPromise(analysis, expression)
    ? `the catch belongs in the function that is given as ${finalName(call.expression)}`
    : undefined;
}
