import { isKnown } from '../analysis/judge/escapes/evidence';
import { isWorthActingOn, type Verdict } from '../analysis/judge/escapes/verdicts';
import { listed, severityOf, storyOf } from './escapes';
import { nameOfEntry } from './explain';
import type { Problem, RuleContext } from './finding';

function problemOf({ analysis, source, isStrict }: RuleContext, verdict: Verdict): Problem | undefined {
  const [first, ...others] = listed(verdict.escapes);
  if (!first || (!isStrict && !isKnown(first) && first.result === 'reported')) return undefined;
  return {
    rule: 'unguarded-entry-point',
    severity: severityOf(analysis, source, first, isStrict),
    span: verdict.head,
    ...storyOf(nameOfEntry(verdict.entry, verdict.subject), [first, ...others]),
    subject: { kind: 'entry', verdict },
  };
}

function weightOf({ escapes: [first] = [] }: Problem): number {
  return first ? Number(isKnown(first)) + Number(isWorthActingOn(first)) : 0;
}

export function unguardedEntryPoint(context: RuleContext): Problem[] {
  const { analysis, source, part } = context;
  // A function that is registered twice is one problem.
  const worst = new Map<number, Problem>();
  for (const verdict of analysis.verdictsIn(source, part)) {
    // A failure of the last resort is `fragile-handler`'s.
    if (analysis.globalHandlerAt(verdict.entry)) continue;
    const problem = problemOf(context, verdict);
    const other = worst.get(verdict.head.start);
    if (problem && (!other || weightOf(other) < weightOf(problem))) worst.set(verdict.head.start, problem);
  }
  return [...worst.values()];
}
