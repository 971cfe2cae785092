import { ts } from 'ts-morph';
import { append, cached } from './collections';
import type { InnerProgram, InnerSource } from './internals';

/** The files of a program, and where their imports lead. With it, a program can be had without reading them all. */
export interface Layout {
  /** In the program's order. */
  files: LaidFile[];
  modules: { module: ts.ResolvedModuleFull; /** Its place among the files, or -1. */ file: number }[];
}

export interface LaidFile {
  name: string;
  /** Other files can see something of it without importing it. */
  isGlobal: boolean;
  /** Places among the modules, by `importKey`. */
  imports: Record<string, number>;
}

export function importKey(specifier: string, mode: ts.ResolutionMode): string {
  return `${mode ?? ''} ${specifier}`;
}

/** Asked of a file that is bound. */
export function isGlobal(source: ts.SourceFile): boolean {
  const { commonJsModuleIndicator, jsGlobalAugmentations, moduleAugmentations, symbol } =
    source as InnerSource;
  return (
    !(ts.isExternalModule(source) || commonJsModuleIndicator) ||
    moduleAugmentations.length > 0 ||
    (jsGlobalAugmentations ?? symbol?.globalExports) !== undefined
  );
}

export function layoutOf(program: ts.Program): Layout {
  // That binds the files.
  program.getTypeChecker();
  const sources = (program.getSourceFiles() as InnerSource[]).filter(({ redirectInfo }) => !redirectInfo);
  const places = new Map<ts.SourceFile | undefined, number>(sources.map((source, place) => [source, place]));
  const modules: Layout['modules'] = [];
  const known = new Map<string, number>();
  const placeOf = (module: ts.ResolvedModuleFull): number =>
    cached(known, JSON.stringify(module), () => {
      const source = program.getSourceFile(module.resolvedFileName) as InnerSource | undefined;
      const file = places.get(source?.redirectInfo?.redirectTarget ?? source) ?? -1;
      return modules.push({ module, file }) - 1;
    });
  const files = sources.map((source): LaidFile => {
    const imports: LaidFile['imports'] = {};
    (program as InnerProgram).forEachResolvedModule(({ resolvedModule }, specifier, mode) => {
      if (resolvedModule) imports[importKey(specifier, mode)] = placeOf(resolvedModule);
    }, source);
    return { name: source.fileName, isGlobal: isGlobal(source), imports };
  });
  return { files, modules };
}

/** The files whose types can change when those of these files do. */
export function filesSeeing({ files, modules }: Layout, changed: readonly string[]): string[] {
  const importers = new Map<LaidFile | undefined, LaidFile[]>();
  for (const file of files)
    for (const place of Object.values(file.imports))
      append(importers, files[modules[place]?.file ?? -1], file);
  const found = new Set(files.filter(({ name }) => changed.includes(name)));
  for (const file of found) for (const importer of importers.get(file) ?? []) found.add(importer);
  const isEverywhere = [...found].some(({ isGlobal }) => isGlobal);
  return (isEverywhere ? files : [...found]).map(({ name }) => name);
}
