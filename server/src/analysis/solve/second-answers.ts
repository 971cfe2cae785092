import { RESPONSES } from '../../hosts/apis/protocols';
import { finalNamesOf, matchesAny } from '../../hosts/model/patterns';
import type { Event, Moment } from '../summarise/summary';
import { causeAt, failing, NONE, type Flow } from './flow';
import { eventsBefore, isDeadEnd, testsBefore, withHomes, type Test } from './history';
import { isSameRoot, pathOf } from './paths';
import { piecesOf, textOf } from './texts';
import { split } from './truth';
import {
  argumentsOf,
  bindingOf,
  calleesOf,
  enter,
  homeOf,
  isCall,
  isSame,
  mentions,
  ownCalleesOf,
  partOf,
  partsOf,
  plain,
  receiverOf,
  scopeOf,
  valueOf,
  type Position,
  type Scope,
  type Value,
} from './values';

const SENDS = new Set(finalNamesOf(RESPONSES.send));
const NEEDS_HEAD = new Set(finalNamesOf(RESPONSES.needHead));
const SENDS_FILE = /^(sendFile|download)$/;
const ASKS_FIRST = /^(headersSent|writableEnded|finished)$/;

/** `res` in `res.status(400).json(…)`. */
function responseOf(call: Value): Value {
  let value = call;
  while (isCall(value) && partOf(value, 0).term.kind === 'member') value = plain(partOf(partOf(value, 0), 0));
  return value;
}

function answers(scope: Scope, event: Event, response: Value): boolean {
  const call = event.kind === 'passed' ? valueOf(scope, event.term) : undefined;
  if (!call) return false;
  return (
    (SENDS.has(call.term.text) && isSameRoot(responseOf(call), response)) ||
    answersThroughHelper(call, response)
  );
}

function hasAnswered(position: Position, response: Value): boolean {
  return [...eventsBefore(position)].some((event) => answers(position.scope, event, response));
}

/** `refuse(res, 400)`, where the helper answers on each of its ways before it returns. */
function answersThroughHelper(call: Value, response: Value): boolean {
  const isGiven =
    call.scope.bindings.length === 0 && argumentsOf(call).some(({ term }) => term === response.term);
  const [callee, another] = isGiven ? ownCalleesOf(call) : [];
  const scope = callee && !another && enter(call.scope, callee, bindingOf(call, callee));
  if (!scope || scope.summary.form !== 'plain' || scope.summary.returns.length === 0) return false;
  return scope.summary.returns.every(({ at }) => hasAnswered({ scope, at }, response));
}

/** A timer that answers when the time is up, and that was set before the wait for this answer began. */
function mayHaveTimedOut(position: Position, response: Value): boolean {
  const isDeadline = (scope: Scope, event: Event): boolean => {
    const call = event.kind === 'passed' ? valueOf(scope, event.term) : undefined;
    const callback = call?.term.text === 'setTimeout' && partOf(call, 1).term;
    if (!callback || callback.kind !== 'function' || callback.text === position.scope.unit) return false;
    const timer = scopeOf(scope.links, { unit: callback.text, context: scope.context });
    return timer.summary.events.some((each) => answers(timer, each, response));
  };
  // A flag that both sides test may keep them apart.
  const isFlag = ({ term }: Value): boolean => term.kind === 'name' && term.text !== 'undefined';
  if (
    testsBefore(position)
      .flatMap(split)
      .some(({ value }) => isFlag(value))
  )
    return false;
  return [...withHomes(position)].some((each) => {
    const events = [...eventsBefore(each)];
    const wait = each === position ? events.findIndex(({ kind }) => kind === 'waited') : 0;
    return wait >= 0 && events.slice(wait).some((event) => isDeadline(each.scope, event));
  });
}

/** Whether every way to a position has answered, be it before the callback there was handed over. */
export function isAnswered(position: Position, response: Value): boolean {
  return [...withHomes(position)].some((each) => hasAnswered(each, response));
}

/** The variables, calls and parts of parameters that a test is about. */
function subjectsOf(test: Value): Value[] {
  const value = plain(test);
  if (value.term.kind === 'constant') return [];
  return value.term.kind === 'operator' ? partsOf(value).flatMap(subjectsOf) : [value];
}

/**
 * Whether a later test may keep out the way that an earlier one chose. It may where it asks about the same thing, about
 * a variable that this way may have set, or about the result of a callback whose error chose the way.
 */
function mayExclude(later: Value, earlier: Value): boolean {
  const asked = subjectsOf(earlier);
  const isAbout = (part: Value): boolean =>
    /^(either|name|this)$/.test(part.term.kind) ||
    asked.some(
      (each) =>
        isSame(each, part) ||
        mentions(each, (inner) => part.term.kind !== 'parameter' && isSame(inner, part), 6) ||
        (each.term.kind === 'parameter' &&
          part.term.kind === 'parameter' &&
          each.scope.unit === part.scope.unit),
    );
  return subjectsOf(later).some((subject) => isAbout(subject) || isAbout(pathOf(subject).root));
}

