import { isNothing } from '../summarise/absences';
import type { Event } from '../summarise/summary';
import { failing, NONE, type Flow } from './flow';
import { eventsBefore, isDeadEnd, testsBefore } from './history';
import { isHandedOver, type Read } from './missing-reads';
import { assess } from './triggers';
import { isOperator, isSame, partOf, partsOf, plain, valueOf, type Value } from './values';

/** The values whose absence is enough to make a condition hold. */
function missedBy(condition: Value): Value[] {
  if (isOperator(condition, '||')) return partsOf(condition).flatMap(missedBy);
  const isAbsence =
    isOperator(condition, '!') ||
    (isOperator(condition, '==', '===') && isNothing(partOf(condition, 1).term));
  return isAbsence ? [partOf(condition, 0)] : [];
}

/** The function's own test for the value comes too late, or does not stop it. */
export function inSpiteOfDoubt({ position, value, cause }: Read): Flow {
  const { scope, at } = position;
  const choices =
    value.term.kind === 'either' ? partsOf(value).filter(({ term }) => !isNothing(term)) : [value];
  const isIt = (part: Value): boolean => choices.some((choice) => isSame(part, choice));
  const findsItMissing = (event: Event): boolean =>
    event.kind === 'test' && event.holds && missedBy(valueOf(scope, event.term)).some(isIt);
  const first = scope.summary.events.findIndex(findsItMissing);
  const goesOn = (event: Event): boolean =>
    event.kind === 'join' &&
    event.ways.some(
      (way) =>
        [...eventsBefore({ scope, at: way }, event.before)].some(findsItMissing) &&
        !isDeadEnd(scope, way, event.before),
    );
  // A variable that was given another value on that way is made by that very join.
  const since = value.term.kind === 'either' ? value.term.at : undefined;
  const isWrong =
    first > at
      ? since === undefined
      : first >= 0 &&
        [...eventsBefore(position, since)].some(goesOn) &&
        testsBefore(position, first).length === 0;
  if (!isWrong || isHandedOver(position, isIt, isIt)) return NONE;
  const keys = choices.flatMap((choice) => partsOf(plain(choice)).slice(1));
  return failing(
    cause('$ is used although its own function allows for it to be missing'),
    assess({ kind: 'key', operands: keys }, false),
  );
}
