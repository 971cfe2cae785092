import { ts } from 'ts-morph';
import { remembered } from '../../cache/memo';
import { indexOf } from '../syntax/file-index';
import { dottedName, textOfName } from '../syntax/names';
import {
  contains,
  enclosingFunction,
  hasModifier,
  isAssignment,
  isFunctionNode,
  unwrap,
} from '../syntax/nodes';
import { valuesOfGlobal } from './ambient-values';
import { memberName } from './api-names';
import type { Writes } from './code';
import { isOwn, type Code } from './code';
import { frameAround } from './frames';
import { valuesOfImport } from './imports';
import { valuesOfDestructured } from './members';
import { isContinuationName, valuesOfParameter } from './parameters';
import { isGuardedByDecorator } from './replaced-methods';
import type { Resolver } from './resolver';
import { valuesInStore } from './stores';
import { collect, hop, isExternal, isUntraced, itemsOf, type Trail, type Value } from './value';

const MAX_INSERTIONS_TRIED = 200;
const PLAIN_TYPES = new Set([
  ts.SyntaxKind.StringKeyword,
  ts.SyntaxKind.NumberKeyword,
  ts.SyntaxKind.BooleanKeyword,
  ts.SyntaxKind.UndefinedKeyword,
  ts.SyntaxKind.LiteralType,
]);

export function valuesOfIdentifier(resolver: Resolver, name: ts.Identifier, trail: Trail): Value[] {
  if (name.text === 'undefined') return [];
  const symbol = resolver.code.symbolOf(name);
  const all = symbol?.declarations ?? [];
  const source = name.getSourceFile();
  if (name.text === 'exports' && !all.some((each) => ts.isVariableDeclaration(each) && isOwn(each)))
    return [{ kind: 'module', node: source }];
  const own = all.filter((declaration) => isOwn(declaration) && declaresValue(declaration));
  if (!symbol || own.length === 0) {
    const made = all.every(isOwn)
      ? [...valuesOfGlobal(resolver, name.text, trail), ...valuesOfSubscription(resolver, name, trail)]
      : [];
    if (made.length > 0) return made;
    return [
      { kind: 'external', names: [memberName('global:', name.text)], declaration: symbol?.valueDeclaration },
    ];
  }
  // Scripts share one global scope, but a file's own declaration is the one that it means.
  const local = own.filter((declaration) => declaration.getSourceFile() === source);
  return (local.length > 0 ? local : own).flatMap((declaration) =>
    valuesOfDeclaration(resolver, declaration, trail),
  );
}

function valuesOfSubscription(resolver: Resolver, name: ts.Identifier, trail: Trail): Value[] {
  if (!name.text.startsWith('$') || !name.getSourceFile().fileName.endsWith('.svelte')) return [];
  const store = resolver.code.checker.resolveName(
    name.text.slice(1),
    name,
    ts.SymbolFlags.Value | ts.SymbolFlags.Alias,
    false,
  );
  const stores = (store?.declarations ?? [])
    .filter(isOwn)
    .flatMap((each) => valuesOfDeclaration(resolver, each, trail));
  return valuesInStore(resolver, stores, trail);
}

function declaresValue(declaration: ts.Declaration): boolean {
  if (ts.isInterfaceDeclaration(declaration) || ts.isTypeAliasDeclaration(declaration)) return false;
  // In JavaScript, `window.x = 1` counts as a declaration of `window`.
  if (ts.isIdentifier(declaration)) return false;
  const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration;
  return !hasModifier(statement, ts.SyntaxKind.DeclareKeyword);
}

