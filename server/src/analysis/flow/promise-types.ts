import { ts } from 'ts-morph';
import type { Code } from '../code';
import type { Invocation } from '../syntax/nodes';

/** A `thenable` may be lazy, like a query builder, and do nothing until it is awaited. */
export type PromiseType = 'promise' | 'thenable' | 'sometimes' | 'never' | 'untyped';

/** What the types say of a call's result. Overloads are resolved only where they disagree. */
export function promiseTypeOf({ checker }: Code, call: Invocation): PromiseType {
  if (ts.isNewExpression(call)) return 'never';
  const signatures = checker.getTypeAtLocation(call.expression).getNonNullableType().getCallSignatures();
  const returned = signatures.map((signature) => signature.getReturnType());
  const [first, another] = new Set(returned.map(classify));
  if (!first) return 'untyped';
  const isGeneric = returned.some((type) => type.flags & ts.TypeFlags.Instantiable);
  return another || isGeneric ? classify(checker.getTypeAtLocation(call).getNonNullableType()) : first;
}

export function classify(type: ts.Type): PromiseType {
  if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return 'untyped';
  if (type.isUnion()) {
    const [first, another] = new Set(type.types.map(classify));
    return another ? 'sometimes' : (first ?? 'never');
  }
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) || !type.getProperty('then'))
    return 'never';
  return type.getSymbol()?.name === 'Promise' ? 'promise' : 'thenable';
}
