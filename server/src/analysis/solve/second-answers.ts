import { RESPONSES } from '../../hosts/apis/protocols';
import { finalNamesOf, matchesAny } from '../../hosts/model/patterns';
import type { Event } from '../summarise/summary';
import { causeAt, failing, NONE, type Flow } from './flow';
import { eventsBefore, isDeadEnd, withHomes } from './history';
import { isSameRoot } from './paths';
import { calleesOf, isCall, partOf, plain, valueOf, type Position, type Scope, type Value } from './values';

const SENDS = new Set(finalNamesOf(RESPONSES.send));
const NEEDS_HEAD = new Set(finalNamesOf(RESPONSES.needHead));
const ASKS_FIRST = /^(headersSent|writableEnded|finished)$/;

/** `res` in `res.status(400).json(…)`. */
function responseOf(call: Value): Value {
  let value = call;
  while (isCall(value) && partOf(value, 0).term.kind === 'member') value = plain(partOf(partOf(value, 0), 0));
  return value;
}

function answers(scope: Scope, event: Event, response: Value): boolean {
  const call = event.kind === 'passed' ? valueOf(scope, event.term) : undefined;
  return call !== undefined && SENDS.has(call.term.text) && isSameRoot(responseOf(call), response);
}

/** Whether every way to a position has answered, be it before the callback there was handed over. */
export function isAnswered(position: Position, response: Value): boolean {
  return [...withHomes(position)].some((each) =>
    [...eventsBefore(each)].some((event) => answers(each.scope, event, response)),
  );
}

/** The search ends at a test, which may be the opposite of the one before the answer. */
function mayBeAnswered(position: Position, response: Value, since?: number): boolean {
  const { scope } = position;
  for (const event of eventsBefore(position, since)) {
    if (answers(scope, event, response)) return true;
    if (event.kind === 'test' && since === undefined) return false;
    if (
      event.kind === 'join' &&
      event.ways.some(
        (at) => mayBeAnswered({ scope, at }, response, event.before) && !isDeadEnd(scope, at, event.before),
      )
    )
      return true;
    if (event.kind !== 'caught') continue;
    // A try that answers first and works on afterwards reaches its catch with the answer sent.
    const tried = [...eventsBefore({ scope, at: event.reached }, event.before)];
    if (
      tried
        .slice(tried.findIndex(({ kind }) => kind === 'waited') + 1 || tried.length)
        .some((each) => answers(scope, each, response))
    )
      return true;
  }
  return false;
}

/** The error of answering a request that some way has answered already, most often for a missing `return`. */
export function flowOfSecondAnswer(call: Value): Flow {
  const { scope, term } = call;
  const response = NEEDS_HEAD.has(term.text) ? responseOf(call) : undefined;
  if (response?.term.kind !== 'parameter') return NONE;
  const position = { scope, at: term.at ?? -1 };
  if (
    !(mayBeAnswered(position, response) || isAnswered(position, response)) ||
    scope.summary.terms.some(({ text }) => ASKS_FIRST.test(text))
  )
    return NONE;
  if (
    !calleesOf(call).some(
      (callee) => callee.kind === 'library' && matchesAny(RESPONSES.needHead, callee.names),
    )
  )
    return NONE;
  return failing(causeAt(call, '$ throws when the request has been answered before', { classes: [] }), {
    trigger: 'input',
  });
}
