import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { findOwn, returnedExpressions, type FunctionNode } from '../../analysis/syntax/nodes';
import { styleOf } from './style';

const VOID_LIKE = ts.TypeFlags.Void | ts.TypeFlags.Undefined | ts.TypeFlags.Any | ts.TypeFlags.Unknown;

function allowsUndefined({ code: { checker } }: Analysis, type: ts.Type): boolean {
  const awaited = checker.getAwaitedType(type) ?? type;
  return (awaited.isUnion() ? awaited.types : [awaited]).some(({ flags }) => flags & VOID_LIKE);
}

/** `Response` or `Promise<Response>`, where that name's package is not installed. The compiler then takes anything for it. */
function isUnresolved({ code: { checker } }: Analysis, type: ts.TypeNode): boolean {
  const isPromise = ts.isTypeReferenceNode(type) && type.typeName.getText() === 'Promise';
  const value = (isPromise && type.typeArguments?.[0]) || type;
  return (
    !(type.flags & ts.NodeFlags.JavaScriptFile) &&
    ts.isTypeReferenceNode(value) &&
    (checker.getTypeFromTypeNode(value).flags & ts.TypeFlags.Any) !== 0
  );
}

/** Whether the function's declared and expected types let it end without a value, as it will after a catch. */
export function mayReturnNothing(analysis: Analysis, fn: FunctionNode): boolean {
  const { checker } = analysis.code;
  const declared = fn.type ?? ts.getJSDocReturnType(fn);
  if (declared)
    return (
      !isUnresolved(analysis, declared) && allowsUndefined(analysis, checker.getTypeFromTypeNode(declared))
    );
  const expected = ts.isExpression(fn)
    ? checker.getContextualType(fn)?.getNonNullableType().getCallSignatures()
    : undefined;
  return (expected ?? []).every((signature) => allowsUndefined(analysis, signature.getReturnType()));
}

export function givesValue({ code: { checker } }: Analysis, expression: ts.Expression): boolean {
  const type = checker.getTypeAtLocation(expression);
  return !(
    (checker.getAwaitedType(type) ?? type).flags &
    (ts.TypeFlags.Void | ts.TypeFlags.Undefined | ts.TypeFlags.Never)
  );
}

/** The statement that leaves a function with no value, if its types allow that. */
export function returnIn(analysis: Analysis, fn: FunctionNode): string | undefined {
  if (!mayReturnNothing(analysis, fn)) return undefined;
  const hasValues =
    styleOf(fn.getSourceFile()).isTypeScript &&
    returnedExpressions(fn).some((each) => givesValue(analysis, each));
  return hasValues && analysis.code.program.getCompilerOptions().noImplicitReturns
    ? 'return undefined;'
    : 'return;';
}

/** Whether each `return` of a function gives the result of a call, as in `return res.send(…)`. Some linters insist on one form. */
export function returnsItsAnswers({ body }: FunctionNode): boolean {
  const returns = findOwn(body, ts.isReturnStatement);
  return (
    returns.length > 0 &&
    returns.every(({ expression }) => expression && findOwn(expression, ts.isCallExpression).length > 0)
  );
}
