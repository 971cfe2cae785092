import { ts } from 'ts-morph';
import type { Code } from '../resolve/code';
import { indexOf } from '../syntax/file-index';
import { dottedName, finalName } from '../syntax/names';
import { isInvocation, literalText, parametersOf, unwrap } from '../syntax/nodes';
import { laterWrites } from '../resolve/declarations';
import type { Frame } from '../resolve/value';

const MAX_ALIASES = 4;

/** Follows `const` names to what they were given. */
export function definitionOf(code: Code, expression: ts.Expression): ts.Expression {
  let node = unwrap(expression);
  for (
    let aliases = 0;
    aliases < MAX_ALIASES && (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node));
    aliases++
  ) {
    const [declaration] = code.declarationsOf(node);
    if (!declaration || !ts.hasOnlyExpressionInitializer(declaration) || !declaration.initializer) break;
    const isFixed = ts.isVariableDeclaration(declaration)
      ? ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const
      : ts.isEnumMember(declaration) || ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Readonly;
    if (!isFixed || ts.isParameter(declaration)) break;
    node = unwrap(declaration.initializer);
  }
  return node;
}

/** Each value that a variable is given in its file. Anything else stands for itself. */
export function assignmentsTo(code: Code, expression: ts.Expression): ts.Expression[] {
  const node = definitionOf(code, expression);
  const [declaration] = ts.isIdentifier(node) ? code.declarationsOf(node) : [];
  if (!declaration || !ts.isVariableDeclaration(declaration)) return [node];
  const later = laterWrites(code, declaration).assigned;
  const values = [...(declaration.initializer ? [declaration.initializer] : []), ...later];
  return values.length > 0 ? values.map((value) => definitionOf(code, value)) : [node];
}

/** The pieces that a string is put together from. */
export function partsOf(
  code: Code,
  expression: ts.Expression,
  depth: number = 0,
): (string | ts.Expression)[] {
  const node = definitionOf(code, expression);
  const inner = (part: ts.Expression): (string | ts.Expression)[] =>
    depth > 8 ? [part] : partsOf(code, part, depth + 1);
  if (ts.isStringLiteralLike(node) || ts.isNumericLiteral(node)) return [node.text];
  if (ts.isTemplateExpression(node)) {
    return [
      node.head.text,
      ...node.templateSpans.flatMap((span) => [...inner(span.expression), span.literal.text]),
    ].filter((part) => part !== '');
  }
  const isConcatenation = ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.PlusToken;
  return isConcatenation ? [...inner(node.left), ...inner(node.right)] : [node];
}

export function constantTextOf(code: Code, expression: ts.Expression): string | undefined {
  const parts = partsOf(code, expression);
  return parts.every((part) => typeof part === 'string') ? parts.join('') : undefined;
}

export function isCallTo(node: ts.Expression, names: RegExp): boolean {
  return isInvocation(node) && names.test(dottedName(node.expression) ?? finalName(node.expression) ?? '');
}

export function hasType(code: Code, node: ts.Expression, test: (type: ts.Type) => unknown): boolean {
  const type = code.checker.getTypeAtLocation(node);
  return (type.isUnion() ? type.types : [type]).every(test);
}

/** The literal that this call of a helper gave for a parameter. */
export function givenText(
  code: Code,
  argument: ts.Expression,
  frame: Frame | undefined,
): ts.Expression | undefined {
  if (
    !frame ||
    !ts.isIdentifier(argument) ||
    indexOf(argument.getSourceFile()).assignments.has(argument.text)
  )
    return undefined;
  const [declaration] = code.declarationsOf(argument);
  const given = frame.args[parametersOf(frame.fn).findIndex((each) => each === declaration)];
  return literalText(given) === undefined ? undefined : given;
}
