import type { ts } from 'ts-morph';
import { MAIN_HOST } from '../../../hosts';
import { cached } from '../../../workspace/collections';
import type { Packages } from '../../../workspace/packages';
import { overlaps } from '../../../workspace/text-ranges';
import { enclosingFunction } from '../../syntax/nodes';
import { mainStatementsOf } from '../programs/main';
import { seesContinuation } from './continuations';
import type { EntryPoint, HandlerEntry, MainEntry } from './entry-point';
import type { Finder } from './finder';
import { Registrations, type Leads } from './registrations';
import { entriesOfSite, isSelfContained, sitesIn, type Site } from './sites';

function mayReferElsewhere(site: Site): boolean {
  return !isSelfContained(site) || seesContinuation(site);
}

/** The entry points of a project, each found on demand and once. */
export class Entries {
  readonly registrations: Registrations;
  private readonly sites = new Map<ts.SourceFile, Site[]>();
  private readonly referringSites = new Map<ts.SourceFile, Set<Site>>();
  private readonly entries = new Map<Site, HandlerEntry[]>();
  private readonly byFunction = new Map<ts.Node, HandlerEntry[]>();

  constructor(
    private readonly finder: Finder,
    private readonly packages: Packages,
    /** The callbacks that an entry point calls on behalf of others. */
    private readonly continuationsOf: (entry: HandlerEntry) => HandlerEntry[],
    registrars: () => readonly ts.SourceFile[],
    earlier: Leads | undefined,
  ) {
    const referringIn = (file: ts.SourceFile): HandlerEntry[] =>
      [...this.referringSitesIn(file)].flatMap((site) => this.entriesOf(site));
    this.registrations = new Registrations(finder.resolver, registrars, referringIn, earlier);
  }

  /** The entry points that this file registers, and those from elsewhere whose function is in it. */
  touching(source: ts.SourceFile, part: ts.TextRange = source): EntryPoint[] {
    const main = this.mainOf(source);
    return [...(main ? [main] : []), ...this.handlersTouching(source, part)];
  }

  /** Each way in which a function is an entry point. */
  ofFunction(fn: ts.Node): HandlerEntry[] {
    const search = (): HandlerEntry[] =>
      this.handlersTouching(fn.getSourceFile(), fn).filter(({ handler }) => handler.node === fn);
    return this.registrations.isComplete ? cached(this.byFunction, fn, search) : search();
  }

  /** The entry points whose code holds this node, the innermost first. */
  around(node: ts.Node): HandlerEntry[] {
    const fn = enclosingFunction(node);
    return fn ? [...this.ofFunction(fn), ...this.around(fn)] : [];
  }

  mainOf(source: ts.SourceFile): MainEntry | undefined {
    const statements = mainStatementsOf(source, this.packages.ownerOf(source.fileName));
    if (statements.length === 0) return undefined;
    return {
      kind: 'main',
      host: MAIN_HOST,
      name: 'main',
      runtime: this.finder.runtimeOf(source),
      source,
      statements,
    };
  }

  private handlersTouching(source: ts.SourceFile, part: ts.TextRange): HandlerEntry[] {
    const referring = this.referringSitesIn(source);
    const own = this.sitesIn(source)
      .filter((site) => overlaps(site, part) || referring.has(site))
      .flatMap((site) => this.entriesOf(site));
    return [...own, ...this.registrations.into(source)];
  }

  private sitesIn(source: ts.SourceFile): Site[] {
    return cached(this.sites, source, () => sitesIn(this.finder, source));
  }

  private referringSitesIn(source: ts.SourceFile): ReadonlySet<Site> {
    return cached(this.referringSites, source, () => new Set(this.sitesIn(source).filter(mayReferElsewhere)));
  }

  private entriesOf(site: Site): HandlerEntry[] {
    return cached(this.entries, site, () =>
      entriesOfSite(this.finder, site).flatMap((entry) => [entry, ...this.continuationsOf(entry)]),
    );
  }
}