export function valuesOfDeclaration(resolver: Resolver, declaration: ts.Node, from: Trail): Value[] {
  const frame = frameAround(declaration, from.frame);
  if (isFunctionNode(declaration) && !ts.isAccessor(declaration)) {
    const wrapped = isGuardedByDecorator(resolver.code, declaration) ? 'guarded' : undefined;
    return [{ kind: 'function', node: declaration, frame, wrapped }];
  }
  if (ts.isClassLike(declaration)) return [{ kind: 'class', node: declaration }];
  if (ts.isSourceFile(declaration)) return [{ kind: 'module', node: declaration }];
  if (ts.isObjectLiteralExpression(declaration)) return [{ kind: 'object', node: declaration, frame }];
  // A declaration in JavaScript can be the target of an assignment, which has answers of its own.
  const assignment = isAssignment(declaration) ? declaration : declaration.parent;
  if (isAssignment(assignment)) return resolver.follow(assignment.right, hop(from, frame));
  if (from.hops < 0 || isPlainData(declaration)) return [];
  return resolver.remember(declaration, { frame, hops: from.hops }, (trail) => {
    const values = [
      ...initialValues(resolver, declaration, trail),
      ...laterValues(resolver, declaration, trail),
    ];
    const annotated = values.every(isUntraced) ? valuesOfAnnotation(resolver, declaration, trail) : [];
    return annotated.length > 0 ? annotated : values;
  });
}

/** `redis: Redis` says whose object it is, also where that package is not installed. */
function valuesOfAnnotation(resolver: Resolver, declaration: ts.Node, trail: Trail): Value[] {
  const type =
    ts.hasOnlyExpressionInitializer(declaration) && 'type' in declaration ? declaration.type : undefined;
  const [reference] = type && ts.isUnionTypeNode(type) ? type.types : [type];
  if (!reference || !ts.isTypeReferenceNode(reference) || !ts.isIdentifier(reference.typeName)) return [];
  if (resolver.code.declarationsOf(reference.typeName).length > 0) return [];
  const [imported] = resolver.code.symbolOf(reference.typeName)?.declarations ?? [];
  return (imported ? valuesOfImport(resolver, imported, trail) : [])
    .filter(isExternal)
    .filter((value) => !isUntraced(value))
    .map(({ names }) => ({ kind: 'external', names: names.map((name) => `${name}()`) }));
}

/** Declared as a string, a number or a boolean, or a list of them: it holds no code. */
export function isPlainData(declaration: ts.Node): boolean {
  const isPlain = (type: ts.TypeNode): boolean =>
    ts.isArrayTypeNode(type)
      ? isPlain(type.elementType)
      : ts.isUnionTypeNode(type)
        ? type.types.every(isPlain)
        : PLAIN_TYPES.has(type.kind);
  const type =
    (ts.hasOnlyExpressionInitializer(declaration) || ts.isPropertySignature(declaration)) &&
    'type' in declaration
      ? declaration.type
      : undefined;
  return type !== undefined && isPlain(type);
}

function initialValues(resolver: Resolver, declaration: ts.Node, trail: Trail): Value[] {
  const follow = (expression: ts.Expression | undefined): Value[] =>
    expression ? resolver.follow(expression, hop(trail, trail.frame)) : [];
  if (ts.isParameter(declaration)) return valuesOfParameter(resolver, declaration, trail);
  if (ts.isBindingElement(declaration)) {
    return [...valuesOfBinding(resolver, declaration, trail), ...follow(declaration.initializer)];
  }
  if (ts.isVariableDeclaration(declaration) && ts.isForOfStatement(declaration.parent.parent)) {
    return itemsOf(follow(declaration.parent.parent.expression));
  }
  if (ts.isShorthandPropertyAssignment(declaration)) return follow(declaration.name);
  if (ts.isExportAssignment(declaration)) return follow(declaration.expression);
  if (ts.isGetAccessor(declaration) && declaration.body) {
    return declaration.body.statements
      .filter(ts.isReturnStatement)
      .flatMap((each) => follow(each.expression));
  }
  if (ts.hasOnlyExpressionInitializer(declaration)) return follow(declaration.initializer);
  return valuesOfImport(resolver, declaration, trail);
}

