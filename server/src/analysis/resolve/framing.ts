import { ts } from 'ts-morph';
import { cached } from '../../workspace/collections';
import { declaredName, textOfName } from '../syntax/names';
import {
  argumentsOf,
  isInlineFunction,
  isInvocation,
  literalText,
  mentionsOf,
  parametersOf,
  unwrap,
  type FunctionNode,
  type Invocation,
} from '../syntax/nodes';
import { callsOfParameter } from './parameters';
import type { Resolver } from './resolver';
import type { Frame, FunctionValue, Value } from './value';

const CALLBACK_NAME = /^(cb|fn|func|done|next)$|(callback|handler|listener|promise)s?$/i;

/** A function's calls are resolved once for all callers, unless its arguments decide what it runs or awaits. */
export function frameFor(
  resolver: Resolver,
  call: Invocation,
  callee: FunctionValue,
  caller: Frame | undefined,
): Frame | undefined {
  const isOwnCase =
    dependsOnArguments(callee.node) ||
    argumentsOf(call).some(holdsFunction) ||
    namesATopic(call, callee.node);
  return (isOwnCase ? resolver.frames.enter(callee, call, caller) : undefined) ?? callee.frame;
}

function holdsFunction(argument: ts.Expression): boolean {
  const node = unwrap(argument);
  if (!ts.isObjectLiteralExpression(node)) return isInlineFunction(node);
  return node.properties.some(
    (each) =>
      ts.isMethodDeclaration(each) || (ts.isPropertyAssignment(each) && isInlineFunction(each.initializer)),
  );
}

const dependence = new WeakMap<FunctionNode, boolean>();

function dependsOnArguments(fn: FunctionNode): boolean {
  return cached(dependence, fn, () =>
    parametersOf(fn).some((parameter, position) => {
      const name = textOfName(parameter.name);
      if (name === undefined) return false;
      if (CALLBACK_NAME.test(name) || /=>|Promise/.test(parameter.type?.getText() ?? '')) return true;
      return callsOfParameter(fn, position).length > 0 || holdsPromise(parameter, fn);
    }),
  );
}

export function holdsPromise({ name, type }: ts.ParameterDeclaration, fn: FunctionNode): boolean {
  if (type) return /^Promise(Like)?</.test(type.getText());
  return ts.isIdentifier(name) && mentionsOf(fn.body, name.text).some(isUsedAsPromise);
}

function isUsedAsPromise({ parent }: ts.Node): boolean {
  if (ts.isAwaitExpression(parent)) return true;
  if (ts.isPropertyAccessExpression(parent)) return /^(then|catch|finally)$/.test(parent.name.text);
  const taker = ts.isArrayLiteralExpression(parent) ? parent.parent : parent;
  return isInvocation(taker) && taker.expression.getText().startsWith('Promise.');
}

function namesATopic(call: Invocation, fn: FunctionNode): boolean {
  const isDispatch = /emit|publish|dispatch|trigger|fire|notify|send|broadcast|run|exec/i.test(
    declaredName(fn) ?? '',
  );
  return isDispatch && literalText(argumentsOf(call)[0]) !== undefined;
}

/** On a home-made bus, `emit('saved')` does not run what was stored by `on('closed', …)`. */
export function isForAnotherTopic(callee: Value, frame: Frame | undefined): boolean {
  if (callee.kind !== 'function' || callee.topic === undefined || callee.topic.includes('*')) return false;
  let outermost = frame;
  while (outermost?.outer) outermost = outermost.outer;
  const topic = literalText(outermost?.args[0]);
  return topic !== undefined && topic !== callee.topic;
}
