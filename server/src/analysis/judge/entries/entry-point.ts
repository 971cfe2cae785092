import type { ts } from 'ts-morph';
import type { Host, Runtime } from '../../../hosts/model/host';
import type { Invocation } from '../../syntax/nodes';
import { finalName } from '../../syntax/names';
import { parametersOf, type FunctionNode } from '../../syntax/nodes';
import type { FunctionValue } from '../../resolve/value';

interface Common {
  host: Host;
  /** As a message names it: `'message' listener`. */
  name: string;
  runtime: Runtime;
}

/** A function that a host calls from the top of the stack. */
export interface HandlerEntry extends Common {
  kind: 'handler';
  handler: FunctionValue;
  /** Where it is handed to the host. A method or an export that the host finds by itself has none. */
  reference?: ts.Expression;
  /** The call that registers it. */
  call?: Invocation;
  /** What it is registered on. */
  receiver?: ts.Expression;
  event?: string;
  /** A callback that another entry point calls, on behalf of a function that was given it. */
  isContinuation?: boolean;
}

/** The statements that run when a program starts. */
export interface MainEntry extends Common {
  kind: 'main';
  source: ts.SourceFile;
  statements: readonly ts.Statement[];
}

export type EntryPoint = HandlerEntry | MainEntry;

export type Status = 'unguarded' | 'unproven' | 'guarded' | 'host-caught' | 'safe';

/** How far a handler's usual parameters have moved: past what `bind` put in front, and by one in error middleware. */
export function parameterShift({ host, handler, call }: HandlerEntry, fn: FunctionNode): number {
  const bound = fn === handler.node ? (handler.boundArguments ?? 0) : 0;
  const { errorFirstArity, neverErrorFirstIn } = host.guard ?? {};
  const isExempt =
    neverErrorFirstIn !== undefined && call && finalName(call.expression) === neverErrorFirstIn;
  return bound + (parametersOf(fn).length - bound === errorFirstArity && !isExempt ? 1 : 0);
}
