import { ts } from 'ts-morph';
import { parseFragment, type Piece, type Snippet } from './script-builder';

/** The statement that hands a handler to a host record: `__vue.on('click', save)`. */
export function registering(host: string, event: string, ...handler: Piece[]): Piece[] {
  return [`${host}.on(${JSON.stringify(event)}, `, ...handler, ');'];
}

function onlyExpressionIn({ text }: Snippet): ts.Expression | undefined {
  const [statement, another] = parseFragment(`(${text}\n)`).statements;
  const isOne =
    statement && !another && ts.isExpressionStatement(statement) && statement.end > text.length + 2;
  return isOne && ts.isParenthesizedExpression(statement.expression) && !/;\s*$/.test(text)
    ? statement.expression.expression
    : undefined;
}

/** Whether the code is a function or names one, and so is no statement to run. */
export function isFunctionValued(code: Snippet): boolean {
  const node = onlyExpressionIn(code);
  return (
    node !== undefined &&
    (ts.isIdentifier(node) ||
      ts.isPropertyAccessExpression(node) ||
      ts.isElementAccessExpression(node) ||
      ts.isFunctionExpression(node) ||
      ts.isArrowFunction(node))
  );
}

/** The function that a framework makes of statements in an attribute. It returns what a single expression gives. */
export function asFunction(code: Snippet, parameter: string): Piece[] {
  return onlyExpressionIn(code) ? [`(${parameter}) => (`, code, ')'] : [`(${parameter}) => {`, code, '}'];
}

/** The names at which the expressions in some code start. */
export function rootNamesIn({ text }: Snippet): string[] {
  const names = new Set<string>();
  const visit = (node: ts.Node): void => {
    const isKey = (node.parent as ts.NamedDeclaration | undefined)?.name === node;
    if (ts.isIdentifier(node) && (!isKey || ts.isShorthandPropertyAssignment(node.parent)))
      names.add(node.text);
    ts.forEachChild(node, visit);
  };
  visit(parseFragment(text));
  return [...names].filter((name) => !/^(\$event|undefined|arguments|)$/.test(name));
}

/** The names that a file's top level declares. */
export function topLevelNamesIn(source: ts.SourceFile): Set<string> {
  const names = new Set<string>();
  const visit = (node: ts.Node): void => {
    const { name } = node as ts.NamedDeclaration;
    if (name && ts.isIdentifier(name)) names.add(name.text);
    if (!ts.isFunctionLike(node) && !ts.isClassLike(node) && !ts.isExpression(node) && !ts.isBlock(node))
      ts.forEachChild(node, visit);
  };
  source.statements.forEach(visit);
  return names;
}
