import { incidentOf, unheardEmittersIn } from '../analysis/judge/escapes/error-events';
import { awaitsEmitter } from '../analysis/judge/escapes/owed-answers';
import { lastResortIn, resultsAt } from '../analysis/judge/escapes/results';
import { headOf } from '../analysis/syntax/spans';
import { severityOf } from './escapes';
import { RESULTS } from './explain';
import { locationOf, type Problem, type RuleContext } from './finding';

export function missingErrorListener({ analysis, source, isStrict }: RuleContext): Problem[] {
  return unheardEmittersIn(analysis, source).map((emitter) => {
    const { noun, when, failsAtOnce } = emitter.kind;
    const incident = incidentOf(analysis, emitter);
    const { trigger } = incident;
    // One that can fail at any time outlives the start-up that made it.
    const isTiedToItsStart = failsAtOnce === true || analysis.programs.kindOf(source) === 'script';
    const alone = isTiedToItsStart
      ? resultsAt(analysis, emitter.node, 'throw')(incident)
      : lastResortIn(analysis, source, 'node', 'throw');
    const isSurvived = alone === 'reported' || alone === 'logged';
    const result = isSurvived && awaitsEmitter(analysis, emitter.node) ? 'hangs' : alone;
    const span = headOf(emitter.node);
    const message = `it emits 'error' when ${when}`;
    const handovers = emitter.handedTo.map((parameter) => ({
      ...locationOf(headOf(parameter)),
      message: 'it is handed here, and gets no listener',
    }));
    const uses = emitter.usedAt
      ? [{ ...locationOf(headOf(emitter.usedAt)), message: 'it is put to work here' }]
      : [];
    return {
      rule: 'missing-error-listener',
      severity: severityOf(analysis, source, { trigger, result }, isStrict),
      span,
      message: `This ${noun} has no 'error' listener${emitter.isHeardOnce ? ' after the first error' : ''}, so it can ${RESULTS[result]}: ${message}.`,
      result,
      causes: [{ trigger, message, trace: [...handovers, ...uses, { ...locationOf(span), message }] }],
      subject: { kind: 'emitter', emitter },
    };
  });
}
