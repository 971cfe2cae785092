import { ts } from 'ts-morph';
import { calleeLabel, dottedName } from '../syntax/names';
import { isInlineFunction, unwrap } from '../syntax/nodes';
import { isExternal, isFunctionValue, type FunctionValue } from '../resolve/value';
import {
  anyOf,
  caused,
  eitherResult,
  NO_RESULT,
  NONE,
  type Flow,
  type Question,
  type Result,
  type Step,
  type Unit,
} from './flow';
import type { Walk } from './walk';

/** What one call does. */
export interface Effect {
  throws: Flow;
  result: Result;
  /** The code that it runs. */
  runs: { unit: Unit; step?: Step }[];
  /** For each callback whose promise it ignores, how that promise rejects. */
  dropped?: Map<ts.Expression, Flow>;
}

export const NO_EFFECT: Effect = { throws: NONE, result: NO_RESULT, runs: [] };

export function combine(effects: readonly Effect[]): Effect {
  if (effects.length <= 1) return effects[0] ?? NO_EFFECT;
  return {
    throws: anyOf(effects.map(({ throws }) => throws)),
    result: eitherResult(effects.map(({ result }) => result)),
    runs: effects.flatMap(({ runs }) => runs),
    dropped: effects.find(({ dropped }) => dropped)?.dropped,
  };
}

export function answerOf({ runs }: Pick<Effect, 'runs'>, question: Question): Flow {
  return anyOf(runs.map((run) => ({ kind: 'summary', question, ...run })));
}

export function effectOfRunning(runs: Effect['runs']): Effect {
  return { runs, throws: answerOf({ runs }, 'throws'), result: (use) => answerOf({ runs }, use) };
}

export function unitOf({ node, frame }: FunctionValue): Unit {
  return { kind: 'function', node, frame };
}

/** The effect of a function that is passed as an argument, when it is called. */
export function effectOfCallback(walk: Walk, argument: ts.Expression): Effect {
  const values = walk.resolver.valuesOf(argument, walk.frame);
  const isInline = isInlineFunction(unwrap(argument));
  const own = values
    .filter(isFunctionValue)
    .filter(({ wrapped }) => wrapped !== 'guarded')
    .map((fn) => ({ unit: unitOf(fn), step: isInline ? undefined : { node: argument, into: fn.node } }));
  // As in `lines.map(JSON.parse)`.
  const throws = values.filter(isExternal).map(({ names, declaration }) => {
    const reason = walk.resolver.behaviours.find(names)?.throws;
    const isFunction =
      dottedName(argument) !== undefined && !(declaration && ts.isPropertySignature(declaration));
    return reason && isFunction
      ? caused(argument, 'known', () => `${calleeLabel(argument)} ${reason}`)
      : NONE;
  });
  return combine([effectOfRunning(own), { ...NO_EFFECT, throws: anyOf(throws) }]);
}
