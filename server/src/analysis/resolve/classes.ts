import { ts } from 'ts-morph';
import { unique } from '../../workspace/collections';
import type { Code } from './code';
import { indexOf } from '../syntax/file-index';
import { declaredName, finalName, textOfName } from '../syntax/names';
import {
  argumentsOf,
  isAssignment,
  isFunctionNode,
  isMemberAccess,
  isStatic,
  unwrap,
  withWrappers,
} from '../syntax/nodes';
import { optionsAround } from './options';
import type { Resolver } from './resolver';
import { hop, isExternal, UNKNOWN, type ExternalValue, type Trail, type TypeNode, type Value } from './value';

export function baseExpression(type: ts.Node): ts.Expression | undefined {
  if (!ts.isClassLike(type)) return undefined;
  return type.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]
    ?.expression;
}

export function typesAmong(values: Value[]): TypeNode[] {
  return values.flatMap((value) => (value.kind === 'class' || value.kind === 'function' ? [value.node] : []));
}

/** The base of a constructor function, from `inherits(Type, Base)` or `Type.prototype = Object.create(Base.prototype)`. */
function inheritedBy(type: TypeNode): ts.Expression | undefined {
  if (ts.isClassLike(type)) return undefined;
  const name = declaredName(type);
  const { calls } = indexOf(type.getSourceFile());
  const typeIn = (node: ts.Expression | undefined): ts.Expression | undefined =>
    node && (prototypeOwner(node) ?? node);
  for (const call of ['inherits', 'setPrototypeOf', 'create'].flatMap((each) => calls.get(each) ?? [])) {
    const [heir, base] =
      isAssignment(call.parent) && prototypeOwner(call.parent.left)
        ? [call.parent.left, ...argumentsOf(call)]
        : argumentsOf(call);
    const isLink = finalName(call.expression) !== 'create' || isAssignment(call.parent);
    if (isLink && name !== undefined && typeIn(heir)?.getText() === name) return typeIn(base);
  }
  return undefined;
}

/** A class and the project's classes above it, nearest first, and the library class that they end in. */
export function lineageOf(
  resolver: Resolver,
  type: TypeNode,
  trail: Trail,
): { types: TypeNode[]; library: ExternalValue[] } {
  const types = new Set([type]);
  const library: ExternalValue[] = [];
  for (const each of types) {
    const base = baseExpression(each) ?? inheritedBy(each);
    const mixins =
      base && ts.isCallExpression(base) && /^mixins$/i.test(finalName(base.expression) ?? '')
        ? base.arguments
        : [];
    const values = (base ? [base, ...mixins] : []).flatMap((above) =>
      resolver.follow(above, hop(trail, undefined)),
    );
    for (const above of typesAmong(values)) types.add(above);
    library.push(...values.filter(isExternal));
  }
  return { types: [...types], library };
}

/** The classes that extend or implement a class or an interface, at any distance. */
export function heirsOf(code: Code, type: ts.Node): ts.ClassLikeDeclaration[] {
  const found = new Set([type]);
  for (const each of found) {
    for (const clause of code.mentions('heirs', declaredName(each) ?? '')) {
      if (code.declarationsOf(clause.expression).some((declaration) => declaration === each)) {
        found.add(clause.parent.parent);
      }
    }
  }
  return [...found].slice(1).filter(ts.isClassLike);
}

/** The members of that name which a class itself declares, parameter properties included. */
export function membersNamed(type: ts.Node, name: string, onClass: boolean): ts.Declaration[] {
  if (!ts.isClassLike(type)) return [];
  const parameters = (constructorOf(type)?.parameters ?? []).filter((parameter) =>
    ts.isParameterPropertyDeclaration(parameter, parameter.parent),
  );
  return [...type.members, ...parameters].filter(
    (member) => textOfName(member.name) === name && isStatic(member) === onClass,
  );
}

export function constructorOf(type: ts.ClassLikeDeclaration): ts.ConstructorDeclaration | undefined {
  return type.members.filter(ts.isConstructorDeclaration).find((each) => each.body);
}

/** `Type` in `Type.prototype`. */
export function prototypeOwner(expression: ts.Expression): ts.Expression | undefined {
  const node = unwrap(expression);
  return isMemberAccess(node) && finalName(node) === 'prototype' ? node.expression : undefined;
}

export function thisHolder(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(
    node.parent,
    (each) => (isFunctionNode(each) && !ts.isArrowFunction(each)) || ts.isClassElement(each),
  );
}

export function valuesOfThis(resolver: Resolver, node: ts.Node, trail: Trail): Value[] {
  const holder = thisHolder(node);
  if (!holder) return [UNKNOWN];
  const outer = withWrappers(holder).parent;
  if (ts.isClassLike(outer)) return [{ kind: isStatic(holder) ? 'class' : 'instance', node: outer }];
  const instancesOf = (owner: ts.Expression): Value[] => {
    const types = unique(typesAmong(resolver.follow(owner, hop(trail, undefined))));
    return types.length > 0 ? types.map((type) => ({ kind: 'instance', node: type })) : [UNKNOWN];
  };
  const literal = ts.isPropertyAssignment(outer) ? outer.parent : outer;
  if (ts.isObjectLiteralExpression(literal)) {
    const owner = isAssignment(literal.parent) && prototypeOwner(literal.parent.left);
    return owner
      ? instancesOf(owner)
      : [{ kind: 'object', node: optionsAround(literal), frame: trail.frame }];
  }
  if (isAssignment(outer) && isMemberAccess(outer.left)) {
    const owner = prototypeOwner(outer.left.expression);
    if (owner) return instancesOf(owner);
    if (finalName(outer.left) !== 'exports')
      return resolver.follow(outer.left.expression, hop(trail, trail.frame));
  }
  return isFunctionNode(holder) && declaredName(holder) ? [{ kind: 'instance', node: holder }] : [UNKNOWN];
}
