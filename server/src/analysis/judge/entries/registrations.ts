import type { ts } from 'ts-morph';
import { append, cached, unique } from '../../../workspace/collections';
import type { Resolver } from '../../resolve/resolver';
import type { HandlerEntry } from './entry-point';
import { wrappedFunctions } from './wrappers';

/** For each file, the other files that register one of its functions as a handler. */
export type Leads = ReadonlyMap<string, readonly string[]>;

/**
 * The entry points whose function lies in another file than their registration. Finding all of them takes a
 * pass over the project. Until that is done, leads from an earlier version of the code can stand in for it.
 */
export class Registrations {
  private readonly byRegistrar = new Map<ts.SourceFile, Map<ts.SourceFile, HandlerEntry[]>>();
  private readonly homesOf: (registrar: ts.SourceFile) => string[];
  private found?: Leads;

  constructor(
    private readonly resolver: Resolver,
    private readonly registrars: () => readonly ts.SourceFile[],
    private readonly entriesIn: (file: ts.SourceFile) => HandlerEntry[],
    private readonly earlier: Leads | undefined,
  ) {
    this.homesOf = resolver.code.facts.declare('homes of its handlers', (registrar) =>
      [...this.madeIn(registrar).keys()].map(({ fileName }) => fileName),
    );
  }

  get isProvisional(): boolean {
    return this.earlier !== undefined && this.found === undefined;
  }

  get isComplete(): boolean {
    return this.found !== undefined;
  }

  get leads(): Leads {
    if (!this.found && !this.earlier) Array.from(this.search());
    return this.found ?? this.earlier ?? new Map();
  }

  into(source: ts.SourceFile): HandlerEntry[] {
    return (this.leads.get(source.fileName) ?? []).flatMap((name) => {
      const registrar = this.resolver.code.program.getSourceFile(name);
      return (registrar && this.madeIn(registrar).get(source)) ?? [];
    });
  }

  /** Pauses after each file. */
  *search(): Generator<void> {
    if (this.found) return;
    const found = new Map<string, string[]>();
    for (const registrar of this.registrars()) {
      for (const home of this.homesOf(registrar)) append(found, home, registrar.fileName);
      yield;
    }
    this.found = found;
  }

  private madeIn(registrar: ts.SourceFile): Map<ts.SourceFile, HandlerEntry[]> {
    return cached(this.byRegistrar, registrar, () => {
      const byHome = new Map<ts.SourceFile, HandlerEntry[]>();
      try {
        for (const entry of this.entriesIn(registrar)) {
          const homes = [entry.handler.node, ...wrappedFunctions(this.resolver, entry)].map((fn) =>
            fn.getSourceFile(),
          );
          for (const home of unique(homes)) if (home !== registrar) append(byHome, home, entry);
        }
      } catch {
        // The same failure comes up, and is reported, when that file itself is checked.
      }
      return byHome;
    });
  }
}
