import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { classify } from '../../analysis/resolve/promise-types';
import { finalName } from '../../analysis/syntax/names';
import { isAsync, receiverOf, unwrap } from '../../analysis/syntax/nodes';
import { isFunctionValue } from '../../analysis/resolve/value';
import { asCallback } from '../answers/catching';
import { insert, type Edit } from '../text/fix';
import type { CatchClause } from '../text/blocks';
import { indentAt, render, styleOf } from '../text/style';

/** Whether `.catch` can be called on the value, at run time and for the compiler. */
export function isSurelyPromise({ code, resolver }: Analysis, expression: ts.Expression): boolean {
  const type = code.checker.getTypeAtLocation(expression);
  const kind = classify(ts.isOptionalChain(expression) ? type.getNonNullableType() : type);
  if (kind !== 'untyped')
    return kind === 'promise' || (kind === 'thenable' && type.getProperty('catch') !== undefined);
  const call = unwrap(expression);
  if (!ts.isCallExpression(call) || type.flags & ts.TypeFlags.Unknown) return false;
  if (/^(then|catch|finally)$/.test(finalName(call.expression) ?? '')) return true;
  const callees = resolver.valuesOf(call.expression);
  return (
    callees.length > 0 &&
    callees.every((callee) =>
      isFunctionValue(callee)
        ? isAsync(callee.node)
        : callee.kind === 'external' && Boolean(resolver.behaviours.find(callee.names)?.rejects),
    )
  );
}

export function isCheckedJavaScript({ code }: Analysis, source: ts.SourceFile): boolean {
  const isChecked = code.program.getCompilerOptions().checkJs ?? /^\/\/ *@ts-check/m.test(source.text);
  return isChecked && !styleOf(source).isTypeScript;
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
  const text = render(style, asCallback(source, typed, '.catch(', ')'), indent);
  return [
    ...(opening ? [insert(source, expression.getStart(), opening)] : []),
    insert(source, expression.end, (opening ? ')' : '') + (isStacked ? style.newline + indent : '') + text),
  ];
}
