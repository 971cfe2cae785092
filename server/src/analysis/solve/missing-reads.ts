import { FORM_TESTS, PATTERN_TESTS, TELLING_CALLS } from '../../hosts/apis/protocols';
import type { Evaluator } from './calls';
import type { Cause } from './failure';
import { possibleEventsBefore, testsBefore, type Test } from './history';
import { pathOf } from './paths';
import {
  argumentsOf,
  calleeSpelling,
  isCall,
  isOperator,
  isSame,
  mentions,
  partOf,
  partsOf,
  plain,
  receiverOf,
  valueOf,
  type Position,
  type Value,
} from './values';

/** A read from a value that may be missing. */
export interface Read {
  evaluator: Evaluator;
  position: Position;
  value: Value;
  cause: (reason: string, more?: Partial<Cause>) => Cause;
}

/** That a value differs from some other, as after `if (name === user.name) return`, does not show that it is there. */
export function isTested(position: Position, value: Value): boolean {
  const isIt = (part: Value): boolean => isSame(part, value);
  const onlyDiffers = ({ value: test, holds }: Test): boolean =>
    isOperator(test, ...(holds ? ['!==', '!='] : ['===', '=='])) &&
    partsOf(test).some(isIt) &&
    partsOf(test).every((side) => isIt(side) || plain(side).term.kind === 'member');
  return testsBefore(position).some((test) => mentions(test.value, isIt) && !onlyDiffers(test));
}

/** Whether a call that does more than tell somebody has been given the value. It may have made sure of it. */
export function isHandedOver(
  position: Position,
  isIt: (value: Value) => boolean,
  isExempt?: (call: Value) => boolean,
): boolean {
  return [...possibleEventsBefore(position)].some((event) => {
    const call = event.kind === 'passed' ? valueOf(position.scope, event.term) : undefined;
    if (
      !call ||
      FORM_TESTS.test(call.term.text) ||
      calleeSpelling(call) === 'Promise.all' ||
      isExempt?.(call) ||
      TELLING_CALLS.test(calleeSpelling(call).replace('?', partOf(call, 0).term.text))
    )
      return false;
    return (
      pathOf(call).root.term === call.term &&
      call.term.text !== 'parse' &&
      argumentsOf(call).some((each) => mentions(each, isIt, 8))
    );
  });
}

/** `id` in `{ where: { id } }`. */
function leavesOf(key: Value, depth: number = 0): Value[] {
  const value = plain(key);
  const { kind } = value.term;
  if (kind === 'constant' || kind === 'function') return [];
  return (kind === 'object' || kind === 'list') && depth < 3
    ? partsOf(value).flatMap((part) => leavesOf(part, depth + 1))
    : [value];
}

/** Whether the code before a position may have made sure that a lookup by these keys finds something. */
export function hasSeenTo(
  position: Position,
  given: readonly Value[],
  isExempt: (call: Value) => boolean,
): boolean {
  const keys = given.flatMap((key) => leavesOf(key));
  const asksAboutKey = (part: Value): boolean =>
    !isOperator(part, 'typeof', '!', '&&', '||') &&
    part.term.kind !== 'member' &&
    !FORM_TESTS.test(part.term.text) &&
    !isExempt(part) &&
    partsOf(part).some((each) => keys.some((key) => isSame(each, key)));
  const isKey = (part: Value): boolean =>
    keys.some((key) => isSame(part, key) || isSame(part, pathOf(key).root));
  // `names.has(asked) ? asked : 'plain'`
  const isVetted = (key: Value): boolean =>
    isOperator(key, '?:') &&
    isCall(plain(partOf(key, 0))) &&
    argumentsOf(plain(partOf(key, 0))).some((each) => isSame(each, partOf(key, 1)));
  return (
    keys.some(isVetted) ||
    testsBefore(position).some((test) => mentions(test.value, asksAboutKey)) ||
    isHandedOver(position, isKey, isExempt)
  );
}

/** Whether a test on the way has searched a text for some pattern. */
export function isSearched(position: Position, text: Value): boolean {
  const searchesIt = (part: Value): boolean =>
    PATTERN_TESTS.test(part.term.text) &&
    [receiverOf(part), ...argumentsOf(part)].some((side) => side !== undefined && isSame(side, text));
  return testsBefore(position).some(({ value }) => mentions(value, searchesIt));
}
