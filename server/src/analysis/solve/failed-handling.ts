// Code that deals with a failure seldom runs in a test, so its own mistakes wait for the first real one.
import { RESPONSE } from '../../hosts/apis/answers';
import { ERROR_NAME } from '../../hosts/apis/language';
import { neededBy } from '../summarise/absences';
import type { Operation } from '../summarise/summary';
import type { Evaluator } from './calls';
import type { Cause } from './failure';
import { anyOf, causeAt, failing, gated, NONE, through, type Flow } from './flow';
import { decidingTest, testsBefore } from './history';
import { untestedReadInCallee } from './reads-in-callees';
import { assess } from './triggers';
import {
  argumentsOf,
  calleesOf,
  homeOf,
  mentions,
  partOf,
  plain,
  receiverOf,
  valueOf,
  type Position,
  type Value,
} from './values';

/** `next(error)` in a function that has no `next`. */
function afterUndeclaredName(position: Position, call: Value, error: Value | undefined): Flow {
  const { scope } = position;
  if (!scope.links.holds(scope, call.term.site, 'out-of-scope')) return NONE;
  const cause = causeAt(call, '$ uses a name that is not declared here', {
    classes: ['ReferenceError'],
    followsFailure: true,
  });
  if (!error) return failing(cause, { trigger: 'bug' });
  const operands = [decidingTest(position) ?? error];
  return failing(cause, assess({ kind: 'condition', operands }, false));
}

/** `report(error)`, where that helper reads `error.response.status` before any test. */
function afterPassedError(evaluator: Evaluator, position: Position, call: Value): Flow {
  const given = argumentsOf(call).map(plain);
  const isCaught = ({ term }: Value): boolean => term.kind === 'caught';
  const slot = given.findIndex(isCaught);
  const error = given[slot];
  if (!error || testsBefore(position).some(({ value }) => mentions(value, isCaught))) return NONE;
  const read = untestedReadInCallee(
    call,
    slot,
    (each, parameter, inner) =>
      each.absence === 'part-of-error' &&
      plain(partOf(plain(valueOf(inner, neededBy(inner.summary, each))), 0)).term === parameter.term,
  );
  if (!read) return NONE;
  const cause: Cause = {
    unit: read.unit,
    site: read.site,
    reason: '$ is undefined for some errors',
    classes: ['TypeError'],
    isRead: true,
    isOfGivenError: true,
  };
  const flow = through(position, failing(cause, { trigger: 'bug' }), read.step);
  return gated(() => evaluator.failuresCaughtAs(error), flow, true);
}

/** `res.end(error)`: a response takes text or bytes, and a library's error is neither. */
function afterErrorAsBody(call: Value, error: Value | undefined): Flow {
  const [receiver, taker] = [receiverOf(call), homeOf(call.scope)?.taker];
  const isSent =
    /^(end|write)$/.test(call.term.text) &&
    RESPONSE.test(receiver?.term.text ?? '') &&
    plain(partOf(call, 1)).term === error?.term;
  return isSent && taker && calleesOf(taker).every(({ kind }) => kind === 'library')
    ? failing(
        causeAt(call, '$ throws when it is given an error object', {
          classes: ['TypeError'],
          followsFailure: true,
        }),
        {
          trigger: 'environment',
        },
      )
    : NONE;
}

/** What a call gets wrong, if it stands in a catch or in a function that is given an error. */
export function flowOfFailedHandling(evaluator: Evaluator, call: Value, { at, handling }: Operation): Flow {
  const { scope } = call;
  const { parameters, terms } = scope.summary;
  const isInCatch = handling !== undefined;
  if (!isInCatch && !ERROR_NAME.test(terms[parameters[0] ?? -1]?.text ?? '')) return NONE;
  const position = { scope, at };
  const error = isInCatch ? undefined : valueOf(scope, parameters[0]);
  return anyOf([
    afterUndeclaredName(position, call, error),
    afterErrorAsBody(call, error),
    afterPassedError(evaluator, position, call),
  ]);
}
