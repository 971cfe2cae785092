import { basename } from 'node:path';
import { ts } from 'ts-morph';
import { append, cached } from './collections';
import { parseComponent } from './components';
import type { Neighbours } from './components/script-builder';
import { scriptMapOf } from './components/script-map';
import { messageOf } from './errors';
import { isStandardLibrary, STANDARD_LIBRARY_FOLDER, type Libraries } from './libraries';
import { isTooDeep, refusalOfText, TOO_DEEP } from './limits';
import { isInside, isInstalledPath, kindOfPath, normalisePath, parentOf } from './paths';
import { fileBehind, leadingToComponent } from './resolution';
import type { Sources } from './sources';
import { readTextIfPresent } from './text-files';
import { optionsForAnalysis, readTsconfig } from './tsconfig';
import { unreadTextOf } from './unread';

export interface ProjectSetup {
  folder: string;
  config?: ts.ParsedCommandLine;
  rootFiles(): string[];
  /** These two know of unsaved files. */
  textOf(file: string): string | undefined;
  kindOf(path: string): ReturnType<typeof kindOfPath>;
  /** Other places to try for an import that leads to no source. */
  sourcesOf(specifier: string, from: string): string[];
  libraries: Libraries;
  scripts: Sources;
}

/**
 * One tsconfig's worth of code. ts-morph holds the workspace's own files; the program is built over them
 * with a host of ours, because ts-morph's would parse every library again for each project.
 */
export class Project {
  readonly folder: string;
  readonly ownOptions: ts.CompilerOptions;
  /** Files that could not be loaded, with the reason. */
  readonly refused = new Map<string, string>();
  /** Files that were passed over, with the reason. */
  readonly unread = new Map<string, string>();
  private readonly options: ts.CompilerOptions;
  private readonly parse: ReturnType<Sources['parserFor']>;
  private readonly sources = new Map<string, ts.SourceFile | undefined>();
  private readonly references = new Map<string, ts.ParsedCommandLine>();
  private resolutions?: ts.ModuleResolutionCache;
  private roots?: string[];
  private rootsByFolder?: Map<string, string[]>;
  private previous?: ts.Program;
  private current?: ts.Program;

  constructor(private readonly setup: ProjectSetup) {
    this.folder = setup.folder;
    this.ownOptions = setup.config?.options ?? {};
    this.options = optionsForAnalysis(this.ownOptions);
    this.parse = setup.scripts.parserFor(this.options);
  }

  get program(): ts.Program {
    if (!this.current) {
      this.roots ??= this.setup.rootFiles();
      this.current = ts.createProgram({
        rootNames: this.roots,
        options: this.options,
        projectReferences: this.setup.config?.projectReferences,
        host: this.createHost(),
        oldProgram: this.previous,
      });
      this.previous = undefined;
      this.setup.libraries.trim();
      this.setup.scripts.trim(this.current);
    }
    return this.current;
  }

  get loadedFiles(): Iterable<string> {
    return this.sources.keys();
  }

  textChanged(file: string): void {
    if (!this.sources.delete(file)) return;
    this.refused.delete(file);
    this.unread.delete(file);
    this.previous = this.current ?? this.previous;
    this.current = undefined;
    // An edit can make a component name a page as its template, or stop doing so.
    for (const [other, source] of file.endsWith('.ts') ? this.pages() : []) {
      const isLinked = source && scriptMapOf(source)?.dependencies.includes(file);
      if (isLinked || (isInside(parentOf(file), other) && this.setup.textOf(file)?.includes(basename(other))))
        this.textChanged(other);
    }
  }

  /** Forgets a file, or all files in a folder. */
  pathChanged(path: string): void {
    for (const file of this.sources.keys()) if (isInside(path, file)) this.textChanged(file);
  }

  filesAddedOrRemoved(): void {
    for (const [file] of this.pages()) this.textChanged(file);
    this.roots = this.rootsByFolder = this.resolutions = this.previous = this.current = undefined;
  }

  /** The loaded files whose script depends on the files around them. */
  private pages(): [string, ts.SourceFile | undefined][] {
    return [...this.sources].filter(([file]) => /\.html?$/.test(file));
  }

