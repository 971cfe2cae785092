import { NO_TRACE, type Trace } from '../../cache/trace-graph';
import { beginTrace, dependOn, endTrace } from '../../cache/tracing';
import { cached, compareText } from '../../workspace/collections';
import { passing } from './error-classes';
import { likeliest, type Failure } from './failure';
import { askingsIn, isPromiseUse, type Asking, type Flow, type Question } from './flow';
import { testsBefore } from './history';
import { lifted, passedThrough } from './lifting';
import { flowOfUnit } from './questions';
import { inherited } from './triggers';
import { mentions, type Scope, type Value } from './values';

/** In a cycle of calls, a unit's failures are worked out at most this often. */
const MAX_ROUNDS = 6;

/** One question about one unit. */
interface Cell {
  scope: Scope;
  question: Question;
  failures: readonly Failure[];
  isSolved: boolean;
  /** What its flow rests on, and once it is solved what its failures do. */
  trace: Trace;
}

/** A cell while it is being solved. */
interface Visit {
  cell: Cell;
  flow: Flow;
  needs: Cell[];
  next: number;
  index: number;
  lowest: number;
}

type Changes = Map<Failure, readonly Failure[]>;
/** What each flow has made of each failure, for the later rounds of a cycle. */
type Memo = Map<Flow, Changes>;

/**
 * Composes summaries, from a question outwards. Callees are solved before their callers, and a cycle of calls
 * as a whole (Tarjan's algorithm). It keeps its own stack, so a chain of any length is ordinary input.
 */
export class Solver {
  private readonly cells = new Map<Scope, Map<Question, Cell>>();

  /** What flows here, the likeliest first. Some may still depend on callers: see `settled`. */
  failuresOf(flow: Flow): Failure[] {
    for (const asking of askingsIn(flow)) this.solve(this.cellOf(asking));
    return likeliest(this.evaluate(flow));
  }

  private cellOf({ scope, question: asked }: Asking): Cell {
    const question = scope.summary.form === 'async' && isPromiseUse(asked) ? 'awaited' : asked;
    const cells = cached(this.cells, scope, () => new Map<Question, Cell>());
    return cached(cells, question, () => ({
      scope,
      question,
      failures: [],
      isSolved: false,
      trace: NO_TRACE,
    }));
  }

