import type { ts } from 'ts-morph';
import { argumentsOf, isInlineFunction, unwrap, type Invocation } from '../syntax/nodes';
import type { Resolver } from './resolver';
import type { ExternalValue } from './value';

const OF_A_LIST = /^\?:\.(find|sort)$/;

function mayBeFunction(resolver: Resolver, argument: ts.Expression): boolean {
  const node = unwrap(argument);
  return isInlineFunction(node) || node.getText() === 'Boolean' || resolver.functionsOf(node).length > 0;
}

/**
 * Without types, a package's `find` or `sort` may be that of a list which the package gave. One that is given no
 * function, as in `User.find({ name }).sort('age')`, is the package's own.
 */
export function asQueryStep(resolver: Resolver, method: ExternalValue, call: Invocation): ExternalValue {
  if (!method.names.some((name) => OF_A_LIST.test(name))) return method;
  const names = method.names.filter((name) => !name.startsWith('?:'));
  if (names.length === 0) return method;
  const [first] = argumentsOf(call);
  const isOfList = first ? mayBeFunction(resolver, first) : method.names.includes('?:.sort');
  return isOfList ? method : { ...method, names };
}