  private get neighbours(): Neighbours {
    return {
      textOf: (file) => this.setup.textOf(file),
      sourcesIn: (folder) => {
        if (!this.rootsByFolder) {
          this.rootsByFolder = new Map();
          for (const file of this.roots ?? []) append(this.rootsByFolder, parentOf(file), file);
        }
        return this.rootsByFolder.get(folder) ?? [];
      },
    };
  }

  private createHost(): ts.CompilerHost {
    const { folder, setup } = this;
    const canonical = (file: string): string =>
      ts.sys.useCaseSensitiveFileNames ? file : file.toLowerCase();
    this.resolutions ??= ts.createModuleResolutionCache(folder, canonical, this.options);
    const resolutions = this.resolutions;
    // Resolving modules asks about the same folders for each import.
    const kinds = new Map<string, ReturnType<typeof kindOfPath>>();
    const kindOf = (path: string): ReturnType<typeof kindOfPath> =>
      cached(kinds, path, () => setup.kindOf(path));
    const hasVue = this.roots?.some((file) => file.endsWith('.vue'));
    const host: ts.CompilerHost & { useSourceOfProjectReferenceRedirect(): boolean } = {
      getSourceFile: (file) =>
        isInstalledPath(file) ? setup.libraries.get(file) : cached(this.sources, file, () => this.load(file)),
      fileExists: (file) => isStandardLibrary(file) || kindOf(fileBehind(file)) === 'file',
      directoryExists: (path) => kindOf(path) === 'folder',
      getDirectories: (path) => ts.sys.getDirectories(path),
      realpath: (path) => normalisePath(ts.sys.realpath?.(path) ?? path),
      readFile: readTextIfPresent,
      resolveModuleNameLiterals: (literals, from, redirect, options, source) =>
        literals.map((literal) => {
          const mode = ts.getModeForUsageLocation(source, literal, options);
          const resolve = (name: string): ts.ResolvedModuleWithFailedLookupLocations =>
            leadingToComponent(ts.resolveModuleName(name, from, options, host, resolutions, redirect, mode));
          const found = resolve(literal.text);
          if (found.resolvedModule) return found;
          const elsewhere = literal.text.startsWith('.') ? [] : setup.sourcesOf(literal.text, from);
          // Bundlers can be told to try this extension too.
          const components = hasVue ? [literal.text, ...elsewhere].map((name) => `${name}.vue`) : [];
          return (
            [...elsewhere, ...components].map(resolve).find(({ resolvedModule }) => resolvedModule) ?? found
          );
        }),
      getModuleResolutionCache: () => resolutions,
      getParsedCommandLine: (file) =>
        kindOfPath(file) === 'file' ? cached(this.references, file, () => readReference(file)) : undefined,
      useSourceOfProjectReferenceRedirect: () => true,
      getDefaultLibLocation: () => STANDARD_LIBRARY_FOLDER,
      getDefaultLibFileName: (options) => `${STANDARD_LIBRARY_FOLDER}/${ts.getDefaultLibFileName(options)}`,
      getCurrentDirectory: () => folder,
      getCanonicalFileName: canonical,
      useCaseSensitiveFileNames: () => ts.sys.useCaseSensitiveFileNames,
      getNewLine: () => '\n',
      writeFile: () => undefined,
    };
    return host;
  }

  private load(file: string): ts.SourceFile | undefined {
    try {
      const text = this.setup.textOf(file);
      if (text === undefined) return undefined;
      const reason = unreadTextOf(file, text);
      if (reason) return void this.unread.set(file, reason);
      const refusal = refusalOfText(text);
      const component = refusal
        ? undefined
        : parseComponent(file, text.replace(/^\uFEFF/, ''), this.neighbours);
      const source = refusal || component ? component : this.parse(file, text);
      if (source && !(component && isTooDeep(component))) return source;
      this.refused.set(file, refusal ?? TOO_DEEP);
    } catch (error) {
      this.refused.set(file, error instanceof RangeError ? TOO_DEEP : messageOf(error));
    }
    return undefined;
  }
}

function readReference(file: string): ts.ParsedCommandLine {
  const config = readTsconfig(file);
  const options = optionsForAnalysis(config.options);
  // The compiler looks for a referenced config's syntax tree among its options.
  Object.defineProperty(options, 'configFile', { value: ts.readJsonConfigFile(file, readTextIfPresent) });
  return { ...config, options };
}