  private solve(root: Cell): void {
    if (root.isSolved) return;
    const visits = new Map<Cell, Visit>();
    const [path, unsolved]: [Visit[], Visit[]] = [[], []];
    const begin = (cell: Cell): void => {
      const mark = beginTrace();
      const flow = flowOfUnit(cell.scope, cell.question);
      const needs = askingsIn(flow).map((asking) => this.cellOf(asking));
      cell.trace = endTrace(mark);
      const visit = { cell, flow, needs, next: 0, index: visits.size, lowest: visits.size };
      visits.set(cell, visit);
      path.push(visit);
      unsolved.push(visit);
    };
    begin(root);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const needed = visit.needs[visit.next++];
      if (needed) {
        const earlier = visits.get(needed);
        if (needed.isSolved) continue;
        if (earlier) visit.lowest = Math.min(visit.lowest, earlier.index);
        else begin(needed);
        continue;
      }
      path.pop();
      const caller = path.at(-1);
      if (visit.lowest === visit.index) this.settle(unsolved.splice(unsolved.lastIndexOf(visit)));
      else if (caller) caller.lowest = Math.min(caller.lowest, visit.lowest);
    }
  }

  /** The order is fixed by name, so that no answer depends on what was asked first. */
  private settle(cycle: Visit[]): void {
    const mark = beginTrace();
    const readers = new Map(cycle.map(({ cell }): [Cell, Visit[]] => [cell, []]));
    cycle.sort(
      (a, b) =>
        compareText(a.cell.scope.unit, b.cell.scope.unit) || compareText(a.cell.question, b.cell.question),
    );
    for (const visit of cycle) {
      visit.cell.failures = [];
      dependOn(visit.cell.trace);
      for (const needed of visit.needs) {
        readers.get(needed)?.push(visit);
        dependOn(needed.trace);
      }
    }
    const memo: Memo | undefined = [...readers.values()].some(({ length }) => length > 0)
      ? new Map()
      : undefined;
    const rounds = new Map<Visit, number>();
    const queue = new Set(cycle);
    for (const visit of queue) {
      queue.delete(visit);
      const { cell } = visit;
      const failures = likeliest(this.evaluate(visit.flow, memo));
      if (
        failures.length === cell.failures.length &&
        failures.every((each, position) => isAlike(each, cell.failures[position]))
      )
        continue;
      cell.failures = failures;
      rounds.set(visit, (rounds.get(visit) ?? 0) + 1);
      for (const reader of readers.get(cell) ?? [])
        if ((rounds.get(reader) ?? 0) < MAX_ROUNDS) queue.add(reader);
    }
    const trace = endTrace(mark);
    for (const { cell } of cycle) [cell.isSolved, cell.trace] = [true, trace];
  }

  /** Adds what flows to `found`. */
  private evaluate(flow: Flow, memo?: Memo, found: Failure[] = []): Failure[] {
    switch (flow.kind) {
      case 'failure':
        found.push(flow.failure);
        break;
      case 'any':
        for (const part of flow.parts) this.evaluate(part, memo, found);
        break;
      case 'seen':
        for (const failure of this.evaluate(flow.flow, memo))
          if (!failure.cause.isUnseen) found.push(failure);
        break;
      case 'through':
        addChanged(found, this.evaluate(flow.flow, memo), knownIn(memo, flow), (failure) =>
          passedThrough(flow.position, flow.step, failure),
        );
        break;
      case 'rethrown':
        found.push(...passing(this.evaluate(flow.flow, memo), testsBefore(flow.position)));
        break;
      case 'asking': {
        const given = flow.given && this.evaluate(flow.given, memo);
        const { failures, isSolved, trace } = this.cellOf(flow);
        dependOn(trace);
        addChanged(found, failures, given ? undefined : knownIn(memo, flow), (failure) =>
          lifted(flow, given ?? [], failure, !isSolved),
        );
        break;
      }
      case 'gated': {
        const failures = this.evaluate(flow.flow, memo);
        const stopped =
          failures.length > 0
            ? likeliest(this.evaluate(flow.gate, memo)).filter(({ isDormant }) => !isDormant)
            : [];
        if (stopped.length > 0 || flow.isOpen)
          addChanged(found, failures, undefined, (failure) =>
            standsInForIt(failure, stopped) ? inherited(failure, stopped) : [failure],
          );
      }
    }
    return found;
  }
}

function knownIn(memo: Memo | undefined, flow: Flow): Changes | undefined {
  return memo && cached(memo, flow, (): Changes => new Map());
}

function addChanged(
  found: Failure[],
  failures: readonly Failure[],
  known: Changes | undefined,
  change: (failure: Failure) => readonly Failure[],
): void {
  for (const failure of failures) {
    const changed = known?.get(failure) ?? change(failure);
    known?.set(failure, changed);
    for (const each of changed) found.push(each);
  }
}

/** A catch's own throw or read, or that of a helper which it calls only to throw. A rethrow is itself. */
function standsInForIt({ cause, length, doubt }: Failure, stopped: readonly Failure[]): boolean {
  const isAboutError = (operand: Value): boolean => mentions(operand, ({ term }) => term.kind === 'caught');
  const isDirect = length === 0 || (doubt?.kind === 'condition' && doubt.operands.every(isAboutError));
  return (
    (cause.isOfGivenError ?? (isDirect && (cause.thrown !== undefined || cause.followsFailure === true))) &&
    !stopped.some((each) => each.cause === cause)
  );
}

function isAlike(a: Failure, b: Failure | undefined): boolean {
  return a.cause === b?.cause && a.trigger === b.trigger && a.length === b.length;
}
