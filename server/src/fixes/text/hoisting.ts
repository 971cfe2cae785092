import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { dottedName } from '../../analysis/syntax/names';
import {
  argumentsOf,
  contains,
  enclosingFunction,
  isInvocation,
  mentionsOf,
  withWrappers,
} from '../../analysis/syntax/nodes';
import { catchLines, endWithComments, shifted, type CatchClause } from './blocks';
import { replace, type Edit } from './fix';
import { indentAt, isCheckedJavaScript, render, styleOf, type Lines } from './style';

/** An expression that can be written again with no effect: `req.body`, `process.argv[2]`. */
export function isPure(node: ts.Node): node is ts.Expression {
  if (ts.isElementAccessExpression(node))
    return ts.isLiteralExpression(node.argumentExpression) && isPure(node.expression);
  return ts.isIdentifier(node) || (ts.isPropertyAccessExpression(node) && isPure(node.expression));
}

/** The parse or the fetch can move into a statement of its own if nothing in this one runs before it. */
export function hoistable(source: ts.Node, statement: ts.Node): ts.Node | undefined {
  if (!contains(statement, source) || enclosingFunction(source) !== enclosingFunction(statement))
    return undefined;
  const whole = withWrappers(
    ts.isAwaitExpression(withWrappers(source).parent) ? withWrappers(source).parent : source,
  );
  for (let node = whole; node !== statement; node = node.parent) {
    const { parent } = node;
    const isFirstArgument =
      isInvocation(parent) &&
      argumentsOf(parent)[0] === node &&
      dottedName(parent.expression) !== undefined &&
      !ts.isOptionalChain(parent);
    const isAssigned =
      ts.isBinaryExpression(parent) &&
      parent.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
      isPure(parent.left);
    const isDeclared =
      ts.isVariableDeclaration(parent) ||
      ts.isVariableStatement(parent) ||
      (ts.isVariableDeclarationList(parent) && parent.declarations[0] === node);
    const isOperand =
      'expression' in parent &&
      parent.expression === node &&
      !ts.isWhileStatement(parent) &&
      !ts.isDoStatement(parent);
    if (!isFirstArgument && !isAssigned && !isDeclared && !isOperand) return undefined;
  }
  return whole;
}

/** A value's type, where one word that the file knows says it. */
function typeNameOf({ code: { checker } }: Analysis, value: ts.Node): string | undefined {
  if (!styleOf(value.getSourceFile()).isTypeScript) return undefined;
  if (ts.isAsExpression(value)) return value.type.getText();
  const name = checker.typeToString(checker.getTypeAtLocation(value));
  return /^(string|number|bigint)$/.test(name) ||
    checker.resolveName(name, value, ts.SymbolFlags.Type | ts.SymbolFlags.Alias, false)
    ? name
    : undefined;
}

/** For a type that the file has no name for: that of the project's function which gives the value. */
function resultTypeOf({ resolver }: Analysis, value: ts.Expression): string | undefined {
  if (!ts.isCallExpression(value) || !ts.isIdentifier(value.expression)) return undefined;
  const [fn, another] = resolver.functionsOf(value.expression);
  return fn && !another && !fn.node.typeParameters
    ? `ReturnType<typeof ${value.expression.text}>`
    : undefined;
}

/** `const data = parse(text);` becomes `let data;` and a try that assigns it. */
export function hoistVariable(
  analysis: Analysis,
  statement: ts.Node,
  clause: CatchClause,
  after: Lines = [],
): Edit | undefined {
  const [declaration, another] = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations
    : [];
  if (!declaration?.initializer || another || !ts.isIdentifier(declaration.name)) return undefined;
  const { name, initializer } = declaration;
  const source = statement.getSourceFile();
  const { checker } = analysis.code;
  if (source.text.slice(statement.getStart(), initializer.getStart()).includes('/')) return undefined;
  // In a closure, the compiler no longer knows what a `let` without a type holds.
  const isCaptured = mentionsOf(statement.parent, name.text).some(
    (mention) => enclosingFunction(mention) !== enclosingFunction(statement),
  );
  if (isCaptured && isCheckedJavaScript(analysis, source)) return undefined;
  const inferred = (): string =>
    ts.isAsExpression(initializer)
      ? initializer.type.getText()
      : (typeNameOf(analysis, initializer) ??
        resultTypeOf(analysis, initializer) ??
        checker.typeToString(checker.getTypeAtLocation(name)));
  const isTyped =
    styleOf(source).isTypeScript && (isCaptured || typeNameOf(analysis, initializer) !== undefined);
  const type = declaration.type?.getText() ?? (isTyped ? inferred() : undefined);
  const keyword = declaration.parent.flags & ts.NodeFlags.BlockScoped ? 'let' : 'var';
  const head = `${keyword} ${name.text}${type ? `: ${type}` : ''};`;
  const rest = render(styleOf(source), after, indentAt(source, statement.getStart()));
  return assignInTry(statement, { head, name: name.text, value: initializer }, clause, rest);
}

/** Works a value out in a try of its own, before the statement that uses it. */
export function hoistValue(
  analysis: Analysis,
  statement: ts.Node,
  value: ts.Node,
  name: string,
  clause: CatchClause,
): Edit {
  const { text } = statement.getSourceFile();
  const rest =
    text.slice(statement.getStart(), value.getStart()) + name + text.slice(value.end, statement.end);
  const inner = ts.isParenthesizedExpression(value) ? value.expression : value;
  const type = typeNameOf(analysis, inner);
  return assignInTry(
    statement,
    { head: `let ${name}${type ? `: ${type}` : ''};`, name, value: inner },
    clause,
    rest,
  );
}

function assignInTry(
  statement: ts.Node,
  { head, name, value }: { head: string; name: string; value: ts.Node },
  clause: CatchClause,
  rest?: string,
): Edit {
  const source = statement.getSourceFile();
  const style = styleOf(source);
  const indent = indentAt(source, statement.getStart());
  const assignment = `${name} = ${shifted(source, value.getStart(), value.end, style.indent)}${style.semicolons ? ';' : ''}`;
  const parts = [
    render(style, [head, 'try {'], indent),
    style.indent + assignment + source.text.slice(statement.end, endWithComments(statement)),
    render(style, catchLines(clause), indent),
    ...(rest ? [rest] : []),
  ];
  return replace(
    source,
    statement.getStart(),
    endWithComments(statement),
    parts.join(style.newline + indent),
  );
}
