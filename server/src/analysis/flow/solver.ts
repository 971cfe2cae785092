import { cached } from '../../workspace/collections';
import type { Code } from '../resolve/code';
import type { FunctionNode } from '../syntax/nodes';
import { passing } from './error-classes';
import { force, type Cause, type Flow, type Step, type Summary, type Unit } from './flow';
import { isRemote } from './modes';

/** An assertion is known evidence within this many calls of the entry point. */
const ASSERTION_REACH = 2;

/** How many calls away the nearest cause of each rank is. */
type Distances = readonly [known: number, assertion: number, unknown: number, inContinuation: number];
type Rank = 0 | 1 | 2 | 3;

const [KNOWN, ASSERTION, UNKNOWN, IN_CONTINUATION] = [0, 1, 2, 3] as const;
const FAR = Infinity;
const UNREACHED: Distances = [FAR, FAR, FAR, FAR];
const AT_CAUSE: Record<Cause['strength'], Distances> = {
  known: [0, FAR, FAR, FAR],
  assertion: [FAR, 0, FAR, FAR],
  placeholder: [FAR, ASSERTION_REACH, FAR, FAR],
  unknown: [FAR, FAR, 0, FAR],
};

const WEAKENING = new Set<Flow['kind']>(['near-only', 'doubtful', 'optional']);

/** One question about one unit. */
interface Cell {
  flow: Flow;
  distances: Distances;
  /** Set until the cell's distances are final. */
  readers?: Set<Cell>;
}

/** The cell is noted on the flow itself: a weak map of this size slows every garbage collection. */
type SummaryFlow = Extract<Flow, { kind: 'summary' }> & { cell?: Cell };

export interface Evidence {
  isKnown: boolean;
  /** The path is long, and leads through code with many modes: some step of it usually never runs. */
  isRemote: boolean;
  steps: Step[];
  cause: Cause;
}

/**
 * Composes summaries to their least fixed point, from a question outwards. It keeps work lists and
 * does not recurse through calls, so cycles and chains of any length are ordinary input.
 */
export class Solver {
  private readonly cells = new Map<string, Cell>();

  constructor(
    private readonly code: Code,
    private readonly summarise: (unit: Unit) => Summary,
  ) {}

  /** The strongest cause that flows here, by its shortest path. */
  evidenceOf(flow: Flow, withContinuations: boolean): Evidence | undefined {
    const [known, assertion, unknown, inContinuation] = this.solve(flow);
    if (known < FAR) return { isKnown: true, ...this.pathTo(flow, KNOWN) };
    if (withContinuations && inContinuation < FAR)
      return { isKnown: true, ...this.pathTo(flow, IN_CONTINUATION) };
    if (assertion < FAR) return { isKnown: assertion <= ASSERTION_REACH, ...this.pathTo(flow, ASSERTION) };
    return unknown < FAR ? { isKnown: false, ...this.pathTo(flow, UNKNOWN) } : undefined;
  }

  /** The first continuations on the way that known evidence comes through. */
  continuationsIn(start: Flow): FunctionNode[] {
    this.solve(start);
    const found = new Set<FunctionNode>();
    const flows = new Set([start]);
    for (const flow of flows) {
      if (this.measure(flow)[IN_CONTINUATION] === FAR) continue;
      if (flow.kind === 'continuation') found.add(flow.into);
      else for (const inner of this.innerFlows(flow)) flows.add(inner);
    }
    return [...found];
  }

