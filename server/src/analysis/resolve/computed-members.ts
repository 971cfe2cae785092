import { ts } from 'ts-morph';
import { unique } from '../../workspace/collections';
import { textOfName } from '../syntax/names';
import { literalText, unwrap } from '../syntax/nodes';
import { isPlatformApi, untypedMember } from './api-names';
import { lineageOf } from './classes';
import { everyMemberOf, memberOf } from './member-lookup';
import type { Resolver } from './resolver';
import { isExternal, isFunctionValue, isUntraced, itemsOf, UNKNOWN, type Trail, type Value } from './value';

/** What `owner[key]` can be, where the key is not written out. */
export function computedMembers(
  resolver: Resolver,
  owners: Value[],
  key: ts.Expression,
  trail: Trail,
): Value[] {
  const found = [
    ...itemsOf(owners),
    ...owners.flatMap((owner) => [
      ...everyMemberOf(resolver, owner, trail),
      ...methodsPicked(resolver, owner, key, trail),
    ]),
  ];
  const libraries = owners.filter(isExternal).filter((owner) => !isUntraced(owner));
  const members = libraries.map((owner) => untypedMember(owner, '[]'));
  if (found.length === 0) return [...members, UNKNOWN];
  // After `app.set(name, value)` a package's object looks like a table too, and still has its methods.
  const methods = members.filter((member) => !isPlatformApi(member));
  return methods.length > 0 ? [...found.filter(isFunctionValue), ...methods] : found;
}

/** A class has more methods than a key will ever name, so the key's type or its start must narrow them. */
function methodsPicked(resolver: Resolver, owner: Value, key: ts.Expression, trail: Trail): Value[] {
  if (owner.kind !== 'instance') return [];
  const prefix = prefixOf(unwrap(key));
  const type = resolver.code.checker.getTypeAtLocation(key);
  const literals = (type.isUnion() ? type.types : [type]).flatMap((part) =>
    part.isStringLiteral() ? part.value : [],
  );
  const names = lineageOf(resolver, owner.node, trail)
    .types.filter(ts.isClassLike)
    .flatMap(({ members }) => members.flatMap(({ name }) => textOfName(name) ?? []))
    .filter((name) => literals.includes(name) || (prefix && name.startsWith(prefix)));
  return unique(names).flatMap((name) => memberOf(resolver, owner, name, trail));
}

function prefixOf(key: ts.Expression): string | undefined {
  if (ts.isTemplateExpression(key)) return key.head.text;
  return ts.isBinaryExpression(key) ? prefixOf(key.left) : literalText(key);
}
