// A container of dependencies makes each object once, as the program starts, and hands it to whoever names its class.
import { ts } from 'ts-morph';
import { INJECTORS } from '../../hosts/apis/protocols';
import { matchesAny } from '../../hosts/model/patterns';
import { finalName } from '../syntax/names';
import { argumentsOf, isAsync, type Invocation } from '../syntax/nodes';
import { isPlatformApi } from './api-names';
import type { Resolver } from './resolver';
import { isExternal, isFunctionValue, UNKNOWN, type Trail, type Value } from './value';

const ASKS_CONTAINER = /^(inject|resolve|get)$/;
const CLASS_NAME = /^[A-Z].*[a-z]/;
const FLAGS = [ts.SyntaxKind.TrueKeyword, ts.SyntaxKind.FalseKeyword];

function instanceOf(type: Value): Value {
  if (type.kind === 'class') return { kind: 'instance', node: type.node };
  return isExternal(type) ? { kind: 'external', names: type.names.map((name) => `${name}()`) } : UNKNOWN;
}

/** A store is asked with a class too, but also for a row, and answers later. A map gives what was put into it. */
function isLikeContainer(call: Invocation, callees: Value[]): boolean {
  const [token, ...others] = argumentsOf(call);
  return (
    token !== undefined &&
    others.every((flag) => FLAGS.includes(flag.kind)) &&
    ts.isIdentifier(token) &&
    !ts.isAwaitExpression(call.parent) &&
    !callees.some((each) =>
      isFunctionValue(each) ? isAsync(each.node) : isExternal(each) && isPlatformApi(each),
    )
  );
}

/** `container.resolve(Logger)`, whoever has written the container. Empty for any other call. */
export function instancesAskedFor(resolver: Resolver, call: Invocation, trail: Trail): Value[] {
  const [token] = argumentsOf(call);
  const name = finalName(call.expression) ?? '';
  if (!token || !ASKS_CONTAINER.test(name)) return [];
  const isClassName = CLASS_NAME.test(finalName(token) ?? '');
  if (!isClassName && name !== 'inject') return [];
  const callees = resolver.follow(call.expression, trail);
  if (callees.some((each) => isExternal(each) && matchesAny(INJECTORS, each.names)))
    return resolver.follow(token, trail).map(instanceOf);
  if (!isClassName || !isLikeContainer(call, callees)) return [];
  const classes = resolver.follow(token, trail).filter(({ kind }) => kind === 'class');
  // Only `inject` may be given another token than a class.
  const isOtherToken = classes.length === 0 && name === 'inject' && callees.some(isFunctionValue);
  return isOtherToken ? [UNKNOWN] : classes.map(instanceOf);
}
