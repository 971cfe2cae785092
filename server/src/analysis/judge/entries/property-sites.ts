import { ts } from 'ts-morph';
import { matchesAny } from '../../../hosts/model/patterns';
import { isOwn } from '../../resolve/code';
import { dottedName } from '../../syntax/names';
import { argumentsOf, type Invocation } from '../../syntax/nodes';
import { memberName, nameOfDeclaration } from '../../resolve/api-names';
import { isExternal, type FunctionValue } from '../../resolve/value';
import type { HandlerEntry } from './entry-point';
import { entryFor, handlerMembers, type Finder } from './finder';

/** `element.onclick = handler`. */
export function entriesOfAssignment(finder: Finder, { left, right }: ts.BinaryExpression): HandlerEntry[] {
  if (!ts.isPropertyAccessExpression(left)) return [];
  const { resolver } = finder;
  const property = {
    owner: left.expression,
    name: left.name.text,
    declarations: resolver.code.declarationsOf(left),
  };
  return entriesOfProperty(finder, property, () => resolver.functionsOf(right)).map((entry) => ({
    ...entry,
    reference: right,
  }));
}

export function isObjectAssign(call: Invocation): boolean {
  return dottedName(call.expression) === 'Object.assign';
}

/** `Object.assign(element, { onclick })`. */
export function entriesOfObjectAssign(finder: Finder, call: Invocation): HandlerEntry[] {
  const [owner, ...sources] = argumentsOf(call);
  if (!owner) return [];
  const { checker } = finder.resolver.code;
  return sources.filter(ts.isObjectLiteralExpression).flatMap((source) =>
    handlerMembers(finder, source).flatMap(({ name, handlers }) => {
      const declarations = checker.getTypeAtLocation(owner).getProperty(name)?.declarations ?? [];
      return entriesOfProperty(finder, { owner, name, declarations }, handlers);
    }),
  );
}

interface Property {
  owner: ts.Expression;
  name: string;
  declarations: readonly ts.Declaration[];
}

function entriesOfProperty(
  finder: Finder,
  { owner, name, declarations }: Property,
  handlers: () => FunctionValue[],
): HandlerEntry[] {
  const { resolver, catalogue } = finder;
  const declared = declarations.filter((each) => !isOwn(each)).map(nameOfDeclaration);
  const owners = declared.length > 0 ? [] : resolver.valuesOf(owner);
  // Without types, only the platform's all-lower-case spelling tells `onclick` from the project's `onSave`.
  const isPlatformSpelling = /^[a-z]+$/.test(name) && owners.every(isExternal);
  const paths = owners.filter(isExternal).flatMap(({ names }) => names.map((each) => memberName(each, name)));
  const names = [
    ...declared,
    ...paths.filter((path) => !path.startsWith('?')),
    ...(isPlatformSpelling ? [`?:.${name}`] : []),
  ];
  const candidate = catalogue.properties.find(({ registration }) => matchesAny(registration.property, names));
  if (!candidate) return [];
  return handlers().map((handler) => ({
    ...entryFor(finder, candidate, owner, handler, { name }),
    event: name.replace(/^on/, ''),
    receiver: owner,
  }));
}
