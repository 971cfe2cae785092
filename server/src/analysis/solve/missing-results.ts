import { callAnswering, errorOf } from './answered-calls';
import { failing, NONE, type Flow } from './flow';
import { testsBefore } from './history';
import { afterFailedFind } from './missing-entries';
import { isHandedOver, isTested, type Read } from './missing-reads';
import { truthOf } from './truth';
import { homeOf, isSame, mentions, plain, valueOf, type Position, type Value } from './values';

// The result of an error-first callback: `data` in `readFile(path, (error, data) => …)`.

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
  const [error, answer] = [errorOf(position.scope), callAnswering(position.scope)];
  const isFirstResult = value.term.value === 1;
  // A function of the project's may give more than it was given.
  if (!answer || (!isFirstResult && answer.call.term !== homeOf(position.scope)?.taker?.term)) return NONE;
  const reason = `$ is undefined when ${answer.call.term.text} fails`;
  if (isReachedByFailure(position, value))
    return failing(cause(reason, { needsDefault: true }), { trigger: 'environment' });
  const isOtherTested = position.scope.summary.parameters.some((each) =>
    isTested(position, valueOf(position.scope, each)),
  );
  if (isOtherTested)
    return isFirstResult && answer.isUnchecked && isTested(position, error)
      ? afterFailedFind(read, answer.call)
      : NONE;
  return isHandedOver(position, ({ term }) => term === error.term || term === value.term)
    ? NONE
    : failing(cause(reason), { trigger: 'environment' });
}
