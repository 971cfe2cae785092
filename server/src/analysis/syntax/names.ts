import { ts } from 'ts-morph';
import {
  callTaking,
  isAssignment,
  isInlineFunction,
  isInvocation,
  isMemberAccess,
  literalText,
  receiverOf,
  unwrap,
  withWrappers,
  type Invocation,
} from './nodes';

const MAX_SHOWN = 40;

export function textOfName(name: ts.Node | undefined): string | undefined {
  if (!name) return undefined;
  return ts.isMemberName(name) || ts.isNumericLiteral(name) ? name.text : literalText(name);
}

/** `c` for `c`, `a.b.c` and `a['c']`. */
export function finalName(expression: ts.Expression): string | undefined {
  const node = unwrap(expression);
  if (ts.isIdentifier(node)) return node.text;
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  return ts.isElementAccessExpression(node) ? literalText(node.argumentExpression) : undefined;
}

/** `a.b.c` for a plain chain of names, however it is spaced or cast. */
export function dottedName(expression: ts.Expression): string | undefined {
  const node = unwrap(expression);
  if (ts.isIdentifier(node)) return node.text;
  if (node.kind === ts.SyntaxKind.ThisKeyword) return 'this';
  if (!isMemberAccess(node)) return undefined;
  const [owner, name] = [dottedName(node.expression), finalName(node)];
  return owner === undefined || name === undefined ? undefined : `${owner}.${name}`;
}

/** The leftmost part of a chain of members and calls. */
export function chainStart(expression: ts.Expression): ts.Expression {
  let node = unwrap(expression);
  while (isMemberAccess(node) || ts.isCallExpression(node) || ts.isNewExpression(node)) {
    node = unwrap(node.expression);
  }
  return node;
}

/** The node that names a function or class: its own name, or what it is assigned to. */
export function nameNodeOf(node: ts.Node): ts.Node | undefined {
  if (ts.isSourceFile(node)) return undefined;
  const { parent } = withWrappers(node);
  // In `const log = (module.exports = function () {})`, the variable's is the name that is called.
  if (isAssignment(parent) && dottedName(parent.left) === 'module.exports') {
    const variable = withWrappers(parent).parent;
    if (ts.isVariableDeclaration(variable)) return variable.name;
  }
  if (
    ts.isVariableDeclaration(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isPropertyDeclaration(parent)
  ) {
    return parent.name;
  }
  const own = ts.getNameOfDeclaration(node as ts.Declaration);
  if (own && ts.isMemberName(own)) return own;
  if (!isAssignment(parent)) return undefined;
  return ts.isPropertyAccessExpression(parent.left) ? parent.left.name : parent.left;
}

export function declaredName(node: ts.Node): string | undefined {
  return ts.isConstructorDeclaration(node) ? declaredName(node.parent) : textOfName(nameNodeOf(node));
}

/** The name by which code refers to a function, also through a wrapper: `const save = memo(() => {})`. */
export function referenceName(node: ts.Node): string | undefined {
  const wrapper = callTaking(node);
  return (wrapper && referenceName(wrapper)) ?? declaredName(node);
}

export function shorten(text: string, limit: number = MAX_SHOWN): string {
  const characters = [...text.replace(/\s+/g, ' ').trim()];
  return characters.length > limit ? `${characters.slice(0, limit - 1).join('')}…` : characters.join('');
}

/** A callee as a message shows it. */
export function calleeLabel(expression: ts.Expression): string {
  const dotted = dottedName(expression)
    ?.split('.')
    .slice(-2)
    .join('.')
    .replace(/^this\./, '');
  return shorten(dotted ?? finalName(expression) ?? expression.getText());
}

/** What a promise chain is about: `load` in `load().then(show)`. */
export function workName(expression: ts.Expression): string | undefined {
  const call = unwrap(expression);
  if (!isInvocation(call) || isInlineFunction(unwrap(call.expression))) return undefined;
  const receiver = /^(then|catch|finally|done)$/.test(finalName(call.expression) ?? '')
    ? receiverOf(call)
    : undefined;
  return receiver
    ? (workName(receiver) ?? (dottedName(receiver) && calleeLabel(receiver)))
    : calleeLabel(call.expression);
}

/** A call of `then` or `catch`. */
export function isChainLink(node: ts.Node | undefined): boolean {
  return (
    node !== undefined && ts.isCallExpression(node) && /^(then|catch)$/.test(finalName(node.expression) ?? '')
  );
}

/** The function in `new Promise(…)`. */
export function isExecutor(fn: ts.Node): boolean {
  const maker = callTaking(fn);
  return maker !== undefined && ts.isNewExpression(maker) && dottedName(maker.expression) === 'Promise';
}

export function isRejection(value: ts.Node): value is ts.CallExpression {
  return ts.isCallExpression(value) && dottedName(value.expression) === 'Promise.reject';
}

/** The `error` of `throw error` or `Promise.reject(error)`, returned or not. */
export function errorPassedOnBy(node: ts.Node): ts.Expression | undefined {
  if (ts.isThrowStatement(node)) return node.expression;
  const value = ts.isReturnStatement(node) ? node.expression : node;
  return value && isRejection(value) ? value.arguments[0] : undefined;
}

const ADDS_LISTENER = /^(on|once|add(Event)?Listener|prepend(Once)?Listener)$/;

export function addsListener({ expression }: Invocation): boolean {
  return ADDS_LISTENER.test(finalName(expression) ?? '');
}

export function isExit(node: ts.Node): boolean {
  return ts.isCallExpression(node) && dottedName(node.expression) === 'process.exit';
}
