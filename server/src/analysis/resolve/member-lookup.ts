import { ts } from 'ts-morph';
import { STORES } from '../../hosts/apis/stores';
import { matchesAny } from '../../hosts/model/patterns';
import type { InnerSource } from '../../workspace/internals';
import { indexOf } from '../syntax/file-index';
import { finalName, textOfName } from '../syntax/names';
import { argumentsOf, isMemberAccess, returnedExpressions, unwrap, type MemberAccess } from '../syntax/nodes';
import { untypedMember } from './api-names';
import { propsPassedTo } from './callers';
import { lineageOf, membersNamed, prototypeOwner, typesAmong } from './classes';
import type { Code } from './code';
import { valuesOfDeclaration } from './declarations';
import { implementationsOf, TOO_MANY } from './implementations';
import { valuesOfExport } from './imports';
import { mappedAction } from './named-actions';
import { lendingKeysOf } from './options';
import type { Resolver } from './resolver';
import { dispatched, resultsOf } from './stores';
import { collect, hop, isExternal, UNKNOWN, type Trail, type TypeNode, type Value } from './value';

const MAX_WRITES_TRIED = 40;
const OWNER_HOPS = 3;

type ObjectValue = Extract<Value, { kind: 'object' }>;

/** A member of one particular value. */
export function memberOf(resolver: Resolver, owner: Value, name: string, trail: Trail): Value[] {
  if (trail.hops < 0) return [];
  if ('dispatches' in owner && owner.dispatches) {
    const makers = memberOf(resolver, { ...owner, dispatches: false }, name, trail);
    // Any other action goes to the store's middleware, which may take over a promise.
    return dispatched(resultsOf(resolver, makers, trail));
  }
  switch (owner.kind) {
    case 'external': {
      const { site, names } = owner;
      const isMapping =
        site &&
        matchesAny(
          STORES.mapsActions,
          names.map((each) => each.replace(/\(\)$/, '')),
        );
      return isMapping ? mappedAction(resolver.code, site, name) : [untypedMember(owner, name)];
    }
    case 'module':
      return valuesOfExport(resolver, owner.node, name, trail);
    case 'object': {
      const own = rememberedMembers(resolver, owner, name, trail);
      return [
        ...(own.length > 0 ? own : lentMembers(resolver, owner, name, trail)),
        ...writtenTo(resolver, [owner.node], name, trail),
      ];
    }
    case 'function':
      return writtenTo(resolver, [owner.node], name, trail);
    case 'class':
    case 'instance':
      return classMember(resolver, owner, name, trail);
    default:
      return [];
  }
}

/** What `table[key]` can be. */
export function everyMemberOf(resolver: Resolver, owner: Value, trail: Trail): Value[] {
  if (owner.kind === 'object') return rememberedMembers(resolver, owner, undefined, trail);
  if (owner.kind !== 'module') return [];
  const { checker } = resolver.code;
  // The checker gives no symbol for a CommonJS file, though the binder has made one.
  const module = checker.getSymbolAtLocation(owner.node) ?? (owner.node as InnerSource).symbol;
  const names = module ? checker.getExportsOfModule(module).map((symbol) => symbol.name) : [];
  return names.flatMap((name) => valuesOfExport(resolver, owner.node, name, trail));
}

function lentMembers(resolver: Resolver, options: ObjectValue, name: string, trail: Trail): Value[] {
  const next = hop(trail, undefined);
  const lenders = lendingKeysOf(options.node)
    .flatMap((key) => rememberedMembers(resolver, options, key, trail))
    .flatMap((value) =>
      value.kind === 'function'
        ? returnedExpressions(value.node).flatMap((each) => resolver.follow(each, next))
        : value.kind === 'collection'
          ? value.item
          : value,
    );
  return lenders.flatMap((each) => (each.kind === 'object' ? memberOf(resolver, each, name, next) : []));
}

function rememberedMembers(
  resolver: Resolver,
  owner: ObjectValue,
  name: string | undefined,
  trail: Trail,
): Value[] {
  return resolver.rememberMember(owner.node, name ?? '[]', { frame: owner.frame, hops: trail.hops }, () =>
    literalMembers(resolver, owner, name, trail),
  );
}

function literalMembers(
  resolver: Resolver,
  owner: ObjectValue,
  name: string | undefined,
  from: Trail,
): Value[] {
  const trail = hop(from, owner.frame);
  const found: Value[] = [];
  if (trail.hops < 0) return found;
  // The last mention of a name wins.
  for (const property of [...owner.node.properties].reverse()) {
    if (ts.isSpreadAssignment(property) || ts.isJsxSpreadAttribute(property)) {
      for (const spread of resolver.follow(property.expression, trail)) {
        found.push(
          ...(name ? memberOf(resolver, spread, name, trail) : everyMemberOf(resolver, spread, trail)),
        );
      }
    } else if (name === undefined || textOfName(property.name) === name) {
      found.push(...valuesOfProperty(resolver, property, trail));
      if (name !== undefined) break;
    }
  }
  return found;
}

