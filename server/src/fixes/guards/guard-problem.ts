import { entriesOf } from '../../analysis/judge/escapes/starts';
import { hostCatches, isWorthActingOn } from '../../analysis/judge/escapes/verdicts';
import { declaredName } from '../../analysis/syntax/names';
import { enclosingFunction, isAsync } from '../../analysis/syntax/nodes';
import type { Subject } from '../../rules/finding';
import { doubtAboutOuterCatch } from '../answers/outer-catches';
import { doubtAboutOrder } from '../answers/unawaited';
import { hasNoWaitingCaller } from '../answers/waiting-callers';
import { arisesInLogger } from '../reporting/log-calls';
import { CONSOLE_REPORTER } from '../reporting/reporters';
import type { FixContext } from '../text/fix';
import { guardDrop } from './guard-drop';
import { guardEntry } from './guard-entry';
import { guardFunction, type Guarded } from './guard-function';
import { guardJob } from './guard-job';
import { isAlsoCalledDirectly } from './guard-reference';
import { repeatCatch } from './repeat-catch';

function guardSharedCause(
  context: FixContext,
  { fn, sharers, takesCatch }: Extract<Subject, { kind: 'shared' }>,
): Guarded | undefined {
  const { analysis } = context;
  // Nobody counts on a line of the log, and a logger that reported to itself would fail without end.
  const isOfLogger = sharers.every(({ escapes = [] }) =>
    escapes.filter(isWorthActingOn).every(arisesInLogger),
  );
  const guarded = guardFunction(isOfLogger ? { ...context, reporter: CONSOLE_REPORTER } : context, {
    fn: { kind: 'function', node: fn },
    where: declaredName(fn) ?? '',
  });
  if (guarded && analysis.entries.ofFunction(fn).some((entry) => hostCatches(analysis, entry, 'rejection')))
    return { ...guarded, doubt: 'a host calls this function too, and would no longer get its failures' };
  // Nobody awaits it under its own name, but a component may under that of a prop.
  const isDropped = isAsync(fn) && analysis.programs.runtimeOf(fn.getSourceFile()) !== 'browser';
  const isIsolated = takesCatch && (isOfLogger || isDropped || hasNoWaitingCaller(analysis, fn));
  return (
    guarded && (isIsolated ? guarded : { ...guarded, doubt: 'its callers would go on as if it had worked' })
  );
}

/** For data that a handler relies on, where no check can be derived. */
function guardReader(
  context: FixContext,
  { reliance: { site } }: Extract<Subject, { kind: 'reliance' }>,
): Guarded | undefined {
  const { analysis } = context;
  const fn = enclosingFunction(site);
  const entry = fn && entriesOf(analysis, fn).find(({ handler }) => handler.node === fn);
  if (!entry || isAlsoCalledDirectly(analysis, entry.handler)) return undefined;
  return guardFunction(context, { fn: entry.handler, where: entry.name, result: entry.host.result });
}

/** The try or the `.catch` that stops a problem's failures. */
export function guardProblem(context: FixContext, subject: Subject): Guarded | undefined {
  switch (subject.kind) {
    case 'entry':
      return guardJob(context) ?? guardEntry(context, subject.verdict);
    case 'drop': {
      const repeated = repeatCatch(context, subject.drop);
      if (repeated) return repeated;
      const guarded = guardJob(context) ?? guardDrop(context, subject.drop);
      const doubt =
        doubtAboutOuterCatch(context.analysis, subject.drop) ??
        doubtAboutOrder(context.analysis, subject.drop);
      return guarded && { ...guarded, doubt: doubt ?? guarded.doubt };
    }
    case 'shared':
      return guardSharedCause(context, subject);
    case 'reliance':
      return guardReader(context, subject);
    default:
      return undefined;
  }
}
