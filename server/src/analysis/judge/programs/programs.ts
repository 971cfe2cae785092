import type { ts } from 'ts-morph';
import type { Channel, Runtime } from '../../../hosts/model/host';
import type { ProgramKind } from '../../../hosts/model/results';
import { PLATFORMS, type Platform } from '../../../hosts/platforms';
import { cached, unique } from '../../../workspace/collections';
import type { Manifest, Packages } from '../../../workspace/packages';
import { isPagePath } from '../../../workspace/paths';
import type { Code } from '../../resolve/code';
import type { Resolver } from '../../resolve/resolver';
import { findGlobalHandlers, type Resort } from './global-handlers';
import { closureOf, ImportGraph, LOADED_SPECIFIERS } from './imports';
import { LastResorts } from './last-resorts';
import { EXPORTS, isLeftover } from './leftovers';
import {
  configuresBundler,
  isApplication,
  isCommand,
  isDeclaredProgram,
  isOfToolPackage,
  isTool,
  mainStatementsOf,
  runsByItself,
} from './main';
import { isForeign } from './provenance';
import { likelyRuntimeOf, ownRuntimeOf, USES_THE_PAGE } from './runtime';

/** What the user has said of files. */
export interface Statements {
  programOf: (file: string) => { kind?: ProgramKind; runtime?: Runtime } | undefined;
  /** True for a file that is to be checked in full. */
  filter: (file: string, isFolder: boolean) => boolean | undefined;
}

/** The programs of a project: which files each one loads, of what kind it is, where it runs, and its last resort. */
export class Programs {
  readonly lastResorts: LastResorts;
  private readonly code: Code;
  private readonly graph: ImportGraph;
  private mainFiles?: ts.SourceFile[];
  private readonly isMain: (source: ts.SourceFile) => boolean;
  private readonly isCommand: (source: ts.SourceFile) => boolean;
  private readonly runsByItself: (source: ts.SourceFile) => boolean;
  private readonly runtimeByCode: (source: ts.SourceFile) => Runtime | null;
  private readonly loaded = new Map<ts.SourceFile, Set<ts.SourceFile>>();
  private readonly ownRuntimes = new Map<ts.SourceFile, Runtime | undefined>();
  private readonly platforms = new Map<ts.SourceFile, Platform | undefined>();
  private readonly foreign = new Map<ts.SourceFile, boolean>();
  private readonly kinds = new Map<ts.SourceFile, ProgramKind>();

  constructor(
    resolver: Resolver,
    private readonly packages: Packages,
    private readonly stated: Statements,
  ) {
    this.code = resolver.code;
    this.graph = new ImportGraph(this.code);
    this.lastResorts = new LastResorts(this.code, () =>
      findGlobalHandlers(resolver, packages, (source) => this.runtimeOf(source)),
    );
    const { facts } = this.code;
    this.isMain = facts.declare('is a main', (source) =>
      this.code.fact('main', source, () => mainStatementsOf(source, this.manifestOf(source)).length > 0),
    );
    this.isCommand = facts.declare('is a command', (source) => isCommand(source, this.manifestOf(source)));
    this.runsByItself = facts.declare('runs by itself', (source) =>
      runsByItself(source, this.manifestOf(source)),
    );
    this.runtimeByCode = facts.declare('runtime', (source) => ownRuntimeOf(source, packages) ?? null);
  }

  /** The main files that load this one. */
  loading(file: ts.SourceFile): ts.SourceFile[] {
    this.mainFiles ??= this.code.files.filter(this.isMain);
    return this.mainFiles.filter((main) => this.filesOf(main).has(file));
  }

  filesOf(main: ts.SourceFile): ReadonlySet<ts.SourceFile> {
    return cached(this.loaded, main, () => closureOf(main, this.graph.importsOf));
  }

  isImported(source: ts.SourceFile): boolean {
    return this.graph.importersOf(source).length > 0;
  }

