import type { ts } from 'ts-morph';
import type { Resolver } from '../resolve/resolver';
import type { Frame } from '../resolve/value';
import {
  anyOf,
  knownOnly,
  NONE,
  type Drop,
  type DropKind,
  type Flow,
  type Question,
  type Result,
} from './flow';

/** A variable that was given the result of a call, and has not been mentioned since. */
export interface Stored {
  declaration: ts.VariableDeclaration;
  call: ts.Expression;
  result: Result;
  /** What has happened since, with nobody yet listening to it. */
  gap?: Extract<DropKind, 'awaited-late' | 'left-behind'>;
}

/** What is gathered on one pass over a unit's own code. */
export class Walk {
  readonly returns: Result[] = [];
  readonly drops: Drop[] = [];
  readonly caught: Flow[] = [];
  /** For each call, its callee's answer to a question that passes through any catch. */
  readonly callees: ((question: Extract<Question, 'floats' | 'caught'>) => Flow)[] = [];
  readonly stored = new Map<string, Stored>();
  /** The variables that hold nothing after an ordinary failure, with how a read from each then fails. */
  readonly missing = new Map<string, (read: ts.Expression) => Flow>();
  /** The catch clauses around the current node, by the name of their error, with what they caught. */
  readonly catches: { name?: string; flow: Flow }[] = [];
  private raised: Flow[] = [];

  constructor(
    readonly resolver: Resolver,
    readonly frame: Frame | undefined,
    readonly isSentByPeer: (value: ts.Expression) => boolean,
  ) {}

  raise(flow: Flow): void {
    if (flow !== NONE) this.raised.push(this.discounted(flow));
  }

  rethrow(flow: Flow): void {
    this.raised.push(flow);
  }

  drop(kind: DropKind, node: ts.Expression, flow: Flow): void {
    if (flow !== NONE) this.drops.push({ kind, node, flow: this.discounted(flow) });
  }

  /** Runs `visit`, and gives what it raised instead of letting that go on. */
  capture(visit: () => void): Flow {
    const outer = this.raised;
    this.raised = [];
    visit();
    const flow = anyOf(this.raised);
    this.raised = outer;
    return flow;
  }

  /** A catch that calls an unseen logger is still a guard. */
  private discounted(flow: Flow): Flow {
    return this.catches.length > 0 ? knownOnly(flow) : flow;
  }
}
