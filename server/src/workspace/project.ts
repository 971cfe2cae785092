import { basename } from 'node:path';
import { ts } from 'ts-morph';
import { untraced } from '../cache/tracing';
import { append, cached } from './collections';
import { parseComponent } from './components';
import type { Neighbours } from './components/script-builder';
import { scriptMapOf } from './components/script-map';
import { messageOf } from './errors';
import { layoutOf, type Layout } from './layout';
import { lazyProgram } from './lazy-program';
import { isStandardLibrary, STANDARD_LIBRARY_FOLDER, type Libraries } from './libraries';
import { isTooDeep, refusalOfText, TOO_DEEP } from './limits';
import {
  canonicalPath,
  isInside,
  isInstalledPath,
  isPagePath,
  kindOfPath,
  normalisePath,
  parentOf,
} from './paths';
import { fileBehind, leadingToComponent } from './resolution';
import { isOwnSource, Sources, type Loaded } from './sources';
import { readTextIfPresent } from './text-files';
import { optionsForAnalysis, readTsconfig } from './tsconfig';
import { unreadTextOf } from './unread';
import { watchSource } from './watching';

/** What loading a project has found out. It holds for as long as only the code inside its files changes. */
export interface Plan {
  layout: Layout;
  refused: [file: string, reason: string][];
  unread: [file: string, reason: string][];
}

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
  /** With it, a file is read only when it is needed. Such a project is not to be edited. */
  plan?: Plan;
}

/**
 * One tsconfig's worth of code. ts-morph holds the workspace's own files; the program is built over them
 * with a host of ours, because ts-morph's would parse every library again for each project.
 */
export class Project {
  readonly folder: string;
  readonly ownOptions: ts.CompilerOptions;
  /** Files that could not be loaded, with the reason. */
  readonly refused: Map<string, string>;
  /** Files that were passed over, with the reason. */
  readonly unread: Map<string, string>;
  private readonly options: ts.CompilerOptions;
  private readonly parse: ReturnType<Sources['parserFor']>;
  private readonly sources = new Map<string, ts.SourceFile | undefined>();
  private readonly references = new Map<string, ts.ParsedCommandLine>();
  private resolutions?: ts.ModuleResolutionCache;
  private roots?: string[];
  private rootsByFolder?: Map<string, string[]>;
  private previous?: ts.Program;
  private current?: Loaded;

  constructor(private readonly setup: ProjectSetup) {
    this.folder = setup.folder;
    this.ownOptions = setup.config?.options ?? {};
    this.options = optionsForAnalysis(this.ownOptions);
    this.refused = new Map(setup.plan?.refused);
    this.unread = new Map(setup.plan?.unread);
    // A tree that goes into a stand-in cannot be shared.
    this.parse = (setup.plan ? new Sources() : setup.scripts).parserFor(this.options);
  }

  get program(): ts.Program {
    return this.loaded.program;
  }

  get ownSources(): readonly ts.SourceFile[] {
    return this.loaded.ownSources;
  }

  get isLoaded(): boolean {
    return this.current !== undefined;
  }

  get plan(): Plan {
    return { layout: layoutOf(this.program), refused: [...this.refused], unread: [...this.unread] };
  }

  get loadedFiles(): Iterable<string> {
    return this.sources.keys();
  }

  textChanged(file: string): void {
    if (!this.sources.delete(file)) return;
    this.refused.delete(file);
    this.unread.delete(file);
    this.previous = this.current?.program ?? this.previous;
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

  private get loaded(): Loaded {
    const { plan } = this.setup;
    return (this.current ??= untraced(() =>
      plan ? lazyProgram(plan.layout, this.options, (file) => this.sourceOf(file)) : this.loadAll(),
    ));
  }

  private loadAll(): Loaded {
    const program = ts.createProgram({
      rootNames: this.rootFiles(),
      options: this.options,
      projectReferences: this.setup.config?.projectReferences,
      host: this.createHost(),
      oldProgram: this.previous,
    });
    this.previous = undefined;
    this.setup.libraries.trim();
    this.setup.scripts.trim(program);
    const ownSources = program.getSourceFiles().filter(isOwnSource);
    ownSources.forEach(watchSource);
    return { program, ownSources };
  }

  private rootFiles(): string[] {
    return (this.roots ??= this.setup.rootFiles());
  }

  private sourceOf(file: string): ts.SourceFile | undefined {
    return isInstalledPath(file)
      ? this.setup.libraries.get(file)
      : cached(this.sources, file, () => this.load(file));
  }

  private pages(): [string, ts.SourceFile | undefined][] {
    return [...this.sources].filter(([file]) => isPagePath(file));
  }

  private get neighbours(): Neighbours {
    return {
      textOf: (file) => this.setup.textOf(file),
      sourcesIn: (folder) => {
        if (!this.rootsByFolder) {
          this.rootsByFolder = new Map();
          for (const file of this.rootFiles()) append(this.rootsByFolder, parentOf(file), file);
        }
        return this.rootsByFolder.get(folder) ?? [];
      },
    };
  }

  private createHost(): ts.CompilerHost {
    const { folder, setup } = this;
    this.resolutions ??= ts.createModuleResolutionCache(folder, canonicalPath, this.options);
    const resolutions = this.resolutions;
    // Resolving modules asks about the same folders for each import.
    const kinds = new Map<string, ReturnType<typeof kindOfPath>>();
    const kindOf = (path: string): ReturnType<typeof kindOfPath> =>
      cached(kinds, path, () => setup.kindOf(path));
    const hasVue = this.roots?.some((file) => file.endsWith('.vue'));
    const host: ts.CompilerHost & { useSourceOfProjectReferenceRedirect(): boolean } = {
      getSourceFile: (file) => this.sourceOf(file),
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
      getCanonicalFileName: canonicalPath,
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
