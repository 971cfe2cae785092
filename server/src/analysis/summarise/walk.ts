import { ts } from 'ts-morph';
import { indexOf } from '../syntax/file-index';
import type { FunctionNode } from '../syntax/nodes';
import { unitAround, type Unit } from '../syntax/units';
import { absenceOf, lookUpBehind, neededBy } from './absences';
import { FIRST_STATE, join, valueIn, type Recorder, type State, type Variable } from './state';
import { StoredPromises } from './stored-promises';
import {
  NOWHERE,
  type Drop,
  type DropKind,
  type Event,
  type Literal,
  type Moment,
  type Operation,
  type Point,
  type Ref,
  type Site,
  type Summary,
  type Term,
  type TermKind,
} from './summary';

/** The first term of each summary. */
export const UNDEFINED: Ref = 0;
const NO_PARTS: readonly Ref[] = [];

/** The one pass over a unit: its state, and the summary that it writes. */
export class Walk implements Recorder {
  /** What each site stands for. It is no part of the summary. */
  readonly nodes: ts.Node[] = [];
  readonly nested: FunctionNode[] = [];
  readonly stored = new StoredPromises((kind, node, term) => this.drop(kind, node, term));
  state: State = FIRST_STATE;
  within?: number;
  handling?: number;
  /** The states at each `break` and `continue` of the nearest loop or switch. */
  breaks: State[] = [];
  continues: State[] = [];
  private readonly scopes = [new Map<string, Variable>()];

  constructor(
    readonly unit: Unit,
    readonly summary: Summary,
  ) {
    this.term('constant', '');
  }

  site(node: ts.Node): Site {
    return this.nodes.at(-1) === node ? this.nodes.length - 1 : this.nodes.push(node) - 1;
  }

  term(kind: TermKind, text: string, of = NO_PARTS, node?: ts.Node, more?: Partial<Term>): Ref {
    const term: Term = { kind, text, of, site: node ? this.site(node) : NOWHERE };
    return this.summary.terms.push(more ? Object.assign(term, more) : term) - 1;
  }

  termAt(ref: Ref): Term {
    return this.summary.terms[ref] as Term;
  }

  constant(value: Literal): Ref {
    return this.term('constant', '', NO_PARTS, undefined, { value });
  }

  either(values: Ref[], at: Point): Ref {
    return this.term('either', '', values, undefined, { at });
  }

  event(event: Event): Point {
    return this.summary.events.push(event) - 1;
  }

  happen<Kind extends Event['kind']>(
    kind: Kind,
    more: Omit<Event & { kind: Kind }, 'kind' | 'before'>,
  ): void {
    const { at, assigned } = this.state;
    this.state = { at: this.event({ kind, before: at, ...more } as unknown as Event), assigned };
  }

  moment(term: Ref, node: ts.Node): Moment {
    return { term, site: this.site(node), at: this.state.at };
  }

  operate(kind: Operation['kind'], term: Ref, node: ts.Node, part?: Ref): void {
    const operation: Operation = { kind, term, site: this.site(node), at: this.state.at };
    if (part !== undefined) operation.part = part;
    if (this.within !== undefined) operation.within = this.within;
    if (this.handling !== undefined) operation.handling = this.handling;
    const needed = neededBy(this.summary, operation);
    // The rest of an optional chain is skipped with its start.
    const isSkipped = kind !== 'iterate' && ts.isOptionalChain(node);
    const absence = absenceOf(
      this.summary,
      (isSkipped ? undefined : lookUpBehind(this.summary, needed)) ?? needed,
    );
    if (absence) operation.absence = absence;
    this.summary.operations.push(operation);
  }

  drop(kind: DropKind, node: ts.Node, term: Ref, argument?: number): void {
    const drop: Drop = { kind, term, site: this.site(node), at: this.state.at };
    if (argument !== undefined) drop.argument = argument;
    if (this.handling !== undefined) drop.handling = this.handling;
    this.summary.drops.push(drop);
  }

  define(node: ts.Node, term: Ref): void {
    this.summary.definitions.push(this.moment(term, node));
  }

  /** Walks each way from the state of now, and joins those that go on. Returns whether any does. */
  branch(ways: readonly (() => boolean)[]): boolean {
    const fork = this.state;
    const ends = ways.flatMap((way) => {
      this.state = fork;
      return way() ? [this.state] : [];
    });
    this.state = join(this, fork, ends);
    return ends.length > 0;
  }

  inScope<Result>(visit: () => Result): Result {
    this.scopes.push(new Map());
    const result = visit();
    this.scopes.pop();
    return result;
  }

  declare(name: ts.Identifier, value: Ref, isHoisted: boolean): void {
    const scope = isHoisted ? this.scopes[0] : this.scopes.at(-1);
    if (isHoisted && scope?.has(name.text)) return this.assign(name, value);
    const { writes, insertions } = indexOf(this.unit.getSourceFile());
    const isHere = ({ pos, end }: ts.Node): boolean => this.unit.pos <= pos && end <= this.unit.end;
    const isShared =
      writes.get(name.text)?.some((each) => isHere(each) && unitAround(each) !== this.unit) ||
      (this.isFresh(value) && insertions.get(name.text)?.some(({ collection }) => isHere(collection)));
    scope?.set(name.text, { name: name.text, initial: value, isShared: isShared === true });
    this.define(name, value);
  }

  assign(name: ts.Identifier, value: Ref): void {
    const variable = this.variableNamed(name.text);
    this.define(name, value);
    if (variable && !variable.isShared) this.set(variable, value);
    else this.happen('wrote', { term: this.term('name', name.text, NO_PARTS, name) });
  }

  read(name: ts.Identifier): Ref {
    const variable = this.variableNamed(name.text);
    return variable && !variable.isShared
      ? valueIn(this.state, variable)
      : this.term('name', name.text, NO_PARTS, name);
  }

  /** At the top of a loop, a variable may hold whatever any turn gives it. */
  forgetWrittenIn(loop: ts.Node): void {
    const { writes } = indexOf(this.unit.getSourceFile());
    for (const variable of this.scopes.flatMap((scope) => [...scope.values()])) {
      const write = writes.get(variable.name)?.find(({ pos, end }) => loop.pos <= pos && end <= loop.end);
      if (write) this.set(variable, this.term('name', variable.name, NO_PARTS, write, { isCarried: true }));
    }
  }

  /** A collection that is made here holds what is put into it later. */
  private isFresh(value: Ref): boolean {
    const { kind, of } = this.termAt(value);
    return kind === 'claim'
      ? this.isFresh(of[0] ?? UNDEFINED)
      : ['list', 'object', 'new', 'constant'].includes(kind);
  }

  private set(variable: Variable, value: Ref): void {
    this.state = { at: this.state.at, assigned: new Map(this.state.assigned).set(variable, value) };
  }

  private variableNamed(name: string): Variable | undefined {
    return this.scopes.findLast((scope) => scope.has(name))?.get(name);
  }
}
