import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { flagsLeftSet } from '../../analysis/judge/escapes/interface-state';
import { wayOf } from '../../analysis/judge/escapes/results';
import { isCaughtAt } from '../../analysis/judge/escapes/starts';
import { callsOf, handoversOf, mayHaveUnseenCalls } from '../../analysis/resolve/callers';
import { referenceName } from '../../analysis/syntax/names';
import {
  callTaking,
  contains,
  enclosingFunction,
  isAsync,
  isFunctionNode,
  withWrappers,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { unique } from '../../workspace/collections';
import { isInMarkup, scriptMapOf } from '../../workspace/components/script-map';
import { declarationOf } from '../answers/scene';
import { placeName } from '../reporting/place-names';
import { combined, type FixContext } from '../text/fix';
import { isLastAct } from '../text/last-acts';
import { guardFunction, type Guarded } from './guard-function';

/** Nothing runs after this call that could take it for done: its promise is dropped, or it ends an entry point. */
function isLastWord(analysis: Analysis, call: ts.Node, isPromise: boolean): boolean {
  const { parent } = withWrappers(call);
  if (isCaughtAt(call)) return false;
  if (isPromise && (ts.isExpressionStatement(parent) || ts.isVoidExpression(parent))) return true;
  const fn = enclosingFunction(call);
  const entries = fn ? analysis.entries.ofFunction(fn) : [];
  return isLastAct(call) && entries.length > 0 && entries.every(({ host }) => host.result !== 'required');
}

/** Whether a catch inside this function hides its failure from no caller. */
export function hasNoWaitingCaller(analysis: Analysis, fn: FunctionNode): boolean {
  const { resolver } = analysis;
  const calls = callsOf(resolver, fn, resolver.start()).filter((call) => !contains(fn, call));
  const takers = handoversOf(resolver, fn, resolver.start()).flatMap((each) => callTaking(each) ?? []);
  const registrations: (ts.Node | undefined)[] = analysis.entries.ofFunction(fn).map(({ call }) => call);
  return (
    !mayHaveUnseenCalls(resolver.code, fn) &&
    calls.every((call) => isLastWord(analysis, call, isAsync(fn))) &&
    takers.every((call) => registrations.includes(call))
  );
}

/**
 * Guards the function that does the work, where `region` only sets it going: a page's own helper, or one
 * that has a busy flag to clear.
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
  if (!name || !(hasFlag || (isLocal && analysis.programs.runtimeOf(source) === 'browser'))) return undefined;
  if (!analysis.owns(source.fileName) || !hasNoWaitingCaller(analysis, fn)) return undefined;
  return guardFunction(context, { fn: { kind: 'function', node: fn }, where: name });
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
    const isFree = callsOf(resolver, fn, resolver.start()).every((each) => isLastWord(analysis, each, true));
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
