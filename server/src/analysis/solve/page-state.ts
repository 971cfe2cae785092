import type { State } from '../summarise/links';
import { made, partOf, plain, returnsOf, scopeOf, valueAt, type Value } from './values';

const MAX_WRITES = 12;

/** The state of a component that a value is read from, with what its writes put into that very part. */
export function stateBehind(value: Value): (State & { given: Value[] }) | undefined {
  const steps: string[] = [];
  for (let part = value; ; part = plain(partOf(part, 0))) {
    const { term, scope } = part;
    if (term.kind !== 'member' && term.kind !== 'item' && term.kind !== 'name') return undefined;
    const state = term.site < 0 ? undefined : scope.links.stateAt(scope, term.site);
    if (state) {
      const given = state.writes
        .slice(0, MAX_WRITES)
        .flatMap((address) => updatedBy(partOf(valueAt(scopeOf(scope.links, scope), address), 1)))
        .map((whole) => steps.reduce((owner, step) => made(owner.scope, 'member', step, [owner]), whole));
      return { ...state, given };
    }
    if (term.kind !== 'member') return undefined;
    steps.unshift(term.text);
  }
}

/** A setter takes the new state, or a function that gives it. */
function updatedBy(given: Value): Value[] {
  const { term, scope } = plain(given);
  return term.kind === 'function'
    ? returnsOf(scopeOf(scope.links, { unit: term.text, context: scope.context }))
    : [given];
}
