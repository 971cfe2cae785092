import { unverifiedClausesIn } from '../analysis/judge/contracts/documented';
import { shorten } from '../analysis/syntax/names';
import type { Problem, RuleContext } from './finding';

export function unverifiedContract({ analysis, source }: RuleContext): Problem[] {
  return unverifiedClausesIn(analysis.code, source).map((clause) => ({
    rule: 'unverified-contract',
    severity: 'information',
    span: clause.span,
    message: `The ${clause.kind}condition ${shorten(clause.condition.getText())} is documented, but the code never checks it.`,
    subject: { kind: 'clause', clause },
  }));
}
