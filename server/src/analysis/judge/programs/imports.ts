import { ts } from 'ts-morph';
import { append, cached } from '../../../workspace/collections';
import type { Code } from '../../resolve/code';
import { filesLoadedBy } from '../../resolve/computed-loads';
import { COMPUTED_LOAD, indexOf } from '../../syntax/file-index';
import { textFact } from '../../syntax/file-facts';

/** Who loads whom at run time. An import of types loads nothing. */
export class ImportGraph {
  private readonly imports = new Map<ts.SourceFile, ts.SourceFile[]>();
  private importers?: Map<ts.SourceFile, ts.SourceFile[]>;

  private readonly namesLoadedBy: (file: ts.SourceFile) => string[];

  constructor(private readonly code: Code) {
    this.namesLoadedBy = code.facts.declare('loaded files', (file) =>
      code.fact('imports', file, () =>
        [
          ...loadedSpecifiersIn(file).flatMap((specifier) => code.moduleNamedBy(specifier) ?? []),
          ...(indexOf(file).calls.get(COMPUTED_LOAD) ?? []).flatMap((load) => filesLoadedBy(code, load)),
        ].map(({ fileName }) => fileName),
      ),
    );
  }

  readonly importsOf = (file: ts.SourceFile): ts.SourceFile[] =>
    cached(this.imports, file, () =>
      this.namesLoadedBy(file).flatMap((name) => this.code.answers.sources.get(name) ?? []),
    );

  readonly importersOf = (file: ts.SourceFile): ts.SourceFile[] => {
    if (!this.importers) {
      this.importers = new Map();
      for (const each of this.code.files)
        for (const imported of this.importsOf(each)) append(this.importers, imported, each);
    }
    return this.importers.get(file) ?? [];
  };
}

const loaded = new WeakMap<ts.SourceFile, ts.StringLiteralLike[]>();

function loadedSpecifiersIn(file: ts.SourceFile): readonly ts.StringLiteralLike[] {
  const isOfTypes = ({ parent }: ts.Node): boolean =>
    (ts.isImportDeclaration(parent) && parent.importClause?.phaseModifier === ts.SyntaxKind.TypeKeyword) ||
    (ts.isExportDeclaration(parent) && parent.isTypeOnly);
  return cached(loaded, file, () =>
    [...indexOf(file).imports.values()].flatMap(
      (specifiers) => specifiers.find((each) => !isOfTypes(each)) ?? [],
    ),
  );
}

export const LOADED_SPECIFIERS = textFact('loaded specifiers', (file) =>
  loadedSpecifiersIn(file).map(({ text }) => text),
);

/** A file, and all that `next` leads to from it. */
export function closureOf(
  start: ts.SourceFile,
  next: (file: ts.SourceFile) => readonly ts.SourceFile[],
): Set<ts.SourceFile> {
  const files = new Set([start]);
  for (const file of files) for (const other of next(file)) files.add(other);
  return files;
}
