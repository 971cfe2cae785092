import { ts } from 'ts-morph';
import { DISPATCHERS, FORM_RESOLVERS, OWN_PROPS, STORAGE_WRITERS } from '../../hosts/apis/protocols';
import { indexOf } from '../syntax/file-index';
import { dottedName, finalName, isChainLink } from '../syntax/names';
import {
  enclosingFunction,
  findOwn,
  receiverOf,
  unwrap,
  withWrappers,
  type Invocation,
} from '../syntax/nodes';
import type { Code } from './code';
import type { Resolver } from './resolver';

const MAX_CALLS_TRIED = 40;
const LOGGING_PACKAGE = /^[^:]*\blog(ger)?:/;

function hasTwin(resolver: Resolver, call: Invocation, isWanted: (other: Invocation) => boolean): boolean {
  const names = resolver
    .apiNamesOf(call.expression)
    .filter((name) => !name.startsWith('?') && !OWN_PROPS.test(name));
  return resolver.code
    .mentions('calls', finalName(call.expression) ?? '')
    .filter(isWanted)
    .slice(0, MAX_CALLS_TRIED)
    .some((other) => resolver.apiNamesOf(other.expression).some((name) => names.includes(name)));
}

/** Whether the project catches a call of this API somewhere, and so believes that it can fail. */
export function isBelievedToFail(resolver: Resolver, call: Invocation): boolean {
  // A catch on a line of the log only keeps one failure from bringing another.
  if (resolver.apiNamesOf(call.expression).some((name) => LOGGING_PACKAGE.test(name))) return false;
  // Each name that a dispatcher is given is an API of its own.
  const actionOf = (each: Invocation): string | undefined =>
    DISPATCHERS.test(finalName(each.expression) ?? '') ? each.arguments?.[0]?.getText() : undefined;
  // A wrapper logs the failures of whatever function it is given, and expects none of them.
  const isOfWrapper = ({ expression }: Invocation): boolean => {
    const declaration = ts.isIdentifier(expression) && resolver.code.symbolOf(expression)?.valueDeclaration;
    return !!declaration && enclosingFunction(declaration) !== undefined;
  };
  return hasTwin(
    resolver,
    call,
    (other) =>
      actionOf(other) === actionOf(call) && isCaughtByItself(other) && !(other === call && isOfWrapper(call)),
  );
}

/** Whether the project waits for a call of this API somewhere, and so believes that it gives a promise. */
export function isAwaitedElsewhere(resolver: Resolver, call: Invocation): boolean {
  return hasTwin(resolver, call, (other) => {
    const { parent } = withWrappers(other);
    return (
      ts.isAwaitExpression(parent) ||
      (ts.isPropertyAccessExpression(parent) && /^(then|catch)$/.test(parent.name.text))
    );
  });
}

/** Whether a call's chain ends in a `.catch()` with no handler. Its author meant to stop a failure, and has not. */
export function hasEmptyCatch(call: Invocation): boolean {
  const { parent: member } = withWrappers(call);
  const link = member.parent;
  if (!ts.isPropertyAccessExpression(member) || !ts.isCallExpression(link)) return false;
  return member.name.text === 'catch'
    ? link.arguments.length === 0
    : isChainLink(link) && hasEmptyCatch(link);
}

/** A try that awaits several things says nothing about any one of them. */
function isCaughtByItself(call: Invocation): boolean {
  const { parent } = withWrappers(call);
  if (ts.isPropertyAccessExpression(parent)) return parent.name.text === 'catch';
  if (!ts.isAwaitExpression(parent)) return false;
  const block = ts.findAncestor(parent, (node) =>
    ts.isFunctionLike(node) || ts.isSourceFile(node)
      ? 'quit'
      : ts.isTryStatement(node.parent) && node.parent.tryBlock === node,
  );
  return (
    !!block &&
    (block.parent as ts.TryStatement).catchClause !== undefined &&
    findOwn(block, ts.isAwaitExpression).length === 1
  );
}

/** Whether the project itself writes what `storage.getItem(key)` reads. */
export function isStoredByProject({ code }: Resolver, read: Invocation): boolean {
  const key = read.arguments?.[0];
  const isOfStorage = (call: Invocation): boolean => /storage/i.test(receiverOf(call)?.getText() ?? '');
  const writes = [
    ...STORAGE_WRITERS.flatMap((name) => code.mentions('calls', name)),
    ...code.mentions('calls', 'set').filter(isOfStorage),
  ];
  return writes.some(({ arguments: args }) => {
    const other = args?.[0];
    return (
      key &&
      other &&
      (!ts.isStringLiteralLike(key) || !ts.isStringLiteralLike(other) || key.text === other.text)
    );
  });
}

/** Whether the project puts JSON of its own making into a field of this name. */
export function isWrittenAsJson(code: Code, field: string): boolean {
  const values = [
    ...code
      .mentions('members', field)
      .flatMap((each) => (ts.isPropertyAssignment(each) ? each.initializer : [])),
    ...code.mentions('assignments', field).map(({ right }) => right),
  ];
  return values
    .map(unwrap)
    .some((each) => ts.isCallExpression(each) && dottedName(each.expression) === 'JSON.stringify');
}

/** Whether the file deletes from the table that `table.get(key)` reads, and elsewhere asks it for a key first. */
export function readsDoubtedTable(read: Invocation): boolean {
  const { calls } = indexOf(read.getSourceFile());
  const tableOf = (call: Invocation): string | undefined => dottedName(receiverOf(call) ?? call);
  const table = tableOf(read);
  return (
    table !== undefined &&
    ['has', 'delete'].every((name) => calls.get(name)?.some((call) => tableOf(call) === table))
  );
}

/** Whether `schema.parse(values)` is given a page's values, and the project has a form check its values by that schema. */
export function isCheckedByForm(code: Code, parse: Invocation): boolean {
  const schema = receiverOf(parse);
  const [declaration] = schema ? code.declarationsOf(schema) : [];
  const isSame = ({ arguments: given }: Invocation): boolean =>
    given?.[0] !== undefined && code.declarationsOf(given[0])[0] === declaration;
  return (
    declaration !== undefined &&
    indexOf(parse.getSourceFile()).elements.size > 0 &&
    FORM_RESOLVERS.some((name) => code.mentions('calls', name).some(isSame))
  );
}
