import { ts } from 'ts-morph';
import {
  channelsWithoutHandler,
  isApplicationMain,
  startingStatementOf,
} from '../analysis/judge/programs/applications';
import { headOf } from '../analysis/syntax/spans';
import type { Problem, RuleContext } from './finding';

export function missingGlobalHandler({ analysis, source }: RuleContext): Problem[] {
  if (!isApplicationMain(analysis, source)) return [];
  const missing = channelsWithoutHandler(analysis, source);
  const start =
    startingStatementOf(source) ??
    source.statements.findLast(ts.isExpressionStatement) ??
    source.statements.at(-1);
  if (missing.length === 0 || !start) return [];
  const kinds = missing.map((channel) =>
    channel === 'throw' ? 'uncaught exceptions' : 'unhandled rejections',
  );
  return [
    {
      rule: 'missing-global-handler',
      severity: 'information',
      span: headOf(ts.isExpressionStatement(start) ? start.expression : start),
      message: `This application has no global handler for ${kinds.join(' or ')}: nothing records an error that no guard stops.`,
      subject: { kind: 'application', main: source },
    },
  ];
}
