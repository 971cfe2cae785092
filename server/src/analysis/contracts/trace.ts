import type { ts } from 'ts-morph';
import { cached } from '../../workspace/collections';
import type { Analysis } from '../analysis';
import { argumentsOf, type FunctionNode, type Invocation } from '../syntax/nodes';
import { isAssured } from './assurance';
import {
  both,
  dataIn,
  NO_FACTS,
  type DataUse,
  type Facts,
  type Need,
  type Reliance,
  type Tracked,
} from './data';
import type { HostData } from './host-data';

/** One pass over a file, following outside data and what is known of it. */
export class Trace {
  facts: Facts = NO_FACTS;
  /** Everything that is checked anywhere in the file, on whatever path. */
  everChecked: Facts = NO_FACTS;
  /** The function in which each piece of data was first checked. */
  readonly checkers = new Map<string, FunctionNode | undefined>();
  current?: FunctionNode;
  readonly uses: DataUse[] = [];
  readonly names: Reliance['names'] = [];
  /** The calls being followed, outermost first, each with the data that it was given. */
  readonly calls: { call: Invocation; fn: FunctionNode; given: readonly (Tracked | undefined)[] }[] = [];
  /** What the current function returns, and what is known when it does. */
  exits: { value?: Tracked; facts: Facts }[] = [];
  /** What is known at each `break` of the current switch. */
  breaks: Facts[] = [];
  private readonly variables = new Map<ts.Symbol, Tracked>();
  private readonly replaced: [ts.Symbol, Tracked | undefined][] = [];
  private readonly spellings = new Set<string>();

  constructor(
    readonly analysis: Analysis,
    readonly source: ts.SourceFile,
    /** A function outside it is followed only where it is called. */
    readonly part: ts.TextRange,
    /** What the hosts give to the handlers in this file. */
    readonly hostData: ReadonlyMap<ts.Node, HostData>,
  ) {}

  learn(facts: Facts): void {
    this.facts = both(this.facts, facts);
    this.everChecked = both(this.everChecked, facts);
    for (const key of facts.keys()) cached(this.checkers, key, () => this.current);
  }

  /** Runs `visit` on a way of its own, and leaves the facts as they were. */
  aside<Result>(facts: Facts, visit: () => Result): Result {
    const before = this.facts;
    this.learn(facts);
    const result = visit();
    this.facts = before;
    return result;
  }

  /** Follows a way and returns whether it goes on. If it does not, the code after it never sees what it assigned. */
  branch(way: () => boolean): boolean {
    const start = this.replaced.length;
    const breaks = this.breaks.length;
    if (way()) return true;
    if (this.breaks.length > breaks) return false;
    for (const [symbol, value] of this.replaced.splice(start).reverse()) {
      if (value) this.variables.set(symbol, value);
      else this.variables.delete(symbol);
    }
    return false;
  }

  valueOf(name: ts.Identifier): Tracked | undefined {
    const symbol = this.spellings.has(name.text) ? this.analysis.code.symbolOf(name) : undefined;
    return symbol && this.variables.get(symbol);
  }

  bind(name: ts.Identifier, value: Tracked | undefined): void {
    const symbol = value || this.spellings.has(name.text) ? this.analysis.code.symbolOf(name) : undefined;
    if (!symbol) return;
    this.replaced.push([symbol, this.variables.get(symbol)]);
    if (value) this.variables.set(symbol, value);
    else this.variables.delete(symbol);
    this.spellings.add(name.text);
    this.noteName(name, value);
  }

  noteName(node: ts.Node, value: Tracked | undefined): void {
    if (value?.kind === 'datum' && this.calls.length === 0) this.names.push({ node, datum: value });
  }

  /** Records that the code takes a value for something, unless that is known. */
  use(value: Tracked | undefined, node: ts.Node, need: Need): void {
    if (value?.kind !== 'datum' || isAssured(this.facts, value, need)) return;
    const [outermost] = this.calls;
    const position = outermost?.given.findIndex((each) =>
      dataIn(each).some(({ origin }) => origin === value.origin),
    );
    const site = outermost && argumentsOf(outermost.call)[position ?? -1];
    // Data that comes in inside a callee is reported where that callee is checked.
    if (outermost && !site) this.learn(new Map([[value.root, 'whole']]));
    else this.uses.push({ datum: value, node, need, site: site ?? node });
  }
}
