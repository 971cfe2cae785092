import type { ts } from 'ts-morph';
import { HOSTS, MAIN_HOST } from '../hosts';
import { BEHAVIOURS } from '../hosts/apis';
import type { Behaviour } from '../hosts/model/behaviour';
import { GLOBAL_EVENTS, SURVIVING_HOSTS } from '../hosts/global-handlers';
import type { Channel, Host, Runtime } from '../hosts/model/host';
import { ApiTable } from '../hosts/model/patterns';
import { cached } from '../workspace/collections';
import type { Packages } from '../workspace/packages';
import { overlaps } from '../workspace/text-ranges';
import { Code } from './resolve/code';
import { Catalogue } from './judge/entries/catalogue';
import { continuationsOf, seesContinuation } from './judge/entries/continuations';
import type { EntryPoint, HandlerEntry, MainEntry } from './judge/entries/entry-point';
import type { Finder } from './judge/entries/finder';
import { mainStatementsOf } from './judge/programs/main';
import { Registrations, type Leads } from './judge/entries/registrations';
import { runtimeOf } from './judge/programs/runtime';
import { entriesOfSite, isSelfContained, sitesIn, type Site } from './judge/entries/sites';
import type { Drop, Flow, Summary } from './flow/flow';
import { Solver, type Evidence } from './flow/solver';
import { Summaries } from './flow/summaries';
import { findGlobalHandlers, type GlobalHandler } from './judge/programs/global-handlers';
import { Programs } from './judge/programs/programs';
import { isSentByPeer } from './sent-data';
import { indexOf } from './syntax/file-index';
import type { FunctionNode } from './syntax/nodes';
import { Resolver } from './resolve/resolver';
import { headOf, judge, wrappedFunctions, type Consequence, type Verdict } from './judge/escapes/verdicts';

/** What the user adds to the built-in tables. */
export interface Knowledge {
  hosts: readonly Host[];
  functions: readonly Behaviour[];
}

const tables = new WeakMap<readonly Behaviour[], ApiTable<Behaviour>>();

function mayReferElsewhere(site: Site): boolean {
  return !isSelfContained(site) || seesContinuation(site);
}

/** Answers questions about one version of one project, each on demand and once. */
export class Analysis {
  readonly code: Code;
  readonly resolver: Resolver;
  readonly programs: Programs;
  readonly summaries: Summaries;
  readonly registrations: Registrations;
  private readonly solver: Solver;
  private readonly finder: Finder;
  private readonly runtimes = new Map<ts.SourceFile, Runtime>();
  private readonly sites = new Map<ts.SourceFile, Site[]>();
  private readonly handlersBySite = new Map<Site, HandlerEntry[]>();
  private readonly entries = new Map<Site, HandlerEntry[]>();
  private readonly verdicts = new Map<HandlerEntry | ts.SourceFile, Verdict>();
  private readonly mainSummaries = new Map<ts.SourceFile, Summary>();

  private handlers?: GlobalHandler[];

  constructor(
    program: ts.Program,
    readonly packages: Packages,
    knowledge: Knowledge,
    /** Whether a file is checked as part of this project, and not merely imported by it. */
    private readonly owns: (file: string) => boolean,
    earlier?: Leads,
  ) {
    const behaviours = cached(
      tables,
      knowledge.functions,
      () => new ApiTable([...knowledge.functions, ...BEHAVIOURS]),
    );
    this.code = new Code(program);
    this.resolver = new Resolver(this.code, behaviours);
    this.programs = new Programs(this.code, packages);
    this.summaries = new Summaries(this.resolver, (value) => isSentByPeer(this, value));
    this.solver = new Solver(this.code, (unit) => this.summaries.of(unit));
    this.registrations = new Registrations(
      this,
      () => this.code.files.filter(({ fileName }) => owns(fileName)),
      (file) => this.referringEntriesIn(file),
      earlier,
    );
    this.finder = {
      resolver: this.resolver,
      catalogue: new Catalogue([...knowledge.hosts, ...HOSTS], this.code, packages),
      runtimeOf: (source) => this.runtimeOf(source),
    };
  }

  evidenceOf(flow: Flow, withContinuations: boolean = true): Evidence | undefined {
    return this.solver.evidenceOf(flow, withContinuations);
  }

  continuationsIn(flow: Flow): FunctionNode[] {
    return this.solver.continuationsIn(flow);
  }

  runtimeOf(source: ts.SourceFile): Runtime {
    return cached(this.runtimes, source, () =>
      runtimeOf(source, this.packages.ownerOf(source.fileName), this.code.program.getCompilerOptions()),
    );
  }

  /** The entry points that this file registers, and those from elsewhere whose function is in it. */
  entriesTouching(source: ts.SourceFile, part: ts.TextRange = source): EntryPoint[] {
    const own = this.sitesIn(source)
      .filter((site) => overlaps(site, part) || mayReferElsewhere(site))
      .flatMap((site) => this.entriesOf(site));
    const main = this.mainOf(source);
    return [...(main ? [main] : []), ...own, ...this.registrations.into(source)];
  }

  /** Leaves out continuations, which take summaries to find, so that a summary may ask. */
  handlersRegisteredIn(source: ts.SourceFile): HandlerEntry[] {
    return this.sitesIn(source).flatMap((site) => this.handlersOf(site));
  }