  /** A file that could run anywhere runs where its importers do. If one of them is Node's, the worse result counts. */
  runtimeOf(source: ts.SourceFile): Runtime {
    return this.code.fact('runtime', source, () => {
      const { importersOf } = this.graph;
      const above = this.placersOf(source);
      const placed = above.flatMap((file) => this.ownRuntimeOf(file) ?? []);
      if (placed.length === 0 && above.some((file) => this.usesThePage(file))) return 'browser';
      const tops = above.filter((file) => importersOf(file).length === 0);
      const runtimes =
        placed.length > 0
          ? placed
          : (tops.length > 0 ? tops : [source]).map((file) => this.runtimeByImports(file));
      return runtimes.includes('node') ? 'node' : 'browser';
    });
  }

  /** Whether both a page and Node load a file. */
  runsInBoth(source: ts.SourceFile): boolean {
    return new Set(this.placersOf(source).flatMap((file) => this.ownRuntimeOf(file) ?? [])).size > 1;
  }

  /** The process that runs a file of Node's, if that is not the project's own. */
  platformOf(source: ts.SourceFile): Platform | undefined {
    return cached(this.platforms, source, () => {
      const kind = this.stated.programOf(source.fileName)?.kind;
      if (kind) return PLATFORMS.find((platform) => platform.kind === kind && platform.modules);
      const manifest = this.manifestOf(source);
      const users = manifest && manifest.bins.length === 0 ? this.packages.applicationsUsing(manifest) : [];
      // A package that only serves others runs in their processes.
      const dependsOn = (name: string): boolean =>
        name in (manifest?.dependencies ?? {}) ||
        (users.length > 0 && users.every(({ dependencies }) => name in dependencies));
      const isImported = (name: string): boolean =>
        this.code.count('imports', name) > 0 &&
        [...closureOf(source, this.graph.importersOf)].some((file) =>
          this.code.facts.of(LOADED_SPECIFIERS, file).includes(name),
        );
      return PLATFORMS.find(
        ({ modules = [], engine = '', dependency = '', thread }) =>
          thread?.test(source.text) ||
          engine in (manifest?.engines ?? {}) ||
          modules.some(isImported) ||
          (dependsOn(dependency) && this.servingMains(source).length === 0 && !this.isScript(source)),
      );
    });
  }

  kindOf(source: ts.SourceFile): ProgramKind {
    return cached(this.kinds, source, () => {
      const stated = this.stated.programOf(source.fileName)?.kind;
      if (stated) return stated;
      if (this.runtimeOf(source) === 'browser') return 'page';
      if (this.isScript(source)) return 'script';
      const mains = this.servingMains(source);
      const isShipped = mains.length > 0 && mains.every(this.isCommand);
      return this.platformOf(source)?.kind ?? (isShipped ? 'command' : 'server');
    });
  }

  /** An example, a page among the developers' tools, or code that is copied in, generated or no longer used. */
  isForeign(source: ts.SourceFile): boolean {
    const { fileName } = source;
    return cached(
      this.foreign,
      source,
      () =>
        this.stated.filter(fileName, false) !== true &&
        (isForeign(this.code.facts, source, this.packages.pathInRepository(fileName)) ||
          (isPagePath(fileName) && isTool(source, this.packages)) ||
          this.isInCopiedLibrary(source) ||
          this.isLeftover(source)),
    );
  }

  /** The last resort for a file's code. If several programs load the file, each must have one. */
  lastResortsFor(source: ts.SourceFile, runtime: Runtime, channel: Channel): Resort[] {
    const fitting = this.lastResorts.all.filter(
      (each) => each.runtime === runtime && each.channels.includes(channel),
    );
    if (fitting.length === 0) return [];
    const installed = (isInScope: (file: ts.SourceFile) => boolean): Resort[] =>
      fitting.filter((resort) => this.lastResorts.installersOf(resort).some(isInScope));
    const mains = this.isScript(source) ? this.loading(source) : this.servingMains(source);
    const handlersOf = (main: ts.SourceFile): Resort[] => installed((file) => this.filesOf(main).has(file));
    const perProgram = mains.filter((main) => !this.isStartedByAnother(main, mains)).map(handlersOf);
    if (perProgram.length > 0)
      return perProgram.every((handlers) => handlers.length > 0) ? perProgram.flat() : [];
    // No main is known for a file that is forked, say. What loads it still tells it from the package's other programs.
    const near = unique([...closureOf(source, this.graph.importersOf)].flatMap(handlersOf));
    return near.length > 0 ? near : installed((file) => this.manifestOf(file) === this.manifestOf(source));
  }

