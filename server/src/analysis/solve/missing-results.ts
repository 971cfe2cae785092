import { RESULT_OR_ERROR } from '../../hosts/apis/protocols';
import { matchesAny } from '../../hosts/model/patterns';
import { failing, NONE, type Flow } from './flow';
import { testsBefore } from './history';
import { afterFailedFind } from './missing-entries';
import { isHandedOver, isTested, type Read } from './missing-reads';
import { truthOf } from './truth';
import {
  calleesOf,
  homeOf,
  isSame,
  mentions,
  plain,
  receiverOf,
  valueOf,
  type Position,
  type Scope,
  type Value,
} from './values';

// The result of an error-first callback: `data` in `readFile(path, (error, data) => …)`.

function errorOf(scope: Scope): Value {
  return valueOf(scope, scope.summary.parameters[0]);
}

/** The call that takes the callback, if it gives no result with an error. */
function listedTakerOf(scope: Scope): Value | undefined {
  const taker = homeOf(scope)?.taker;
  return taker &&
    calleesOf(taker).some((callee) => callee.kind === 'library' && matchesAny(RESULT_OR_ERROR, callee.names))
    ? taker
    : undefined;
}

/** Whether the tests before a position send a failure there, as `if (error || reply.statusCode !== 200)` does. */
export function isReachedByFailure(position: Position, result: Value): boolean {
  const error = errorOf(position.scope);
  const isEither = (part: Value): boolean => isSame(part, error) || isSame(part, result);
  const decide = (condition: Value): boolean | undefined =>
    isEither(plain(condition)) ? isSame(condition, error) : undefined;
  const tests = testsBefore(position).filter(({ value }) => mentions(value, isEither));
  return tests.length > 0 && tests.every(({ value, holds }) => truthOf(value, { decide }) === holds);
}

export function afterFailedCallback(read: Read): Flow {
  const { position, value, cause } = read;
  const [error, taker] = [errorOf(position.scope), listedTakerOf(position.scope)];
  if (!taker) return NONE;
  const reason = `$ is undefined when ${taker.term.text} fails`;
  if (isReachedByFailure(position, value))
    return failing(cause(reason, { needsDefault: true }), { trigger: 'environment' });
  if (isTested(position, error))
    return afterFailedFind(read, (taker.term.text === 'exec' && receiverOf(taker)) || taker);
  return isHandedOver(position, ({ term }) => term === error.term || term === value.term)
    ? NONE
    : failing(cause(reason), { trigger: 'environment' });
}
