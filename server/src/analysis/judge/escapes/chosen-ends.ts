// Some entry points are written to end the process, so a failure in them takes nobody by surprise.
import { ts } from 'ts-morph';
import { isExit } from '../../syntax/names';
import { contains, findOwn } from '../../syntax/nodes';
import type { HandlerEntry } from '../entries/entry-point';
import type { Court } from './court';
import type { Incident } from './incidents';

/**
 * An 'error' listener that deals with its error and then throws it is meant to end the process, mostly for a restart.
 * So is one that exits for the errors that it knows, and throws the others.
 */
function throwsOnPurpose({ event, handler: { node: fn } }: HandlerEntry, { node, steps }: Incident): boolean {
  if (event !== 'error' || steps.length > 0 || !ts.isBlock(fn.body)) return false;
  const [last, before] = fn.body.statements.toReversed();
  const thrown = ts.findAncestor(node, ts.isStatement);
  if (!thrown || !ts.isThrowStatement(thrown)) return false;
  return (thrown === last && before !== undefined) || findOwn(fn.body, ts.isCallExpression).some(isExit);
}

/** `setImmediate(() => { throw reason; })` in a global handler is there to end the process. */
function throwsOnLater({ programs }: Court, { call, handler: { node: fn } }: HandlerEntry): boolean {
  const [only, more] = ts.isBlock(fn.body) ? fn.body.statements : [];
  if (!call || !only || more || !ts.isThrowStatement(only)) return false;
  const resorts = programs.lastResortsFor(call.getSourceFile(), 'node', 'rejection');
  return programs.lastResorts
    .handlersBehind(resorts)
    .some(({ functions }) => functions.some(({ node }) => contains(node, call)));
}

/** The callback of a shutdown's last step, such as `server.close`, exits when its own work is done. */
function endsAnyway({ call, event, handler: { node: fn } }: HandlerEntry): boolean {
  const last = ts.isBlock(fn.body) ? fn.body.statements.at(-1) : undefined;
  const act = last && (ts.isExpressionStatement(last) || ts.isReturnStatement(last)) && last.expression;
  return call !== undefined && event === undefined && !!act && isExit(act);
}

export function isChosenEnd(court: Court, entry: HandlerEntry, incident: Incident): boolean {
  return throwsOnPurpose(entry, incident) || endsAnyway(entry) || throwsOnLater(court, entry);
}
