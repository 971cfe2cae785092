import type { Event, Point } from '../summarise/summary';
import {
  calleesOf,
  homeOf,
  isSame,
  mentions,
  partOf,
  receiverOf,
  scopeOf,
  valueOf,
  type Position,
  type Scope,
  type Value,
} from './values';

/** Methods after which a test of their receiver may have another answer. */
const TAKES_AWAY = /^(delete|remove|clear|pop|shift|splice|close|reset)/;

/** A condition whose outcome is known. */
export interface Test {
  value: Value;
  holds: boolean;
}

export const NO_TESTS: readonly Test[] = [];

/** The events that every way to a position has met, the latest first, back to `since`. */
export function* eventsBefore({ scope, at }: Position, since: Point = -1): Generator<Event> {
  const { events } = scope.summary;
  for (
    let point = at, event = events[at];
    event && point > since;
    point = event.before, event = events[point]
  )
    yield event;
}

/** The same, with the events that only some ways have met. */
export function* possibleEventsBefore(position: Position, since: Point = -1): Generator<Event> {
  for (const event of eventsBefore(position, since)) {
    yield event;
    if (event.kind === 'join')
      for (const at of event.ways) yield* possibleEventsBefore({ ...position, at }, event.before);
  }
}

export function testsBefore(position: Position, since?: Point): Test[] {
  const tests: Test[] = [];
  for (const event of eventsBefore(position, since))
    if (event.kind === 'test') tests.push({ value: valueOf(position.scope, event.term), holds: event.holds });
  return tests;
}

/** A position, and then where each function around it is made. */
export function* withHomes(start: Position): Generator<Position> {
  for (let position: Position | undefined = start; position; position = homeOf(position.scope))
    yield position;
}

/** The test that chose this way: the latest one, or the last of several cases that share it. */
export function decidingTest(position: Position): Value | undefined {
  const { scope } = position;
  for (const event of eventsBefore(position)) {
    const ways = event.kind === 'join' ? event.ways.map((at) => scope.summary.events[at]) : [];
    const test =
      ways.length > 0 && ways.every((way) => way?.kind === 'join' || (way?.kind === 'test' && way.holds))
        ? ways.at(-1)
        : event;
    if (test?.kind === 'test') return valueOf(scope, test.term);
    if (event.kind === 'caught') return undefined;
  }
  return undefined;
}

/** The tests whose answer nothing has had a chance to change by the time of a call. */
export function freshTestsBefore(position: Position, method: string): Test[] {
  const { scope } = position;
  const [tests, changed]: [Test[], Value[]] = [[], []];
  let hasPaused = false;
  for (const event of eventsBefore(position)) {
    if (event.kind === 'test') {
      const value = valueOf(scope, event.term);
      const isStale = (part: Value): boolean =>
        (hasPaused && (part.term.kind === 'member' || part.term.kind === 'item')) ||
        changed.some((each) => isSame(each, part));
      if (!(hasPaused || changed.length > 0) || !mentions(value, isStale))
        tests.push({ value, holds: event.holds });
      continue;
    }
    const inner =
      event.kind === 'join'
        ? event.ways.flatMap((at) => [...possibleEventsBefore({ scope, at }, event.before)])
        : [];
    for (const each of [event, ...inner]) {
      hasPaused ||= each.kind === 'waited' || each.kind === 'repeats';
      if (each.kind !== 'wrote' && each.kind !== 'passed') continue;
      const value = valueOf(scope, each.term);
      const takes = value.term.text === method || TAKES_AWAY.test(value.term.text);
      const target = each.kind === 'wrote' ? value : takes && receiverOf(value);
      if (target) changed.push(target);
    }
  }
  return tests;
}

/** Whether a way ends in a call that never comes back, such as `fail(…)`. */
export function isDeadEnd(scope: Scope, way: Point, since: Point): boolean {
  const [last] = [...eventsBefore({ scope, at: way }, Math.max(since, way - 2))].filter(
    ({ kind }) => kind !== 'waited',
  );
  if (last?.kind !== 'passed') return false;
  const call = valueOf(scope, last.term);
  if (partOf(call, 0).term.text === 'throw' || scope.links.signatureAt(scope, call.term.site).neverReturns)
    return true;
  const callees = calleesOf(call);
  const neverReturns = (callee: (typeof callees)[number]): boolean => {
    const summary = callee.kind === 'own' ? scopeOf(scope.links, callee).summary : undefined;
    return (
      summary?.returns.length === 0 &&
      (summary.form === 'plain' || scope.summary.events[way]?.kind === 'waited')
    );
  };
  return call.term.kind === 'call' && callees.length > 0 && callees.every(neverReturns);
}
