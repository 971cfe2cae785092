import { ts } from 'ts-morph';
import { isDereferenced, mentionsOf, withWrappers } from '../syntax/nodes';

export const TYPE_ERROR = { classes: ['TypeError'] };

const TELLS = /^(console|log|logger|res|response)\b|^(reject|cb|callback|done|next|alert|setError)$/;

/** Whether the code around a value throws if it is null or undefined. */
export function isReadFrom(value: ts.Node): boolean {
  const node = withWrappers(value);
  const { parent } = node;
  if (ts.isVariableDeclaration(parent)) return parent.initializer === node && !ts.isIdentifier(parent.name);
  if (ts.isForOfStatement(parent)) return parent.expression === node;
  return isDereferenced(node);
}

/** Any earlier mention may be a test, an assertion or a new value. */
export function isFirstLookAt(read: ts.Expression, scope: ts.Node, from: number = 0): boolean {
  return mentionsOf(scope, read.getText()).find(({ pos }) => pos >= from) === read;
}

/** A call that only tells somebody, and so returns. Any other may throw or exit. */
export function isTelling(node: ts.Node): boolean {
  return ts.isCallExpression(node) && TELLS.test(node.expression.getText());
}
