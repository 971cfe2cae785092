import { InvalidArgumentError } from 'commander';
import { isRuleName, RULE_NAMES, type RuleName } from '../config/rule-names';
import { LEVELS, settingsSchema, type Settings } from '../config/schema';
import { didYouMean } from '../config/validate';

/** What all the `--rule` options of a command line say. */
export interface RuleChoice {
  given: string[];
  /** Empty where none is picked, and so all are. */
  only: RuleName[];
  levels: Settings['rules'];
}

/** `NAME` picks a rule, as ruff's `--select` does. `NAME:LEVEL` sets its severity, as ESLint's `--rule` does. */
export function withRule(text: string, before: RuleChoice = { given: [], only: [], levels: {} }): RuleChoice {
  const [name = '', level] = text.trim().split(/\s*[:=]\s*/);
  if (!isRuleName(name))
    throw new InvalidArgumentError(`There is no such rule.${didYouMean(name, RULE_NAMES)}`);
  const given = [...before.given, text];
  if (level === undefined) return { ...before, given, only: [...before.only, name] };
  const { data } = settingsSchema.safeParse({ rules: { [name]: level } });
  if (!data) throw new InvalidArgumentError(`The levels are ${LEVELS.join(', ')}.`);
  return { ...before, given, levels: { ...before.levels, ...data.rules } };
}
