import type { ts } from 'ts-morph';
import type { FunctionNode } from '../syntax/nodes';
import type { Frame } from '../resolve/value';

/**
 * `assertion` and `placeholder` ("not implemented") are throws that their author does not expect to run.
 * They count as known evidence only close to the entry point.
 */
export type Strength = 'known' | 'assertion' | 'placeholder' | 'unknown';

export interface Cause {
  node: ts.Node;
  strength: Strength;
  /** "JSON.parse throws on bad input". Worded on demand, since few causes are ever shown. */
  describe(): string;
  /** What the project's code throws. */
  thrown?: ts.Expression;
  /** For a library's error, the classes that it is known to belong to. */
  classes?: readonly string[];
}

/** That a caught error is, or is not, an instance of a class. */
export interface ClassTest {
  /** Set where the class is told by comparing this field of the error with `name`. */
  field?: string;
  name: string;
  isOwn: boolean;
  holds: boolean;
}

/** What is done with a value, which decides which of its failures come out. */
export type Use = 'awaited' | 'returned' | 'dropped' | 'elements' | 'iterated' | 'subscribed';

/**
 * One question about a summary: what it throws, what its result does under some use,
 * which promises it leaves to nobody, and what its catches stop.
 */
export type Question = 'throws' | Use | 'floats' | 'caught';

/** Code that has a summary: a function in a call, a class being constructed, or a stored expression. */
export interface Unit {
  kind: 'function' | 'construction' | 'expression';
  node: ts.Node;
  frame?: Frame;
}

export interface Step {
  node: ts.Node;
  into: ts.Node;
}

/** How failures reach a point, in terms of other summaries. The solver ties these together. */
export type Flow =
  | { kind: 'none' }
  | { kind: 'cause'; cause: Cause }
  | { kind: 'any'; parts: readonly Flow[] }
  | { kind: 'summary'; unit: Unit; question: Question; step?: Step; tests?: readonly ClassTest[] }
  /** Counts only if something flows through `gate`, as a catch runs only if its try can fail. */
  | { kind: 'gated'; gate: Flow; flow: Flow }
  | { kind: 'known-only'; flow: Flow }
  /** Known evidence in it counts only as an assertion does. */
  | { kind: 'near-only'; flow: Flow }
  /** Known evidence in it counts only as a placeholder does. */
  | { kind: 'doubtful'; flow: Flow }
  /** Known evidence that lies in further calls counts only as an assertion does. */
  | { kind: 'optional'; flow: Flow }
  /** What a continuation throws. It has a finding of its own, so this is measured apart. */
  | { kind: 'continuation'; into: FunctionNode; flow: Flow }
  | { kind: 'lazy'; compute(): Flow; value?: Flow };

/** The failures of a value, by what is done with it. */
export type Result = (use: Use) => Flow;

export type DropKind =
  | 'statement'
  | 'unused'
  | 'awaited-late'
  | 'left-behind'
  | 'kept'
  | 'elements'
  | 'callback'
  | 'executor'
  | 'used-as-data'
  | 'subscription';

/** A promise that nobody awaits or catches. */
export interface Drop {
  kind: DropKind;
  node: ts.Expression;
  flow: Flow;
}

export interface Summary {
  answer(question: Question): Flow;
  drops: readonly Drop[];
}

export const NONE: Flow = { kind: 'none' };
export const NO_RESULT: Result = () => NONE;

export function anyOf(flows: readonly Flow[]): Flow {
  const parts = flows.filter((flow) => flow !== NONE);
  return parts.length > 1 ? { kind: 'any', parts } : (parts[0] ?? NONE);
}

/** Puts off the work, and above all the checker's, until somebody asks. */
export function lazy(compute: () => Flow): Flow {
  return { kind: 'lazy', compute };
}

export function force(flow: Extract<Flow, { kind: 'lazy' }>): Flow {
  return (flow.value ??= flow.compute());
}

export function caused(
  node: ts.Node,
  strength: Strength,
  describe: () => string,
  error?: Pick<Cause, 'thrown' | 'classes'>,
): Flow {
  return { kind: 'cause', cause: { node, strength, describe, ...error } };
}

export function gated(gate: Flow, flow: Flow): Flow {
  return gate === NONE || flow === NONE ? NONE : { kind: 'gated', gate, flow };
}

export function knownOnly(flow: Flow): Flow {
  return flow === NONE ? NONE : { kind: 'known-only', flow };
}

export function isPromiseUse(use: Use): boolean {
  return use === 'awaited' || use === 'returned' || use === 'dropped';
}

export function promiseOf(rejection: Flow): Result {
  return (use) => (isPromiseUse(use) ? rejection : NONE);
}

export function eitherResult(results: readonly Result[]): Result {
  const real = results.filter((result) => result !== NO_RESULT);
  return real.length > 1 ? (use) => anyOf(real.map((result) => result(use))) : (real[0] ?? NO_RESULT);
}
