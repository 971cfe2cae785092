import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import type { HandlerEntry } from '../../analysis/judge/entries/entry-point';
import { evidenceOf, flowOfFunction } from '../../analysis/judge/escapes/evidence';
import { callsOf, handoversOf, mayHaveUnseenCalls } from '../../analysis/resolve/callers';
import type { FunctionValue } from '../../analysis/resolve/value';
import { dottedName, finalName, referenceName, textOfName } from '../../analysis/syntax/names';
import {
  argumentsOf,
  callTaking,
  contains,
  findAll,
  isAsync,
  isThis,
  parametersOf,
  receiverOf,
  unwrap,
} from '../../analysis/syntax/nodes';
import { SETS_TIMER } from '../../hosts/apis/language';
import { catchingFor, errorNameAt, withCatch, type Catching } from '../answers/catching';
import { fillIdiom, traitsOf } from '../answers/idioms';
import { sceneOf } from '../answers/scene';
import { tryLines } from '../text/blocks';
import { replaceNode, type FixContext } from '../text/fix';
import { isContextuallyTyped } from '../text/parameters';
import { freshName, indentAt, styleOf } from '../text/style';
import type { Guarded } from './guard-function';

function isTakenBy(analysis: Analysis, fn: FunctionValue, method: RegExp): boolean {
  const { resolver } = analysis;
  return handoversOf(resolver, fn.node, resolver.start()).some((handover) => {
    const call = callTaking(handover);
    return call && method.test(finalName(call.expression) ?? '');
  });
}

/** A catch inside a function that the project also calls would hide the failure from those callers. */
export function isAlsoCalledDirectly(analysis: Analysis, fn: FunctionValue): boolean {
  const { resolver } = analysis;
  const calls = callsOf(resolver, fn.node, resolver.start()).filter((call) => !contains(fn.node, call));
  return (
    calls.length > 0 ||
    mayHaveUnseenCalls(resolver.code, fn.node) ||
    isTakenBy(analysis, fn, /^(then|catch|finally|map|forEach|filter)$/)
  );
}

/** A listener that is removed by identity cannot be swapped for a wrapper. */
export function isRemovedByName(analysis: Analysis, fn: FunctionValue): boolean {
  return isTakenBy(analysis, fn, /^(off|remove\w*Listener|unbind|unsubscribe|unwatchFile)$/);
}

/** The callee that a wrapper can call in place of the reference: `this.save` for `this.save.bind(this)`. */
function calleeFor(fn: FunctionValue, reference: ts.Expression): string | undefined {
  const node = unwrap(reference);
  const bound = ts.isCallExpression(node) && finalName(node.expression) === 'bind' ? node : undefined;
  const target = (bound && receiverOf(bound)) ?? node;
  const callee = dottedName(target);
  if (callee === undefined || (finalName(target) !== referenceName(fn.node) && !ts.isIdentifier(target)))
    return undefined;
  const usesThis =
    !ts.isArrowFunction(fn.node) && findAll(fn.node, (each): each is ts.Node => isThis(each)).length > 0;
  if (!bound) return usesThis && !callee.includes('.') ? undefined : target.getText();
  const [owner, more] = argumentsOf(bound);
  return owner && !more && callee === `${dottedName(owner)}.${finalName(target)}`
    ? target.getText()
    : undefined;
}

function parameterNames(fn: FunctionValue, callee: string): string[] | undefined {
  const usesArguments = findAll(fn.node.body, ts.isIdentifier).some(({ text }) => text === 'arguments');
  if (usesArguments || parametersOf(fn.node).some(({ dotDotDotToken }) => dotDotDotToken)) return undefined;
  return parametersOf(fn.node).map(({ name }, position) => {
    const text = textOfName(name);
    return text === undefined || callee.split('.')[0] === text ? `arg${position + 1}` : text;
  });
}

/** A timer passes on only the arguments that follow its delay. */
function isGivenNothing({ call }: HandlerEntry): boolean {
  return (
    call !== undefined && SETS_TIMER.test(finalName(call.expression) ?? '') && argumentsOf(call).length <= 2
  );
}

