import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { flagsLeftSet } from '../../analysis/judge/escapes/interface-state';
import { wayOf } from '../../analysis/judge/escapes/incidents';
import { callsOf } from '../../analysis/resolve/callers';
import { indexOf } from '../../analysis/syntax/file-index';
import { referenceName } from '../../analysis/syntax/names';
import {
  contains,
  enclosingFunction,
  findInFile,
  isAsync,
  isFunctionNode,
  returnedExpressions,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { unique } from '../../workspace/collections';
import { isInMarkup, scriptMapOf } from '../../workspace/components/script-map';
import { declarationOf } from '../answers/scene';
import { hasNoWaitingCaller, isUnheeded } from '../answers/waiting-callers';
import { showsError } from '../reporting/notifiers';
import { placeName } from '../reporting/place-names';
import { combined, type FixContext } from '../text/fix';
import { guardFunction, type Guarded } from './guard-function';

/** What a hook, a store or a component's own file offers for its effect alone. A client of an API has no messages to show. */
function isSharedAction({ resolver }: Analysis, fn: FunctionNode, caller: ts.Node): boolean {
  const source = fn.getSourceFile();
  if (returnedExpressions(fn).length > 0) return false;
  if (source === caller.getSourceFile() && indexOf(source).attributes.length > 0) return true;
  const isOfInterface = enclosingFunction(fn) !== undefined || findInFile(source, showsError).length > 0;
  return isOfInterface && callsOf(resolver, fn, resolver.start()).length > 1;
}

/**
 * Guards the function that does the work, where `region` only sets it going: a page's own helper or shared
 * action, or one that has a busy flag to clear.
 */
export function guardCallee(context: FixContext, region: ts.Node): Guarded | undefined {
  const { analysis, mishaps } = context;
  const [fn, ...others] = unique(mishaps.map(({ steps }) => steps[0]?.into));
  if (!fn || others.length > 0 || !isFunctionNode(fn) || !isAsync(fn) || contains(region, fn))
    return undefined;
  const source = fn.getSourceFile();
  const hasFlag = mishaps.some((each) => wayOf(each).slice(1, 2).flatMap(flagsLeftSet).length > 0);
  const isLocal =
    isInMarkup(region.getSourceFile(), region.pos) ||
    (source === region.getSourceFile() &&
      (enclosingFunction(fn) ?? ts.findAncestor(fn, ts.isClassLike) ?? scriptMapOf(source)) !== undefined);
  const name = referenceName(fn);
  const isPage = analysis.programs.runtimeOf(source) === 'browser';
  const isOnlyPlace = hasFlag || (isPage && isLocal);
  if (!name || !(isOnlyPlace || (isPage && isSharedAction(analysis, fn, region)))) return undefined;
  if (!analysis.owns(source.fileName) || !hasNoWaitingCaller(analysis, fn)) return undefined;
  const guarded = guardFunction(context, { fn: { kind: 'function', node: fn }, where: name });
  // What speaks against a message for all its callers, such as a timer among them, may not hold for this one.
  return isOnlyPlace || !guarded?.doubt ? guarded : undefined;
}

/** A helper such as a debouncer knows nothing of the functions that it is handed, so each of those takes its own catch. */
export function guardHandedFunctions(context: FixContext, call: ts.Expression): Guarded | undefined {
  const { analysis, mishaps } = context;
  const { resolver } = analysis;
  const declaration = ts.isCallExpression(call) ? declarationOf(analysis.code, call.expression) : undefined;
  if (!declaration || !ts.isParameter(declaration) || declaration.parent === enclosingFunction(call))
    return undefined;
  const parts = unique(mishaps.map(({ steps }) => steps[0]?.into)).map((fn) => {
    if (!fn || !isFunctionNode(fn) || !isAsync(fn) || !analysis.owns(fn.getSourceFile().fileName))
      return undefined;
    const isFree = callsOf(resolver, fn, resolver.start()).every((each) => isUnheeded(analysis, each));
    const own = mishaps.filter(({ steps }) => steps[0]?.into === fn);
    const where = referenceName(fn) ?? placeName(analysis, fn) ?? 'callback';
    return isFree
      ? guardFunction({ ...context, mishaps: own }, { fn: { kind: 'function', node: fn }, where })
      : undefined;
  });
  const guards = parts.flatMap((each) => each ?? []);
  return guards.length > 0 && guards.length === parts.length
    ? { form: 'try', ...combined(guards) }
    : undefined;
}
