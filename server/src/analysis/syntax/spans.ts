import { ts } from 'ts-morph';
import { nameNodeOf } from './names';
import { callTaking, isFunctionNode, isInlineFunction, unwrap } from './nodes';

export interface Span {
  source: ts.SourceFile;
  start: number;
  end: number;
}

export function spanOf(node: ts.Node): Span {
  const source = node.getSourceFile();
  return { source, start: node.getStart(source), end: node.end };
}

/** A function's name or its parameter list, or a call's callee: never more than one line. */
export function headOf(node: ts.Node): Span {
  const { source, start, end } = wholeHeadOf(node);
  const lineEnd = source.getLineEndOfPosition(start);
  return { source, start, end: Math.min(end, lineEnd) };
}

function wholeHeadOf(node: ts.Node): Span {
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
    const callee = unwrap(node.expression);
    if (isInlineFunction(callee)) return wholeHeadOf(callee);
    const isChained = ts.isPropertyAccessExpression(callee) && /[\n(]/.test(callee.getText());
    return isChained ? spanOf(callee.name) : { ...spanOf(node), end: node.expression.end };
  }
  if (!isFunctionNode(node)) return spanOf(node);
  const wrapper = callTaking(node)?.parent;
  const isMemoised =
    wrapper && ts.isVariableDeclaration(wrapper) && /^use[A-Z]/.test(wrapper.initializer?.getText() ?? '');
  const name = nameNodeOf(node) ?? (isMemoised ? wrapper.name : undefined);
  if (name) return spanOf(name);
  return { ...spanOf(node), end: ts.isArrowFunction(node) ? node.equalsGreaterThanToken.end : node.body.pos };
}
