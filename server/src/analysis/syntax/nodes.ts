import { ts } from 'ts-morph';
import { cached } from '../../workspace/collections';
import { textAround } from '../../workspace/watching';

export type FunctionNode = ts.FunctionLikeDeclaration & { body: ts.ConciseBody };
export type InlineFunction = ts.ArrowFunction | ts.FunctionExpression;
export type Invocation = ts.CallExpression | ts.NewExpression;
export type MemberAccess = ts.PropertyAccessExpression | ts.ElementAccessExpression;

export function isFunctionNode(node: ts.Node): node is FunctionNode {
  return ts.isFunctionLike(node) && 'body' in node && node.body !== undefined;
}

export function isInlineFunction(node: ts.Node): node is InlineFunction {
  return ts.isArrowFunction(node) || ts.isFunctionExpression(node);
}

export function isInvocation(node: ts.Node): node is Invocation {
  return ts.isCallExpression(node) || ts.isNewExpression(node);
}

export function isMemberAccess(node: ts.Node): node is MemberAccess {
  return ts.isPropertyAccessExpression(node) || ts.isElementAccessExpression(node);
}

export function isThis(node: ts.Node): boolean {
  return node.kind === ts.SyntaxKind.ThisKeyword;
}

export function isIdentifierNamed(node: ts.Node | undefined, name: string): node is ts.Identifier {
  return node !== undefined && ts.isIdentifier(node) && node.text === name;
}

export function isNullish(node: ts.Expression): boolean {
  return node.kind === ts.SyntaxKind.NullKeyword || isIdentifierNamed(node, 'undefined');
}

function isWrapper(node: ts.Node): node is ts.Node & { expression: ts.Expression } {
  switch (node.kind) {
    case ts.SyntaxKind.ParenthesizedExpression:
    case ts.SyntaxKind.AsExpression:
    case ts.SyntaxKind.SatisfiesExpression:
    case ts.SyntaxKind.NonNullExpression:
    case ts.SyntaxKind.TypeAssertionExpression:
      return true;
    default:
      return false;
  }
}

/** Strips parentheses and casts, which do nothing at run time. */
export function unwrap(expression: ts.Expression): ts.Expression {
  let inner = expression;
  while (isWrapper(inner)) inner = inner.expression;
  return inner;
}

/** The node together with the parentheses and casts around it. */
export function withWrappers(node: ts.Node): ts.Node {
  let outer = node;
  while (outer.parent && isWrapper(outer.parent)) outer = outer.parent;
  return outer;
}

/** Whether a member of the value is read, or the value is called, with no `?.`. */
export function isDereferenced(value: ts.Node): boolean {
  const node = withWrappers(value);
  const { parent } = node;
  return (
    (isMemberAccess(parent) || ts.isCallExpression(parent)) &&
    parent.expression === node &&
    !parent.questionDotToken
  );
}

export function isAssignment(node: ts.Node): node is ts.BinaryExpression {
  if (!ts.isBinaryExpression(node)) return false;
  switch (node.operatorToken.kind) {
    case ts.SyntaxKind.EqualsToken:
    case ts.SyntaxKind.QuestionQuestionEqualsToken:
    case ts.SyntaxKind.BarBarEqualsToken:
    case ts.SyntaxKind.AmpersandAmpersandEqualsToken:
      return true;
    default:
      return false;
  }
}

/** What an assignment of any kind, or `++`, changes. */
export function targetOf(node: ts.Node): ts.Expression | undefined {
  if (ts.isBinaryExpression(node)) {
    const { kind } = node.operatorToken;
    return kind >= ts.SyntaxKind.FirstAssignment && kind <= ts.SyntaxKind.LastAssignment
      ? unwrap(node.left)
      : undefined;
  }
  const isStep =
    (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node)) &&
    (node.operator === ts.SyntaxKind.PlusPlusToken || node.operator === ts.SyntaxKind.MinusMinusToken);
  return isStep ? unwrap(node.operand) : undefined;
}

export function variablesWrittenBy(node: ts.Node): ts.Identifier[] {
  const target = targetOf(node);
  if (!target || isMemberAccess(target)) return [];
  return findAll(target, ts.isIdentifier, (each) => !isMemberAccess(each)).filter(
    (name) => !ts.isPropertyAssignment(name.parent) || name.parent.name !== name,
  );
}

export function isNegation(node: ts.Node): node is ts.PrefixUnaryExpression {
  return ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken;
}

/** The operands that an expression can evaluate to, for `?:`, `&&`, `||`, `??` and the comma. */
export function branchesOf(node: ts.Node): ts.Expression[] | undefined {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (!ts.isBinaryExpression(node)) return undefined;
  switch (node.operatorToken.kind) {
    case ts.SyntaxKind.BarBarToken:
    case ts.SyntaxKind.QuestionQuestionToken:
      return [node.left, node.right];
    case ts.SyntaxKind.AmpersandAmpersandToken:
    case ts.SyntaxKind.CommaToken:
      return [node.right];
    default:
      return undefined;
  }
}

export function hasModifier(node: ts.Node, kind: ts.ModifierSyntaxKind): boolean {
  return ts.canHaveModifiers(node) && (ts.getModifiers(node)?.some((each) => each.kind === kind) ?? false);
}

