import { isBuiltin } from 'node:module';
import { ts } from 'ts-morph';
import type { Code } from '../../analysis/resolve/code';
import { literalText } from '../../analysis/syntax/nodes';
import { insert, type Edit } from './fix';

/** Fewer imports than this are in order by chance. */
const SHOWS_AN_ORDER = 3;

type Order = (a: string, b: string) => number;

const byLetters: Order = (a, b) => a.localeCompare(b, 'en', { numeric: true });

/** Node's modules, packages, aliases, files further up, and files beside this one. */
function distanceOf(specifier: string): number {
  if (isBuiltin(specifier)) return 0;
  return 1 + [/^(@?\w)/, /^[^.]/, /^\.\./, /^/].findIndex((kind) => kind.test(specifier));
}

/** The orders that Biome and ESLint's plugins keep. */
const ORDERS: readonly Order[] = [(a, b) => distanceOf(a) - distanceOf(b) || byLetters(a, b), byLetters];

/** A package of the same repository ranks as an alias does. */
function rankedText(code: Code, { moduleSpecifier }: ts.ImportDeclaration): string {
  const text = literalText(moduleSpecifier) ?? '';
  const file =
    /^@?\w/.test(text) && ts.isStringLiteral(moduleSpecifier) && code.moduleNamedBy(moduleSpecifier);
  return file ? `~/${text}` : text;
}

/** Imports may be in an order of the project's own, by folder. A new one then goes among those of its folder. */
function afterItsKin(
  imports: readonly ts.ImportDeclaration[],
  texts: readonly string[],
  specifier: string,
): ts.ImportDeclaration | undefined {
  const folder = /^[@~]\/[^/]+\//.exec(specifier)?.[0];
  const isKin = (text: string): boolean => folder !== undefined && text.startsWith(folder);
  const later = texts.findIndex((text) => isKin(text) && byLetters(text, specifier) > 0);
  return texts.some(isKin) ? imports[later < 0 ? texts.findLastIndex(isKin) + 1 : later] : undefined;
}

/** The import before which a new one belongs, where those that end at `last` are sorted, or have the packages first. It stays below any that is there for its effect. */
export function importAfter(
  code: Code,
  source: ts.SourceFile,
  last: ts.Statement,
  specifier: string,
): ts.Statement | undefined {
  const opening = source.statements.filter(({ end }) => end <= last.end);
  const imports = opening
    .slice(opening.findLastIndex((each) => !ts.isImportDeclaration(each) || !each.importClause) + 1)
    .filter(ts.isImportDeclaration);
  const texts = imports.map(({ moduleSpecifier }) => literalText(moduleSpecifier) ?? '');
  const order = ORDERS.find((compare) =>
    texts.every((text, at) => compare(texts[at - 1] ?? text, text) <= 0),
  );
  const isOwn = (text: string): boolean => /^(\.|[@~]\/)/.test(text);
  const ranked = imports.map((each) => rankedText(code, each));
  const firstOwn = ranked.findIndex(isOwn);
  const hasPackagesFirst = /^@?\w/.test(specifier) && ranked.slice(firstOwn).every(isOwn);
  const next =
    order && texts.length >= SHOWS_AN_ORDER
      ? imports[texts.findIndex((text) => order(text, specifier) > 0)]
      : hasPackagesFirst
        ? imports[firstOwn]
        : afterItsKin(imports, texts, specifier);
  // A comment above an import may be meant for just that one.
  return next && !ts.getLeadingCommentRanges(source.text, next.pos) ? next : undefined;
}

/** The last import of the group above, where a blank line parts it from `next` and the new import is of its kind. */
export function endOfOwnGroup(code: Code, next: ts.Statement, specifier: string): ts.Statement | undefined {
  const { statements, text } = next.getSourceFile();
  const previous = statements[statements.indexOf(next) - 1];
  const isAlike = (each: ts.Statement | undefined): boolean =>
    !!each && ts.isImportDeclaration(each) && distanceOf(rankedText(code, each)) === distanceOf(specifier);
  return /\n\s*\n/.test(text.slice(next.pos, next.getStart())) && isAlike(previous) && !isAlike(next)
    ? previous
    : undefined;
}

/** In a sorted list, the name goes where a linter wants it. Any other list gets it last. */
export function addBinding(sibling: ts.ImportSpecifier | ts.BindingElement, binding: string): Edit {
  const list: readonly ts.Node[] = sibling.parent.elements;
  const keyOf = (text: string): string => text.replace(/^type /, '').toLowerCase();
  const keys = list.map((each) => keyOf(each.getText()));
  const isSorted = keys.every((key, position) => (keys[position - 1] ?? '') <= key);
  const next = list.find(
    (each, position) =>
      each.getText().startsWith('...') || (isSorted && (keys[position] ?? '') > keyOf(binding)),
  );
  const neighbour = next ?? list.at(-1) ?? sibling;
  const source = neighbour.getSourceFile();
  const gap = /\r?\n[ \t]*$/.exec(source.text.slice(neighbour.pos, neighbour.getStart()))?.[0] ?? ' ';
  return next
    ? insert(source, next.getStart(), `${binding},${gap}`)
    : insert(source, neighbour.end, `,${gap}${binding}`);
}
