import { calleeLabel, declaredName, dottedName } from '../syntax/names';
import { literalText, unwrap, type FunctionNode, type Invocation } from '../syntax/nodes';
import { constructorOf } from '../resolve/classes';
import type { Frame, Value } from '../resolve/value';
import { effectOfRunning, NO_EFFECT, type Effect } from './effect';
import { anyOf, caused, NONE, promiseOf, type Flow } from './flow';
import { frameFor } from './framing';
import { effectOfBehaviour } from './library-calls';
import type { Walk } from './walk';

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

/** On a home-made bus, `emit('saved')` does not run what was stored by `on('closed', …)`. */
export function isForAnotherTopic(callee: Value, frame: Frame | undefined): boolean {
  if (callee.kind !== 'function' || callee.topic === undefined || callee.topic.includes('*')) return false;
  let outermost = frame;
  while (outermost?.outer) outermost = outermost.outer;
  const topic = literalText(outermost?.args[0]);
  return topic !== undefined && topic !== callee.topic;
}
