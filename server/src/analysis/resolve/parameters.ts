import { ts } from 'ts-morph';
import { indexOf } from '../syntax/file-index';
import { dottedName, finalName, textOfName } from '../syntax/names';
import {
  argumentsOf,
  callTaking,
  contains,
  isFunctionNode,
  literalText,
  parametersOf,
  receiverOf,
  withWrappers,
  type FunctionNode,
  type Invocation,
} from '../syntax/nodes';
import { holderOf } from './holders';
import { calleesOf } from './call-results';
import { callsOf, handoversOf, propsPassedTo } from './callers';
import { constructorOf } from './classes';
import { passedArguments } from './frames';
import type { Resolver } from './resolver';
import { stateOf } from './stores';
import {
  collect,
  hop,
  isExternal,
  isFunctionValue,
  isUntraced,
  itemsOf,
  UNKNOWN,
  type Trail,
  type Value,
} from './value';

const MIN_HOPS_FOR_TYPED = 4;

/** In a known call, the argument. Otherwise, whatever any caller in the project passes. */
export function valuesOfParameter(
  resolver: Resolver,
  parameter: ts.ParameterDeclaration,
  trail: Trail,
): Value[] {
  const fn = parameter.parent;
  if (!isFunctionNode(fn)) return [];
  const position = parametersOf(fn).indexOf(parameter);
  const fromArguments = (args: readonly ts.Expression[], at: Trail): Value[] => {
    const spread = args.slice(0, position + 1).find(ts.isSpreadElement);
    if (parameter.dotDotDotToken)
      return args
        .slice(position)
        .flatMap((each) => resolver.follow(each, at))
        .map(collect);
    const listed = spread && listedArgument(resolver, spread, position - args.indexOf(spread));
    if (listed) return resolver.follow(listed, at);
    if (spread) {
      // `(...args) => run(...args)` hands on what its library gave it.
      const values = resolver.follow(spread, at);
      const given = values
        .filter(isExternal)
        .filter(({ names }) => names.every((name) => name.endsWith('(=>)')));
      return [...itemsOf(values), ...(given.length > 0 ? given : [UNKNOWN])];
    }
    const given = args[position] ?? parameter.initializer;
    return given ? resolver.follow(given, at) : [];
  };
  if (trail.frame?.fn === fn) return fromArguments(trail.frame.args, hop(trail, trail.frame.caller));

  // With few hops left, a search through all callers finds little that a declared type does not say.
  if (parameter.type && trail.hops < MIN_HOPS_FOR_TYPED) return [UNKNOWN];

  const isContinuation = isContinuationName(parameter.name) && callsOfParameter(fn, position).length > 0;
  const fromCall = (call: Invocation): Value[] => {
    const args = passedArguments(call);
    const topic = position > 0 ? literalText(args?.[0]) : undefined;
    const values = args ? fromArguments(args, hop(trail, undefined)) : [UNKNOWN];
    return values.map((value) =>
      isFunctionValue(value) ? { ...value, topic: topic ?? value.topic, isContinuation } : value,
    );
  };
  const calls = callsOf(resolver, fn, trail);
  const passed = [withWrappers(fn), ...handoversOf(resolver, fn, trail)];
  const props = position === 0 ? propsPassedTo(resolver, fn, trail) : [];
  const values = [
    ...calls.flatMap(fromCall),
    ...props,
    ...passed.flatMap((node) => fromReceivingCall(resolver, node, position, fromCall, trail)),
  ];
  if (values.length > 0 || calls.length > 0) return values;
  return [
    UNKNOWN,
    ...(parameter.initializer ? resolver.follow(parameter.initializer, hop(trail, undefined)) : []),
  ];
}

/** What a callback is called with, by the function that it is passed to. */
function fromReceivingCall(
  resolver: Resolver,
  callback: ts.Node,
  position: number,
  fromCall: (call: Invocation) => Value[],
  from: Trail,
): Value[] {
  const call = callTaking(callback);
  if (!call) return [];
  if (ts.isNewExpression(call) && dottedName(call.expression) === 'Promise') return [{ kind: 'settle' }];
  const trail = hop(from, from.frame);
  const receiver = receiverOf(call);
  const method = finalName(call.expression) ?? '';
  if (receiver && method === 'then') return position === 0 ? resolver.follow(receiver, trail) : [];
  if (receiver && /^(forEach|map|flatMap|filter|find|some|every|reduce|reduceRight)$/.test(method)) {
    const items =
      position === (method.startsWith('reduce') ? 1 : 0) ? itemsOf(resolver.follow(receiver, trail)) : [];
    return items.length > 0 ? items : [UNKNOWN];
  }
  const later = /^set(Timeout|Interval)$/.test(method) ? argumentsOf(call)[2 + position] : undefined;
  if (later && !ts.isSpreadElement(later)) return resolver.follow(later, trail);
  const slot = argumentsOf(call).indexOf(callback as ts.Expression);
  return calleesOf(resolver, call, trail).flatMap((callee): Value[] => {
    if (isFunctionValue(callee)) return callsOfParameter(callee.node, slot).flatMap(fromCall);
    const maker = callee.kind === 'class' ? constructorOf(callee.node) : undefined;
    if (maker && isFunctionNode(maker)) return callsOfParameter(maker, slot).flatMap(fromCall);
    if (callee.kind !== 'external' || isUntraced(callee)) return [UNKNOWN];
    if (resolver.behaviours.find(callee.names)?.wraps) return [];
    const state = stateOf(resolver, callee, trail);
    if (state.length > 0) return state;
    return [{ kind: 'external', names: callee.names.map((name) => `${name}(=>)`) }];
  });
}

export function callsOfParameter(fn: FunctionNode, position: number): Invocation[] {
  const name = textOfName(parametersOf(fn)[position]?.name);
  const calls = name === undefined ? [] : (indexOf(fn.getSourceFile()).calls.get(name) ?? []);
  return calls.filter((call) => contains(fn, call));
}

export function isContinuationName(name: ts.Node): boolean {
  return /^(cb|callback|done|next)$/.test(textOfName(name) ?? '');
}

/** `...args`, where `args` is only ever one list that is written out. */
function listedArgument(
  { code }: Resolver,
  spread: ts.SpreadElement,
  position: number,
): ts.Expression | undefined {
  const {
    assigned: [only, another],
    inserted,
  } = holderOf(code, spread.expression);
  const list = only && ts.isVariableDeclaration(only.parent) ? only.parent.initializer : only;
  if (!list || another || inserted.length > 0 || !ts.isArrayLiteralExpression(list)) return undefined;
  return list.elements.some(ts.isSpreadElement) ? undefined : list.elements[position];
}
