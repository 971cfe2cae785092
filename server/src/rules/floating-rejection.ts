import { type Drop, type DropKind } from '../analysis/flow/flow';
import { calleeLabel } from '../analysis/syntax/names';
import { isInlineFunction, isInvocation, unwrap } from '../analysis/syntax/nodes';
import { headOf } from '../analysis/verdicts';
import { effectOf, explain, traceOf } from './explain';
import type { Problem, RuleContext } from './finding';
import { severityOfEscape } from './unguarded-entry-point';

const WORDING: Record<DropKind, (name: string) => string> = {
  statement: (name) => `The promise of ${name} is neither awaited nor caught`,
  unused: (name) => `The promise of ${name} is stored but never awaited or caught`,
  'awaited-late': (name) => `The promise of ${name} has no handler while something else is awaited`,
  elements: (name) => `The promises from ${name} are neither awaited nor caught`,
  callback: () => 'The promise of this callback is ignored by its caller',
  executor: () => 'The promise of this async executor is ignored by new Promise',
};

function nameOf({ node }: Drop): string {
  const call = unwrap(node);
  return isInvocation(call) && !isInlineFunction(unwrap(call.expression))
    ? calleeLabel(call.expression)
    : 'this call';
}

export function floatingRejection({ analysis, source, isStrict }: RuleContext): Problem[] {
  return analysis.dropsIn(source).flatMap((drop): Problem[] => {
    const evidence = analysis.evidenceOf(drop.flow);
    if (!evidence?.isKnown) return [];
    const consequence = analysis.consequenceIn(source, analysis.runtimeOf(source), 'rejection');
    return [
      {
        rule: 'floating-rejection',
        severity: severityOfEscape({ evidence, consequence }, isStrict) ?? 'warning',
        span: headOf(unwrap(drop.node)),
        message: `${WORDING[drop.kind](nameOf(drop))}, and can ${effectOf(consequence)}: ${explain(evidence)}.`,
        trace: traceOf(evidence),
        subject: { kind: 'drop', drop },
      },
    ];
  });
}
