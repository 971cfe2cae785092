import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { finalName } from '../../analysis/syntax/names';
import { enclosingFunction, mentionsOf, argumentsOf } from '../../analysis/syntax/nodes';
import { unique } from '../../workspace/collections';
import { dependenciesAt } from '../reporting/hooks';
import type { Mending } from '../text/fix';
import { insert } from '../text/fix';
import type { Lines } from '../text/style';

/** The names of the component's own that these lines would use inside a hook, and that the hook does not list. */
function unlistedIn({ code }: Analysis, list: ts.ArrayLiteralExpression, lines: Lines): string[] {
  const isOfComponent = (name: string): boolean => {
    const declaration = code.checker.resolveName(name, list, ts.SymbolFlags.Value, false)?.valueDeclaration;
    // A state's setter never changes.
    return (
      declaration !== undefined && enclosingFunction(declaration) !== undefined && !/^set[A-Z]/.test(name)
    );
  };
  const used = [...lines.join().matchAll(/(?<![\w.$])([\w$]+)[(.]/g)].map(([, name = '']) => name);
  return unique(used).filter((name) => isOfComponent(name) && mentionsOf(list.parent, name).length === 0);
}

/** A value that changed with each render would undo the hook. One that other hooks list is shown not to. */
function isListedElsewhere({ code }: Analysis, name: string): boolean {
  return ['useCallback', 'useEffect', 'useMemo']
    .flatMap((hook) => code.mentions('calls', hook))
    .flatMap((call) => argumentsOf(call).slice(1, 2))
    .some(
      (list) => ts.isArrayLiteralExpression(list) && list.elements.some((each) => each.getText() === name),
    );
}

/** Adds what a catch uses to the dependencies of the hook round it. An effect would run again for them, so it gets a doubt. */
export function listingFor(
  analysis: Analysis,
  place: ts.Node,
  lines: Lines,
  declared: readonly string[] = [],
): Mending {
  const list = dependenciesAt(place);
  if (!list || !ts.isArrayLiteralExpression(list)) return { edits: [] };
  const names = unique([...unlistedIn(analysis, list, lines), ...declared]);
  const isCallback = ts.isCallExpression(list.parent) && finalName(list.parent.expression) === 'useCallback';
  const isDeclaredFirst = (name: string): boolean =>
    (analysis.code.checker.resolveName(name, list, ts.SymbolFlags.Value, false)?.valueDeclaration?.end ??
      0) <= list.parent.pos;
  const unfit = names.find(
    (name) => !isCallback || !isDeclaredFirst(name) || !isListedElsewhere(analysis, name),
  );
  if (unfit)
    return { edits: [], doubt: `the message needs ${unfit}, which this hook's list of dependencies lacks` };
  const last = list.elements.at(-1);
  const text = [...(last ? [''] : []), ...names].join(', ');
  return {
    edits: names.length > 0 ? [insert(list.getSourceFile(), last?.end ?? list.getStart() + 1, text)] : [],
  };
}