  private solve(flow: Flow): Distances {
    const root: Cell = { flow, distances: UNREACHED, readers: new Set() };
    const fresh = new Map<string, Cell>();
    const found = [root];
    try {
      for (const cell of found) {
        forEachSummary(cell.flow, (summary) => {
          const key = this.keyOf(summary);
          const target =
            this.cells.get(key) ??
            cached(fresh, key, () => {
              const made = {
                flow: passing(
                  this.code,
                  this.summarise(summary.unit).answer(summary.question),
                  summary.tests ?? [],
                ),
                distances: UNREACHED,
                readers: new Set<Cell>(),
              };
              found.push(made);
              return made;
            });
          summary.cell = target;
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
      case 'known-only': {
        const [known, , , inContinuation] = this.measure(flow.flow);
        return [known, FAR, FAR, inContinuation];
      }
      case 'near-only': {
        const [known, assertion, unknown] = this.measure(flow.flow);
        return [FAR, Math.min(known, assertion), unknown, FAR];
      }
      case 'doubtful': {
        const [known, assertion, unknown, inContinuation] = this.measure(flow.flow);
        return [FAR, Math.min(known, assertion) + ASSERTION_REACH, unknown, inContinuation];
      }
      case 'optional': {
        const [known, assertion, unknown, inContinuation] = this.measure(flow.flow);
        return [known === 0 ? 0 : FAR, Math.min(known, assertion), unknown, inContinuation];
      }
      case 'continuation': {
        const [known, assertion, unknown, inContinuation] = this.measure(flow.flow);
        return [FAR, assertion + ASSERTION_REACH, unknown, Math.min(known, inContinuation)];
      }
      case 'summary': {
        const { distances: d } = this.cellOf(flow);
        return flow.step ? [d[0] + 1, d[1] + 1, d[2] + 1, d[3] + 1] : d;
      }
      case 'any': {
        let nearest = UNREACHED;
        for (const part of flow.parts) {
          const [a, b] = [nearest, this.measure(part)];
          if (b !== UNREACHED)
            nearest = [
              Math.min(a[0], b[0]),
              Math.min(a[1], b[1]),
              Math.min(a[2], b[2]),
              Math.min(a[3], b[3]),
            ];
        }
        return nearest;
      }
    }
  }

  /** Among paths of equal length, the first in source order. */
  private pathTo(start: Flow, startRank: Rank): Omit<Evidence, 'isKnown'> {
    const steps: Step[] = [];
    let rank = startRank;
    for (let flow: Flow | undefined = start; flow;) {
      if (flow.kind === 'cause') return { steps, cause: flow.cause, isRemote: isRemote(this.code, steps) };
      if (flow.kind === 'summary' && flow.step) steps.push(flow.step);
      const penalty = flow.kind === 'doubtful' && rank === ASSERTION ? ASSERTION_REACH : 0;
      const nearest: number = this.measure(flow)[rank] - penalty;
      const changesRank =
        (WEAKENING.has(flow.kind) && rank === ASSERTION) ||
        (flow.kind === 'continuation' && rank === IN_CONTINUATION);
      const parts: readonly Flow[] = this.innerFlows(flow);
      if (changesRank && parts.some((part) => this.measure(part)[KNOWN] === nearest)) rank = KNOWN;
      flow = flow.kind === 'any' ? parts.find((part) => this.measure(part)[rank] === nearest) : parts[0];
    }
    throw new Error('a solved flow led to no cause');
  }

  private innerFlows(flow: Flow): readonly Flow[] {
    if (flow.kind === 'any') return flow.parts;
    if (flow.kind === 'summary') return [this.cellOf(flow).flow];
    if (flow.kind === 'lazy') return [force(flow)];
    return 'flow' in flow ? [flow.flow] : [];
  }

  private cellOf({ cell }: SummaryFlow): Cell {
    if (!cell) throw new Error('a summary was read before it was solved');
    return cell;
  }

  private keyOf({ unit: { kind, node, frame }, question, tests }: SummaryFlow): string {
    return `${kind} ${this.code.idOf(node)} ${this.code.idOf(frame)} ${question}${tests ? JSON.stringify(tests) : ''}`;
  }
}

function forEachSummary(flow: Flow, visit: (summary: SummaryFlow) => void): void {
  if (flow.kind === 'summary') visit(flow);
  else if (flow.kind === 'any') for (const part of flow.parts) forEachSummary(part, visit);
  else if (flow.kind === 'lazy') forEachSummary(force(flow), visit);
  else if (flow.kind === 'gated') {
    forEachSummary(flow.gate, visit);
    forEachSummary(flow.flow, visit);
  } else if ('flow' in flow) forEachSummary(flow.flow, visit);
}
