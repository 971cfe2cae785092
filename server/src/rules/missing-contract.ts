import { ts } from 'ts-morph';
import type { Analysis } from '../analysis/analysis';
import { breachesOf } from '../analysis/judge/contracts/breaches';
import type { DataUse, Need, Origin } from '../analysis/judge/contracts/data';
import { reliancesIn } from '../analysis/judge/contracts/reliances';
import { calleeLabel, shorten } from '../analysis/syntax/names';
import { isInvocation, isMemberAccess, unwrap } from '../analysis/syntax/nodes';
import { headOf } from '../analysis/syntax/spans';
import type { Severity } from '../config/rule-names';
import { matters, type Result } from '../hosts/model/results';
import { RESULTS } from './explain';
import { locationOf, type Problem, type RuleContext } from './finding';

const NEEDS: Record<Extract<Need, string>, string> = {
  string: 'as a string',
  number: 'as a number',
  array: 'as an array',
  sequence: 'as a string or an array',
  scalar: 'in a sum',
  object: 'as an object',
  something: 'as if it were there',
};

function describeUse({ code }: Analysis, { node, need }: DataUse): string {
  const isMethod =
    isMemberAccess(node) &&
    typeof need === 'string' &&
    need !== 'something' &&
    (need !== 'number' || isInvocation(node.parent)) &&
    need !== 'scalar';
  const value = isMethod ? node.expression : node;
  const text = shorten((ts.isExpression(value) ? unwrap(value) : value).getText());
  return `${text} is used ${typeof need === 'string' ? NEEDS[need] : `as ${shorten(code.checker.typeToString(need))}`}`;
}

/** Only a stranger's data, or a service's error reply, is worth a warning, and only where it does harm. */
function severityOf(
  { analysis, source, isStrict }: RuleContext,
  { party }: Origin,
  result: Result,
): Severity {
  if (isStrict) return 'warning';
  if (analysis.programs.isForeign(source)) return 'hint';
  return matters(result) ? 'warning' : party === 'stranger' ? 'information' : 'hint';
}

export function missingContract(context: RuleContext): Problem[] {
  const { analysis, source, part } = context;
  return reliancesIn(analysis, source, part).map((reliance) => {
    const { origin, site } = reliance;
    const breaches = breachesOf(analysis, reliance);
    const [{ use: first, result }] = breaches;
    const entering = ts.isSourceFile(origin.node)
      ? []
      : [{ ...locationOf(headOf(origin.node)), message: `${origin.noun} comes in here` }];
    const noun = `${origin.noun.charAt(0).toUpperCase()}${origin.noun.slice(1)}`;
    const trigger = origin.party === 'stranger' ? 'input' : origin.party === 'own' ? 'bug' : 'environment';
    return {
      rule: 'missing-contract',
      severity: severityOf(context, origin, result),
      span: headOf(site),
      message: `${noun} is relied on with no check${matters(result) ? `, and can ${RESULTS[result]}` : ''}: ${describeUse(analysis, first)}.`,
      result,
      causes: breaches.map(({ use }) => {
        const message = describeUse(analysis, use);
        const calls = use.calls.filter(isInvocation).map((call) => ({
          ...locationOf(headOf(call)),
          message: `passes it to ${calleeLabel(call.expression)}`,
        }));
        return {
          trigger,
          message,
          trace: [...entering, ...calls, { ...locationOf(headOf(use.node)), message }],
        };
      }),
      subject: { kind: 'reliance', reliance },
    };
  });
}
