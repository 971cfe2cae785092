// Values that reach other files with no import: as globals, or hung on an object of a library's.
import { ts } from 'ts-morph';
import { AMBIENT } from '../../hosts/apis/ambient';
import { cached, unique } from '../../workspace/collections';
import { INCLUDES } from '../syntax/file-facts';
import { dottedName } from '../syntax/names';
import { argumentsOf, isMemberAccess, literalText, unwrap, type Invocation } from '../syntax/nodes';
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

/** What the calls of a method such as `set(key, value)` file under one key. */
function filedBy(resolver: Resolver, method: string, key: string, trail: Trail): Value[] {
  return resolver.code
    .mentions('calls', method)
    .map(argumentsOf)
    .flatMap(([first, value]) =>
      value && literalText(first) === key ? resolver.follow(value, hop(trail, undefined)) : [],
    );
}

/** `app.get('db')` gives what `app.set('db', …)` was given. */
export function valuesOfSetting(resolver: Resolver, call: Invocation, trail: Trail): Value[] {
  const { reader, writer } = AMBIENT.settings;
  const [key, more] = argumentsOf(call);
  const name = more ? undefined : literalText(key);
  return name !== undefined && reader.test(dottedName(call.expression) ?? '')
    ? filedBy(resolver, writer, name, trail).filter((each) => !isUntraced(each))
    : [];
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
  return [
    ...assignedTo(resolver, name, isGlobalObject, trail),
    ...filedBy(resolver, AMBIENT.exposes, name, trail),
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
  if (packages.length === 0) return [];
  const decorators = packages.flatMap((each) => AMBIENT.decorators.get(each) ?? []);
  return [
    ...assignedTo(resolver, name, isOfSamePackage, trail),
    ...unique(decorators).flatMap((method) => filedBy(resolver, method, name, trail)),
  ];
}
