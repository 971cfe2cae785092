import { ts } from 'ts-morph';
import { isAsync, returnedExpressions, type FunctionNode } from './nodes';

const PLAIN_TYPES = new Set([
  ts.SyntaxKind.VoidKeyword,
  ts.SyntaxKind.ThisType,
  ts.SyntaxKind.BooleanKeyword,
  ts.SyntaxKind.NumberKeyword,
  ts.SyntaxKind.StringKeyword,
]);

export function declaresPlainResult({ type }: ts.SignatureDeclaration): boolean {
  return type !== undefined && PLAIN_TYPES.has(type.kind);
}

/** An async function may stand in for one that is declared to return nothing. */
export function mayGivePromise(fn: FunctionNode): boolean {
  return isAsync(fn) || (fn.type ? !declaresPlainResult(fn) : returnedExpressions(fn).length > 0);
}
