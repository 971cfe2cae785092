import type { Analysis } from '../analysis/analysis';
import type { Status } from '../analysis/judge/entries/entry-point';
import { evidenceOf, isKnown, type Evidence } from '../analysis/judge/escapes/evidence';
import { homeOf, lastResortIn } from '../analysis/judge/escapes/results';
import {
  CHANNELS,
  flowOfFloats,
  flowThrough,
  hostCatches,
  type Verdict,
} from '../analysis/judge/escapes/verdicts';
import { flowOfUnprovenRead } from '../analysis/judge/escapes/unproven-reads';
import { anyOf, type Flow } from '../analysis/solve/flow';
import { UNKNOWN_HOST } from '../hosts';
import type { Channel } from '../hosts/model/host';
import { explain, traceOf } from './explain';
import type { TraceStep } from './finding';

/** What becomes of the process, whoever is left waiting. */
type Effect = 'ends-process' | 'console' | 'reported';

export interface Explanation {
  /** Why the entry point has its status. */
  reason: string;
  /** What its host does with a failure. */
  onFailure: string;
  effect?: Effect;
  trace: TraceStep[];
}

function effectOf(analysis: Analysis, { entry }: Verdict, channel: Channel): Effect {
  if ((channel === 'throw' ? entry.host.onThrow : entry.host.onRejection) === 'logged') return 'console';
  const result = lastResortIn(analysis, homeOf(entry), entry.runtime, channel);
  return result === 'ends-process' || result === 'reported' ? result : 'console';
}

function describeHost(analysis: Analysis, verdict: Verdict): string {
  const { entry } = verdict;
  if (entry.host.name === UNKNOWN_HOST.name)
    return `Bugproof does not know what ${entry.host.package} does with a throw or a rejection.`;
  const [thrown, rejected] = CHANNELS.map((channel) => {
    if (hostCatches(analysis, entry, channel)) return 'is caught by the host';
    const effect = effectOf(analysis, verdict, channel);
    if (channel === 'throw' && entry.host.throwResult === 'blank-page') return 'blanks the page';
    if (effect === 'console') return 'shows only in the console';
    if (analysis.programs.lastResortsFor(homeOf(entry), entry.runtime, channel).length === 0)
      return 'ends the process';
    return `goes to the global handler, which ${effect === 'reported' ? 'lets the program go on' : 'ends the process'}`;
  });
  return thrown === rejected
    ? `A throw or a rejection ${thrown}.`
    : `A throw ${thrown}. A rejection ${rejected}.`;
}

export function explainEntry(analysis: Analysis, verdict: Verdict, status: Status): Explanation {
  const {
    entry,
    escapes: [escape],
  } = verdict;
  const because = (reason: string, evidence?: Evidence, channel?: Channel): Explanation => ({
    reason: evidence ? `${reason}: ${explain(evidence)}.` : `${reason}.`,
    onFailure: describeHost(analysis, verdict),
    effect: channel && effectOf(analysis, verdict, channel),
    trace: evidence && channel ? traceOf(evidence) : [],
  });
  const first = (flow: Flow): Evidence | undefined => evidenceOf(analysis, flow)[0];
  switch (status) {
    case 'unguarded': {
      if (escape && isKnown(escape)) return because('An error can escape', escape, escape.channel);
      const floating = first(flowOfFloats(analysis, entry));
      if (floating && isKnown(floating))
        return because('It starts a promise that nobody catches', floating, 'rejection');
      return because(
        'A callback that it calls can throw',
        first(flowThrough(analysis, entry, 'throw')),
        'throw',
      );
    }
    case 'unproven':
      return because(
        escape && isKnown(escape)
          ? 'An error can reach the package'
          : 'No failure is known, but nothing would stop one',
        escape ?? first(flowOfFloats(analysis, entry)) ?? first(flowOfUnprovenRead(analysis, entry)),
        escape?.channel ?? 'rejection',
      );
    case 'host-caught':
      return because(
        'The host catches what it lets out',
        first(anyOf(CHANNELS.map((channel) => flowThrough(analysis, entry, channel)))),
      );
    case 'guarded':
      return because('A catch or a guarding wrapper stops each failure');
    case 'safe':
      return because('Nothing that it calls or reads is known to fail');
  }
}
