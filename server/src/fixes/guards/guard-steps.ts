import { ts } from 'ts-morph';
import { enclosingFunction, findOwn, type FunctionNode } from '../../analysis/syntax/nodes';
import { append } from '../../workspace/collections';
import { catchingAt, catchingFor, withCatch } from '../answers/catching';
import { sceneOf } from '../answers/scene';
import { isInStatementList, startsItsLine, wrapStatements } from '../text/blocks';
import { combined, type FixContext, type Mending, type Mishap } from '../text/fix';
import { hoistVariable } from '../text/hoisting';
import { isLastAct } from '../text/last-acts';
import { statementAround } from '../text/placing';
import { returnIn } from '../text/returns';
import type { Guarded } from './guard-function';
import { doubtAboutDepth, doubtAboutDrops, doubtAboutLength } from './wide-tries';

/** More tries than this in one function hide its work. */
const MAX_STEPS = 2;

/** A try has its own plan for a failure, and a loop could go on to its next item. */
function isEnclosure(node: ts.Node): boolean {
  return ts.isTryStatement(node) || ts.isIterationStatement(node, false);
}

/** A step above a try that ends its function belongs in that try. */
function canStandAlone(step: ts.Node, fn: FunctionNode): boolean {
  return (
    isInStatementList(step) &&
    startsItsLine(step.getSourceFile(), step.getStart()) &&
    ts.findAncestor(step, (each) => (each === fn ? 'quit' : isEnclosure(each))) === undefined &&
    !findOwn(step.parent, ts.isTryStatement).some((each) => each.pos >= step.end && isLastAct(each))
  );
}

function guardStep(context: FixContext, fn: FunctionNode, step: ts.Node, where: string): Mending | undefined {
  const { analysis } = context;
  const catching = catchingFor(context, { ...sceneOf(context, fn), isNarrow: true }, where);
  const leave = returnIn(analysis, fn);
  if (!catching || !leave || !canStandAlone(step, fn)) return undefined;
  const clause =
    catching.endsProcess || isLastAct(step) ? catching : { ...catching, lines: [...catching.lines, leave] };
  const edit = ts.isExpressionStatement(step)
    ? wrapStatements([step], clause)
    : hoistVariable(analysis, step, clause);
  const doubt = catching.doubt ?? doubtAboutDepth(context, fn, catching) ?? doubtAboutLength([step]);
  return edit && withCatch({ ...catching, doubt }, edit);
}

/** Where a try round all of a function will not do, each of the few statements that fail gets one, which then leaves. */
export function guardSteps(context: FixContext, fn: FunctionNode, where: string): Guarded | undefined {
  if (catchingAt(context, fn, where)?.doubt ?? doubtAboutDrops(context, fn)) return undefined;
  const steps = new Map<ts.Node, Mishap[]>();
  for (const mishap of context.mishaps) {
    const point = mishap.steps[0]?.node ?? mishap.node;
    const step = enclosingFunction(point) === fn ? statementAround(point) : undefined;
    if (!step) return undefined;
    append(steps, step, mishap);
  }
  if (steps.size === 0 || steps.size > MAX_STEPS) return undefined;
  const parts = [...steps].flatMap(
    ([step, mishaps]) => guardStep({ ...context, mishaps }, fn, step, where) ?? [],
  );
  return parts.length === steps.size ? { form: 'try', ...combined(parts) } : undefined;
}
