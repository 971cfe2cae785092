import { ts } from 'ts-morph';
import { CONVERSIONS } from '../../hosts/apis/protocols';
import { dottedName, finalName } from '../syntax/names';
import {
  argumentsOf,
  callTaking,
  contains,
  isInlineFunction,
  parametersOf,
  receiverOf,
  type Invocation,
} from '../syntax/nodes';
import { isFunctionValue, type FunctionValue } from '../resolve/value';
import { isSpecific } from './assurance';
import { test } from './conditions';
import { both, dataIn, isTable, isTextual, keyOf, levelAt, partOf, type Tracked } from './data';
import { asNumber, claimed, follow, handOn, isLoggingCall, isTypeScript } from './expressions';
import { answerOfList, followListed } from './field-lists';
import { dataFromCall, dataHelpersOf } from './sources';
import { followFunction } from './statements';
import type { Trace } from './trace';
import { validationBy } from './validators';

const MAX_CALL_DEPTH = 3;
const ASSERTS_A_CONDITION = /^(assert|invariant|releaseAssert|ok)$/;
const TAKES_ANYTHING =
  /^(JSON\.(parse|stringify)|String|Boolean|Object|structuredClone|Object\.\w+|Array\.isArray|Number\.is\w+|isNaN|isFinite|Buffer\.isBuffer)$/;
const CALLS_WITH_ITEMS = /^(forEach|map|flatMap|filter|find|findIndex|findLast|some|every|sort)$/;

const hasMethod = (type: { prototype: unknown }, name: string): boolean =>
  Object.hasOwn(type.prototype as object, name);

export function useMethod(trace: Trace, owner: Tracked, call: Invocation): void {
  const name = finalName(call.expression) ?? '';
  if (owner.kind !== 'datum' || name in Object.prototype) return;
  const [isOfText, isOfArray] = [hasMethod(String, name), hasMethod(Array, name)];
  const need = isOfText
    ? isOfArray
      ? 'sequence'
      : 'string'
    : isOfArray
      ? 'array'
      : hasMethod(Number, name)
        ? 'number'
        : 'object';
  const isOptional = owner.isOptional === true || ts.isOptionalChain(call);
  trace.use({ ...owner, isOptional }, call.expression, need);
}

export function followCall(trace: Trace, call: Invocation): Tracked | undefined {
  const name = finalName(call.expression) ?? '';
  const callee = dottedName(call.expression) ?? '';
  const args = argumentsOf(call);
  const receiver = receiverOf(call);
  if (ASSERTS_A_CONDITION.test(name) && args[0] && callee !== 'console.assert' && !isGivenSchema(args)) {
    const { whenTrue, eitherWay } = test(trace, args[0]);
    trace.learn(both(whenTrue, eitherWay));
    return undefined;
  }
  const owner = follow(trace, receiver ?? call.expression);
  const listed = owner ? undefined : answerOfList(trace, call);
  if (listed) return listed;
  if (!owner && followListed(trace, call)) return undefined;
  if (name === 'then' && args[0] && isInlineFunction(args[0])) return followFunction(trace, args[0], [owner]);
  if (receiver && owner) return followMethod(trace, owner, call);

  const seen = trace.uses.length;
  const given = args.map((argument) => follow(trace, argument));
  const source = dataFromCall(trace, call, given[0]);
  if (source) return source;
  if (/^(Number|(Number\.)?parse(Int|Float))$/.test(callee)) return asNumber(given[0]);
  if (name === 'indexOf' && given[0]?.kind === 'datum') return { kind: 'outcome', covers: [keyOf(given[0])] };
  if (given[0]?.kind === 'outcome' && callee.startsWith('Object.')) return given[0];
  if (TAKES_ANYTHING.test(callee) || isLoggingCall(call)) return callee === 'Object' ? given[0] : undefined;

  // A validator may be given its data inside an object that is put together for it.
  const packed = trace.uses
    .slice(seen)
    .filter(({ node }) => ts.isObjectLiteralExpression(node.parent.parent));
  const data = [...given.flatMap(dataIn), ...packed.map(({ datum }) => datum)];
  const answered = given.flatMap((each) => (each?.kind === 'outcome' ? each.covers : []));
  const covers = [...data.map(keyOf), ...answered];
  if (covers.length === 0 && !dataHelpersOf(trace.analysis.code).has(name)) return undefined;
  const callees = trace.analysis.resolver.valuesOf(call.expression);
  const validation = covers.length > 0 ? validationBy(trace, call, callees) : undefined;
  if (!validation) return followArguments(trace, call, callees.filter(isFunctionValue), given);
  trace.uses.length = seen;
  if (validation === 'result') return { kind: 'outcome', covers };
  trace.learn(new Map(covers.map((key) => [key, 'whole'])));
  return undefined;
}

