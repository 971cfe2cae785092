import type { Analysis } from '../analysis/analysis';
import type { Status } from '../analysis/judge/entries/entry-point';
import { anyOf, knownOnly, NONE } from '../analysis/flow/flow';
import type { Evidence } from '../analysis/flow/solver';
import {
  flowOf,
  flowThrough,
  hostCatches,
  type Consequence,
  type Verdict,
} from '../analysis/judge/escapes/verdicts';
import { explain, traceOf } from './explain';
import type { TraceStep } from './finding';

export interface Explanation {
  /** Why the entry point has its status. */
  reason: string;
  /** What its host does with a failure. */
  onFailure: string;
  effect?: Consequence['effect'];
  trace: TraceStep[];
}

function describeHost(analysis: Analysis, { entry, head }: Verdict): string {
  const [thrown, rejected] = (['throw', 'rejection'] as const).map((channel) => {
    if (hostCatches(analysis, entry, channel)) return 'is caught by the host';
    const isLogged = (channel === 'throw' ? entry.host.onThrow : entry.host.onRejection) === 'logged';
    const { effect, hasGlobalHandler } = analysis.consequenceIn(
      head.source,
      entry.runtime,
      channel,
      isLogged,
    );
    if (effect === 'console') return 'shows only in the console';
    if (!hasGlobalHandler) return 'ends the process';
    return `goes to the global handler, which ${effect === 'reported' ? 'lets the program go on' : 'ends the process'}`;
  });
  return thrown === rejected
    ? `A throw or a rejection ${thrown}.`
    : `A throw ${thrown}. A rejection ${rejected}.`;
}

export function explainEntry(analysis: Analysis, verdict: Verdict, status: Status): Explanation {
  const { entry, escape, head } = verdict;
  const onFailure = describeHost(analysis, verdict);
  const because = (
    reason: string,
    evidence: Evidence | undefined,
    effect?: Consequence['effect'],
  ): Explanation => ({
    reason: evidence ? `${reason}: ${explain(evidence)}.` : `${reason}.`,
    onFailure,
    effect,
    trace: evidence && effect ? traceOf(evidence) : [],
  });
  const [thrown, rejected] = (['throw', 'rejection'] as const).map((channel) =>
    flowThrough(analysis, entry, channel),
  );
  switch (status) {
    case 'unguarded': {
      if (escape?.evidence.isKnown)
        return because('An error can escape', escape.evidence, escape.consequence.effect);
      const floating = analysis.evidenceOf(knownOnly(flowOf(analysis, entry, 'floats')));
      const { effect } = analysis.consequenceIn(head.source, entry.runtime, floating ? 'rejection' : 'throw');
      if (floating) return because('It starts a promise that nobody catches', floating, effect);
      return because('A callback that it calls can throw', analysis.evidenceOf(thrown ?? NONE), effect);
    }
    case 'unproven':
      return because(
        'No failure is known, but nothing would stop one',
        escape?.evidence,
        escape?.consequence.effect,
      );
    case 'host-caught':
      return because(
        'The host catches what it lets out',
        analysis.evidenceOf(anyOf([thrown ?? NONE, rejected ?? NONE])),
      );
    case 'guarded':
      return because('A catch or a guarding wrapper stops each failure', undefined);
    case 'safe':
      return because('Nothing that it calls is known to fail', undefined);
  }
}
