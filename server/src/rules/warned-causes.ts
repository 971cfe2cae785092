// A search for a shared cause looks at many files. This keeps its result from depending on all of them.
import type { ts } from 'ts-morph';
import type { Analysis } from '../analysis/analysis';
import { isWorthActingOn } from '../analysis/judge/escapes/verdicts';
import type { FileFact } from '../analysis/syntax/file-facts';
import { declaredName } from '../analysis/syntax/names';
import { isFunctionNode } from '../analysis/syntax/nodes';
import { unitAround } from '../analysis/syntax/units';
import { ANY_FILE } from '../cache/trace-graph';
import { dependOn, inputOf, isTracing } from '../cache/tracing';
import { unique } from '../workspace/collections';
import { escapesIn } from './escape-rules';

export const WARNED_CAUSES = 'warned causes';

/** Most edits leave it alone. Two functions may have the same. */
function keyOf(unit: ts.Node): string {
  return `fails in ${isFunctionNode(unit) ? declaredName(unit) : ''} ${unit.getSourceFile().fileName}`;
}

/** The functions that hold the likeliest causes of a file's warnings. Each key is also an input of the ledger's. */
export function warnedCauses(analysis: Analysis): FileFact<string[]> {
  const find = (source: ts.SourceFile): string[] =>
    escapesIn(analysis, source)
      .flatMap(({ severity, escapes }) => (severity === 'warning' && escapes?.find(isWorthActingOn)) || [])
      .map(({ node }) => keyOf(unitAround(node)));
  return { name: WARNED_CAUSES, find: (source) => unique(find(source)) };
}

/** Leaves a file's answer for the searches of a later run. */
export function noteWarnedCauses(analysis: Analysis, source: ts.SourceFile): void {
  if (isTracing()) analysis.code.facts.of(warnedCauses(analysis), source);
}

export function mayWarnOf(analysis: Analysis, source: ts.SourceFile, fn: ts.Node): boolean {
  if (!isTracing()) return true;
  dependOn(inputOf(ANY_FILE, keyOf(fn)));
  return analysis.code.facts.of(warnedCauses(analysis), source).includes(keyOf(fn));
}

/** Whether it is known already that no file warns of a cause in this function. */
export function isNeverWarnedOf(analysis: Analysis, fn: ts.Node): boolean {
  const { files, facts } = analysis.code;
  const owned = isTracing() ? files.filter(({ fileName }) => analysis.owns(fileName)) : [];
  return (
    owned.length > 0 &&
    owned.every((source) => facts.isKnown(WARNED_CAUSES, source) && !mayWarnOf(analysis, source, fn))
  );
}
