import path from 'node:path';
import { ts } from 'ts-morph';
import type { Step } from '../analysis/flow/flow';
import type { Evidence } from '../analysis/flow/solver';
import { calleeLabel, referenceName, shorten } from '../analysis/syntax/names';
import { isFunctionNode, isInvocation } from '../analysis/syntax/nodes';
import { headOf, type Consequence } from '../analysis/judge/escapes/verdicts';
import { locationOf, type TraceStep } from './finding';

const MAX_NAMES_SHOWN = 3;
const MAX_TRACE_STEPS = 40;

const EFFECTS: Record<Consequence['effect'], string> = {
  'ends-process': 'end the process',
  console: 'fail with only a console error',
  reported: 'fail into the global handler',
};

export function effectOf({ effect }: Consequence): string {
  return EFFECTS[effect];
}

function isCall({ into }: Step): boolean {
  return isFunctionNode(into) || ts.isClassLike(into);
}

function nameOfStep({ node, into }: Step): string {
  const written = isInvocation(node) ? calleeLabel(node.expression) : shorten(node.getText());
  return (
    (isCall({ node, into }) && ts.getNameOfDeclaration(into as ts.Declaration) && referenceName(into)) ||
    written
  );
}

/** "JSON.parse throws on bad input (via decode, protocol.ts:12)". */
export function explain({ steps, cause }: Evidence): string {
  const names = steps.filter(isCall).map(nameOfStep);
  const shown = names.length > MAX_NAMES_SHOWN ? [names[0], '…', names.at(-1)] : names;
  const { file, line } = locationOf(headOf(cause.node));
  return `${cause.describe()} (${shown.length > 0 ? `via ${shown.join(' → ')}, ` : ''}${path.basename(file)}:${line})`;
}

export function traceOf({ steps, cause }: Evidence): TraceStep[] {
  const omitted = steps.length - MAX_TRACE_STEPS;
  const shown = omitted > 0 ? steps.toSpliced(MAX_TRACE_STEPS / 2, omitted) : steps;
  const describe = (step: Step, position: number): string => {
    const text = isCall(step) ? `calls ${nameOfStep(step)}` : `uses what ${nameOfStep(step)} holds`;
    return omitted > 0 && position === MAX_TRACE_STEPS / 2 ? `after ${omitted} more calls, ${text}` : text;
  };
  return [
    ...shown.map((step, position) => ({
      ...locationOf(headOf(step.node)),
      message: describe(step, position),
    })),
    { ...locationOf(headOf(cause.node)), message: cause.describe() },
  ];
}
