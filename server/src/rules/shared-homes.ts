import { ts } from 'ts-morph';
import type { Analysis } from '../analysis/analysis';
import { callsRiskyApi, isThrowingName } from '../analysis/judge/escapes/evidence';
import { declaredName, finalName, isChainLink } from '../analysis/syntax/names';
import {
  findOwn,
  isAsync,
  isFunctionNode,
  returnedExpressions,
  unwrap,
  withWrappers,
  type FunctionNode,
} from '../analysis/syntax/nodes';
import { unitAround } from '../analysis/syntax/units';

const MAKES_FOLDER = /^(mkdirp?|ensureDir)(Sync)?$/;
const MANY = 3;
const FLOOD = 10;
const MAX_WRAPPERS = 2;
const MAX_HELPERS = 3;

/** It is async, or it returns a request or a chain. */
export function givesPromise(fn: ts.Node): boolean {
  const isPromise = (value: ts.Expression): boolean =>
    isChainLink(value) || (ts.isCallExpression(value) && finalName(value.expression) === 'fetch');
  return isAsync(fn) || (isFunctionNode(fn) && returnedExpressions(fn).map(unwrap).some(isPromise));
}

function mayFailAtOnce(fn: FunctionNode): boolean {
  return (
    !isAsync(fn) &&
    findOwn(fn.body, ts.isCallExpression).some(({ expression }) =>
      isThrowingName(finalName(expression) ?? ''),
    )
  );
}

/** Whether many places call a function, be it through others that return nothing either. */
function isMuchUsed(analysis: Analysis, fn: FunctionNode, depth: number = 0): boolean {
  const name = declaredName(fn) ?? '';
  if (analysis.code.count('calls', name) >= MANY) return true;
  // The search for callers is dear, so it is made only for a function that may fail.
  if (depth === MAX_WRAPPERS || (depth === 0 && !mayFailAtOnce(fn))) return false;
  return analysis.code
    .mentions('calls', name)
    .map(unitAround)
    .some(
      (caller) =>
        isFunctionNode(caller) &&
        returnedExpressions(caller).length === 0 &&
        isMuchUsed(analysis, caller, depth + 1),
    );
}

/** Whether calls of a function come from so many places, be it through a few others. */
function fansOut(analysis: Analysis, fn: ts.Node, least: number, depth: number = 0): boolean {
  const name = isFunctionNode(fn) ? (declaredName(fn) ?? '') : '';
  const isFed = (call: ts.Node): boolean => fansOut(analysis, unitAround(call), least, depth + 1);
  const count = analysis.code.count('calls', name);
  return count >= least || (depth < MAX_HELPERS && analysis.code.mentions('calls', name).some(isFed));
}

/** It ends by making a folder, which its callers go on to use. */
function onlyPrepares({ body }: FunctionNode): boolean {
  const last = findOwn(body, ts.isCallExpression).findLast(({ parent }) => !ts.isCallExpression(parent));
  return last !== undefined && MAKES_FOLDER.test(finalName(last.expression) ?? '');
}

/** A catch can stand in a function that its callers need nothing from, such as one that writes a log. */
function mayTakeTheCatch(analysis: Analysis, fn: FunctionNode): boolean {
  if (ts.isConstructorDeclaration(fn) || fn.asteriskToken || returnedExpressions(fn).length > 0) return false;
  if (onlyPrepares(fn)) return false;
  const name = declaredName(fn) ?? '';
  // Whether its callers wait matters only for a promise.
  const calls = isAsync(fn) ? analysis.code.mentions('calls', name) : [];
  // `onSave={() => save(draft)}` hands the call on to whoever uses that prop.
  const isRelayed = (call: ts.Node): boolean =>
    ts.isArrowFunction(call.parent) && ts.isJsxExpression(call.parent.parent);
  const isWholeHandler = ({ parent }: ts.Node): boolean =>
    ts.isArrowFunction(parent) &&
    analysis.entries.ofFunction(parent).some(({ runtime }) => runtime === 'browser');
  const isWaitedFor = (call: ts.Node): boolean =>
    !ts.isExpressionStatement(withWrappers(call).parent) &&
    !ts.isVoidExpression(call.parent) &&
    !isRelayed(call) &&
    !isWholeHandler(call);
  return (isMuchUsed(analysis, fn) || calls.some(isRelayed)) && !calls.some(isWaitedFor);
}

/** How a function can mend its own failure for all that call it, and how many findings must share that failure. */
export interface Home {
  /** It can take a `catch`, or it is a page's `helper`, whose callers need its result. */
  kind: 'catch' | 'helper';
  /** Its own `throw` counts too: one that so many places leave unguarded is a single question. */
  hasThrow?: boolean;
  least: number;
}

export function homeIn(analysis: Analysis, fn: FunctionNode): Home | undefined {
  const source = fn.getSourceFile();
  if (!ts.isBlock(fn.body) || !analysis.owns(source.fileName) || analysis.programs.isForeign(source))
    return undefined;
  if (mayTakeTheCatch(analysis, fn)) return { kind: 'catch', least: MANY };
  if (analysis.programs.runtimeOf(source) !== 'browser' && !analysis.programs.runsInBoth(source))
    return undefined;
  const throws = !givesPromise(fn) && findOwn(fn.body, ts.isThrowStatement).length > 0;
  if (throws && fansOut(analysis, fn, FLOOD) && !callsRiskyApi(analysis, fn, false))
    return { kind: 'helper', least: FLOOD, hasThrow: true };
  // A few actions can each have their own message for a failed request. Where there are many, the helper must tell.
  const least = givesPromise(fn) ? FLOOD : MANY;
  return (givesPromise(fn) || mayFailAtOnce(fn)) && fansOut(analysis, fn, least)
    ? { kind: 'helper', least }
    : undefined;
}
