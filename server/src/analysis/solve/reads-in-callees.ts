import type { Operation } from '../summarise/summary';
import type { Place, Step } from './failure';
import { testsBefore } from './history';
import { ownCalleesOf, scopeOf, valueOf, type Scope, type Value } from './values';

/** A read in a callee, and the call that leads there. */
export interface ReadInCallee extends Place {
  step: Step;
}

/** The first read of an argument in the function that is given it, if that comes before any test and outside any try. */
export function untestedReadInCallee(
  call: Value,
  slot: number,
  isRead: (operation: Operation, parameter: Value, inner: Scope) => boolean,
): ReadInCallee | undefined {
  const [callee, another] = ownCalleesOf(call);
  if (!callee || another || callee.skipped !== 0) return undefined;
  const inner = scopeOf(call.scope.links, callee);
  const { form, parameters, operations } = inner.summary;
  if (form !== 'plain' || parameters[slot] === undefined) return undefined;
  const parameter = valueOf(inner, parameters[slot]);
  if (parameter.term.text.startsWith('...')) return undefined;
  const read = operations.find((each) => isRead(each, parameter, inner));
  if (!read || read.within !== undefined || testsBefore({ scope: inner, at: read.at }).length > 0)
    return undefined;
  const step = { unit: call.scope.unit, site: call.term.site, into: inner.unit };
  return { unit: inner.unit, site: read.site, step };
}