/** Registers a guarding arrow function in place of a reference, and leaves the function itself alone. */
export function guardReference(
  context: FixContext,
  fn: FunctionValue,
  reference: ts.Expression,
  where: string,
  entry?: HandlerEntry,
): Guarded | undefined {
  const { analysis } = context;
  const { checker } = analysis.code;
  const source = reference.getSourceFile();
  const style = styleOf(source);
  const callee = calleeFor(fn, reference);
  const type = checker.getTypeAtLocation(reference);
  if (callee === undefined || entry?.host.result === 'required' || isRemovedByName(analysis, fn))
    return undefined;
  if (type.getNonNullableType() !== type) return undefined;

  const declared = entry && isGivenNothing(entry) ? [] : parameterNames(fn, callee);
  const idiom = entry?.host.guard;
  const names = declared && [
    ...declared,
    ...(idiom?.parameters ?? []).slice(declared.length).map((name) => freshName(reference, [name])),
  ];
  const catching =
    entry && idiom?.parameters
      ? names && catchingAsHost(context, entry, reference, names, where)
      : catchingFor(context, sceneOf(context, reference, fn.node), where);
  if (!catching) return undefined;
  const needsTypes = style.isTypeScript && !takesTheseParameters(analysis, reference, fn);
  const isSpread = !names || (needsTypes && names.length > 0);
  if (isSpread && idiom?.parameters) return undefined;
  const parameters = isSpread
    ? `...args${style.isTypeScript ? `: Parameters<typeof ${callee}>` : ''}`
    : names.join(', ');

  const rejects =
    isAsync(fn.node) || evidenceOf(analysis, flowOfFunction(analysis, fn, 'dropped')).length > 0;
  const keepsResult = entry?.host.result === 'optional';
  const call = `${keepsResult ? 'return ' : ''}${rejects ? 'await ' : ''}${callee}(${isSpread ? '...args' : declared?.join(', ')})`;
  const mustReturn = keepsResult && analysis.code.program.getCompilerOptions().noImplicitReturns;
  const clause = mustReturn ? { ...catching, lines: [...catching.lines, 'return undefined;'] } : catching;
  const body = tryLines(
    source,
    indentAt(source, reference.getStart()),
    call + (style.semicolons ? ';' : ''),
    clause,
  );
  return {
    form: 'try',
    ...withCatch(catching, replaceNode(reference, `${rejects ? 'async ' : ''}(${parameters}) => {${body}`)),
    doubt:
      catching.doubt ??
      (ts.isJsxExpression(reference.parent)
        ? `other code relies on ${callee} to throw, and a try in the markup would cover only this use`
        : undefined),
  };
}

/** Whether bare parameters would get types from the host that the function accepts. */
function takesTheseParameters({ code }: Analysis, reference: ts.Expression, fn: FunctionValue): boolean {
  if (!isContextuallyTyped(code, reference)) return false;
  const { checker } = code;
  const expected = checker.getContextualType(reference);
  const [signature] = (expected?.isUnion() ? expected.types : expected ? [expected] : []).flatMap((part) =>
    part.getCallSignatures(),
  );
  return parametersOf(fn.node).every((parameter, position) => {
    const given = signature?.getTypeParameterAtPosition(position);
    const isDeclared =
      signature &&
      (position < signature.parameters.length ||
        signature.declaration?.parameters.some((each) => ts.isParameter(each) && each.dotDotDotToken));
    return isDeclared && given && checker.isTypeAssignableTo(given, checker.getTypeAtLocation(parameter));
  });
}

function catchingAsHost(
  context: FixContext,
  entry: HandlerEntry,
  place: ts.Expression,
  names: string[],
  where: string,
): Catching | undefined {
  const free = errorNameAt(context, place);
  const error = names.includes(free) ? 'caught' : free;
  const shift = names.length === entry.host.guard?.errorFirstArity ? 1 : 0;
  const response = fillIdiom(
    entry.host.guard?.statements ?? [],
    { entry, place, error },
    (position) => names[Number(position) + shift] ?? '',
  );
  const { node } = entry.handler;
  return catchingFor(context, sceneOf(context, place, node), where, error, {
    lines: response,
    edits: [],
    owner: node,
    ...traitsOf(entry.host.guard?.statements ?? []),
  });
}
