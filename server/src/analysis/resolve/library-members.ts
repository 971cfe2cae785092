import { ts } from 'ts-morph';
import { unique } from '../../workspace/collections';
import { isStandardLibrary } from '../../workspace/libraries';
import { isOwn, type Code } from './code';
import { present } from './declared-types';
import { indexOf } from '../syntax/file-index';
import { chainStart, dottedName } from '../syntax/names';
import { isThis, type MemberAccess } from '../syntax/nodes';
import { memberName, nameOfDeclaration } from './api-names';
import { memberOf } from './member-lookup';
import type { Resolver } from './resolver';
import { hop, isExternal, isUntraced, UNKNOWN, type Trail, type Value } from './value';

/** Enough to reach `const app = express()` and its import; types say the rest. */
const PATH_HOPS = 3;

/** Methods that many types inherit, so that the receiver says more than the declaration. */
const INHERITED = /^(on|once|addListener|prependListener|prependOnceListener|listen|close|play)$/;

/** A member that a library declares. */
export function libraryMember(
  resolver: Resolver,
  access: MemberAccess,
  name: string,
  declaration: ts.Declaration,
  trail: Trail,
): Value[] {
  const owner = access.expression;
  if (name === 'props' && isThis(owner)) {
    return resolver.follow(owner, trail).flatMap((each) => memberOf(resolver, each, name, trail));
  }
  if (holdsAnything(declaration)) return storedIn(resolver, access, name, trail);
  const names = [nameOfDeclaration(declaration)];
  const isStandard = isStandardLibrary(declaration.getSourceFile().fileName);
  if (isStandard ? startsAtGlobal(resolver, owner) : !isThis(chainStart(owner))) {
    const owners = resolver.follow(owner, { hops: Math.min(trail.hops, PATH_HOPS) });
    const paths = owners.filter(isExternal).filter((each) => !isUntraced(each));
    names.push(...paths.flatMap((each) => each.names.slice(0, 2)).map((path) => memberName(path, name)));
  }
  if (INHERITED.test(name)) names.push(...typeNamesOf(resolver, owner).map((type) => `${type}.${name}`));
  return [{ kind: 'external', names: unique(names), declaration }];
}

function startsAtGlobal(resolver: Resolver, owner: ts.Expression): boolean {
  const start = chainStart(owner);
  return (
    dottedName(owner) !== undefined &&
    ts.isIdentifier(start) &&
    !resolver.code.symbolOf(start)?.declarations?.some((each) => isOwn(each) && !ts.isIdentifier(each))
  );
}

/** A slot such as `current: T`, which holds whatever the project puts there. */
function holdsAnything(declaration: ts.Declaration): boolean {
  if (!ts.isPropertySignature(declaration) || !declaration.type) return false;
  const { type, parent } = declaration;
  const parameters = ts.isInterfaceDeclaration(parent) ? (parent.typeParameters ?? []) : [];
  return (
    parameters.length === 1 &&
    ts.isTypeReferenceNode(type) &&
    ts.isIdentifier(type.typeName) &&
    parameters[0]?.name.text === type.typeName.text
  );
}

function storedIn(resolver: Resolver, slot: MemberAccess, name: string, trail: Trail): Value[] {
  const owner = resolver.code.symbolOf(slot.expression);
  const stored = (indexOf(slot.getSourceFile()).assignments.get(name) ?? [])
    .filter(
      ({ left }) => ts.isPropertyAccessExpression(left) && resolver.code.symbolOf(left.expression) === owner,
    )
    .flatMap(({ right }) => resolver.follow(right, hop(trail, trail.frame)));
  return owner && stored.length > 0 ? stored : [UNKNOWN];
}

/** The library types that an expression's type is, or extends. */
export function typeNamesOf({ code }: Resolver, expression: ts.Expression): string[] {
  return code.fact('type names', expression, () => findTypeNames(code, expression));
}

function findTypeNames({ checker, declaredTypes }: Code, expression: ts.Expression): string[] {
  const declared = present(declaredTypes.typeOf(expression));
  const isNamed = declared && declared.flags & ts.TypeFlags.StructuredType;
  const types = new Set([isNamed ? declared : checker.getTypeAtLocation(expression).getNonNullableType()]);
  const names: string[] = [];
  for (const type of types) {
    if (type.isUnionOrIntersection()) type.types.forEach((part) => types.add(part));
    const symbol = type.getSymbol();
    const declaration = symbol?.declarations?.[0];
    if (!declaration || !(symbol.flags & (ts.SymbolFlags.Class | ts.SymbolFlags.Interface))) continue;
    if (!isOwn(declaration)) names.push(nameOfDeclaration(declaration));
    checker
      .getDeclaredTypeOfSymbol(symbol)
      .getBaseTypes()
      ?.forEach((base) => types.add(base));
  }
  return names;
}
