import type { ts } from 'ts-morph';
import type { Analysis } from '../analysis/analysis';
import { cached } from '../workspace/collections';
import type { Problem, Rule } from './finding';
import { floatingRejection } from './floating-rejection';
import { unguardedEntryPoint } from './unguarded-entry-point';

function onceForFile(rule: Rule): Rule {
  const known = new WeakMap<Analysis, Map<ts.SourceFile, Problem[]>>();
  return (context) => {
    const { analysis, source, isStrict, part } = context;
    if (isStrict || part || analysis.entries.registrations.isProvisional) return rule(context);
    return cached(
      cached(known, analysis, () => new Map<ts.SourceFile, Problem[]>()),
      source,
      () => rule(context),
    );
  };
}

/** The rules whose problems may share a cause. Each search for such a cause asks them again. */
export const ESCAPE_RULES = {
  'unguarded-entry-point': onceForFile(unguardedEntryPoint),
  'floating-rejection': onceForFile(floatingRejection),
};

export function escapesIn(analysis: Analysis, source: ts.SourceFile): Problem[] {
  return Object.values(ESCAPE_RULES).flatMap((rule) => rule({ analysis, source, isStrict: false }));
}