  /** A verdict stands at the handler's function; if that is another project's, at the registration. */
  verdictsIn(source: ts.SourceFile, part: ts.TextRange = source): Verdict[] {
    const isInPart = (node: ts.Node | undefined): boolean =>
      node !== undefined && (node.getSourceFile() !== source || overlaps(node, part));
    return this.entriesTouching(source, part)
      .filter(
        (entry) =>
          part === source ||
          entry.kind === 'main' ||
          [entry.handler.node, entry.reference, ...wrappedFunctions(this, entry)].some(isInPart),
      )
      .map((entry) =>
        cached(this.verdicts, entry.kind === 'main' ? source : entry, () => {
          const verdict = judge(this, entry);
          const site = entry.kind === 'handler' ? (entry.reference ?? entry.call) : undefined;
          return site && !this.owns(verdict.head.source.fileName)
            ? { ...verdict, head: headOf(site) }
            : verdict;
        }),
      )
      .filter(({ head }) => head.source === source);
  }

  mainOf(source: ts.SourceFile): MainEntry | undefined {
    const statements = mainStatementsOf(source, this.packages.ownerOf(source.fileName));
    if (statements.length === 0) return undefined;
    return {
      kind: 'main',
      host: MAIN_HOST,
      name: 'main',
      runtime: this.runtimeOf(source),
      source,
      statements,
    };
  }

  summaryOfMain({ source, statements }: MainEntry): Summary {
    return cached(this.mainSummaries, source, () => this.summaries.ofStatements(statements));
  }

  /** The promises that this file leaves to nobody, but for main's, which are that entry point's. */
  dropsIn(source: ts.SourceFile, part: ts.TextRange = source): Drop[] {
    const isInPart = (node: ts.Node): boolean => overlaps(node, part);
    const main = new Set(this.mainOf(source)?.statements);
    const { functions, classes } = indexOf(source);
    return [
      ...this.summaries.ofStatements(source.statements.filter((statement) => !main.has(statement))).drops,
      ...functions.filter(isInPart).flatMap((node) => this.summaries.dropsOf({ kind: 'function', node })),
      ...classes.flatMap((node) => this.summaries.dropsOf({ kind: 'construction', node })),
    ].filter(({ node }) => isInPart(node));
  }

  get globalHandlers(): readonly GlobalHandler[] {
    return (this.handlers ??= findGlobalHandlers(this.finder));
  }

  /** The global handler that an entry point is, if it is one. */
  globalHandlerAt(entry: EntryPoint): GlobalHandler | undefined {
    if (entry.kind === 'main' || !GLOBAL_EVENTS.some(({ event }) => event === entry.event)) return undefined;
    return this.globalHandlers.find(({ site }) => site === entry.call || site === entry.reference?.parent);
  }

  /** The last resort for a file's code. If several programs load the file, each must have one. */
  globalHandlersFor(source: ts.SourceFile, runtime: Runtime, channel: Channel): GlobalHandler[] {
    const home = this.packages.ownerOf(source.fileName);
    const fitting = this.globalHandlers.filter(
      (each) => each.runtime === runtime && each.channels.includes(channel),
    );
    if (fitting.length === 0) return [];
    const installed = (isInScope: (file: ts.SourceFile) => boolean): GlobalHandler[] =>
      fitting.filter(({ installedFrom }) => installedFrom.some(isInScope));
    const perProgram = this.programs
      .loading(source)
      .map((main) => installed((file) => this.programs.filesOf(main).has(file)));
    if (perProgram.length === 0) return installed((file) => this.packages.ownerOf(file.fileName) === home);
    return perProgram.every((handlers) => handlers.length > 0) ? perProgram.flat() : [];
  }

  consequenceIn(
    source: ts.SourceFile,
    runtime: Runtime,
    channel: Channel,
    isLogged: boolean = false,
  ): Consequence {
    // What a host logs itself never reaches a global handler.
    if (isLogged) return { effect: 'console', hasGlobalHandler: false };
    const handlers = this.globalHandlersFor(source, runtime, channel);
    // A listener for rejections alone takes them before the one for exceptions sees them.
    const specific = handlers.filter(({ channels }) => channels.length === 1);
    const deciding = specific.length > 0 ? specific : handlers;
    if (handlers.length > 0) {
      return {
        effect: deciding.some(({ endsOn }) => endsOn.includes(channel)) ? 'ends-process' : 'reported',
        hasGlobalHandler: true,
      };
    }
    const survives =
      runtime === 'browser' || SURVIVING_HOSTS.some((name) => indexOf(source).imports.has(name));
    return { effect: survives ? 'console' : 'ends-process', hasGlobalHandler: false };
  }

  private sitesIn(source: ts.SourceFile): Site[] {
    return cached(this.sites, source, () => sitesIn(this.finder, source));
  }

  private handlersOf(site: Site): HandlerEntry[] {
    return cached(this.handlersBySite, site, () => entriesOfSite(this.finder, site));
  }

  private entriesOf(site: Site): HandlerEntry[] {
    return cached(this.entries, site, () =>
      this.handlersOf(site).flatMap((entry) => [entry, ...continuationsOf(this, entry)]),
    );
  }

  private referringEntriesIn(file: ts.SourceFile): HandlerEntry[] {
    return this.sitesIn(file)
      .filter(mayReferElsewhere)
      .flatMap((site) => this.entriesOf(site));
  }
}
