import { ts } from 'ts-morph';
import { definitionOf, isCallTo } from '../flow/argument-parts';
import { finalName, textOfName } from '../syntax/names';
import {
  findAll,
  isInlineFunction,
  literalText,
  receiverOf,
  returnedExpressions,
  type InlineFunction,
  type Invocation,
} from '../syntax/nodes';
import { test } from './conditions';
import { both, NO_FACTS, type Answer, type Facts } from './data';
import { followFunction } from './statements';
import type { Trace } from './trace';

const ANY_MEMBER = /\0\[\]$/;

/** What a check of `data[field]` has shown of each field that a written-out list names. */
export function forEachListed(trace: Trace, list: ts.Expression, facts: Facts): Facts {
  const computed = [...facts].filter(([key]) => ANY_MEMBER.test(key));
  const names = computed.length > 0 ? namesIn(trace, list) : [];
  return new Map(
    computed.flatMap(([key, level]) =>
      names.map((text) => [key.replace(ANY_MEMBER, () => `\0${text}`), level] as const),
    ),
  );
}

function namesIn({ analysis: { code } }: Trace, list: ts.Expression): string[] {
  const node = definitionOf(code, list);
  if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap((each) => literalText(each) ?? []);
  const [given] =
    ts.isCallExpression(node) && isCallTo(node, /^Object\.(keys|entries)$/) ? node.arguments : [];
  const table = given && definitionOf(code, given);
  return table && ts.isObjectLiteralExpression(table)
    ? table.properties.flatMap(({ name }) => textOfName(name) ?? [])
    : [];
}

/** The list and the callback of `list.method((name) => … data[name] …)`. */
function loopOverFields(call: Invocation, methods: RegExp): [ts.Expression, InlineFunction] | undefined {
  const [list, callback] = [receiverOf(call), call.arguments?.[0]];
  if (!list || !callback || !isInlineFunction(callback) || !methods.test(finalName(call.expression) ?? ''))
    return undefined;
  const [name] = callback.parameters[0] ? findAll(callback.parameters[0].name, ts.isIdentifier) : [];
  return name && callback.body.getText().includes(`[${name.text}]`) ? [list, callback] : undefined;
}

/** Follows a `forEach` that may throw for a bad field. Returns whether the call is one. */
export function followListed(trace: Trace, call: Invocation): boolean {
  const [list, callback] = loopOverFields(call, /^forEach$/) ?? [];
  if (!list || !callback || namesIn(trace, list).length === 0) return false;
  followFunction(trace, callback, [], true);
  trace.learn(forEachListed(trace, list, trace.facts));
  return true;
}

/** `REQUIRED.filter((name) => !process.env[name])` answers for each of those names. */
export function answerOfList(trace: Trace, call: Invocation): Answer | undefined {
  const [list, callback] = loopOverFields(call, /^(filter|find|some|every)$/) ?? [];
  const [condition, another] = callback ? returnedExpressions(callback) : [];
  if (!list || !condition || another) return undefined;
  const { whenTrue, whenFalse } = trace.aside(NO_FACTS, () => test(trace, condition));
  const covers = [...forEachListed(trace, list, both(whenTrue, whenFalse)).keys()];
  return covers.length > 0 ? { kind: 'outcome', covers } : undefined;
}
