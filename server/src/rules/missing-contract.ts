import { ts } from 'ts-morph';
import type { Analysis } from '../analysis/analysis';
import type { DataUse, Need } from '../analysis/contracts/data';
import { reliancesIn } from '../analysis/contracts/reliances';
import { shorten } from '../analysis/syntax/names';
import { isInvocation, unwrap } from '../analysis/syntax/nodes';
import { headOf } from '../analysis/judge/escapes/verdicts';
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
    ts.isPropertyAccessExpression(node) &&
    typeof need === 'string' &&
    need !== 'something' &&
    (need !== 'number' || isInvocation(node.parent)) &&
    need !== 'scalar';
  const value = isMethod ? node.expression : node;
  const text = shorten((ts.isExpression(value) ? unwrap(value) : value).getText());
  return `${text} is used ${typeof need === 'string' ? NEEDS[need] : `as ${shorten(code.checker.typeToString(need))}`}`;
}

export function missingContract({ analysis, source, part }: RuleContext): Problem[] {
  return reliancesIn(analysis, source, part).map((reliance) => {
    const {
      origin,
      site,
      uses: [first],
    } = reliance;
    const use = describeUse(analysis, first);
    const entering = ts.isSourceFile(origin.node)
      ? []
      : [{ ...locationOf(headOf(origin.node)), message: `${origin.noun} comes in here` }];
    return {
      rule: 'missing-contract',
      severity: origin.isLocal ? 'information' : 'warning',
      span: headOf(site),
      message: `${origin.noun.charAt(0).toUpperCase()}${origin.noun.slice(1)} is relied on with no check: ${use}.`,
      trace: [...entering, { ...locationOf(headOf(first.node)), message: use }],
      subject: { kind: 'reliance', reliance },
    };
  });
}
