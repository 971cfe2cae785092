import { ts } from 'ts-morph';
import { isOwn, type Code } from '../resolve/code';
import { dottedName, finalName } from '../syntax/names';
import { isInlineFunction, isNullish, parametersOf, receiverOf } from '../syntax/nodes';
import { laterWrites } from '../resolve/declarations';
import { definitionOf } from './argument-parts';

export type Kind = 'string' | 'number' | 'boolean' | 'array';

const FUNCTIONS: [RegExp, Kind][] = [
  [/^(String|encodeURI(Component)?)$/, 'string'],
  [/^(Number|(Number\.)?parse(Int|Float)|Math\.\w+|Date\.now)$/, 'number'],
  [/^Boolean$/, 'boolean'],
  [/^(Array\.(from|of)|Object\.(keys|values|entries))$/, 'array'],
];
const METHODS: [RegExp, Kind][] = [
  [/^(toString|trim(Start|End)?|to(Lower|Upper)Case|toFixed|toISOString)$/, 'string'],
  [/^split$/, 'array'],
];
const KEYWORDS = new Map<ts.SyntaxKind | undefined, Kind>([
  [ts.SyntaxKind.StringKeyword, 'string'],
  [ts.SyntaxKind.NumberKeyword, 'number'],
  [ts.SyntaxKind.BooleanKeyword, 'boolean'],
]);

/**
 * What a value is by the way that it was made, or by a library's word. The project's own annotations
 * do not count: a callee tests its argument for the very case that they are wrong.
 */
export function kindOf(code: Code, expression: ts.Expression): Kind | undefined {
  const node = definitionOf(code, expression);
  if (ts.isStringLiteralLike(node) || ts.isTemplateExpression(node)) return 'string';
  if (ts.isNumericLiteral(node)) return 'number';
  if (ts.isArrayLiteralExpression(node)) return 'array';
  if (ts.isCallExpression(node)) {
    const lookUp = (table: [RegExp, Kind][], name: string = ''): Kind | undefined =>
      table.find(([names]) => names.test(name))?.[1];
    const isSurelyCalled = receiverOf(node) !== undefined && !ts.isOptionalChain(node);
    return (
      lookUp(FUNCTIONS, dottedName(node.expression)) ??
      (isSurelyCalled ? lookUp(METHODS, finalName(node.expression)) : undefined)
    );
  }
  if (ts.isOptionalChain(node) || !(ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)))
    return undefined;
  const [declaration] = code.declarationsOf(node);
  return promisedKind(
    declaration && ts.isParameter(declaration) ? asExpected(code, declaration) : declaration,
  );
}

/** The same parameter in the signature that the callback is given to. */
function asExpected(code: Code, parameter: ts.ParameterDeclaration): ts.Declaration | undefined {
  const fn = parameter.parent;
  if (!isInlineFunction(fn) || laterWrites(code, parameter).assigned.length > 0) return undefined;
  const [signature] = code.checker.getContextualType(fn)?.getNonNullableType().getCallSignatures() ?? [];
  return signature?.parameters[parametersOf(fn).indexOf(parameter)]?.valueDeclaration;
}

function promisedKind(declaration: ts.Declaration | undefined): Kind | undefined {
  if (!declaration || isOwn(declaration)) return undefined;
  const { type, questionToken } = declaration as ts.PropertySignature;
  return questionToken ? undefined : KEYWORDS.get(type?.kind);
}

/** The outcome of `typeof x === 'string'`, `Array.isArray(x)` or `x == null`, for an `x` of a known kind. */
export function truthOfKindTest(
  test: ts.Expression,
  kindIn: (subject: ts.Expression) => Kind | undefined,
): boolean | undefined {
  if (ts.isCallExpression(test) && dottedName(test.expression) === 'Array.isArray') {
    const kind = test.arguments[0] && kindIn(test.arguments[0]);
    return kind && kind === 'array';
  }
  const operator = ts.isBinaryExpression(test) ? test.operatorToken.getText() : '';
  if (!ts.isBinaryExpression(test) || !/^[!=]==?$/.test(operator)) return undefined;
  const { left, right } = test;
  const asksIfEqual = operator.startsWith('=');
  if (isNullish(right)) return kindIn(left) && !asksIfEqual;
  if (!ts.isTypeOfExpression(left) || !ts.isStringLiteralLike(right)) return undefined;
  const kind = kindIn(left.expression);
  return kind && ((kind === 'array' ? 'object' : kind) === right.text) === asksIfEqual;
}