/** `assert(value, Schema)` and `assert(Schema, value)` validate, where others test a condition. */
function isGivenSchema(args: readonly ts.Expression[]): boolean {
  return args.length > 1 && args.some((each) => /^[A-Z]\w*$|[sS]chema$/.test(dottedName(each) ?? ''));
}

function followMethod(trace: Trace, owner: Tracked, call: Invocation): Tracked | undefined {
  const name = finalName(call.expression) ?? '';
  const args = argumentsOf(call);
  if (name !== 'catch' && name !== 'finally' && name !== 'then') useMethod(trace, owner, call);
  const position = name === 'reduce' ? 1 : CALLS_WITH_ITEMS.test(name) ? 0 : -1;
  for (const argument of args) {
    const item =
      owner.kind === 'datum' && !isTextual(owner) && name !== 'filter' ? partOf(owner, '[]') : undefined;
    if (isInlineFunction(argument))
      followFunction(
        trace,
        argument,
        position === 1 ? [undefined, item] : position === 0 ? [item] : undefined,
      );
    else follow(trace, argument);
  }
  if (owner.kind === 'carrier') {
    const part = args.length > 0 || name === 'json' ? partOf(owner, `${name}()`) : undefined;
    return part?.kind === 'datum'
      ? claimed(
          trace,
          { ...part, root: `${part.root} ${args[0]?.getText() ?? ''}` },
          call.typeArguments?.[0],
          call,
        )
      : undefined;
  }
  if (
    owner.kind === 'outcome' ||
    name === 'catch' ||
    name === 'finally' ||
    (name === 'slice' && isTable(owner))
  )
    return owner;
  const givesText = CONVERSIONS.textMethods.test(name);
  return givesText ? { ...owner, holds: 'text', type: undefined, claim: undefined } : undefined;
}

function followArguments(
  trace: Trace,
  call: Invocation,
  callees: FunctionValue[],
  given: (Tracked | undefined)[],
): Tracked | undefined {
  const { checker } = trace.analysis.code;
  const [callee] = callees;
  const rest = argumentsOf(call).map((argument, position) => {
    const value = given[position];
    if (value?.kind !== 'datum') return value;
    const isDeclared = callee ? parametersOf(callee.node)[position]?.type !== undefined : isTypeScript(call);
    const type = isDeclared ? expectedTypeOf(checker, argument) : undefined;
    // Bytes from the host are what a `Buffer` or `string` parameter asks for.
    if (type && value.holds !== 'text') trace.use(value, argument, type);
    else if (!callee) handOn(trace, value, argument);
    return type && value.holds !== 'text' ? undefined : value;
  });
  const isRunning =
    trace.calls.some(({ fn }) => fn === callee?.node) || (callee && contains(callee.node, call));
  if (!callee || isRunning || trace.calls.length >= MAX_CALL_DEPTH) return undefined;

  trace.calls.push({ call, fn: callee.node, given: rest });
  const result = followFunction(trace, callee.node, rest, true);
  trace.calls.pop();
  if (result?.kind !== 'datum') return result;
  if (levelAt(trace.facts, keyOf(result)) === 'whole') return undefined;
  const isGiven = rest.flatMap(dataIn).some(({ origin }) => origin === result.origin);
  // What a helper parsed or fetched comes in, for this code, at the call.
  return { ...result, claim: undefined, origin: isGiven ? result.origin : { ...result.origin, node: call } };
}

/** A type parameter takes on whatever it is given, and so expects nothing. */
function expectedTypeOf(checker: ts.TypeChecker, argument: ts.Expression): ts.Type | undefined {
  const type = checker.getContextualType(argument);
  if (!type || !isSpecific(type) || type.flags & ts.TypeFlags.Instantiable) return undefined;
  const call = callTaking(argument);
  const declared =
    call && checker.getResolvedSignature(call)?.declaration?.parameters[argumentsOf(call).indexOf(argument)];
  return declared &&
    !isSpecific(
      checker.getBaseConstraintOfType(checker.getTypeAtLocation(declared)) ??
        checker.getTypeAtLocation(declared),
    )
    ? undefined
    : type;
}
