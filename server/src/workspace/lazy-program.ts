import { ts } from 'ts-morph';
import { cached } from './collections';
import { bind, type InnerProgram } from './internals';
import { importKey, type LaidFile, type Layout } from './layout';
import { canonicalPath, isDeclarationPath, isInstalledPath } from './paths';
import { isOwnSource, type Loaded } from './sources';
import { standIn } from './stand-in';
import { unwatched, watchSource } from './watching';

/** A program of these files alone. It finds their imports, and follows none. */
function programOf(sources: readonly ts.SourceFile[], options: ts.CompilerOptions): ts.Program {
  const byName = new Map(sources.map((source) => [source.fileName, source]));
  return ts.createProgram({
    rootNames: [...byName.keys()],
    options: { ...options, noResolve: true, noLib: true, types: [] },
    host: {
      getSourceFile: (file) => byName.get(file),
      resolveModuleNameLiterals: (literals) => literals.map(() => ({ resolvedModule: undefined })),
      fileExists: () => false,
      readFile: () => undefined,
      getDefaultLibFileName: () => '',
      getCurrentDirectory: () => '/',
      getCanonicalFileName: canonicalPath,
      useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
      getNewLine: () => '\n',
      writeFile: () => undefined,
    },
  });
}

/** Does to a parsed file what a program and its checker would. */
export function prepare(source: ts.SourceFile, options: ts.CompilerOptions): ts.SourceFile {
  programOf([source], options);
  bind(source, options);
  return source;
}

/** The program that had this layout. It begins with the global files, and reads another when that is first looked into. */
export function lazyProgram(
  { files, modules }: Layout,
  options: ts.CompilerOptions,
  load: (file: string) => ts.SourceFile | undefined,
): Loaded {
  const read = (file: string): ts.SourceFile => {
    const source = unwatched(() => load(file));
    if (!source) throw new Error(`${file} can no longer be read`);
    return source;
  };
  const settle = (source: ts.SourceFile): ts.SourceFile =>
    unwatched(() => {
      if (isOwnSource(source)) watchSource(source);
      return prepare(source, options);
    });
  const globals = files.filter(({ isGlobal }) => isGlobal).map(({ name }) => read(name));
  globals.filter(isOwnSource).forEach(watchSource);
  const sources = new Map(globals.map((source) => [source.fileName, source]));
  const isLibrary = ({ name }: LaidFile): boolean => isInstalledPath(name) || isDeclarationPath(name);
  const sourceOf = (file: LaidFile): ts.SourceFile =>
    cached(sources, file.name, () => {
      // Other projects share a library's tree, so nothing may stand in for that.
      if (isLibrary(file)) return settle(read(file.name));
      const known = {
        kind: ts.SyntaxKind.SourceFile,
        fileName: file.name,
        isDeclarationFile: false,
      } as const;
      return standIn<ts.SourceFile>(known, () => read(file.name), settle);
    });
  const byName = new Map([
    ...modules.map(({ module, file }) => [canonicalPath(module.resolvedFileName), files[file]] as const),
    ...files.map((file) => [canonicalPath(file.name), file] as const),
  ]);

  const program = programOf(globals, options) as InnerProgram;
  program.getCompilerOptions = () => options;
  program.getSourceFile = (name) => {
    const file = byName.get(canonicalPath(name));
    return file && sourceOf(file);
  };
  program.getResolvedModule = ({ fileName }, specifier, mode) => ({
    resolvedModule:
      modules[byName.get(canonicalPath(fileName))?.imports[importKey(specifier, mode)] ?? -1]?.module,
  });
  program.getResolvedModuleFromModuleSpecifier = (specifier) => {
    const source = specifier.getSourceFile();
    return program.getResolvedModule(
      source,
      specifier.text,
      program.getModeForUsageLocation(source, specifier),
    );
  };
  return { program, ownSources: files.filter((file) => !isLibrary(file)).map(sourceOf) };
}
