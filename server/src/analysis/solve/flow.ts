import { START } from '../summarise/summary';
import { failureOf, type Assessment, type Cause, type Failure, type Step } from './failure';
import { NO_TESTS, type Test } from './history';
import type { Binding, Position, Scope, Value } from './values';

/** What is done with a value, which decides which of its failures come out. */
export type Use = 'awaited' | 'returned' | 'dropped' | 'elements' | 'iterated' | 'subscribed';

/**
 * One question about a unit: what it throws, what its result does under some use,
 * which promises it leaves to nobody, and what its catches stop.
 */
export type Question = 'throws' | Use | 'floats' | 'caught';

/** What a callee answers, as its caller sees it. */
export interface Asking {
  kind: 'asking';
  scope: Scope;
  question: Question;
  binding?: Binding;
  /** The call, for what its caller has tested before. */
  call?: Value;
  /** What makes the call run this callee, and not another of its table. */
  choice?: Test;
  step?: Step;
  isContinuation?: boolean;
  /** The caught error that the callee is given, and may throw again. */
  given?: Flow;
  crossings?: Map<readonly Test[], Crossing>;
}

/** A callee's conditions, with one call's arguments in place of its parameters. */
export interface Crossing {
  all: readonly Test[];
  /** Those that a caller further out may still decide. */
  open: readonly Test[];
  /** The builds of the program in which all can hold. */
  build: 'none' | 'development' | 'any';
}

/** How failures reach a point, in terms of other units' answers. The solver ties these together. */
export type Flow =
  | { kind: 'failure'; failure: Failure }
  | { kind: 'any'; parts: readonly Flow[] }
  | Asking
  /** It passes through a position, and so must meet the tests before that. */
  | { kind: 'through'; position: Position; flow: Flow; step?: Step }
  /** The failures that a catch throws again there, as far as its tests of the error let them by. */
  | { kind: 'rethrown'; position: Position; flow: Flow }
  /** What happens once `gate` has failed. Unless it is `isOpen`, nothing does without that. */
  | { kind: 'gated'; gate: Flow; flow: Flow; isOpen?: boolean }
  /** Without the calls that cannot be seen. */
  | { kind: 'seen'; flow: Flow };

export const NONE: Flow = { kind: 'any', parts: [] };

export function anyOf(flows: readonly Flow[]): Flow {
  const parts = flows.filter((flow) => flow !== NONE);
  return parts.length > 1 ? { kind: 'any', parts } : (parts[0] ?? NONE);
}

export function asking(scope: Scope, question: Question, step?: Step): Asking {
  return {
    kind: 'asking',
    scope,
    question,
    step,
    binding: undefined,
    call: undefined,
    choice: undefined,
    isContinuation: false,
    given: undefined,
    crossings: undefined,
  };
}

export function failing(cause: Cause, assessment: Assessment | undefined): Flow {
  return assessment
    ? {
        kind: 'failure',
        failure: failureOf({ cause, length: 0, at: START, conditions: NO_TESTS }, assessment),
      }
    : NONE;
}

export function causeAt({ scope, term }: Value, reason: string, more?: Partial<Cause>): Cause {
  return { unit: scope.unit, site: term.site, reason, ...more };
}

export function unseen(call: Value): Flow {
  return failing(causeAt(call, '$ cannot be seen', { isUnseen: true }), { trigger: 'unknown' });
}

export function through(position: Position, flow: Flow, step?: Step): Flow {
  return flow === NONE ? NONE : { kind: 'through', position, flow, step };
}

export function seen(flow: Flow): Flow {
  return flow === NONE ? NONE : { kind: 'seen', flow };
}

/** The gate is worked out only if something stands behind it. */
export function gated(gate: () => Flow, flow: Flow, isOpen?: boolean): Flow {
  return flow === NONE ? NONE : { kind: 'gated', gate: gate(), flow, isOpen };
}

export function isPromiseUse(use: Question): boolean {
  return use === 'awaited' || use === 'returned' || use === 'dropped';
}

export function askingsIn(flow: Flow, found: Asking[] = []): Asking[] {
  if (flow.kind === 'any') for (const part of flow.parts) askingsIn(part, found);
  if (flow.kind === 'asking') found.push(flow);
  if (flow.kind === 'asking' && flow.given) askingsIn(flow.given, found);
  if (flow.kind === 'gated') askingsIn(flow.gate, found);
  return 'flow' in flow ? askingsIn(flow.flow, found) : found;
}