function valuesOfProperty(resolver: Resolver, property: ts.Node, trail: Trail): Value[] {
  if (!ts.isJsxAttribute(property)) return valuesOfDeclaration(resolver, property, trail);
  const value = property.initializer;
  return value && ts.isJsxExpression(value) && value.expression
    ? resolver.follow(value.expression, trail)
    : [];
}

function classMember(
  resolver: Resolver,
  owner: Extract<Value, { kind: 'class' | 'instance' }>,
  name: string,
  trail: Trail,
): Value[] {
  const { types, library } = lineageOf(resolver, owner.node, trail);
  const declarations =
    types.map((type) => membersNamed(type, name, owner.kind === 'class')).find((list) => list.length > 0) ??
    [];
  const mayBeSubclass = owner.kind === 'instance' && !owner.site;
  const overrides = mayBeSubclass ? implementationsOf(resolver.code, declarations, name) : [];
  const found = [
    ...[...declarations, ...(overrides === TOO_MANY ? [] : overrides)].flatMap((declaration) =>
      valuesOfDeclaration(resolver, declaration, hop(trail, undefined)),
    ),
    ...writtenTo(resolver, [owner.node, ...types.slice(1)], name, trail),
    ...types.flatMap((type) => fromPrototypeLiteral(resolver, type, name, trail)),
  ];
  if (overrides === TOO_MANY) found.push({ kind: 'external', names: [`?:many.${name}`] });
  if (found.length > 0 || declarations.length > 0) return found;
  const mixedIn = types.flatMap((type) => fromMixins(resolver, type, name, trail));
  if (mixedIn.length > 0) return mixedIn;
  if (name === 'props' && library.length > 0) return propsPassedTo(resolver, owner.node, trail);
  const instances = library.map((base) => ({ ...base, names: base.names.map((each) => `${each}()`) }));
  return (instances.length > 0 ? instances : [UNKNOWN]).map((base) => untypedMember(base, name));
}

/** `Type.prototype = { name() {} }`. */
function fromPrototypeLiteral(resolver: Resolver, type: TypeNode, name: string, trail: Trail): Value[] {
  if (ts.isClassLike(type)) return [];
  return (indexOf(type.getSourceFile()).assignments.get('prototype') ?? []).flatMap(({ left, right }) => {
    const owner = prototypeOwner(left);
    if (!owner || !ts.isObjectLiteralExpression(right)) return [];
    if (!typesAmong(resolver.follow(owner, hop(trail, undefined))).includes(type)) return [];
    return literalMembers(resolver, { kind: 'object', node: right }, name, trail);
  });
}

/** `Object.assign(Type.prototype, mixin)`. */
function fromMixins(resolver: Resolver, type: TypeNode, name: string, trail: Trail): Value[] {
  const next = hop(trail, undefined);
  return (indexOf(type.getSourceFile()).calls.get('assign') ?? []).flatMap((call) => {
    const [target, ...mixins] = argumentsOf(call);
    const owner = target && prototypeOwner(target);
    if (!owner || !typesAmong(resolver.follow(owner, next)).includes(type)) return [];
    return mixins
      .flatMap((mixin) => resolver.follow(mixin, next))
      .flatMap((value) => (isExternal(value) ? [] : memberOf(resolver, value, name, next)));
  });
}

/** What is assigned to, or put into, the member `name` of these objects, classes or functions. */
function writtenTo(
  resolver: Resolver,
  owners: readonly [ts.Node, ...ts.Node[]],
  name: string,
  trail: Trail,
): Value[] {
  const near: Trail = { hops: Math.min(trail.hops - 1, OWNER_HOPS) };
  const home = new Set(owners.map((owner) => owner.getSourceFile()));
  const isOwner = (target: MemberAccess): boolean =>
    resolver
      .follow(prototypeOwner(target.expression) ?? target.expression, near)
      .some((value) => 'node' in value && owners.includes(value.node));
  const question = `writes of ${name} in ${owners.length}`;
  const writes = resolver.rememberSearch(question, owners[0], near, () =>
    writesOf(resolver.code, name, isOwner, home),
  );
  return valuesOfWrites(resolver, writes, trail);
}

/** An assignment to a member or, with `into`, an insertion into it. */
export interface Write {
  value: ts.Expression;
  into: boolean;
}

/** The writes of the members of this name that pass the test. */
export function writesOf(
  code: Code,
  name: string,
  isTarget: (target: MemberAccess) => boolean,
  home: ReadonlySet<ts.SourceFile>,
): Write[] {
  return [
    ...code
      .mentionsNear('assignments', [name], home, MAX_WRITES_TRIED)
      .map(({ left, right }) => ({ target: unwrap(left), value: right, into: false })),
    ...code
      .mentionsNear('insertions', [name], home, MAX_WRITES_TRIED)
      .map(({ collection, value }) => ({ target: unwrap(collection), value, into: true })),
  ].filter(({ target }) => isMemberAccess(target) && finalName(target) === name && isTarget(target));
}

export function valuesOfWrites(resolver: Resolver, writes: readonly Write[], trail: Trail): Value[] {
  return writes.flatMap(({ value, into }) => {
    const values = resolver.follow(value, hop(trail, trail.frame));
    return into ? values.map(collect) : values;
  });
}
