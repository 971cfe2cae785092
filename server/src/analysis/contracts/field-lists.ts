import { ts } from 'ts-morph';
import { definitionOf } from '../flow/argument-parts';
import { finalName } from '../syntax/names';
import { isInlineFunction, receiverOf, returnedExpressions, type Invocation } from '../syntax/nodes';
import { test } from './conditions';
import { both, NO_FACTS, type Answer, type Facts } from './data';
import type { Trace } from './trace';

const ANY_MEMBER = /\0\[\]$/;

/** What a check of `data[field]` has shown of each field that a written-out list names. */
export function forEachListed(trace: Trace, list: ts.Expression, facts: Facts): Facts {
  const computed = [...facts].filter(([key]) => ANY_MEMBER.test(key));
  const node = computed.length > 0 ? definitionOf(trace.analysis.code, list) : undefined;
  const names = node && ts.isArrayLiteralExpression(node) ? node.elements.filter(ts.isStringLiteralLike) : [];
  return new Map(
    computed.flatMap(([key, level]) =>
      names.map(({ text }) => [key.replace(ANY_MEMBER, () => `\0${text}`), level] as const),
    ),
  );
}

/** `REQUIRED.filter((name) => !process.env[name])` answers for each of those names. */
export function answerOfList(trace: Trace, call: Invocation): Answer | undefined {
  const [list, callback] = [receiverOf(call), call.arguments?.[0]];
  if (!list || !callback || !isInlineFunction(callback)) return undefined;
  const [condition, another] = returnedExpressions(callback);
  const asks = /^(filter|find|some|every)$/.test(finalName(call.expression) ?? '');
  if (
    !asks ||
    !condition ||
    another ||
    !condition.getText().includes(`[${callback.parameters[0]?.name.getText()}]`)
  )
    return undefined;
  const { whenTrue, whenFalse } = trace.aside(NO_FACTS, () => test(trace, condition));
  const covers = [...forEachListed(trace, list, both(whenTrue, whenFalse)).keys()];
  return covers.length > 0 ? { kind: 'outcome', covers } : undefined;
}
