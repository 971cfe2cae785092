import { cached } from '../../workspace/collections';
import type { Code } from '../code';
import type { Cause, Flow, Question, Step, Summary, Unit } from './flow';

/** An assertion is known evidence within this many calls of the entry point. */
const ASSERTION_REACH = 2;

/** How many calls away the nearest cause of each rank is. */
type Distances = readonly [known: number, assertion: number, unknown: number];
type Rank = 0 | 1 | 2;

const UNREACHED: Distances = [Infinity, Infinity, Infinity];
const AT_CAUSE: Record<Cause['strength'], Distances> = {
  known: [0, Infinity, Infinity],
  assertion: [Infinity, 0, Infinity],
  placeholder: [Infinity, ASSERTION_REACH + 1, Infinity],
  unknown: [Infinity, Infinity, 0],
};

/** One question about one unit. */
interface Cell {
  flow: Flow;
  distances: Distances;
  /** Set until the cell's distances are final. */
  readers?: Set<Cell>;
}

type SummaryFlow = Extract<Flow, { kind: 'summary' }>;

export interface Evidence {
  isKnown: boolean;
  steps: Step[];
  cause: Cause;
}

/**
 * Composes summaries to their least fixed point, from a question outwards. It keeps work lists and
 * does not recurse through calls, so cycles and chains of any length are ordinary input.
 */
export class Solver {
  private readonly cells = new Map<string, Cell>();
  private readonly cellsByFlow = new WeakMap<Flow, Cell>();

  constructor(
    private readonly code: Code,
    private readonly summarise: (unit: Unit) => Summary,
  ) {}

  /** The strongest cause that flows here, by its shortest path. */
  evidenceOf(flow: Flow): Evidence | undefined {
    const [known, assertion, unknown] = this.solve(flow);
    if (known < Infinity) return { isKnown: true, ...this.pathTo(flow, 0) };
    if (assertion < Infinity) return { isKnown: assertion <= ASSERTION_REACH, ...this.pathTo(flow, 1) };
    return unknown < Infinity ? { isKnown: false, ...this.pathTo(flow, 2) } : undefined;
  }

  private solve(flow: Flow): Distances {
    const root: Cell = { flow, distances: UNREACHED, readers: new Set() };
    const fresh = new Map<string, Cell>();
    const found = [root];
    try {
      for (const cell of found) {
        forEachSummary(cell.flow, (summary) => {
          const key = this.keyOf(summary.unit, summary.question);
          const target =
            this.cells.get(key) ??
            cached(fresh, key, () => {
              const made = {
                flow: this.summarise(summary.unit).answer(summary.question),
                distances: UNREACHED,
                readers: new Set<Cell>(),
              };
              found.push(made);
              return made;
            });
          this.cellsByFlow.set(summary, target);
          target.readers?.add(cell);
        });
      }
      this.settle(found);
      // Kept only now, so that a failure above leaves no half-solved cell behind.
      for (const [key, cell] of fresh) this.cells.set(key, cell);
    } finally {
      for (const cell of found) cell.readers = undefined;
    }
    return root.distances;
  }

  private settle(cells: Cell[]): void {
    const queue = new Set(cells.toReversed());
    for (const cell of queue) {
      queue.delete(cell);
      const distances = this.measure(cell.flow);
      if (distances.every((distance, rank) => distance === cell.distances[rank])) continue;
      cell.distances = distances;
      for (const reader of cell.readers ?? []) queue.add(reader);
    }
  }

  private measure(flow: Flow): Distances {
    switch (flow.kind) {
      case 'none':
        return UNREACHED;
      case 'cause':
        return AT_CAUSE[flow.cause.strength];
      case 'lazy':
        return this.measure(force(flow));
      case 'gated':
        return this.measure(flow.gate).some(Number.isFinite) ? this.measure(flow.flow) : UNREACHED;
      case 'known-only':
        return [this.measure(flow.flow)[0], Infinity, Infinity];
      case 'summary': {
        const distances = this.cellOf(flow).distances;
        return flow.step ? [distances[0] + 1, distances[1] + 1, distances[2] + 1] : distances;
      }
      case 'any': {
        let [known, assertion, unknown] = UNREACHED;
        for (const part of flow.parts) {
          const distances = this.measure(part);
          known = Math.min(known, distances[0]);
          assertion = Math.min(assertion, distances[1]);
          unknown = Math.min(unknown, distances[2]);
        }
        return [known, assertion, unknown];
      }
    }
  }

  /** Among paths of equal length, the first in source order. */
  private pathTo(start: Flow, rank: Rank): Omit<Evidence, 'isKnown'> {
    const steps: Step[] = [];
    let flow: Flow | undefined = start;
    while (flow && flow.kind !== 'none') {
      if (flow.kind === 'cause') return { steps, cause: flow.cause };
      if (flow.kind === 'any') {
        const nearest: number = this.measure(flow)[rank];
        flow = flow.parts.find((part) => this.measure(part)[rank] === nearest);
      } else if (flow.kind === 'summary') {
        if (flow.step) steps.push(flow.step);
        flow = this.cellOf(flow).flow;
      } else flow = flow.kind === 'lazy' ? force(flow) : flow.flow;
    }
    throw new Error('a solved flow led to no cause');
  }

  private cellOf(flow: SummaryFlow): Cell {
    const cell = this.cellsByFlow.get(flow);
    if (!cell) throw new Error('a summary was read before it was solved');
    return cell;
  }

  private keyOf({ kind, node, frame }: Unit, question: Question): string {
    return `${kind} ${this.code.idOf(node)} ${this.code.idOf(frame)} ${question}`;
  }
}

function force(flow: Extract<Flow, { kind: 'lazy' }>): Flow {
  return (flow.value ??= flow.compute());
}

function forEachSummary(flow: Flow, visit: (summary: SummaryFlow) => void): void {
  if (flow.kind === 'summary') visit(flow);
  else if (flow.kind === 'any') for (const part of flow.parts) forEachSummary(part, visit);
  else if (flow.kind === 'lazy') forEachSummary(force(flow), visit);
  else if (flow.kind === 'known-only') forEachSummary(flow.flow, visit);
  else if (flow.kind === 'gated') {
    forEachSummary(flow.gate, visit);
    forEachSummary(flow.flow, visit);
  }
}
