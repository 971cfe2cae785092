import { ts } from 'ts-morph';
import { evidenceOf, flowOfStatements, isKnown } from '../../analysis/judge/escapes/evidence';
import { isOutside } from '../../analysis/solve/failure';
import {
  enclosingFunction,
  isAsync,
  isIdentifierNamed,
  mentionsOf,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { catchingFor, errorNameAt, withCatch } from '../answers/catching';
import { errorCallbackOf, type ErrorCallback } from '../answers/error-callbacks';
import { doubtAboutPlace } from '../answers/misplaced';
import { sceneOf } from '../answers/scene';
import { wrapStatements, type CatchClause } from '../text/blocks';
import type { Edit, FixContext } from '../text/fix';
import { hoistValue, hoistVariable } from '../text/hoisting';
import { returnIn } from '../text/returns';
import type { Guarded } from './guard-function';
import { doubtAboutLength } from './wide-tries';

/**
 * A waiting callback may itself throw, so the try ends before it is called. The catch can then give it the
 * error, and it is never called twice.
 */
export function guardBeforeCallback(
  context: FixContext,
  fn: FunctionNode,
  where: string,
): Guarded | undefined {
  const callback = waitingCallback(context, fn, errorNameAt(context, fn));
  if (!callback || !ts.isBlock(fn.body) || isAsync(fn) || fn.type) return undefined;
  // Under the strict policy, the callback's own unseen failures are to be caught too.
  if (!callback.canThrow && !context.mishaps.every(isOutside)) return undefined;
  const { analysis } = context;
  const { statements } = fn.body;
  const fails = (statement: ts.Statement): boolean =>
    evidenceOf(analysis, flowOfStatements(analysis, [statement])).some(
      (each) => isKnown(each) && !each.failure.continuation,
    );
  const range = statements.slice(statements.findIndex(fails), statements.findLastIndex(fails) + 1);
  const catching = catchingFor(context, { ...sceneOf(context, fn), isNarrow: true }, where);
  const leave = returnIn(analysis, fn);
  if (!catching?.lines.includes(callback.statement) || !leave) return undefined;
  const clause = { ...catching, lines: [...catching.lines, leave] };
  const [only, another] = range;
  const edit = range.some((each) => mentionsOf(each, callback.name).length > 0)
    ? only && !another && hoistResult(context, only, callback, clause)
    : (wrapStatements(range, clause) ?? (only && !another && hoistVariable(analysis, only, clause)));
  const doubt = catching.doubt ?? doubtAboutPlace(context, sceneOf(context, fn)) ?? doubtAboutLength(range);
  return edit ? { form: 'try', ...withCatch({ ...catching, doubt }, edit) } : undefined;
}

function waitingCallback(
  { analysis }: FixContext,
  place: FunctionNode,
  error: string,
): ErrorCallback | undefined {
  for (let fn = enclosingFunction(place); fn; fn = enclosingFunction(fn)) {
    const callback = errorCallbackOf(analysis, fn, place, error);
    if (callback) return callback;
  }
  return undefined;
}

/** `callback(null, parse(text));` gets its result from a variable. */
function hoistResult(
  { analysis }: FixContext,
  statement: ts.Statement,
  callback: ErrorCallback,
  clause: CatchClause,
): Edit | undefined {
  const call =
    ts.isExpressionStatement(statement) || ts.isReturnStatement(statement) ? statement.expression : undefined;
  if (!call || !ts.isCallExpression(call) || !isIdentifierNamed(call.expression, callback.name))
    return undefined;
  const [, value, another] = call.arguments;
  const name = ['result', 'value', 'outcome'].find(
    (each) => !analysis.code.checker.resolveName(each, statement, ts.SymbolFlags.Value, false),
  );
  // A literal takes its type from the parameter that it is passed to, and a call does not.
  if (!value || another || !name || !ts.isCallExpression(value)) return undefined;
  return hoistValue(analysis, statement, value, name, clause);
}
