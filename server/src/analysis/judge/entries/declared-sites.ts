import picomatch from 'picomatch';
import { ts } from 'ts-morph';
import { matches, matchesAny } from '../../../hosts/model/patterns';
import { indexOf } from '../../syntax/file-index';
import { textOfName } from '../../syntax/names';
import { isFunctionNode } from '../../syntax/nodes';
import { lineageOf } from '../../resolve/classes';
import { valuesOfDeclaration } from '../../resolve/declarations';
import { valuesOfExport } from '../../resolve/imports';
import { everyMemberOf } from '../../resolve/member-lookup';
import { isFunctionValue } from '../../resolve/value';
import { optionOf } from './conditions';
import type { HandlerEntry } from './entry-point';
import { entryFor, fitsHandler, type Finder } from './finder';

/** Handlers that a host finds by itself: lifecycle methods, decorated methods and well-known exports. */
export function declaredEntries(finder: Finder, source: ts.SourceFile): HandlerEntry[] {
  const members = indexOf(source).classes.flatMap((type) =>
    type.members.flatMap((member) => entriesOfMember(finder, type, member)),
  );
  return [...members, ...entriesOfExports(finder, source)];
}

function entriesOfMember(
  finder: Finder,
  type: ts.ClassLikeDeclaration,
  member: ts.ClassElement,
): HandlerEntry[] {
  const { resolver, catalogue } = finder;
  const name = textOfName(member.name);
  if (name === undefined || (!isFunctionNode(member) && !ts.isPropertyDeclaration(member))) return [];
  const decoratorsOf = (node: ts.Node): ts.Expression[] =>
    ((ts.canHaveDecorators(node) && ts.getDecorators(node)) || []).map(({ expression }) => expression);
  const namesOf = (decorator: ts.Expression): string[] =>
    resolver.apiNamesOf(ts.isCallExpression(decorator) ? decorator.expression : decorator);
  const bases = (): string[] => [
    ...lineageOf(resolver, type, resolver.start()).library.flatMap(({ names }) => names),
    ...decoratorsOf(type).flatMap(namesOf),
  ];
  const isDecoratedBy = ({ decorator, without }: { decorator: string[]; without?: string }): boolean =>
    decoratorsOf(member).some(
      (each) =>
        matchesAny(decorator, namesOf(each)) &&
        (!without || (ts.isCallExpression(each) && optionOf(resolver, each, without) === 'false')),
    );
  const candidate =
    catalogue.methods.find(
      ({ host, registration }) =>
        matches(registration.method, name) &&
        matchesAny(registration.extends, bases()) &&
        catalogue.appliesTo(host, type.getSourceFile().fileName),
    ) ?? catalogue.decorators.find(({ registration }) => isDecoratedBy(registration));
  if (!candidate) return [];
  return valuesOfDeclaration(resolver, member, resolver.start())
    .filter(isFunctionValue)
    .map((handler) => entryFor(finder, candidate, member, handler, { name }));
}

function entriesOfExports(finder: Finder, source: ts.SourceFile): HandlerEntry[] {
  const { resolver, catalogue } = finder;
  return catalogue.exports.flatMap((candidate) => {
    const { registration } = candidate;
    if (registration.files && !picomatch.isMatch(source.fileName, registration.files, { dot: true }))
      return [];
    return registration.export
      .filter((name) => source.text.includes(name))
      .flatMap((name) =>
        valuesOfExport(resolver, source, name, resolver.start())
          .flatMap((value) =>
            registration.isTable ? everyMemberOf(resolver, value, resolver.start()) : value,
          )
          .filter(isFunctionValue)
          .filter((handler) => fitsHandler(registration, handler))
          .map((handler) => entryFor(finder, candidate, source, handler, { name })),
      );
  });
}
