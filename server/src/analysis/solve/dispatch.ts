import type { OwnCallee } from '../summarise/links';
import { NOWHERE } from '../summarise/summary';
import type { Test } from './history';
import { made, partOf, plain, type Value } from './values';

/** What must hold for `table[key](…)` to run this callee: that the key is one under which the table has it. */
export function choiceOf(call: Value, { unit }: OwnCallee): Test | undefined {
  const entry = plain(partOf(call, 0));
  if (entry.term.kind !== 'item' || entry.term.of.length < 2) return undefined;
  const [table, key] = [partOf(entry, 0), partOf(entry, 1)];
  if (table.term.site === NOWHERE) return undefined;
  const keys = table.scope.links.keysAt(table.scope, table.term.site)[unit];
  const among = made(entry.scope, 'operator', 'among', [key]);
  return keys && { value: { ...among, term: { ...among.term, keys } }, holds: true };
}
