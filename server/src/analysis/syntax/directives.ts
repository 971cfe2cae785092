import { ts } from 'ts-morph';

/** Whether a file or a function's body starts with this string, as frameworks want it to. */
export function hasDirective(code: ts.Node, directive: 'use client' | 'use server'): boolean {
  const first = ts.isSourceFile(code) || ts.isBlock(code) ? code.statements[0] : undefined;
  return (
    first !== undefined &&
    ts.isExpressionStatement(first) &&
    ts.isStringLiteral(first.expression) &&
    first.expression.text === directive
  );
}
