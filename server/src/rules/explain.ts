import path from 'node:path';
import { ts } from 'ts-morph';
import type { EntryPoint } from '../analysis/judge/entries/entry-point';
import type { Evidence, Step } from '../analysis/judge/escapes/evidence';
import { calleeLabel, referenceName, shorten } from '../analysis/syntax/names';
import { isInvocation } from '../analysis/syntax/nodes';
import { headOf } from '../analysis/syntax/spans';
import type { Trigger } from '../hosts/model/behaviour';
import type { Result } from '../hosts/model/results';
import { locationOf, type Cause, type TraceStep } from './finding';

const MAX_TRACE_STEPS = 40;

/** Worded to follow "can". */
export const RESULTS: Record<Result, string> = {
  'ends-process': 'end the process',
  hangs: 'leave its caller waiting',
  'blank-page': 'blank the page',
  'error-box': "show Electron's error box",
  'stays-busy': 'leave the interface busy',
  'lost-action': 'fail without telling the user',
  'stops-job': 'stop a repeating job',
  'stack-trace': 'answer bad input with a stack trace',
  reported: 'fail, which is reported',
  'dies-loudly': 'exit with an error',
  logged: 'fail with only a console error',
};

export const TRIGGERS: Record<Trigger, string> = {
  input: 'data that another party chose',
  environment: 'the world outside the process, such as a network or a disk',
  bug: 'a mistake in the program',
  unknown: 'code that Bugproof cannot see',
};

/** `'message' listener onMessage`, unless the label has the name in it already. */
export function nameOfEntry(entry: EntryPoint, subject: ts.Node): string {
  const isDeclared =
    entry.kind === 'handler' &&
    (entry.reference?.getSourceFile() !== subject.getSourceFile() ||
      entry.reference.pos > subject.pos ||
      entry.reference.end < subject.end);
  const name = isDeclared ? referenceName(subject) : undefined;
  return name && name !== 'exports' && !entry.name.split(/\W+/).includes(name)
    ? `${entry.name} ${shorten(name)}`
    : entry.name;
}

function nameOfStep({ node, into }: Step): string {
  const written = isInvocation(node) ? calleeLabel(node.expression) : shorten(node.getText());
  return (into && ts.getNameOfDeclaration(into) && referenceName(into)) || written;
}

/** "JSON.parse throws on bad input (protocol.ts:12)". */
export function explain({ description, node }: Evidence): string {
  const { file, line } = locationOf(headOf(node));
  return `${description} (${path.basename(file)}:${line})`;
}

export function traceOf({ steps, node, description }: Evidence): TraceStep[] {
  const omitted = steps.length - MAX_TRACE_STEPS;
  const shown = omitted > 0 ? steps.toSpliced(MAX_TRACE_STEPS / 2, omitted) : steps;
  const describe = (step: Step, position: number): string => {
    const text = step.into ? `calls ${nameOfStep(step)}` : `uses what ${nameOfStep(step)} holds`;
    return omitted > 0 && position === MAX_TRACE_STEPS / 2 ? `after ${omitted} more calls, ${text}` : text;
  };
  return [
    ...shown.map((step, position) => ({
      ...locationOf(headOf(step.node)),
      message: describe(step, position),
    })),
    { ...locationOf(headOf(node)), message: description },
  ];
}

export function causeOf(evidence: Evidence): Cause {
  return { trigger: evidence.trigger, message: evidence.description, trace: traceOf(evidence) };
}
