import { ts } from 'ts-morph';
import { textFact } from '../syntax/file-facts';
import type { Invocation } from '../syntax/nodes';
import { isOwn, type Code } from './code';
import { present } from './declared-types';

const MAX_DEPTH = 3;
const NAMES_BIGINT = textFact('names a bigint', ({ text }) => /\b[Bb]ig[Ii]nt\b|\b\d+n\b/.test(text));

/** What the types say of a value, as far as a failure can depend on it. */
export type Trait =
  | 'number'
  | 'literal'
  | 'string'
  | 'promised-string'
  | 'date'
  | 'pattern'
  | 'url'
  | 'stream'
  | 'text-area'
  | 'holds-bigint'
  | 'holds-function';

type Test = (type: ts.Type, checker: ts.TypeChecker) => unknown;

const isNamed =
  (names: RegExp): Test =>
  (type) =>
    names.test(type.getSymbol()?.name ?? '');

const TESTS: Record<Exclude<Trait, 'promised-string' | 'holds-bigint'>, Test> = {
  number: ({ flags }) =>
    flags & (ts.TypeFlags.NumberLike | ts.TypeFlags.BigIntLike | ts.TypeFlags.BooleanLike),
  literal: (type) => type.isLiteral(),
  string: ({ flags }) => flags & ts.TypeFlags.String,
  date: isNamed(/^Date$/),
  'text-area': isNamed(/^HTMLTextAreaElement$/),
  pattern: isNamed(/^RegExp$/),
  // A web `Request` holds an absolute URL; Node's `req.url` does not.
  url: (type, checker) =>
    isNamed(/^(URL|Location|NextRequest|HonoRequest)$/)(type, checker) || type.getProperty('integrity'),
  stream: (type, checker) =>
    type.getProperties().some(({ name }) => name.startsWith('__@asyncIterator')) &&
    !isNamed(/^Async(Generator|Iterable|IterableIterator)$|^Interface$/)(type, checker),
  'holds-function': (type, checker) =>
    type.flags & ts.TypeFlags.Object &&
    !checker.isArrayLikeType(type) &&
    fieldTypesOf(checker, type).some((field) => field.getCallSignatures().length > 0),
};

/** Methods live on the prototype, and are not among them. */
function fieldTypesOf(checker: ts.TypeChecker, type: ts.Type): ts.Type[] {
  return type
    .getProperties()
    .filter(({ flags }) => flags & ts.SymbolFlags.Property)
    .map((field) => checker.getTypeOfSymbol(field));
}

export function hasTrait(code: Code, node: ts.Node, trait: Trait): boolean {
  const { checker } = code;
  if (trait === 'promised-string') return isPromisedString(code, node);
  // Types are costly, so the file must name a bigint.
  if (trait === 'holds-bigint')
    return (
      code.facts.of(NAMES_BIGINT, node.getSourceFile()) &&
      holdsBigint(checker, checker.getTypeAtLocation(node), 0)
    );
  const type = checker.getTypeAtLocation(node).getNonNullableType();
  return (type.isUnion() ? type.types : [type]).every((part) => TESTS[trait](part, checker));
}

function holdsBigint(checker: ts.TypeChecker, type: ts.Type, depth: number): boolean {
  if (type.flags & ts.TypeFlags.BigIntLike) return true;
  if (type.isUnion()) return type.types.some((part) => holdsBigint(checker, part, depth));
  if (depth === MAX_DEPTH || !(type.flags & ts.TypeFlags.Object) || type.getProperty('toJSON')) return false;
  const item = type.getNumberIndexType() ?? type.getStringIndexType();
  return (item ? [item] : fieldTypesOf(checker, type)).some((part) => holdsBigint(checker, part, depth + 1));
}

/** Only a library's word counts: a callee tests its argument for the very case that the project's types are wrong. */
function isPromisedString(code: Code, node: ts.Node): boolean {
  const fn = ts.isParameter(node) && ts.isExpression(node.parent) ? node.parent : undefined;
  const [expected] =
    (fn && code.checker.getContextualType(fn)?.getNonNullableType().getCallSignatures()) ?? [];
  const declaration = fn
    ? expected?.parameters[fn.parameters.indexOf(node as ts.ParameterDeclaration)]?.valueDeclaration
    : code.declarationsOf(node)[0];
  const { type, questionToken } = (declaration ?? {}) as Partial<ts.PropertySignature>;
  return !!declaration && !isOwn(declaration) && !questionToken && type?.kind === ts.SyntaxKind.StringKeyword;
}

/** What a callee's declared result says of its argument and of control. */
export interface Signature {
  predicate?: 'asserts' | 'tests';
  /** The texts that its type predicate lets through. */
  admits?: string[];
  neverReturns?: true;
}

export function signatureOf({ checker, declaredTypes }: Code, { expression }: Invocation): Signature {
  const type = present(declaredTypes.typeOf(expression)) ?? checker.getTypeAtLocation(expression);
  const declared = type.getCallSignatures().map(({ declaration }) => declaration?.type);
  if (declared.length > 0 && declared.every((each) => each?.kind === ts.SyntaxKind.NeverKeyword))
    return { neverReturns: true };
  const predicate = declared.find((each) => each && ts.isTypePredicateNode(each)) as
    ts.TypePredicateNode | undefined;
  if (!predicate?.type) return {};
  const admitted = checker.getTypeFromTypeNode(predicate.type);
  const parts = admitted.isUnion() ? admitted.types : [admitted];
  return {
    predicate: predicate.assertsModifier ? 'asserts' : 'tests',
    ...(parts.every((part) => part.isStringLiteral()) ? { admits: parts.map(({ value }) => value) } : {}),
  };
}