  /** A `main()` in a file that a launcher loads runs in that launcher's process. A file that exports has one, seen or not. */
  private isStartedByAnother(main: ts.SourceFile, mains: readonly ts.SourceFile[]): boolean {
    return (
      !this.runsByItself(main) &&
      (this.code.facts.of(EXPORTS, main) ||
        mains.some((other) => this.filesOf(other).has(main) && !this.filesOf(main).has(other)))
    );
  }

  /** A product's own folder can have a licence too, but it leans on the code around it. */
  private isInCopiedLibrary(source: ts.SourceFile): boolean {
    const isCopied = ({ fileName }: ts.SourceFile): boolean => this.packages.isCopiedIn(fileName);
    return isCopied(source) && [...this.filesOf(source)].every(isCopied);
  }

  /** Other packages may import any file of a library's. */
  private isLeftover(source: ts.SourceFile): boolean {
    const manifest = this.manifestOf(source);
    return (
      manifest !== undefined &&
      isApplication(manifest) &&
      isLeftover(this.code, source, (file) => this.isImported(file)) &&
      !this.isMain(source)
    );
  }

  /** A tool of the project's developers, which nothing of the product loads. */
  private isScript(source: ts.SourceFile): boolean {
    const isOfTools = (file: ts.SourceFile): boolean =>
      isOfToolPackage(file, this.packages) ||
      (isTool(file, this.packages) && !isDeclaredProgram(file, this.manifestOf(file)));
    const { importersOf } = this.graph;
    // Whoever loads a bundler's configuration runs the bundler.
    const users = [...closureOf(source, (file) => (configuresBundler(file) ? [] : importersOf(file)))];
    const tops = users.filter((file) => configuresBundler(file) || !this.isImported(file));
    const isPlugIn = tops.length > 0 && tops.every(configuresBundler) && !users.some(this.runsByItself);
    return isPlugIn || [...closureOf(source, importersOf)].every(isOfTools);
  }

  private servingMains(source: ts.SourceFile): ts.SourceFile[] {
    return this.loading(source).filter((main) => !this.isScript(main));
  }

  /** A file and its importers, up to the first on each way that has a runtime of its own. */
  private placersOf(source: ts.SourceFile): ts.SourceFile[] {
    return [...closureOf(source, (file) => (this.ownRuntimeOf(file) ? [] : this.graph.importersOf(file)))];
  }

  private ownRuntimeOf(source: ts.SourceFile): Runtime | undefined {
    return cached(this.ownRuntimes, source, () => {
      const { kind, runtime } = this.stated.programOf(source.fileName) ?? {};
      return (
        runtime ?? (kind ? (kind === 'page' ? 'browser' : 'node') : (this.runtimeByCode(source) ?? undefined))
      );
    });
  }

  /** What imports a file that needs a page, or Node, needs the same. */
  private runtimeByImports(source: ts.SourceFile): Runtime {
    const below = closureOf(source, (file) => (this.ownRuntimeOf(file) ? [] : this.graph.importsOf(file)));
    const [only, another] = new Set(
      [...below].flatMap((file) => this.ownRuntimeOf(file) ?? (this.usesThePage(file) ? 'browser' : [])),
    );
    return only && !another
      ? only
      : likelyRuntimeOf(source, this.packages, this.code.program.getCompilerOptions());
  }

  private usesThePage(source: ts.SourceFile): boolean {
    return this.code.facts.of(USES_THE_PAGE, source);
  }

  private manifestOf({ fileName }: ts.SourceFile): Manifest | undefined {
    return this.packages.ownerOf(fileName);
  }
}
