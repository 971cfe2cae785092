import type { Escape, Verdict } from '../analysis/judge/escapes/verdicts';
import { isAtLeast, type Severity } from '../config/rule-names';
import { effectOf, explain, traceOf } from './explain';
import type { Problem, RuleContext } from './finding';

export function severityOfEscape(
  { evidence, consequence }: Omit<Escape, 'channel'>,
  isStrict: boolean,
): Severity | undefined {
  if (isStrict) return 'warning';
  if (evidence.isKnown)
    return consequence.effect === 'reported' || evidence.isRemote ? 'information' : 'warning';
  if (consequence.hasGlobalHandler) return undefined;
  return consequence.effect === 'ends-process' ? 'information' : 'hint';
}

function problemOf(verdict: Verdict, isStrict: boolean): Problem | undefined {
  const { entry, escape, head } = verdict;
  const severity = escape && severityOfEscape(escape, isStrict);
  if (!severity) return undefined;
  const { evidence, consequence } = escape;
  return {
    rule: 'unguarded-entry-point',
    severity,
    span: head,
    message: `${entry.name} ${evidence.isKnown ? 'can' : 'is unguarded, and might'} ${effectOf(consequence)}: ${explain(evidence)}.`,
    trace: traceOf(evidence),
    subject: { kind: 'entry', verdict },
  };
}

export function unguardedEntryPoint({ analysis, source, isStrict, part }: RuleContext): Problem[] {
  // A function that is registered twice is one problem.
  const worst = new Map<number, Problem>();
  for (const verdict of analysis.verdictsIn(source, part)) {
    // A failure of the last resort is `fragile-handler`'s.
    if (analysis.globalHandlerAt(verdict.entry)) continue;
    const problem = problemOf(verdict, isStrict);
    const other = worst.get(verdict.head.start);
    if (problem && (!other || !isAtLeast(other.severity, problem.severity)))
      worst.set(verdict.head.start, problem);
  }
  return [...worst.values()];
}
