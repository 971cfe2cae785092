/** Stands for all that one piece of work has looked at. */
export type Trace = number;

export const NO_TRACE: Trace = 0;

/** For an input that any file of the workspace can change. */
export const ANY_FILE = '';

export interface SavedGraph {
  /** Both are 32-bit numbers, in base64. */
  ends: string;
  parts: string;
  /** Each file's inputs, with their traces in the same order. */
  inputs: [file: string, names: string[], traces: Trace[]][];
}

function encoded(numbers: readonly number[]): string {
  return Buffer.from(Uint32Array.from(numbers).buffer).toString('base64');
}

function decoded(text: string): number[] {
  // A copy, because a small buffer need not begin at a multiple of four.
  return Array.from(new Uint32Array(Uint8Array.from(Buffer.from(text, 'base64')).buffer));
}

/**
 * What each piece of work depended on. A trace is an input, which is some aspect of a file, or is made of earlier
 * traces. So one pass in their order finds all that a change affects.
 */
export class TraceGraph {
  /** The parts of a trace lie from the end of the one before it to its own. */
  private readonly ends: number[];
  private readonly parts: number[];
  private readonly inputs = new Map<string, Map<string, Trace>>();
  private readonly lastSeen: number[];
  private joins = 0;

  constructor(saved?: SavedGraph) {
    this.ends = saved ? decoded(saved.ends) : [0];
    this.parts = saved ? decoded(saved.parts) : [];
    this.lastSeen = this.ends.map(() => 0);
    for (const [file, names, traces] of saved?.inputs ?? [])
      this.inputs.set(file, new Map(names.map((name, position) => [name, traces[position] as Trace])));
  }

  input(file: string, name: string): Trace {
    let inputs = this.inputs.get(file);
    if (!inputs) this.inputs.set(file, (inputs = new Map<string, Trace>()));
    let trace = inputs.get(name);
    if (trace === undefined) inputs.set(name, (trace = this.close()));
    return trace;
  }

  inputsOf(file: string): ReadonlyMap<string, Trace> {
    return this.inputs.get(file) ?? new Map();
  }

  /** One trace for a stretch of them. */
  join(traces: Int32Array, from: number, to: number): Trace {
    const { parts, lastSeen } = this;
    const [start, mark] = [parts.length, ++this.joins];
    for (let position = from; position < to; position++) {
      const trace = traces[position] as Trace;
      if (trace === NO_TRACE || lastSeen[trace] === mark) continue;
      lastSeen[trace] = mark;
      parts.push(trace);
    }
    return parts.length === start
      ? NO_TRACE
      : parts.length === start + 1
        ? (parts.pop() as Trace)
        : this.close();
  }

  /** Tells the traces that hold one of these inputs. */
  affectedBy(changed: Iterable<Trace>): (trace: Trace) => boolean {
    const { ends, parts } = this;
    const affected = new Uint8Array(ends.length);
    for (const trace of changed) affected[trace] = 1;
    for (let trace = 1, position = 0; trace < ends.length; trace++)
      for (; position < (ends[trace] as number); position++)
        if (affected[parts[position] as Trace]) affected[trace] = 1;
    return (trace) => affected[trace] === 1;
  }

  /** Only what these traces are made of, with the number that each then has. */
  save(roots: Iterable<Trace>): { graph: SavedGraph; numberOf: (trace: Trace) => Trace } {
    const numbers = new Uint32Array(this.ends.length);
    for (const trace of roots) numbers[trace] = 1;
    for (let trace = numbers.length - 1; trace > NO_TRACE; trace--)
      if (numbers[trace]) this.forEachPart(trace, (part) => (numbers[part] = 1));
    const [ends, parts]: [number[], number[]] = [[0], []];
    const numberOf = (trace: Trace): Trace => (trace === NO_TRACE ? trace : (numbers[trace] as Trace));
    for (let trace = 1; trace < numbers.length; trace++) {
      if (!numbers[trace]) continue;
      this.forEachPart(trace, (part) => parts.push(numberOf(part)));
      numbers[trace] = ends.push(parts.length) - 1;
    }
    const inputs = [...this.inputs].map(([file, all]): SavedGraph['inputs'][number] => {
      const names = [...all.keys()].filter((name) => numbers[all.get(name) as Trace]);
      return [file, names, names.map((name) => numberOf(all.get(name) as Trace))];
    });
    return { graph: { ends: encoded(ends), parts: encoded(parts), inputs }, numberOf };
  }

  private forEachPart(trace: Trace, visit: (part: Trace) => void): void {
    const { ends, parts } = this;
    for (let position = ends[trace - 1] as number; position < (ends[trace] as number); position++)
      visit(parts[position] as Trace);
  }

  private close(): Trace {
    this.lastSeen.push(0);
    return this.ends.push(this.parts.length) - 1;
  }
}
