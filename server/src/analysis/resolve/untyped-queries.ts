import type { ts } from 'ts-morph';
import { MODEL_METHODS, MODELS_OTHER_METHODS, UNTRACED_MODEL } from '../../hosts/apis/io';
import { dottedName, finalName } from '../syntax/names';
import { argumentsOf, isInlineFunction, receiverOf, unwrap, type Invocation } from '../syntax/nodes';
import type { Resolver } from './resolver';
import { isUntraced, type ExternalValue } from './value';

const OF_A_LIST = /^\?:\.(find|sort)$/;

function mayBeFunction(resolver: Resolver, argument: ts.Expression): boolean {
  const node = unwrap(argument);
  return isInlineFunction(node) || node.getText() === 'Boolean' || resolver.functionsOf(node).length > 0;
}

/**
 * Without types, a package's `find` or `sort` may be that of a list which the package gave. One that is given no
 * function, as in `User.find({ name }).sort('age')`, is the package's own.
 */
function asQueryStep(resolver: Resolver, method: ExternalValue, call: Invocation): ExternalValue {
  if (!method.names.some((name) => OF_A_LIST.test(name))) return method;
  const names = method.names.filter((name) => !name.startsWith('?:'));
  if (names.length === 0) return method;
  const [first] = argumentsOf(call);
  const isOfList = first ? mayBeFunction(resolver, first) : method.names.includes('?:.sort');
  return isOfList ? method : { ...method, names };
}

/** `db.User.create(…)` is a query, if the project also calls `db.User.findOne(…)`. */
function isOfModel({ code }: Resolver, call: Invocation): boolean {
  const ownerOf = (each: Invocation): string | undefined => dottedName(receiverOf(each) ?? each);
  const owner = ownerOf(call);
  // A single name can stand for something else in another file.
  const isSame = (other: Invocation): boolean =>
    ownerOf(other) === owner &&
    (other.getSourceFile() === call.getSourceFile() || /^(?!this\.).*\.|^[A-Z]/.test(owner ?? ''));
  return owner !== undefined && MODEL_METHODS.some((name) => code.mentions('calls', name).some(isSame));
}

/** A method of which no types are known, under the name that shows whether it asks a database. */
export function asQuery(resolver: Resolver, method: ExternalValue, call: Invocation): ExternalValue {
  const name = finalName(call.expression) ?? '';
  return isUntraced(method) && MODELS_OTHER_METHODS.test(name) && isOfModel(resolver, call)
    ? { ...method, names: [`${UNTRACED_MODEL}.${name}`] }
    : asQueryStep(resolver, method, call);
}
