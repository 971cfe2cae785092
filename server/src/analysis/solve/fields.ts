// Where the origin of one field of an object is to be sought.
import { decidingTest } from './history';
import {
  bindingOf,
  choicesOf,
  enter,
  fieldOf,
  isOperator,
  made,
  ownCalleesOf,
  partOf,
  partsOf,
  plain,
  returnsOf,
  valueOf,
  type Value,
} from './values';

/** Of the functions that a call may run, only so many are read. */
export const MAX_CALLEES = 3;

/** What one member of a value can be, so that an outside member does not taint its siblings. */
export function fieldsOf(owner: Value, name: string): Value[] | undefined {
  const { term, scope } = owner;
  const within = (value: Value): Value => made(scope, 'member', name, [value]);
  if (term.keys) {
    const [parts, own] = [partsOf(owner), term.keys.lastIndexOf(name)];
    return parts.flatMap((part, position) =>
      position === own ? part : position > own && term.keys?.[position] === '...' ? within(part) : [],
    );
  }
  if (term.kind === 'member') return fieldsOf(plain(partOf(owner, 0)), term.text)?.map(within);
  const callees = term.kind === 'call' ? ownCalleesOf(owner).slice(0, MAX_CALLEES) : [];
  if (callees.length > 0)
    return callees.flatMap((callee) => returnsOf(enter(scope, callee, bindingOf(owner, callee)))).map(within);
  return term.kind === 'name' ? undefined : choicesOf(owner)?.map(within);
}

/** For a result such as `{ ok: false }`, the tests by which its function gives one constant or another in a field. */
export function testsThatSet(result: Value, name: string): Value[] {
  const isFixedIn = (each: Value): boolean => typeof fieldOf(each, name)?.term.value === 'boolean';
  const [callee, another] = result.term.kind === 'call' ? ownCalleesOf(result) : [];
  if (!callee || another) return [];
  const scope = enter(result.scope, callee, bindingOf(result, callee));
  const { returns } = scope.summary;
  return returns.flatMap(({ term, at }) => {
    const value = plain(valueOf(scope, term));
    if (isOperator(value, '?:')) return partsOf(value).slice(1).every(isFixedIn) ? partOf(value, 0) : [];
    return (returns.length > 1 && isFixedIn(value) && decidingTest({ scope, at })) || [];
  });
}
