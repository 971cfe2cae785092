import type { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { chainHandler } from '../../analysis/judge/entries/conditions';
import type { HandlerEntry } from '../../analysis/judge/entries/entry-point';
import { hostCatches, type Verdict } from '../../analysis/judge/escapes/verdicts';
import { catchingAt, catchingFor, withCatch } from '../answers/catching';
import { sceneOf } from '../answers/scene';
import { hasNoWaitingCaller } from '../answers/waiting-callers';
import type { FixContext } from '../text/fix';
import { isLastAct } from '../text/last-acts';
import { addErrorCallback } from './add-error-callback';
import { guardBeforeCallback } from './guard-before-callback';
import { guardCallee } from './guard-callee';
import { guardFunction, type Guarded } from './guard-function';
import { guardMain } from './guard-main';
import { guardReference, isAlsoCalledDirectly, isRemovedByName } from './guard-reference';
import { guardSteps } from './guard-steps';
import { labelOf } from './labels';
import { isVeryLong } from './wide-tries';
import { widenTry } from './widen-try';
import { exitInsteadOfThrow } from './exit-instead';

/** Whether the handler's own body can take the catch. */
export function isEditableIn(analysis: Analysis, { entry, head, subject }: Verdict): boolean {
  return (
    entry.kind === 'handler' &&
    head.source === subject.getSourceFile() &&
    (!isAlsoCalledDirectly(analysis, entry.handler) ||
      (entry.runtime === 'browser' && hasNoWaitingCaller(analysis, entry.handler.node)))
  );
}

export function guardEntry(context: FixContext, verdict: Verdict): Guarded | undefined {
  const { entry } = verdict;
  if (entry.kind === 'main') return guardMain(context, entry, verdict);
  const { analysis } = context;
  const { handler: fn, reference, host } = entry;
  if (host.result === 'required') return guardChain(context, entry);
  const isEditable = isEditableIn(analysis, verdict);
  const where = labelOf(context, entry, isEditable);
  const widened = isEditable ? widenTry(context, fn.node) : undefined;
  if (widened) return { form: 'try', edits: [widened] };
  const catching = isEditable && host.phase === 'command' ? catchingAt(context, fn.node, where) : undefined;
  const exits = catching && exitInsteadOfThrow(context, catching);
  if (exits) return { form: 'try', ...withCatch(catching, ...exits) };
  const request = { fn, where, result: host.result, throwsAreCaught: hostCatches(analysis, entry, 'throw') };
  const guardBody = (): Guarded | undefined => {
    const isCallback = verdict.escapes[0]?.channel === 'throw' && !host.guard && !host.result;
    const first =
      (isCallback ? guardBeforeCallback(context, fn.node, where) : undefined) ??
      guardFunction(context, request);
    const isTooWide = first?.doubt ?? (first?.form === 'try' && !host.serves && isVeryLong(fn.node));
    const narrow = isTooWide && !host.result ? guardSteps(context, fn.node, where) : undefined;
    return narrow && !narrow.doubt ? narrow : first;
  };
  return (
    (isEditable && context.mishaps.every(({ steps: [first] }) => first && isLastAct(first.node))
      ? guardCallee(context, fn.node)
      : undefined) ??
    (isEditable ? guardBody() : undefined) ??
    (reference &&
      (wrapReference(context, entry, reference) ?? guardReference(context, fn, reference, where, entry)))
  );
}

/** `guard(handler, 'where')` will do where the catch has nobody to answer. */
function wrapReference(
  context: FixContext,
  entry: HandlerEntry,
  reference: ts.Expression,
): Guarded | undefined {
  const { analysis, reporter } = context;
  if (!reporter.wrap || entry.host.guard || isRemovedByName(analysis, entry.handler)) return undefined;
  const type = analysis.code.checker.getTypeAtLocation(reference);
  const isOneFunction = type.getNonNullableType() === type && type.getCallSignatures().length === 1;
  const catching = catchingFor(context, sceneOf(context, reference, entry.handler.node), entry.name);
  const edits =
    isOneFunction && catching?.lines.length === 1 ? reporter.wrap(reference, entry.name) : undefined;
  return edits && catching && { form: 'try', ...withCatch({ ...catching, edits }) };
}

/** A failure inside an operator belongs to the error callback at the end of its chain. */
function guardChain(context: FixContext, entry: HandlerEntry): Guarded | undefined {
  const condition = entry.host.caughtWhen?.flatMap(({ any }) => any).find((each) => 'chainEnd' in each);
  const end = condition && chainHandler(entry.call, condition.chainEnd);
  return end && addErrorCallback(context, end, condition.errorMember, entry.name);
}
