import { ts } from 'ts-morph';
import { cached } from '../../workspace/collections';
import { chainStart, declaredName, finalName, textOfName } from '../syntax/names';
import {
  argumentsOf,
  findAll,
  findOwn,
  isInlineFunction,
  isInvocation,
  literalText,
  mentionsOf,
  parametersOf,
  unwrap,
  type FunctionNode,
  type Invocation,
} from '../syntax/nodes';
import { callsOfParameter } from '../resolve/parameters';
import type { Frame, FunctionValue } from '../resolve/value';
import { constantOf, isTestOfNumber } from './constants';
import { isRuledOut, throwsIn } from './preconditions';
import { handedError } from './rethrows';
import type { Walk } from './walk';

const PARSER = /^(parse|URL|RegExp|BigInt|atob|decodeURI(Component)?|createHash|createHmac)$/;
const CALLBACK_NAME = /^(cb|fn|func|done|next)$|(callback|handler|listener|promise)s?$/i;

/** A function is summarised once for all callers, unless its arguments decide what it runs or awaits. */
export function frameFor(
  { resolver, frame }: Walk,
  call: Invocation,
  callee: FunctionValue,
): Frame | undefined {
  const args = argumentsOf(call);
  const enter = (caller: Frame | undefined): Frame | undefined =>
    resolver.frames.enter(callee, call, caller) ?? callee.frame;
  if (dependsOnArguments(callee.node) || args.some(holdsFunction) || namesATopic(call, callee.node))
    return enter(frame);
  const isDecidedByCall = (node: ts.ThrowStatement): boolean =>
    isRuledOut(resolver.code, call, callee.node, node) || handedError(call, callee.node, node) !== undefined;
  if (throwsIn(callee.node).some(isDecidedByCall)) return enter(frame);
  const deciding = testedPositions(callee.node)
    .map((position) => args[position])
    .filter((given) => !given || constantOf(resolver, given, frame));
  if (deciding.length === 0 && !givesTextToParser(call, callee.node)) return callee.frame;
  // A literal means the same whoever called the caller. Keeping that apart too would multiply the summaries.
  const isLiteral = (given: ts.Expression | undefined): boolean =>
    !given || (!ts.isObjectLiteralExpression(given) && constantOf(resolver, given, undefined) !== undefined);
  return enter(deciding.every(isLiteral) ? undefined : frame);
}

const tested = new WeakMap<FunctionNode, number[]>();

/** The parameters that a function branches on. */
function testedPositions(fn: FunctionNode): number[] {
  return cached(tested, fn, () => {
    const isBranch = (node: ts.Node): node is ts.IfStatement | ts.SwitchStatement =>
      ts.isIfStatement(node) || ts.isSwitchStatement(node);
    if (fn.parameters.length === 0) return [];
    // What rejects a promise stands in its executor, as in `signal?.addEventListener('abort', reject)`.
    const conditions = fn.body.getText().includes('new Promise')
      ? [
          ...findAll(fn.body, isBranch).map(({ expression }) => expression),
          ...findAll(fn.body, ts.isPropertyAccessChain).map(chainStart),
        ]
      : findOwn(fn.body, isBranch).map(({ expression }) => expression);
    const decides = ({ parent }: ts.Node): boolean => {
      const user = ts.isPropertyAccessExpression(parent) && !parent.questionDotToken ? parent.parent : parent;
      return !ts.isCallExpression(user) || isTestOfNumber(user);
    };
    const isTested = (name: string): boolean =>
      conditions.some((condition) => mentionsOf(condition, name).some(decides));
    return parametersOf(fn).flatMap(({ name }, position) =>
      findAll(name, ts.isIdentifier).some(({ text }) => isTested(text)) ? [position] : [],
    );
  });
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

const parsed = new WeakMap<FunctionNode, number[]>();

/** `compile('^a+$')` cannot fail, although `compile` can. */
function givesTextToParser(call: Invocation, fn: FunctionNode): boolean {
  const isParsed = ({ parent }: ts.Node): boolean =>
    isInvocation(parent) && PARSER.test(finalName(parent.expression) ?? '');
  const positions = cached(parsed, fn, () =>
    parametersOf(fn).flatMap(({ name }, position) =>
      ts.isIdentifier(name) && mentionsOf(fn.body, name.text).some(isParsed) ? [position] : [],
    ),
  );
  return positions.some((position) => literalText(argumentsOf(call)[position]) !== undefined);
}

function namesATopic(call: Invocation, fn: FunctionNode): boolean {
  const isDispatch = /emit|publish|dispatch|trigger|fire|notify|send|broadcast|run|exec/i.test(
    declaredName(fn) ?? '',
  );
  return isDispatch && literalText(argumentsOf(call)[0]) !== undefined;
}
