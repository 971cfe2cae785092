import { ts } from 'ts-morph';
import { isOwn } from './code';
import { indexOf } from '../syntax/file-index';
import { dottedName } from '../syntax/names';
import { literalText, receiverOf } from '../syntax/nodes';
import { isPackageSpecifier, memberName, moduleValue, nameOfDeclaration } from './api-names';
import { valuesOfDeclaration } from './declarations';
import type { Resolver } from './resolver';
import { hop, UNKNOWN, type Trail, type Value } from './value';

/** What `require(specifier)` gives. */
export function valuesOfModule(resolver: Resolver, specifier: ts.StringLiteralLike, trail: Trail): Value[] {
  const source = resolver.code.moduleNamedBy(specifier);
  if (!source) return [isPackageSpecifier(specifier.text) ? moduleValue(specifier.text) : UNKNOWN];
  return valuesOfOwnModule(resolver, source, trail);
}

export function valuesOfOwnModule(resolver: Resolver, source: ts.SourceFile, trail: Trail): Value[] {
  const replacements = (indexOf(source).assignments.get('exports') ?? [])
    .filter(({ left }) => dottedName(left) === 'module.exports')
    .flatMap(({ right }) => resolver.follow(right, hop(trail, undefined)));
  return [{ kind: 'module', node: source }, ...replacements];
}

export function valuesOfExport(
  resolver: Resolver,
  source: ts.SourceFile,
  name: string,
  trail: Trail,
): Value[] {
  const named = (indexOf(source).assignments.get(name) ?? [])
    .filter(({ left }) => [`exports.${name}`, `module.exports.${name}`].includes(dottedName(left) ?? ''))
    .flatMap(({ right }) => resolver.follow(right, hop(trail, undefined)));
  const assigned = [...named, ...valuesExportedInLoop(resolver, source, name, trail)];
  if (assigned.length > 0) return assigned;
  const { checker } = resolver.code;
  const module = checker.getSymbolAtLocation(source);
  const symbol = module && checker.tryGetMemberInModuleExports(name, module);
  return (symbol?.declarations ?? []).flatMap((each) =>
    valuesOfDeclaration(resolver, each, hop(trail, undefined)),
  );
}

/** `exports[name] = …` in a loop over written-out names. */
export function valuesExportedInLoop(
  resolver: Resolver,
  source: ts.SourceFile,
  name: string,
  trail: Trail,
): Value[] {
  return (indexOf(source).insertions.get('exports') ?? [])
    .filter(({ value }) => isInLoopOver(value, name))
    .flatMap(({ value }) => resolver.follow(value, hop(trail, undefined)));
}

function isInLoopOver(node: ts.Node, name: string): boolean {
  const listOf = (each: ts.Node): ts.Node | undefined =>
    ts.isForOfStatement(each) ? each.expression : ts.isCallExpression(each) ? receiverOf(each) : undefined;
  const listsIt = (list: ts.Node | undefined): boolean =>
    !!list && ts.isArrayLiteralExpression(list) && list.elements.some((each) => literalText(each) === name);
  return ts.findAncestor(node, (each) => listsIt(listOf(each))) !== undefined;
}

/** The module and the exported name that an import or re-export stands for. */
function originOf(declaration: ts.Node): { specifier?: ts.Expression; member?: string } {
  if (ts.isImportEqualsDeclaration(declaration)) {
    const reference = declaration.moduleReference;
    return { specifier: ts.isExternalModuleReference(reference) ? reference.expression : undefined };
  }
  const statement = ts.findAncestor(
    declaration,
    (node) => ts.isImportDeclaration(node) || ts.isExportDeclaration(node),
  );
  const isNamed = ts.isImportSpecifier(declaration) || ts.isExportSpecifier(declaration);
  return {
    specifier: statement?.moduleSpecifier,
    member: isNamed ? (declaration.propertyName ?? declaration.name).text : undefined,
  };
}

/** Follows an import through any barrels, to the project's declaration or to a package. */
export function valuesOfImport(resolver: Resolver, declaration: ts.Node, trail: Trail): Value[] {
  const { code } = resolver;
  const name = ts.getNameOfDeclaration(declaration as ts.Declaration);
  const symbol = name && code.symbolOf(name);
  if (!symbol || !(symbol.flags & ts.SymbolFlags.Alias)) return [];
  const targets = code.checker.getAliasedSymbol(symbol).declarations ?? [];
  const own = targets.filter(isOwn);
  if (own.length > 0) {
    return own.flatMap((target) =>
      ts.isSourceFile(target)
        ? valuesOfOwnModule(resolver, target, trail)
        : valuesOfDeclaration(resolver, target, hop(trail, undefined)),
    );
  }
  const target = targets.find((each) => !ts.isSourceFile(each) && !ts.isModuleDeclaration(each));
  const { specifier, member } = originOf(declaration);
  if (specifier && ts.isStringLiteralLike(specifier) && !code.moduleNamedBy(specifier)) {
    const roots = isPackageSpecifier(specifier.text) ? moduleValue(specifier.text).names : UNKNOWN.names;
    const names = roots.map((root) => (member ? memberName(root, member) : root));
    return [
      {
        kind: 'external',
        names: target ? [...names, nameOfDeclaration(target)] : names,
        declaration: target,
      },
    ];
  }
  const next = code.checker.getImmediateAliasedSymbol(symbol)?.declarations ?? [];
  if (next.some(isOwn))
    return next.flatMap((each) => valuesOfDeclaration(resolver, each, hop(trail, undefined)));
  return [target ? { kind: 'external', names: [nameOfDeclaration(target)], declaration: target } : UNKNOWN];
}