function valuesOfBinding(resolver: Resolver, element: ts.BindingElement, trail: Trail): Value[] {
  const pattern = element.parent;
  const whole = (): Value[] => valuesOfDeclaration(resolver, pattern.parent, trail);
  if (element.dotDotDotToken) return whole();
  if (ts.isObjectBindingPattern(pattern)) {
    const name = textOfName(element.propertyName ?? element.name);
    return name === undefined ? [] : valuesOfDestructured(resolver, pattern, name, whole, trail);
  }
  const position = pattern.elements.indexOf(element);
  const listed = ts.isVariableDeclaration(pattern.parent)
    ? itemsListedIn(pattern.parent.initializer)?.[position]
    : undefined;
  if (listed) return resolver.follow(listed, hop(trail, trail.frame));
  const fromLibrary = whole()
    .filter(isExternal)
    .map((value): Value => ({
      kind: 'external',
      names: value.names.map((name) => memberName(name, String(position))),
    }));
  const isHere = (value: Value): boolean =>
    value.kind === 'collection' && (value.position ?? position) === position;
  return [...itemsOf(whole().filter(isHere)), ...fromLibrary];
}

/** Those of `[a, b]`, or of `await Promise.all([a, b])`. */
function itemsListedIn(value: ts.Expression | undefined): readonly ts.Expression[] | undefined {
  const node = value && unwrap(value);
  if (!node) return undefined;
  if (ts.isAwaitExpression(node)) return itemsListedIn(node.expression);
  if (ts.isCallExpression(node))
    return dottedName(node.expression) === 'Promise.all' ? itemsListedIn(node.arguments[0]) : undefined;
  return ts.isArrayLiteralExpression(node) && !node.elements.some(ts.isSpreadElement)
    ? node.elements
    : undefined;
}

/** What is assigned to a variable, or put into it, after its declaration. */
export function laterWrites(code: Code, declaration: ts.Node): Writes {
  return remembered(code.writes, declaration, () => findLaterWrites(code, declaration));
}

function findLaterWrites(code: Code, declaration: ts.Node): Writes {
  const isVariable =
    ts.isVariableDeclaration(declaration) || ts.isParameter(declaration) || ts.isBindingElement(declaration);
  if (!isVariable || !ts.isIdentifier(declaration.name)) return { assigned: [], inserted: [] };
  const name = declaration.name.text;
  const index = indexOf(declaration.getSourceFile());
  const scope = enclosingFunction(declaration);
  const isThisVariable = (reference: ts.Expression): boolean =>
    (!scope || contains(scope, reference)) &&
    ts.isIdentifier(unwrap(reference)) &&
    code.declarationsOf(reference).includes(declaration);
  const insertions = scope
    ? index.insertions.get(name)
    : code.mentionsNear('insertions', [name], [declaration.getSourceFile()], MAX_INSERTIONS_TRIED);
  return {
    assigned: (index.assignments.get(name) ?? [])
      .filter(({ left }) => isThisVariable(left))
      .map(({ right }) => right),
    inserted: (insertions ?? [])
      .filter(({ collection }) => isThisVariable(collection))
      .map(({ value }) => value),
  };
}

function laterValues(resolver: Resolver, declaration: ts.Node, trail: Trail): Value[] {
  const { assigned, inserted } = laterWrites(resolver.code, declaration);
  const follow = (expression: ts.Expression): Value[] => resolver.follow(expression, hop(trail, trail.frame));
  // `if (typeof options === 'function') callback = options;`
  const isContinuation =
    ts.isParameter(declaration) &&
    isContinuationName(declaration.name) &&
    trail.frame?.fn !== declaration.parent;
  const mark = (value: Value): Value =>
    isContinuation && value.kind === 'function' ? { ...value, isContinuation } : value;
  return [
    ...assigned.flatMap((each) => (ts.isIdentifier(each) ? follow(each).map(mark) : follow(each))),
    ...inserted.flatMap(follow).map(collect),
  ];
}
