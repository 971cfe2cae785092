import type { ts } from 'ts-morph';
import { HOSTS } from '../hosts';
import { BEHAVIOURS, withTrigger } from '../hosts/apis';
import { GLOBAL_EVENTS } from '../hosts/global-handlers';
import type { Behaviour } from '../hosts/model/behaviour';
import type { Host } from '../hosts/model/host';
import { ApiTable } from '../hosts/model/patterns';
import { cached } from '../workspace/collections';
import type { Packages } from '../workspace/packages';
import type { Loaded } from '../workspace/sources';
import { overlaps } from '../workspace/text-ranges';
import { emitsTo, receivedBy } from './judge/contracts/received';
import { Catalogue } from './judge/entries/catalogue';
import { Entries } from './judge/entries/entries';
import type { EntryPoint, HandlerEntry } from './judge/entries/entry-point';
import type { Leads } from './judge/entries/registrations';
import { wrappedFunctions } from './judge/entries/wrappers';
import { continuationsOf } from './judge/escapes/continuations';
import type { Court } from './judge/escapes/court';
import { emitsUnheard } from './judge/escapes/error-events';
import { dropsOf, type Drop } from './judge/escapes/evidence';
import { failingRenderingsIn } from './judge/escapes/renderings';
import { runsErrand } from './judge/escapes/errands';
import { judge, type Verdict } from './judge/escapes/verdicts';
import type { GlobalHandler } from './judge/programs/global-handlers';
import { Programs, type Statements } from './judge/programs/programs';
import { Code, type Hindsight } from './resolve/code';
import { Resolver } from './resolve/resolver';
import { Solver } from './solve/solver';
import { Linker } from './summarise/linker';
import { indexOf } from './syntax/file-index';
import { contains } from './syntax/nodes';
import { headOf } from './syntax/spans';

/** What the user adds to the built-in tables. */
export interface Knowledge extends Statements {
  hosts: readonly Host[];
  functions: readonly Behaviour[];
}

const tables = new WeakMap<readonly Behaviour[], ApiTable<Behaviour>>();

/** Answers questions about one version of one project, each on demand and once. Its parts are the five rooms. */
export class Analysis implements Court {
  /** Syntax: the files, and where each name is mentioned. */
  readonly code: Code;
  /** Resolve: what an expression names. */
  readonly resolver: Resolver;
  /** Summarise: each function as plain data, and the links between them. */
  readonly linker: Linker;
  /** Solve: what escapes each function, and what sets it off. */
  readonly solver = new Solver();
  /** Judge: who calls from the top of the stack, in what kind of program. */
  readonly entries: Entries;
  readonly programs: Programs;
  private readonly verdicts = new Map<boolean, Map<HandlerEntry | ts.SourceFile, Verdict>>();

  constructor(
    project: Loaded,
    readonly packages: Packages,
    knowledge: Knowledge,
    /** Whether a file is checked as part of this project, and not merely imported by it. */
    readonly owns: (file: string) => boolean,
    hindsight: Hindsight & { leads?: Leads },
  ) {
    const { functions, hosts } = knowledge;
    this.code = new Code(project, hindsight);
    this.resolver = new Resolver(
      this.code,
      cached(tables, functions, () => new ApiTable([...functions.map(withTrigger), ...BEHAVIOURS])),
    );
    this.linker = new Linker(this.resolver, {
      receivedBy: (fn, position, steps) => receivedBy(this, fn, position, steps),
      emitsTo: (listener) => emitsTo(this, listener),
      emitsUnheard: (call) => emitsUnheard(this.resolver, call, 'error'),
    });
    this.programs = new Programs(this.resolver, packages, knowledge);
    this.entries = new Entries(
      {
        resolver: this.resolver,
        catalogue: new Catalogue([...hosts, ...HOSTS], this.code, packages),
        runtimeOf: (source) => this.programs.runtimeOf(source),
      },
      packages,
      (entry) => continuationsOf(this, entry),
      () => this.code.files.filter(({ fileName }) => owns(fileName)),
      hindsight.leads,
    );
  }

  /** A verdict stands at the handler's function; if that is another project's, at the registration. */
  verdictsIn(source: ts.SourceFile, part: ts.TextRange = source): Verdict[] {
    const isInPart = (node: ts.Node | undefined): boolean =>
      node !== undefined && (node.getSourceFile() !== source || overlaps(node, part));
    // Who else registers a function can change where its arguments come from.
    const verdicts = cached(
      this.verdicts,
      this.entries.registrations.isProvisional,
      () => new Map<HandlerEntry | ts.SourceFile, Verdict>(),
    );
    const registered = this.entries
      .touching(source, part)
      .filter(
        (entry) =>
          part === source ||
          entry.kind === 'main' ||
          [entry.handler.node, entry.reference, ...wrappedFunctions(this.resolver, entry)].some(isInPart),
      )
      .map((entry) =>
        cached(verdicts, entry.kind === 'main' ? source : entry, () => {
          const verdict = judge(this, entry);
          const site = entry.kind === 'handler' ? (entry.reference ?? entry.call) : undefined;
          return site && !this.owns(verdict.head.source.fileName)
            ? { ...verdict, head: headOf(site) }
            : verdict;
        }),
      )
      .filter(({ head }) => head.source === source);
    return [...registered, ...failingRenderingsIn(this, source, part)];
  }

  /** The promises that this file leaves to nobody, but for main's, which are that entry point's. */
  dropsIn(source: ts.SourceFile, part: ts.TextRange = source): Drop[] {
    const isInPart = (node: ts.Node): boolean => overlaps(node, part);
    const main = this.entries.mainOf(source)?.statements ?? [];
    const isOfMain = (drop: Drop): boolean =>
      main.some((statement) => contains(statement, drop.node)) && !runsErrand(this, drop);
    const { functions, classes } = indexOf(source);
    return [
      ...dropsOf(this, source, isInPart).filter((drop) => !isOfMain(drop)),
      ...[...functions, ...classes].filter(isInPart).flatMap((unit) => dropsOf(this, unit, isInPart)),
    ];
  }

  /** The global handler that an entry point is, if it is one. */
  globalHandlerAt(entry: EntryPoint): GlobalHandler | undefined {
    if (entry.kind === 'main' || !GLOBAL_EVENTS.some(({ event }) => event === entry.event)) return undefined;
    const { lastResorts } = this.programs;
    const home = (entry.call ?? entry.reference)?.getSourceFile().fileName;
    return lastResorts
      .handlersBehind(lastResorts.all.filter(({ file }) => file === home))
      .find(({ site }) => site === entry.call || site === entry.reference?.parent);
  }
}
