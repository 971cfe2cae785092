import { isNothing } from '../summarise/absences';
import { failing, NONE, type Flow } from './flow';
import { possibleEventsBefore, testsBefore } from './history';
import { hasSeenTo, type Read } from './missing-reads';
import { assess } from './triggers';
import { isOperator, mentions, partsOf, plain, valueAt, valueOf, variableOf, type Value } from './values';

function isOfTurn(value: Value): boolean {
  return mentions(value, ({ term }) => term.kind === 'item' || term.isCarried === true, 4);
}

function startsEmpty(carried: Value): boolean {
  const [first] = carried.term.isCarried ? variableOf(carried).assigned : [];
  return first !== undefined && isNothing(valueAt(carried.scope, first).term);
}

/** A variable that a loop gives a value only if some item equals a key: `if (seat.code === code) chosen = seat`. */
export function afterFailedSearch({ position, value, cause }: Read): Flow {
  const { scope, term } = value;
  const join = term.kind === 'either' ? scope.summary.events[term.at ?? -1] : undefined;
  // Any test since the loop may be about its outcome.
  if (join?.kind !== 'join' || testsBefore(position, term.at).length > 0) return NONE;
  const events = join.ways.flatMap((at) => [...possibleEventsBefore({ scope, at }, join.before)]);
  const keys = events
    .flatMap((event) => (event.kind === 'test' ? plain(valueOf(scope, event.term)) : []))
    .filter((test) => isOperator(test, '===', '==', '!==', '!=') && partsOf(test).some(isOfTurn))
    .flatMap((test) => partsOf(test).filter((side) => !isOfTurn(side)));
  if (
    keys.length === 0 ||
    !partsOf(value).some(startsEmpty) ||
    hasSeenTo({ scope, at: join.before }, keys, () => false)
  )
    return NONE;
  return failing(
    cause('$ is missing where the loop finds no such item'),
    assess({ kind: 'key', operands: keys, isOfOwnTable: true }, false),
  );
}
