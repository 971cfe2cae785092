import { failing, NONE, through, type Flow } from '../../solve/flow';
import { isTested } from '../../solve/missing-reads';
import { pathOf } from '../../solve/paths';
import { ownCalleesOf, plain, scopeOf, valueOf, type Scope, type Value } from '../../solve/values';
import { neededBy } from '../../summarise/absences';
import type { Operation } from '../../summarise/summary';
import type { EntryPoint } from '../entries/entry-point';
import { scopeOfUnit, type Court } from './court';

const MAX_UNITS = 60;

/** A lookup's result, a value behind `!`, or a part of what a host of Node's has handed in. */
function mayBeMissing(value: Value, { absence }: Operation, isGivenData: boolean): boolean {
  const isRow = absence === 'no-row' && value.term.kind !== 'parameter';
  if (isRow || absence === 'no-entry' || absence === 'no-match' || absence === 'short-list') return true;
  if (value.term.kind === 'claim' && value.term.text === '!') return true;
  const { root, steps } = pathOf(value);
  return (
    isGivenData && plain(value).term.kind === 'member' && root.term.kind === 'parameter' && steps.length > 0
  );
}

/** The first read that may meet `undefined`, though nothing from outside is seen to make it. With one, nothing is `safe`. */
export function flowOfUnprovenRead(court: Court, entry: EntryPoint): Flow {
  const top =
    entry.kind === 'main'
      ? scopeOfUnit(court, entry.source)
      : scopeOfUnit(court, entry.handler.node, entry.handler.frame);
  const seen = new Set<Scope>();
  const search = (scope: Scope): Flow => {
    if (seen.has(scope) || seen.size === MAX_UNITS) return NONE;
    seen.add(scope);
    for (const operation of scope.summary.operations) {
      const { kind, term, site, at, within } = operation;
      const needed = within === undefined && kind !== 'pass' ? neededBy(scope.summary, operation) : undefined;
      if (needed === undefined) continue;
      const [position, value] = [{ scope, at }, valueOf(scope, needed)];
      const isGivenData = scope === top && kind !== 'call' && entry.runtime === 'node' && !entry.host.serves;
      if (mayBeMissing(value, operation, isGivenData) && !isTested(position, value))
        return failing(
          { unit: scope.unit, site, reason: '$ may be missing', isRead: true },
          { trigger: 'unknown' },
        );
      for (const callee of kind === 'call' ? ownCalleesOf(valueOf(scope, term)) : []) {
        const flow = search(scopeOf(scope.links, callee));
        if (flow !== NONE) return through(position, flow, { unit: scope.unit, site, into: callee.unit });
      }
    }
    return NONE;
  };
  return search(top);
}
