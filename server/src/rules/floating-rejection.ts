import { type DropKind } from '../analysis/flow/flow';
import { workName } from '../analysis/syntax/names';
import { unwrap } from '../analysis/syntax/nodes';
import { headOf } from '../analysis/judge/escapes/verdicts';
import { effectOf, explain, traceOf } from './explain';
import type { Problem, RuleContext } from './finding';
import { severityOfEscape } from './unguarded-entry-point';

const WORDING: Record<DropKind, (name: string) => string> = {
  statement: (name) => `The promise of ${name} is neither awaited nor caught`,
  unused: (name) => `The promise of ${name} is stored but never awaited or caught`,
  'awaited-late': (name) => `The promise of ${name} has no handler while something else is awaited`,
  'left-behind': (name) => `The promise of ${name} has no handler if the function returns early`,
  kept: (name) => `The promise of ${name} has no handler until later code reads it`,
  elements: (name) => `The promises from ${name} are neither awaited nor caught`,
  callback: () => 'The promise of this callback is ignored by its caller',
  'used-as-data': (name) => `The promise of ${name} is used as its result, with no await`,
  subscription: () => 'This subscription has no error callback',
  executor: () => 'The promise of this async executor is ignored by new Promise',
};

export function floatingRejection({ analysis, source, isStrict, part }: RuleContext): Problem[] {
  return analysis.dropsIn(source, part).flatMap((drop): Problem[] => {
    const evidence = analysis.evidenceOf(drop.flow);
    if (!evidence?.isKnown) return [];
    const consequence = analysis.consequenceIn(source, analysis.runtimeOf(source), 'rejection');
    return [
      {
        rule: 'floating-rejection',
        severity: severityOfEscape({ evidence, consequence }, isStrict) ?? 'warning',
        span: headOf(unwrap(drop.node)),
        message: `${WORDING[drop.kind](workName(drop.node) ?? 'this call')}, and can ${effectOf(consequence)}: ${explain(evidence)}.`,
        trace: traceOf(evidence),
        subject: { kind: 'drop', drop },
      },
    ];
  });
}
