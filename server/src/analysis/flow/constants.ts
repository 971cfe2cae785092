import { ts } from 'ts-morph';
import { indexOf } from '../syntax/file-index';
import { dottedName, textOfName } from '../syntax/names';
import { isInlineFunction, mentionsOf, parametersOf, unwrap } from '../syntax/nodes';
import { laterWrites } from '../resolve/declarations';
import { frameAround } from '../resolve/frames';
import type { Resolver } from '../resolve/resolver';
import type { Frame } from '../resolve/value';

const MAX_DEPTH = 8;

/** A value that is known without running the code. */
export interface Constant {
  /** A function or an object stands for itself: it is truthy, and equal to no literal. */
  value: string | number | boolean | null | undefined | ts.Node;
}

/** Works out literals, and the parameters that a call gives literals to, so that `load(false)` skips `if (strict)`. */
export function constantOf(
  resolver: Resolver,
  expression: ts.Expression,
  frame: Frame | undefined,
  depth: number = 0,
): Constant | undefined {
  const node = unwrap(expression);
  const inner = (part: ts.Expression): Constant | undefined =>
    depth < MAX_DEPTH ? constantOf(resolver, part, frame, depth + 1) : undefined;
  if (ts.isStringLiteralLike(node)) return { value: node.text };
  if (ts.isNumericLiteral(node)) return { value: Number(node.text) };
  if (node.kind === ts.SyntaxKind.TrueKeyword) return { value: true };
  if (node.kind === ts.SyntaxKind.FalseKeyword) return { value: false };
  if (node.kind === ts.SyntaxKind.NullKeyword) return { value: null };
  if (ts.isIdentifier(node) && node.text === 'undefined') return { value: undefined };
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken) {
    const operand = inner(node.operand);
    return operand && { value: !operand.value };
  }
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken) {
    const operand = inner(node.operand)?.value;
    return typeof operand === 'number' ? { value: -operand } : undefined;
  }
  if (ts.isCallExpression(node)) return testOfNumber(node, inner);
  if (isInlineFunction(node) || ts.isObjectLiteralExpression(node)) return { value: node };
  if (ts.isTypeOfExpression(node)) {
    const operand = inner(node.expression);
    const isFunction = typeof operand?.value === 'object' && operand.value && isInlineFunction(operand.value);
    return operand && { value: isFunction ? 'function' : typeof operand.value };
  }
  if (ts.isElementAccessExpression(node) && ts.isNumericLiteral(node.argumentExpression)) {
    const text = inner(node.expression)?.value;
    return typeof text === 'string' ? { value: text[Number(node.argumentExpression.text)] } : undefined;
  }
  if (ts.isBinaryExpression(node)) return combine(node, inner);
  if (isEnumLike(node)) {
    const member = resolver.code.declarationsOf(node).find(ts.isEnumMember);
    const value = member && resolver.code.checker.getConstantValue(member);
    return value === undefined ? undefined : { value };
  }
  if (ts.isConditionalExpression(node)) {
    const condition = inner(node.condition);
    return condition && inner(condition.value ? node.whenTrue : node.whenFalse);
  }
  if (frame && ts.isPropertyAccessExpression(node)) return optionOf(resolver, node, frame, depth);
  if (!ts.isIdentifier(node) || (!frame && !/^[A-Z][A-Z\d_]*$/.test(node.text))) return undefined;
  const [declaration] = resolver.code.declarationsOf(node);
  if (
    declaration &&
    ts.isVariableDeclaration(declaration) &&
    ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const
  ) {
    return declaration.initializer && inner(declaration.initializer);
  }
  if (!frame) return undefined;
  if (declaration && ts.isBindingElement(declaration)) {
    const option = destructuredOption(resolver, declaration, frame, depth);
    return option && option.value === undefined && declaration.initializer
      ? inner(declaration.initializer)
      : option;
  }
  const argument = argumentFor(resolver, declaration, frame);
  if (!argument) return givenCallback(declaration, frame);
  const passed = argument.given
    ? constantOf(resolver, argument.given, argument.caller, depth + 1)
    : { value: undefined };
  return passed && passed.value === undefined && argument.fallback ? inner(argument.fallback) : passed;
}

