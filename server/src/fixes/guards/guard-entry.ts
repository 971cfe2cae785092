import type { ts } from 'ts-morph';
import { chainHandler } from '../../analysis/judge/entries/conditions';
import type { HandlerEntry } from '../../analysis/judge/entries/entry-point';
import { hostCatches, type Verdict } from '../../analysis/judge/escapes/verdicts';
import { addErrorCallback } from './add-error-callback';
import type { FixContext } from '../text/fix';
import { guardBeforeCallback } from './guard-before-callback';
import { guardFunction, type Guarded } from './guard-function';
import { guardMain } from './guard-main';
import { guardReference, isAlsoCalledDirectly, isRemovedByName } from './guard-reference';
import { responseAt } from '../answers/responses';

export function guardEntry(context: FixContext, verdict: Verdict): Guarded | undefined {
  const { entry } = verdict;
  if (entry.kind === 'main') return guardMain(context, entry, verdict);
  const { analysis } = context;
  const { handler: fn, reference, name: where, host } = entry;
  if (host.result === 'required') return guardChain(context, entry);
  const isEditable =
    verdict.head.source === verdict.subject.getSourceFile() && !isAlsoCalledDirectly(analysis, fn);
  const request = { fn, where, result: host.result, throwsAreCaught: hostCatches(analysis, entry, 'throw') };
  const guardNarrowly = (): Guarded | undefined =>
    verdict.escapes[0]?.channel === 'throw' && !host.guard && !host.result
      ? guardBeforeCallback(context, fn.node, where)
      : undefined;
  return (
    (isEditable ? (guardNarrowly() ?? guardFunction(context, request)) : undefined) ??
    (reference &&
      (wrapReference(context, entry, reference) ?? guardReference(context, fn, reference, where, entry)))
  );
}

/** `guard(handler, 'where')` will do where the catch has nobody to answer. */
function wrapReference(
  { analysis, reporter }: FixContext,
  entry: HandlerEntry,
  reference: ts.Expression,
): Guarded | undefined {
  if (!reporter.wrap || entry.host.guard || isRemovedByName(analysis, entry.handler)) return undefined;
  const type = analysis.code.checker.getTypeAtLocation(reference);
  const isOneFunction = type.getNonNullableType() === type && type.getCallSignatures().length === 1;
  if (!isOneFunction || responseAt(analysis, reference, 'error')?.lines.length !== 0) return undefined;
  return { form: 'try', edits: reporter.wrap(reference, entry.name) };
}

/** A failure inside an operator belongs to the error callback at the end of its chain. */
function guardChain(context: FixContext, entry: HandlerEntry): Guarded | undefined {
  const condition = entry.host.caughtWhen?.flatMap(({ any }) => any).find((each) => 'chainEnd' in each);
  const end = condition && chainHandler(entry.call, condition.chainEnd);
  return end && addErrorCallback(context, end, condition.errorMember, entry.name);
}
