import type { Analysis } from '../analysis/analysis';
import { breachesOf } from '../analysis/judge/contracts/breaches';
import { incidentOf } from '../analysis/judge/escapes/error-events';
import { isKnown } from '../analysis/judge/escapes/evidence';
import { isWorthActingOn, judgeDrop, type Escape } from '../analysis/judge/escapes/verdicts';
import type { Channel } from '../hosts/model/host';
import type { Problem } from '../rules/finding';
import type { Mishap } from './text/fix';

/** Those that make it a warning, or else the surest ones. */
function worstOf(escapes: readonly Escape[]): readonly Escape[] {
  return (
    [escapes.filter(isWorthActingOn), escapes.filter(isKnown)].find(({ length }) => length > 0) ?? escapes
  );
}

/** The failures that a problem's fix is to stop. */
export function mishapsOf(
  analysis: Analysis,
  { subject, escapes, result = 'reported' }: Problem,
): readonly Mishap[] {
  switch (subject.kind) {
    case 'entry':
      return worstOf(escapes ?? subject.verdict.escapes);
    case 'drop':
      return worstOf(escapes ?? judgeDrop(analysis, subject.drop));
    case 'shared':
      return worstOf(subject.sharers[0]?.escapes ?? []).map((each) => ({ ...each, steps: [] }));
    case 'emitter':
      return [{ ...incidentOf(analysis, subject.emitter), result }];
    case 'reliance':
      return breachesOf(analysis, subject.reliance).map(({ use, result: own }) => ({
        trigger: 'input',
        node: use.node,
        steps: use.calls.map((node) => ({ node })),
        result: own,
      }));
    default:
      return [];
  }
}

/** The ways by which a global handler gets the errors that a guard would stop. */
export function channelsOf(mishaps: readonly Mishap[]): Channel[] {
  return mishaps.length > 0 && mishaps.every(({ channel }) => channel === 'rejection')
    ? ['rejection']
    : ['throw', 'rejection'];
}