/** Whether some way to a position has answered. `later` are the tests between that position and the second answer. */
function mayBeAnswered(
  position: Position,
  response: Value,
  later: readonly Test[] = [],
  since?: number,
): boolean {
  const { scope } = position;
  const passed = [...later];
  for (const event of eventsBefore(position, since)) {
    if (answers(scope, event, response)) return true;
    if (event.kind === 'test' && since === undefined)
      passed.push({ value: valueOf(scope, event.term), holds: event.holds });
    const isOpen = (at: number): boolean => {
      const chosen = testsBefore({ scope, at }, event.before);
      return (
        (passed.length === 0 || chosen.length > 0) &&
        !chosen.some((test) => passed.some(({ value }) => mayExclude(value, test.value)))
      );
    };
    if (
      event.kind === 'join' &&
      event.ways.some(
        (at) =>
          mayBeAnswered({ scope, at }, response, [], event.before) &&
          !isDeadEnd(scope, at, event.before) &&
          isOpen(at),
      )
    )
      return true;
    if (event.kind !== 'caught' || passed.length > 0) continue;
    if (answersTwice(scope, event, response)) return true;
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

/** The error of a second answer in a try is what sends it to its catch. */
function answersTwice(
  scope: Scope,
  { attempt }: Extract<Event, { kind: 'caught' }>,
  response: Value,
): boolean {
  return scope.summary.operations.some(({ kind, term, at, within }) => {
    const call = kind === 'call' && within === attempt ? valueOf(scope, term) : undefined;
    return (
      !!call &&
      NEEDS_HEAD.has(call.term.text) &&
      isSameRoot(responseOf(call), response) &&
      mayBeAnswered({ scope, at }, response)
    );
  });
}

/** Whether some way has answered, be it before the callback at the position was handed over. */
function mayBeAnsweredAround(position: Position, response: Value): boolean {
  const later: Test[] = [];
  for (const each of withHomes(position)) {
    if (mayBeAnswered(each, response, later)) return true;
    later.push(...testsBefore(each));
  }
  return false;
}

/** The callbacks of the `then`s that a link of a chain comes after, the nearest first. A `catch` ends the search. */
function stepsBefore(link: Value): Scope[] {
  const receiver = receiverOf(link);
  const before = receiver && plain(receiver);
  if (before?.term.kind !== 'call' || before.term.text !== 'then') return [];
  const { term, scope } = partOf(before, 1);
  const step =
    term.kind === 'function' ? [scopeOf(scope.links, { unit: term.text, context: scope.context })] : [];
  return [...step, ...stepsBefore(before)];
}

/** A `return` in one step of a chain does not skip the later ones. The error of their answer then reaches the chain's catch. */
function isAnsweredUpChain(position: Position, response: Value): boolean {
  const { taker, argument } = homeOf(position.scope) ?? {};
  if (!taker || argument !== 0 || !/^(then|catch)$/.test(taker.term.text)) return false;
  const steps = stepsBefore(taker);
  const answersAtEnd = (scope: Scope, { at }: Moment): boolean => hasAnswered({ scope, at }, response);
  const mayAnswer = (scope: Scope): boolean =>
    scope.summary.returns.some((each) => answersAtEnd(scope, each));
  // A test may look for what the earlier step gives once it has answered.
  const answersUnasked = (scope: Scope): boolean =>
    mayAnswer(scope) && scope.summary.returns.every((each) => answersAtEnd(scope, each));
  return taker.term.text === 'then'
    ? testsBefore(position).length === 0 && steps.some(mayAnswer)
    : steps.some((step, place) => answersUnasked(step) && steps.slice(place + 1).some(mayAnswer));
}

/** The callback of each item of a list, or each piece of a child's output, answers a request that came once. */
function answersEachTime(position: Position, response: Value): boolean {
  const taker = homeOf(position.scope)?.taker;
  const isOfPieces = taker?.term.text === 'on' && textOf(partOf(taker, 1)) === 'data';
  // A request's own small body comes in one piece.
  const isOfOutput = isOfPieces && /^std(out|err)$/.test(receiverOf(taker)?.term.text ?? '');
  return (
    (isOfOutput || taker?.term.text === 'forEach') &&
    response.scope.unit !== position.scope.unit &&
    testsBefore(position).length === 0
  );
}

/** The callback of `sendFile` also gets an error when its client leaves half way. */
function followsTransfer({ scope }: Position, response: Value): boolean {
  const taker = homeOf(scope)?.taker;
  // A test of the error's code or status may tell that case from a missing file.
  const examinesError = scope.summary.terms.some(
    ({ kind, text }) => kind === 'member' && /^(code|statusCode)$/.test(text),
  );
  if (!taker || !SENDS_FILE.test(taker.term.text) || examinesError) return false;
  // A page of the program's own is small, and goes out at once.
  const path = plain(partOf(taker, 1));
  const name = (isCall(path) ? argumentsOf(path) : piecesOf(path)).at(-1);
  return isSameRoot(responseOf(taker), response) && !/\.html?$/.test((name && textOf(name)) ?? '');
}

/** The error of answering a request that some way has answered already, most often for a missing `return`. */
export function flowOfSecondAnswer(call: Value): Flow {
  const { scope, term } = call;
  const response = NEEDS_HEAD.has(term.text) ? responseOf(call) : undefined;
  if (response?.term.kind !== 'parameter') return NONE;
  const position = { scope, at: term.at ?? -1 };
  if (
    !(
      mayBeAnsweredAround(position, response) ||
      isAnswered(position, response) ||
      isAnsweredUpChain(position, response) ||
      followsTransfer(position, response) ||
      (SENDS.has(term.text) && answersEachTime(position, response)) ||
      mayHaveTimedOut(position, response)
    ) ||
    scope.summary.terms.some(({ text }) => ASKS_FIRST.test(text))
  )
    return NONE;
  if (
    !calleesOf(call).some(
      (callee) => callee.kind === 'library' && matchesAny(RESPONSES.needHead, callee.names),
    )
  )
    return NONE;
  return failing(
    causeAt(call, '$ throws when the request has been answered before', {
      classes: [],
      isSecondAnswer: true,
    }),
    {
      trigger: 'input',
    },
  );
}