interface Argument {
  given?: ts.Expression;
  fallback?: ts.Expression;
  caller?: Frame;
}

function argumentFor(
  resolver: Resolver,
  declaration: ts.Declaration | undefined,
  frame: Frame,
): Argument | undefined {
  if (!declaration || !ts.isParameter(declaration) || declaration.dotDotDotToken) return undefined;
  const own = frameAround(declaration, frame);
  if (own?.fn !== declaration.parent || own.args.some(ts.isSpreadElement) || isChanged(resolver, declaration))
    return undefined;
  return {
    given: own.args[parametersOf(own.fn).indexOf(declaration)],
    fallback: declaration.initializer,
    caller: own.caller,
  };
}

/** A function with optional arguments moves the callback that it was given into its last parameter. */
function givenCallback(declaration: ts.Declaration | undefined, frame: Frame): Constant | undefined {
  if (!declaration || !ts.isParameter(declaration) || declaration.dotDotDotToken) return undefined;
  const own = frameAround(declaration, frame);
  const given = own?.fn.parameters.at(-1) === declaration && own.args.at(-1);
  const isNamedSo = /^(cb|callback|done|fn|func)$/.test(textOfName(declaration.name) ?? '');
  return given && isNamedSo && isInlineFunction(given) ? { value: given } : undefined;
}

/** `options.strict`, where the call wrote the options out. */
function optionOf(
  resolver: Resolver,
  access: ts.PropertyAccessExpression,
  frame: Frame,
  depth: number,
): Constant | undefined {
  const argument =
    ts.isIdentifier(access.expression) &&
    argumentFor(resolver, resolver.code.declarationsOf(access.expression)[0], frame);
  if (!argument || indexOf(access.getSourceFile()).assignments.has(access.name.text)) return undefined;
  if (!argument.given && !argument.fallback) return access.questionDotToken && { value: undefined };
  return propertyOf(resolver, argument, access.name.text, depth);
}

/** `strict` in `function load(text, { strict = false } = {})`. */
function destructuredOption(
  resolver: Resolver,
  element: ts.BindingElement,
  frame: Frame,
  depth: number,
): Constant | undefined {
  const name = textOfName(element.propertyName ?? element.name);
  const argument = argumentFor(resolver, element.parent.parent, frame);
  if (!argument || name === undefined || element.dotDotDotToken) return undefined;
  if (indexOf(element.getSourceFile()).assignments.has(element.name.getText())) return undefined;
  return propertyOf(resolver, argument, name, depth);
}

function propertyOf(
  resolver: Resolver,
  argument: Argument,
  key: string,
  depth: number,
): Constant | undefined {
  const options = argument.given ?? argument.fallback;
  if (
    !options ||
    !ts.isObjectLiteralExpression(options) ||
    options.properties.some(({ name }) => textOfName(name) === undefined)
  )
    return undefined;
  const property = options.properties.find(({ name }) => textOfName(name) === key);
  if (!property) return { value: undefined };
  return ts.isPropertyAssignment(property)
    ? constantOf(resolver, property.initializer, argument.caller, depth + 1)
    : undefined;
}

function isEnumLike(node: ts.Node): node is ts.PropertyAccessExpression {
  return (
    ts.isPropertyAccessExpression(node) &&
    ts.isIdentifier(node.expression) &&
    /^[A-Z]/.test(node.expression.text) &&
    /^[A-Z]/.test(node.name.text)
  );
}

function isChanged(resolver: Resolver, parameter: ts.ParameterDeclaration): boolean {
  const isStepped = ({ parent }: ts.Node): boolean =>
    /^\w+\s*([-+*/%]=|\+\+|--)|^(\+\+|--)/.test(parent.getText()) ||
    ts.isArrayLiteralExpression(parent) ||
    (ts.isShorthandPropertyAssignment(parent) && ts.isBinaryExpression(parent.parent.parent));
  return (
    laterWrites(resolver.code, parameter).assigned.length > 0 ||
    mentionsOf(parameter.parent, parameter.name.getText()).some(isStepped)
  );
}

