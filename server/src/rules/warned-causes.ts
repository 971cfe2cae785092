// Where a whole project is checked, its warnings say which functions can hold a shared cause, and no other needs a search.
import type { ts } from 'ts-morph';
import type { Analysis } from '../analysis/analysis';
import { isWorthActingOn } from '../analysis/judge/escapes/verdicts';
import type { FileFact } from '../analysis/syntax/file-facts';
import { declaredName } from '../analysis/syntax/names';
import { isFunctionNode } from '../analysis/syntax/nodes';
import { unitAround } from '../analysis/syntax/units';
import { ANY_FILE, type Trace } from '../cache/trace-graph';
import { dependOn, inputOf } from '../cache/tracing';
import { append, cached, unique } from '../workspace/collections';
import { escapesIn } from './escape-rules';

export const WARNED_CAUSES = 'warned causes';

const warners = new WeakMap<Analysis, Map<string, ts.SourceFile[]>>();

/** A function's file and name, which most edits leave alone. Two functions may have the same. */
function keyOf(unit: ts.Node): string {
  return `${unit.getSourceFile().fileName}\0${isFunctionNode(unit) ? declaredName(unit) : ''}`;
}

/** As an input: which files warn of the causes in the file of this key. */
export function inputOfCause(key: string): Trace {
  return inputOf(ANY_FILE, `causes in ${key.slice(0, key.indexOf('\0'))}`);
}

/** The functions that hold the likeliest causes of a file's warnings. */
export function warnedCauses(analysis: Analysis): FileFact<string[]> {
  const find = (source: ts.SourceFile): string[] => {
    try {
      const causes = escapesIn(analysis, source).flatMap(
        ({ severity, escapes }) => (severity === 'warning' && escapes?.find(isWorthActingOn)) || [],
      );
      return unique(causes.map(({ node }) => keyOf(unitAround(node))));
    } catch {
      // The same failure comes up, and is reported, when that file itself is checked.
      return [];
    }
  };
  return { name: WARNED_CAUSES, find };
}

/** The files that may warn of a cause in this function. The first call analyses the whole project. */
export function filesWarningOf(analysis: Analysis, fn: ts.Node): readonly ts.SourceFile[] {
  const byKey = cached(warners, analysis, () => {
    const found = new Map<string, ts.SourceFile[]>();
    const { files, facts } = analysis.code;
    for (const source of files.filter(({ fileName }) => analysis.owns(fileName)))
      for (const key of facts.of(warnedCauses(analysis), source)) append(found, key, source);
    return found;
  });
  const key = keyOf(fn);
  dependOn(inputOfCause(key));
  return byKey.get(key) ?? [];
}
