import { judgeDrop } from '../analysis/judge/escapes/verdicts';
import type { DropKind } from '../analysis/summarise/summary';
import { workName } from '../analysis/syntax/names';
import { unwrap } from '../analysis/syntax/nodes';
import { headOf } from '../analysis/syntax/spans';
import { listed, severityOf, storyOf } from './escapes';
import type { Problem, RuleContext } from './finding';

const WORDING: Record<DropKind, (name: string) => string> = {
  statement: (name) => `Nothing awaits or catches ${name}`,
  unused: (name) => `The promise of ${name} is stored but never caught`,
  'awaited-late': (name) => `Nothing catches ${name} while something else is awaited`,
  'left-behind': (name) => `Nothing catches ${name} after an early return`,
  kept: (name) => `Nothing catches ${name} until later code reads it`,
  elements: (name) => `Nothing awaits or catches the promises of ${name}`,
  callback: () => 'Nothing awaits or catches this callback',
  'used-as-data': (name) => `The promise of ${name} is used with no await`,
  subscription: () => 'This subscription has no error callback',
  executor: () => 'new Promise does not catch an async executor',
};

export function floatingRejection({ analysis, source, isStrict, part }: RuleContext): Problem[] {
  return analysis.dropsIn(source, part).flatMap((drop): Problem[] => {
    const [first, ...others] = listed(judgeDrop(analysis, drop));
    if (!first) return [];
    return [
      {
        rule: 'floating-rejection',
        severity: severityOf(analysis, source, first, isStrict),
        span: headOf(unwrap(drop.node)),
        ...storyOf(`${WORDING[drop.kind](workName(drop.node) ?? 'this call')}, so it`, [first, ...others]),
        subject: { kind: 'drop', drop },
      },
    ];
  });
}
