import { ts } from 'ts-morph';
import { cached } from '../../workspace/collections';
import { calleeLabel, declaredName, dottedName, finalName, textOfName } from '../syntax/names';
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
import { constructorOf } from '../values/classes';
import { callsOfParameter } from '../values/parameters';
import type { Frame, FunctionValue, Value } from '../values/value';
import { effectOfRunning, NO_EFFECT, type Effect } from './effect';
import { anyOf, caused, NONE, promiseOf, type Flow } from './flow';
import { effectOfBehaviour } from './library-calls';
import type { Walk } from './walk';
import { decidesABranch } from './constants';

const PARSER = /^(parse|URL|RegExp|BigInt|atob|decodeURI(Component)?|createHash|createHmac)$/;
const CALLBACK_NAME = /^(cb|fn|func|done|next)$|(callback|handler|listener|promise)s?$/i;

/** A call of one of the project's functions or classes. */
export function effectOfOwnCall(walk: Walk, call: Invocation, callee: Value): Effect {
  if (callee.kind === 'class') {
    const step = { node: call, into: callee.node };
    const node = constructorOf(callee.node) as FunctionNode | undefined;
    const frame = node && frameFor(walk, call, { kind: 'function', node });
    const { runs, throws } = effectOfRunning([
      { unit: { kind: 'construction', node: callee.node }, step },
      ...(node ? [{ unit: { kind: 'function' as const, node, frame }, step }] : []),
    ]);
    return { ...NO_EFFECT, runs, throws };
  }
  if (callee.kind !== 'function' || callee.wrapped === 'guarded') return NO_EFFECT;
  const declared = walk.resolver.behaviours.find([`project:${declaredName(callee.node)}`]);
  if (declared) return effectOfBehaviour(walk, call, declared);

  const step = unwrap(call.expression) === callee.node ? undefined : { node: call, into: callee.node };
  const effect = effectOfRunning([
    { unit: { kind: 'function', node: callee.node, frame: frameFor(walk, call, callee) }, step },
  ]);
  if (callee.isContinuation)
    return { ...effect, throws: { kind: 'continuation', into: callee.node, flow: effect.throws } };
  if (isLogging(call)) {
    const nearOnly = (flow: Flow): Flow => ({ kind: 'near-only', flow });
    return { runs: [], throws: nearOnly(effect.throws), result: (use) => nearOnly(effect.result(use)) };
  }
  if (callee.wrapped !== 'promised') return effect;
  const viaCallback = caused(
    call,
    'known',
    () => `${calleeLabel(call.expression)} rejects with its callback's error`,
  );
  return { ...effect, throws: NONE, result: promiseOf(anyOf([effect.throws, viaCallback])) };
}

/** A fault deep inside a logger is one fault, not one at each place that logs. */
function isLogging(call: Invocation): boolean {
  return /log(ger)?\.(log|trace|debug|info|warn|error|fatal)$/i.test(dottedName(call.expression) ?? '');
}

/** A function is summarised once for all callers, unless its arguments decide what it runs or awaits. */
function frameFor(walk: Walk, call: Invocation, callee: FunctionValue): Frame | undefined {
  const isSpecific =
    dependsOnArguments(callee.node) ||
    argumentsOf(call).some(holdsFunction) ||
    namesATopic(call, callee.node) ||
    givesTextToParser(call, callee.node) ||
    decidesABranch(walk.resolver, callee.node, argumentsOf(call), walk.frame);
  return (isSpecific && walk.resolver.frames.enter(callee, call, walk.frame)) || callee.frame;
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
      if (callsOfParameter(fn, position).length > 0) return true;
      return !parameter.type && mentionsOf(fn.body, name).some(isUsedAsPromise);
    }),
  );
}

function isUsedAsPromise({ parent }: ts.Node): boolean {
  if (ts.isAwaitExpression(parent)) return true;
  if (ts.isPropertyAccessExpression(parent)) return /^(then|catch|finally)$/.test(parent.name.text);
  const taker = ts.isArrayLiteralExpression(parent) ? parent.parent : parent;
  return isInvocation(taker) && taker.expression.getText().startsWith('Promise.');
}

/** `compile('^a+$')` cannot fail, although `compile` can. */
function givesTextToParser(call: Invocation, fn: FunctionNode): boolean {
  const positions = argumentsOf(call).flatMap((each, position) =>
    literalText(each) === undefined ? [] : position,
  );
  return positions.some((position) =>
    mentionsOf(fn.body, textOfName(parametersOf(fn)[position]?.name) ?? '').some(
      ({ parent }) => isInvocation(parent) && PARSER.test(finalName(parent.expression) ?? ''),
    ),
  );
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
