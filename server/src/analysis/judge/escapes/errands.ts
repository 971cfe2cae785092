import type { ts } from 'ts-morph';
import { ERRANDS, LISTENS_ON_PORT } from '../../../hosts/apis/protocols';
import { matchesAny } from '../../../hosts/model/patterns';
import { contains, isInvocation } from '../../syntax/nodes';
import type { Court } from './court';
import { evidenceOf, type Drop, type Evidence } from './evidence';
import { startsOf } from './starts';

/** Whether the program opens a port, and none of its ways there leads through this place. */
function servesWithout(court: Court, place: ts.Node): boolean {
  const { code, programs, resolver } = court;
  const mains = programs.loading(place.getSourceFile());
  const listens = code
    .mentions('calls', 'listen')
    .filter((call) => programs.loading(call.getSourceFile()).some((main) => mains.includes(main)))
    .filter((call) => matchesAny(LISTENS_ON_PORT, resolver.apiNamesOf(call.expression)));
  return (
    listens.length > 0 &&
    !listens.some((call) => startsOf(court, call).places.some((each) => contains(place, each)))
  );
}

/**
 * Whether a dropped promise fails in an errand: a request, such as a check for updates, that a server starts and does
 * not wait for. The start-up could have gone on without it.
 */
export function isErrand(court: Court, place: ts.Node, { node }: Pick<Evidence, 'node'>): boolean {
  return (
    isInvocation(node) &&
    matchesAny(ERRANDS, court.resolver.apiNamesOf(node.expression)) &&
    court.programs.kindOf(place.getSourceFile()) !== 'script' &&
    servesWithout(court, place)
  );
}

export function runsErrand(court: Court, { node, flow }: Drop): boolean {
  return evidenceOf(court, flow).some((each) => isErrand(court, node, each));
}
