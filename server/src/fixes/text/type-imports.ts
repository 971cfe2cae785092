import { ts } from 'ts-morph';
import { indexOf } from '../../analysis/syntax/file-index';
import { insert } from './fix';
import { countDeclarations, type Imported } from './imports';

/** Names a package's type through an import of that package which the file has already. */
export function typeFrom(
  options: ts.CompilerOptions,
  source: ts.SourceFile,
  specifier: string,
  type: string,
): Imported | undefined {
  const clauses = (indexOf(source).imports.get(specifier) ?? []).flatMap(({ parent }) =>
    ts.isImportDeclaration(parent) ? (parent.importClause ?? []) : [],
  );
  const lists = clauses.flatMap(({ namedBindings: list }) => (list && ts.isNamedImports(list) ? list : []));
  if (lists.some(({ elements }) => elements.some((each) => !each.propertyName && each.name.text === type)))
    return { name: type, edits: [] };
  const list = lists.find(({ parent }) => parent.phaseModifier) ?? lists[0];
  const [first] = list?.elements ?? [];
  if (list && first && countDeclarations(source, type) === 0) {
    const isMarked =
      !list.parent.phaseModifier &&
      (options.verbatimModuleSyntax === true || list.elements.some(({ isTypeOnly }) => isTypeOnly));
    return { name: type, edits: [insert(source, first.getStart(), `${isMarked ? 'type ' : ''}${type}, `)] };
  }
  const [whole] = clauses.flatMap(
    ({ name, namedBindings: all }) => name ?? (all && ts.isNamespaceImport(all) ? all.name : []),
  );
  return whole && { name: `${whole.text}.${type}`, edits: [] };
}
