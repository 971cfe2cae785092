import { unheardEmittersIn } from '../analysis/judge/escapes/error-events';
import { headOf } from '../analysis/judge/escapes/verdicts';
import { effectOf } from './explain';
import type { Problem, RuleContext } from './finding';

export function missingErrorListener({ analysis, source }: RuleContext): Problem[] {
  return unheardEmittersIn(analysis.resolver, source).map((emitter) => {
    const consequence = analysis.consequenceIn(source, 'node', 'throw');
    const { noun, when } = emitter.kind;
    return {
      rule: 'missing-error-listener',
      severity: consequence.effect === 'reported' ? 'information' : 'warning',
      span: headOf(emitter.node),
      message: `This ${noun} has no 'error' listener, and can ${effectOf(consequence)}: it emits 'error' when ${when}.`,
      subject: { kind: 'emitter', emitter },
    };
  });
}
