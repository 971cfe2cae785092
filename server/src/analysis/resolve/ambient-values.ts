// Values that reach other files with no import: as globals, or hung on an object of a library's.
import { ts } from 'ts-morph';
import { AMBIENT } from '../../hosts/apis/ambient';
import { cached } from '../../workspace/collections';
import { INCLUDES } from '../syntax/file-facts';
import { dottedName } from '../syntax/names';
import { argumentsOf, isMemberAccess, literalText, unwrap } from '../syntax/nodes';
import { isPlatformApi, packageOfName } from './api-names';
import type { Code } from './code';
import { valuesOfExport } from './imports';
import type { Resolver } from './resolver';
import { collect, hop, isExternal, isUntraced, type Trail, type Value } from './value';

/** A name that is assigned more often than this is data, and no service. */
const MAX_ASSIGNMENTS = 4;
const OWNER_HOPS = 3;

const autoImported = new WeakMap<Code, ts.SourceFile[]>();

function assignedTo(
  resolver: Resolver,
  name: string,
  isOwner: (owner: ts.Expression) => boolean,
  trail: Trail,
): Value[] {
  if (resolver.code.count('assignments', name) > MAX_ASSIGNMENTS) return [];
  const { code } = resolver;
  const isHung = (place: ts.Expression): boolean => {
    const target = unwrap(place);
    return isMemberAccess(target) && isOwner(target.expression);
  };
  const follow = (value: ts.Expression): Value[] =>
    resolver.follow(value, hop(trail, undefined)).filter((each) => !isUntraced(each));
  const assigned = code
    .mentions('assignments', name)
    .filter(({ left }) => isHung(left))
    .flatMap(({ right }) => follow(right));
  // `client.commands = new Collection()` gets its items later.
  const isFilled = assigned.length > 0 && code.count('insertions', name) <= MAX_ASSIGNMENTS;
  const items = (isFilled ? code.mentions('insertions', name) : [])
    .filter(({ collection }) => isHung(collection))
    .flatMap(({ value }) => follow(value));
  return [...assigned, ...items.map(collect)];
}

export function isGlobalObject(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  return ts.isIdentifier(node) && AMBIENT.globalObject.test(node.text);
}

function autoImportersIn(code: Code): ts.SourceFile[] {
  const { config, folders } = AMBIENT.autoImports;
  const named = (pattern: RegExp): ts.SourceFile[] =>
    code.files.filter(({ fileName }) => pattern.test(fileName));
  return cached(autoImported, code, () => (named(config).length > 0 ? named(folders) : []));
}

/** What the project has made a global of this name. The platform's own keep their meaning, whatever stands in for them. */
export function valuesOfGlobal(resolver: Resolver, name: string, trail: Trail): Value[] {
  const { code } = resolver;
  if (isPlatformApi({ kind: 'external', names: [`global:${name}`] })) return [];
  const exposed = code
    .mentions('calls', AMBIENT.exposes)
    .map(argumentsOf)
    .flatMap(([key, value]) => (value && literalText(key) === name ? value : []));
  return [
    ...assignedTo(resolver, name, isGlobalObject, trail),
    ...exposed.flatMap((value) => resolver.follow(value, hop(trail, undefined))),
    ...autoImportersIn(code)
      .filter((file) => code.facts.of(INCLUDES, file, name))
      .flatMap((file) => valuesOfExport(resolver, file, name, trail)),
  ];
}

/** What the project has hung under this name on objects such as these: `req.db = db`, `Vue.prototype.$api = api`. */
export function valuesHungOn(
  resolver: Resolver,
  owners: readonly Value[],
  name: string,
  trail: Trail,
): Value[] {
  if (name.startsWith('$'))
    return assignedTo(
      resolver,
      name,
      (owner) => AMBIENT.ofAllComponents.test(dottedName(owner) ?? ''),
      trail,
    );
  const packagesOf = (values: readonly Value[]): string[] =>
    values
      .filter(isExternal)
      .flatMap(({ names }) => names.map(packageOfName))
      .filter((each) => each !== '?' && each !== 'global');
  const packages = packagesOf(owners);
  const isOfSamePackage = (owner: ts.Expression): boolean =>
    packagesOf(resolver.follow(owner, { hops: Math.min(trail.hops - 1, OWNER_HOPS) })).some((each) =>
      packages.includes(each),
    );
  return packages.length > 0 ? assignedTo(resolver, name, isOfSamePackage, trail) : [];
}