function combine(
  node: ts.BinaryExpression,
  inner: (part: ts.Expression) => Constant | undefined,
): Constant | undefined {
  const left = inner(node.left);
  const compare = (isEqual: boolean, isLoose: boolean): Constant | undefined => {
    const right = left && inner(node.right);
    if (!left || !right) return undefined;
    const [a, b] = isLoose ? [left.value ?? null, right.value ?? null] : [left.value, right.value];
    return isLoose && a !== null && b !== null && typeof a !== typeof b
      ? undefined
      : { value: (a === b) === isEqual };
  };
  switch (node.operatorToken.kind) {
    case ts.SyntaxKind.AmpersandAmpersandToken:
      return left && (left.value ? inner(node.right) : left);
    case ts.SyntaxKind.BarBarToken:
      return left && (left.value ? left : inner(node.right));
    case ts.SyntaxKind.QuestionQuestionToken:
      return left && (left.value === null || left.value === undefined ? inner(node.right) : left);
    case ts.SyntaxKind.EqualsEqualsEqualsToken:
      return compare(true, false);
    case ts.SyntaxKind.ExclamationEqualsEqualsToken:
      return compare(false, false);
    case ts.SyntaxKind.EqualsEqualsToken:
      return compare(true, true);
    case ts.SyntaxKind.ExclamationEqualsToken:
      return compare(false, true);
    default: {
      const order = ORDERS[node.operatorToken.getText()];
      const right = order && typeof left?.value === 'number' ? inner(node.right)?.value : undefined;
      return order && typeof right === 'number' ? { value: order(Number(left?.value), right) } : undefined;
    }
  }
}

const ORDERS: Partial<Record<string, (a: number, b: number) => boolean>> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
};

const NUMBER_TESTS = new Map<string, (value: number) => boolean>([
  ['Number.isInteger', Number.isInteger],
  ['Number.isSafeInteger', Number.isSafeInteger],
  ['Number.isFinite', Number.isFinite],
  ['Number.isNaN', Number.isNaN],
  ['isFinite', Number.isFinite],
  ['isNaN', Number.isNaN],
]);

export function isTestOfNumber({ expression }: ts.CallExpression): boolean {
  return NUMBER_TESTS.has(dottedName(expression) ?? '');
}

function testOfNumber(
  { expression, arguments: [argument] }: ts.CallExpression,
  inner: (part: ts.Expression) => Constant | undefined,
): Constant | undefined {
  const test = NUMBER_TESTS.get(dottedName(expression) ?? '');
  const value = test && argument && inner(argument)?.value;
  return test && typeof value === 'number' ? { value: test(value) } : undefined;
}

/** Whether a condition surely holds or surely fails. One side of `&&` or `||` can be enough. */
export function truthOf(
  resolver: Resolver,
  condition: ts.Expression,
  frame: Frame | undefined,
): boolean | undefined {
  const node = unwrap(condition);
  const kind = ts.isBinaryExpression(node) ? node.operatorToken.kind : undefined;
  if (
    ts.isBinaryExpression(node) &&
    (kind === ts.SyntaxKind.AmpersandAmpersandToken || kind === ts.SyntaxKind.BarBarToken)
  ) {
    const deciding = kind === ts.SyntaxKind.BarBarToken;
    const [left, right] = [truthOf(resolver, node.left, frame), truthOf(resolver, node.right, frame)];
    return left === deciding || right === deciding ? deciding : left === right ? left : undefined;
  }
  const constant =
    frame || (node.kind <= ts.SyntaxKind.LastToken && !ts.isIdentifier(node))
      ? constantOf(resolver, node, frame)
      : undefined;
  return constant && Boolean(constant.value);
}
