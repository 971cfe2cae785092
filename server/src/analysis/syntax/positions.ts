import { ts } from 'ts-morph';

/** The innermost node whose range, with the space and comments before it, holds the position. */
export function nodeAt(source: ts.SourceFile, position: number): ts.Node {
  let node: ts.Node = source;
  for (;;) {
    const inner: ts.Node | undefined = ts.forEachChild(node, (child) =>
      child.pos <= position && position < child.end ? child : undefined,
    );
    if (!inner) return node;
    node = inner;
  }
}

/** Whether a position is in the text of a string, a template, a regular expression or JSX. */
export function isInLiteralText(source: ts.SourceFile, position: number): boolean {
  const node = nodeAt(source, position);
  if (ts.isJsxText(node)) return true;
  const isLiteral = node.kind >= ts.SyntaxKind.StringLiteral && node.kind <= ts.SyntaxKind.LastTemplateToken;
  return isLiteral && position > node.getStart(source);
}

/** The parser's complaints. `getSyntacticDiagnostics` would add those about types in JavaScript files. */
export function syntaxErrorsOf(source: ts.SourceFile): readonly ts.DiagnosticWithLocation[] {
  const { parseDiagnostics } = source as ts.SourceFile & { parseDiagnostics: ts.DiagnosticWithLocation[] };
  const isJavaScript = (source.flags & ts.NodeFlags.JavaScriptFile) !== 0;
  return parseDiagnostics.filter(({ code }) => !(isJavaScript && ALLOWED_IN_JAVASCRIPT.has(code)));
}

/** Octal numbers and escapes, which sloppy JavaScript allows; `>` and `}` in the text of JSX, which Babel does. */
const ALLOWED_IN_JAVASCRIPT = new Set([1121, 1487, 1488, 1489, 1381, 1382]);

export function isBroken(node: ts.Node): boolean {
  return syntaxErrorsOf(node.getSourceFile()).some(({ start }) => node.pos <= start && start <= node.end);
}
