import type { ts } from 'ts-morph';
import type { Analysis } from '../analysis/analysis';
import { isKnown } from '../analysis/judge/escapes/evidence';
import { isWorthActingOn, type Escape } from '../analysis/judge/escapes/verdicts';
import type { Severity } from '../config/rule-names';
import { causeOf, explain, RESULTS } from './explain';
import type { Problem } from './finding';
import { isSilencedCause } from './ignore-comments';

/** A warning needs a trigger from outside and a result that matters, in code that the project's own people write. */
export function severityOf(
  { programs }: Analysis,
  source: ts.SourceFile,
  escape: Pick<Escape, 'trigger' | 'result'>,
  isStrict: boolean,
): Severity {
  return isStrict || (isWorthActingOn(escape) && !programs.isForeign(source)) ? 'warning' : 'hint';
}

/** The causes that a finding lists. Calls that cannot be seen are left out once something is known. */
export function listed(all: readonly Escape[]): Escape[] {
  const live = all.filter(({ node }) => !isSilencedCause(node));
  return live.some(isKnown) ? live.filter(isKnown) : live.slice(0, 1);
}

/** The part of a problem that tells what happens, where, and with what result. */
export function storyOf(
  subject: string,
  escapes: [Escape, ...Escape[]],
): Pick<Problem, 'message' | 'result' | 'causes' | 'escapes'> {
  const [first] = escapes;
  const others = escapes.length - 1;
  const more = others > 0 ? ` ${others} more ${others === 1 ? 'cause' : 'causes'}.` : '';
  return {
    message: `${subject} ${isKnown(first) ? 'can' : 'might'} ${RESULTS[first.result]}: ${explain(first)}.${more}`,
    result: first.result,
    causes: escapes.map(causeOf),
    escapes,
  };
}
