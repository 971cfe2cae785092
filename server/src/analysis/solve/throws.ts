import type { Evaluator } from './calls';
import type { Cause } from './failure';
import { anyOf, failing, gated, type Flow } from './flow';
import { decidingTest } from './history';
import { assess } from './triggers';
import { split } from './truth';
import {
  choicesOf,
  homeOf,
  isOperator,
  partOf,
  partsOf,
  plain,
  valueAt,
  variableOf,
  type Position,
  type Value,
} from './values';

const MAX_VALUES_READ = 16;

/** The caught errors that a value is, or is made of. */
function errorsIn(start: Value): { errors: Value[]; isNew: boolean } {
  const errors: Value[] = [];
  const values = [start];
  let isNew = false;
  for (let position = 0; position < Math.min(values.length, MAX_VALUES_READ); position++) {
    const value = plain(values[position] as Value);
    const { kind, text } = value.term;
    isNew ||=
      (kind === 'new' && text !== 'AggregateError') ||
      kind === 'call' ||
      kind === 'member' ||
      kind === 'object';
    if (kind === 'caught') errors.push(value);
    else if (kind !== 'name') values.push(...partsOf(value));
    else if (variableOf(value).kind === 'local')
      values.push(
        ...(choicesOf(value) ?? []),
        ...variableOf(value).inserted.map((address) => valueAt(value.scope, address)),
      );
  }
  return { errors, isNew };
}

/** `typeof value.then === 'function'`: no data from outside is a promise, whatever else the test asks of it. */
function asksForPromise(test: Value): boolean {
  const isKindOfThen = (side: Value): boolean =>
    isOperator(plain(side), 'typeof') && plain(partOf(plain(side), 0)).term.text === 'then';
  return split({ value: test, holds: true }).some(
    ({ value, holds }) => holds && isOperator(value, '===', '==') && partsOf(value).some(isKindOfThen),
  );
}

/** A `throw`, or a call that rejects a promise. */
export function flowOfThrow(evaluator: Evaluator, position: Position, thrown: Value, cause: Cause): Flow {
  const { errors, isNew } = errorsIn(thrown);
  const caught = (): Flow => anyOf(errors.map((error) => evaluator.failuresCaughtAs(error)));
  if (errors.length > 0 && !isNew) return { kind: 'rethrown', position, flow: caught() };
  // With no test of its own, it is set off by whatever gave it the error, or by the test before a call of its function.
  const deciding = decidingTest(position);
  const isGiven = plain(thrown).term.kind === 'parameter' && homeOf(position.scope)?.taker !== undefined;
  const operands = [...(deciding ? [deciding] : []), ...(isGiven ? [thrown] : [])];
  const isMistake = deciding !== undefined && asksForPromise(deciding);
  const flow = failing(
    { ...cause, thrown },
    isMistake ? { trigger: 'bug' } : assess({ kind: 'condition', operands }, false),
  );
  return errors.length > 0 ? gated(caught, flow, true) : flow;
}
