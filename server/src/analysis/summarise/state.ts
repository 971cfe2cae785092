import { START, type Event, type Point, type Ref } from './summary';

export interface Variable {
  name: string;
  initial: Ref;
  /** Other functions change it, or it is filled, so the walk cannot say what it holds. */
  isShared: boolean;
}

/** All that the walk knows at one place. A state is never changed, so a branch just keeps the one it began with. */
export interface State {
  /** What has been checked and done so far. */
  readonly at: Point;
  /** The variables that no longer hold their initial value. */
  readonly assigned: ReadonlyMap<Variable, Ref>;
}

export const FIRST_STATE: State = { at: START, assigned: new Map() };

export function valueIn({ assigned }: State, variable: Variable): Ref {
  return assigned.get(variable) ?? variable.initial;
}

export interface Recorder {
  event(event: Event): Point;
  either(values: Ref[], at: Point): Ref;
}

/** The state after ways that all began at `fork`. */
export function join(recorder: Recorder, fork: State, ways: readonly State[], list?: Ref): State {
  const [first = fork, second] = ways;
  if (!second) return first;
  const points = ways.map(({ at }) => at);
  const at = recorder.event({ kind: 'join', before: fork.at, ways: points, ...(list ? { list } : {}) });
  if (ways.every(({ assigned }) => assigned === first.assigned)) return { at, assigned: first.assigned };
  const assigned = new Map<Variable, Ref>();
  for (const variable of new Set(ways.flatMap((way) => [...way.assigned.keys()]))) {
    const values = ways.map((way) => valueIn(way, variable));
    const one = valueIn(first, variable);
    assigned.set(variable, values.every((value) => value === one) ? one : recorder.either(values, at));
  }
  return { at, assigned };
}
