import { ts } from 'ts-morph';
import { ARGUMENT_NEEDS, type ArgumentNeed } from '../../../hosts/apis/needs';
import { ApiTable, finalNamesOf } from '../../../hosts/model/patterns';
import { keyOf, levelsUnder } from '../../solve/facts';
import { calleesOf, type Value } from '../../solve/values';
import { isChainLink } from '../../syntax/names';
import type { Invocation } from '../../syntax/nodes';
import { isField, isTextual, type Datum, type Known } from './data';

const NEEDS = new ApiTable(ARGUMENT_NEEDS);
const NAMES = new Set(finalNamesOf(ARGUMENT_NEEDS.flatMap(({ api }) => api)));

/** What a library's function needs of its arguments, if its failure comes out at this call. */
export function argumentNeedOf(call: Value, node: Invocation): ArgumentNeed | undefined {
  const name = call.term.text;
  const row = NAMES.has(name)
    ? NEEDS.find(calleesOf(call).flatMap((each) => (each.kind === 'library' ? each.names : [])))
    : undefined;
  const isWaitedFor = ts.isAwaitExpression(node.parent) || isChainLink(node.parent.parent);
  return !row?.isDeferred || isWaitedFor || name.endsWith('Sync') ? row : undefined;
}

/** A field that its sender can leave out, and for which the code has neither a test nor a default. */
function isTakenForGranted(datum: Datum, { facts, steps }: Known): boolean {
  return (
    (isTextual(datum) || isField(datum)) && !datum.isOptional && levelsUnder(facts, keyOf(steps)).length === 0
  );
}

export function failsOn(row: ArgumentNeed, position: number, datum: Datum, known: () => Known): boolean {
  if (position > 0 && !row.isOfAll) return false;
  return !row.isLenient || (datum.origin.party === 'stranger' && isTakenForGranted(datum, known()));
}