export function isAsync(node: ts.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.AsyncKeyword);
}

export function isStatic(node: ts.Node): boolean {
  return hasModifier(node, ts.SyntaxKind.StaticKeyword);
}

export function literalText(node: ts.Node | undefined): string | undefined {
  return node && ts.isStringLiteralLike(node) ? node.text : undefined;
}

export function argumentsOf(call: Invocation): readonly ts.Expression[] {
  return call.arguments ?? [];
}

/** The parameters that take arguments: all but TypeScript's `this`. */
export function parametersOf(fn: ts.SignatureDeclaration): readonly ts.ParameterDeclaration[] {
  return isIdentifierNamed(fn.parameters[0]?.name, 'this') ? fn.parameters.slice(1) : fn.parameters;
}

export function receiverOf(call: Invocation): ts.Expression | undefined {
  const callee = unwrap(call.expression);
  return isMemberAccess(callee) ? callee.expression : undefined;
}

/** The call that takes this expression as an argument. */
export function callTaking(node: ts.Node): Invocation | undefined {
  const outer = withWrappers(node);
  return isInvocation(outer.parent) && outer.parent.expression !== outer ? outer.parent : undefined;
}

export function enclosingFunction(node: ts.Node): FunctionNode | undefined {
  return ts.findAncestor(node.parent, isFunctionNode);
}

/** A function's body, or any other node itself. */
export function insideOf(node: ts.Node): ts.Node {
  return isFunctionNode(node) ? node.body : node;
}

export function contains(outer: ts.Node, inner: ts.Node): boolean {
  return outer.pos <= inner.pos && inner.end <= outer.end && outer.getSourceFile() === inner.getSourceFile();
}

/** The nodes from `root` down that pass the test, in source order. */
export function findAll<T extends ts.Node>(
  root: ts.Node,
  test: (node: ts.Node) => node is T,
  enter: (node: ts.Node) => boolean = () => true,
): T[] {
  const found: T[] = [];
  const visit = (node: ts.Node): void => {
    if (test(node)) found.push(node);
    if (node === root || enter(node)) ts.forEachChild(node, visit);
  };
  visit(root);
  return found;
}

const foundInFiles = new WeakMap<ts.SourceFile, Map<unknown, readonly ts.Node[]>>();

/** Like `findAll` over a whole file, which it walks once for each test. So the test is no closure. */
export function findInFile<T extends ts.Node>(
  source: ts.SourceFile,
  test: (node: ts.Node) => node is T,
): readonly T[] {
  const found = cached(foundInFiles, source, () => new Map<unknown, readonly ts.Node[]>());
  return cached(found, test, () => findAll(source, test)) as readonly T[];
}

/** Like `findAll`, without looking into nested functions. */
export function findOwn<T extends ts.Node>(root: ts.Node, test: (node: ts.Node) => node is T): T[] {
  return findAll(root, test, (node) => !ts.isFunctionLike(node));
}

const returned = new WeakMap<FunctionNode, readonly ts.Expression[]>();

export function returnedExpressions(fn: FunctionNode): readonly ts.Expression[] {
  if (!ts.isBlock(fn.body)) return [fn.body];
  return cached(returned, fn, () =>
    findOwn(fn.body, ts.isReturnStatement).flatMap(({ expression }) => expression ?? []),
  );
}

/** Whether an identifier stands for a variable, and is not the name of a member or a declaration. */
export function isVariableUse(node: ts.Node): node is ts.Identifier {
  const { parent } = node;
  return (
    ts.isIdentifier(node) &&
    (ts.isShorthandPropertyAssignment(parent) || !('name' in parent && parent.name === node))
  );
}

/** Identifiers spelt `name` that stand for a variable. */
export function mentionsOf(root: ts.Node, name: string): ts.Identifier[] {
  const isMention = (node: ts.Node): node is ts.Identifier =>
    isIdentifierNamed(node, name) && isVariableUse(node);
  // The text says where to look, so a long function is not walked once for each of its variables.
  const text = textAround(root).slice(0, root.end);
  let next = text.indexOf(name, root.pos);
  if (next < 0) return [];
  return findAll(root, isMention, (node) => {
    if (next >= 0 && next < node.pos) next = text.indexOf(name, node.pos);
    return next >= 0 && next < node.end;
  });
}

/** Whether a catch in the same function stands around the node. */
export function isInsideTry(node: ts.Node): boolean {
  return catchAround(node) !== undefined;
}

/** The nearest catch, in the same function, that would get what a node throws. */
export function catchAround(node: ts.Node): ts.CatchClause | undefined {
  const isGuardedBlock = (each: ts.Node): boolean | 'quit' =>
    ts.isFunctionLike(each)
      ? 'quit'
      : ts.isTryStatement(each.parent) &&
        each.parent.tryBlock === each &&
        each.parent.catchClause !== undefined;
  const block = ts.findAncestor(node, (each) => !ts.isSourceFile(each) && isGuardedBlock(each));
  return (block?.parent as ts.TryStatement | undefined)?.catchClause;
}

/** The function round a node that lies in no other. */
export function outermostFunction(node: ts.Node): FunctionNode | undefined {
  const fn = enclosingFunction(node);
  return fn && (outermostFunction(fn) ?? fn);
}
