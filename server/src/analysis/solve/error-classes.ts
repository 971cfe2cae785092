import { STANDARD_ERROR } from '../resolve/error-classes';
import type { Cause, Failure } from './failure';
import type { Test } from './history';
import { textOf } from './texts';
import { areRefuted } from './truth';
import { argumentsOf, fieldOf, isCall, isOperator, partOf, plain, type Value } from './values';

/** The failures that can meet a catch's tests of its error. */
export function passing(failures: readonly Failure[], tests: readonly Test[]): readonly Failure[] {
  if (tests.length === 0) return failures;
  return failures.filter(
    ({ cause }) => !areRefuted(tests, { decide: (condition) => truthFor(cause, condition) }),
  );
}

function truthFor(cause: Cause, condition: Value): boolean | undefined {
  const isError = (value: Value): boolean => plain(value).term.kind === 'caught';
  const [left, right] = [plain(partOf(condition, 0)), partOf(condition, 1)];
  if (isOperator(condition, 'instanceof')) return isError(left) ? isInstance(cause, right) : undefined;
  if (
    !isOperator(condition, '===', '==', '!==', '!=') ||
    left.term.kind !== 'member' ||
    !isError(partOf(left, 0))
  )
    return undefined;
  const label = textOf(right);
  return label !== undefined && hasLabel(cause, left.term.text, label)
    ? condition.term.text.startsWith('=')
    : undefined;
}

function classOf({ scope, term }: Value): ReturnType<Value['scope']['links']['errorClassAt']> {
  return scope.links.errorClassAt(scope, term.site);
}

/** Undefined where it may or may not be. */
function isInstance({ thrown, classes }: Cause, type: Value): boolean | undefined {
  if (type.term.kind !== 'name' && type.term.kind !== 'member') return undefined;
  const {
    names: [name = ''],
    isOwn,
  } = classOf(type);
  const value = thrown && plain(thrown);
  if (value?.term.kind === 'new') {
    const { names } = classOf(value);
    if (names.includes(name) || name === 'Error') return true;
    return isOwn || STANDARD_ERROR.test(names.at(-1) ?? '') ? false : undefined;
  }
  if (value && (value.term.kind === 'constant' || value.term.kind === 'object' || isOperator(value, '+')))
    return false;
  if (name === 'Error') return true;
  if (!classes) return undefined;
  return isOwn ? false : classes.includes(name) || undefined;
}

/** Whether the error's `name` or `code` is spelt out where it is made, or in its class. */
function hasLabel({ thrown, classes }: Cause, field: string, label: string): boolean {
  const value = thrown && plain(thrown);
  if (field === 'name' && STANDARD_ERROR.test(label))
    return value ? value.term.text === label : classes?.includes(label) === true;
  if (!value) return false;
  const given = isCall(value) ? argumentsOf(value) : [value];
  return (
    given.some((each) => textOf(fieldOf(each, field) ?? each) === label) ||
    (value.term.kind === 'new' && classOf(value).labels.includes(`${field}=${label}`))
  );
}
