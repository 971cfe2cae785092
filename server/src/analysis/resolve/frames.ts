import type { ts } from 'ts-morph';
import { cached } from '../../workspace/collections';
import type { Code } from './code';
import { finalName } from '../syntax/names';
import { argumentsOf, contains, receiverOf, type Invocation } from '../syntax/nodes';
import type { Frame, FunctionValue } from './value';

/** Past this, a call forgets its caller, which keeps recursion finite. */
const MAX_FRAME_DEPTH = 4;

export class Frames {
  private readonly interned = new Map<string, Frame>();

  constructor(private readonly code: Code) {}

  /** Undefined where the arguments cannot be matched with the parameters. */
  enter(callee: FunctionValue, call: Invocation, callerFrame: Frame | undefined): Frame | undefined {
    const args = passedArguments(call);
    if (!args || callee.boundArguments) return undefined;
    const within = (frame: Frame | undefined): Frame | undefined =>
      frame && frame.depth < MAX_FRAME_DEPTH ? frame : undefined;
    // One turn of a recursion is enough: a function with many calls of itself has too many chains of them.
    const isRecurring = callerFrame?.fn === callee.node && callerFrame.caller?.fn === callee.node;
    const [caller, outer] = [isRecurring ? undefined : within(callerFrame), within(callee.frame)];
    const key = [callee.node, call, caller, outer].map((part) => this.code.idOf(part)).join();
    const depth = 1 + Math.max(caller?.depth ?? 0, outer?.depth ?? 0);
    return cached(this.interned, key, () => ({ fn: callee.node, call, args, caller, outer, depth }));
  }
}

/** The part of a frame that code at `node` can see. */
export function frameAround(node: ts.Node, frame: Frame | undefined): Frame | undefined {
  let visible = frame;
  while (visible && (visible.fn === node || !contains(visible.fn, node))) visible = visible.outer;
  return visible;
}

export function passedArguments(call: Invocation): readonly ts.Expression[] | undefined {
  const method = receiverOf(call) && finalName(call.expression);
  if (method === 'apply') return undefined;
  return method === 'call' ? argumentsOf(call).slice(1) : argumentsOf(call);
}
