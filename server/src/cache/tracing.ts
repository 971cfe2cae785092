// Notes what the work in hand looks at. Whatever keeps an answer must keep its trace, and depend on that at each reuse.
import { NO_TRACE, type Trace, type TraceGraph } from './trace-graph';

let graph: TraceGraph | undefined;
/** What the open pieces of work have depended on so far, the innermost last. Each begins with an empty trace. */
let pending = new Int32Array(1024);
let size = 0;

function push(trace: Trace): void {
  if (size === pending.length) {
    const larger = new Int32Array(2 * size);
    larger.set(pending);
    pending = larger;
  }
  pending[size++] = trace;
}

/** Outside of this, the other functions here do nothing. */
export function withTracing<Result>(into: TraceGraph, work: () => Result): Result {
  [graph, size] = [into, 1];
  try {
    return work();
  } finally {
    [graph, size] = [undefined, 0];
  }
}

export function isTracing(): boolean {
  return graph !== undefined;
}

export function inputOf(file: string, name: string): Trace {
  return graph ? graph.input(file, name) : NO_TRACE;
}

export function dependOn(trace: Trace): void {
  if (trace !== NO_TRACE && graph && trace !== pending[size - 1]) push(trace);
}

/** Gives the mark for `endTrace`. Work that throws needs no end: what it has looked at counts for the work round it. */
export function beginTrace(): number {
  if (graph) push(NO_TRACE);
  return size;
}

/** What the work since the mark has depended on. The work round it depends on that too. */
export function endTrace(mark: number): Trace {
  if (!graph) return NO_TRACE;
  const trace = graph.join(pending, mark, size);
  size = mark - 1;
  dependOn(trace);
  return trace;
}

/** For work whose inputs are accounted for in another way. */
export function untraced<Result>(work: () => Result): Result {
  if (!graph) return work();
  const mark = beginTrace();
  try {
    return work();
  } finally {
    size = mark - 1;
  }
}
