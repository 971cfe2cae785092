import { ts } from 'ts-morph';
import { EVERYDAY_METHODS, TAKES_NO_CALLBACK } from '../../../hosts/apis/harmless';
import { UNTRACED_MODEL } from '../../../hosts/apis/io';
import { USER_ACTION, type CallRegistration } from '../../../hosts/model/host';
import { matches, matchesAny } from '../../../hosts/model/patterns';
import { unique } from '../../../workspace/collections';
import { calleesOf } from '../../resolve/call-results';
import { isOwn } from '../../resolve/code';
import { everyMemberOf, memberOf } from '../../resolve/member-lookup';
import { asQuery } from '../../resolve/untyped-queries';
import {
  isExternal,
  isFunctionValue,
  isUntraced,
  itemsOf,
  type FunctionValue,
  type Value,
} from '../../resolve/value';
import { possibleTextsOf } from '../../syntax/listed-texts';
import { chainStart, declaredName, dottedName, finalName, textOfName } from '../../syntax/names';
import {
  argumentsOf,
  isInlineFunction,
  literalText,
  receiverOf,
  returnedExpressions,
  unwrap,
  type Invocation,
} from '../../syntax/nodes';
import type { Candidate } from './catalogue';
import type { HandlerEntry } from './entry-point';
import { filedEventsOf } from './filed-events';
import { entryFor, fitsHandler, type Finder } from './finder';
import { isPlainlyFunction, mayBeErrorFirst, takesAnswers, takesNoHandler } from './handler-shapes';
import { isInUntakenBranch } from './untaken-branches';

const MAX_NESTED = 400;

function mayHoldHandler(argument: ts.Expression): boolean {
  const node = unwrap(argument);
  const isName = ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword;
  return isName || (node.kind > ts.SyntaxKind.LastToken && !ts.isTemplateExpression(node));
}

export function mayRegister(finder: Finder, call: Invocation): boolean {
  return isSpeltLikeRegistration(finder, call) && !takesNoHandler(finder.resolver.code, call);
}

/** Rules most calls out by their spelling, before the checker is asked anything. */
function isSpeltLikeRegistration({ catalogue, resolver }: Finder, call: Invocation): boolean {
  const args = argumentsOf(call);
  const last = args.at(-1);
  const name = finalName(call.expression) ?? '';
  if (!last || !args.some(mayHoldHandler)) return false;
  if (catalogue.callNames.has(name) || (name === '' && args.length > 1 && receiverOf(call))) return true;
  if (/^(then|catch|finally|Promise)$/.test(name)) return false;
  const inline = unwrap(last);
  // Any object may be a client, and use any name: `users.find(query, (err, found) => …)`.
  if (mayBeErrorFirst(inline)) return true;
  if (EVERYDAY_METHODS.has(name) && receiverOf(call)) {
    if (args.length < 2 || (name !== 'exec' && !isInlineFunction(inline))) return false;
  } else if (isInlineFunction(inline) || /^on[A-Z]/.test(name)) return true;
  const start = chainStart(call.expression);
  if (!ts.isIdentifier(start) || dottedName(call.expression) === undefined) return false;
  const flags = resolver.code.symbolOf(start)?.flags;
  const isImported = flags === undefined || (flags & ts.SymbolFlags.Alias) !== 0;
  return isImported && !resolver.code.declarationsOf(start).some(isOwn);
}

function namesOfCallee(callees: Value[]): string[] {
  const own = callees.filter((callee) => !isExternal(callee));
  if (own.length > 0)
    return own.flatMap((callee) => ('node' in callee ? `project:${declaredName(callee.node)}` : []));
  const traced = callees.filter((callee) => !isUntraced(callee));
  return (traced.length > 0 ? traced : callees).filter(isExternal).flatMap(({ names }) => names);
}

/** `handlers.push((error) => …)` only stores its argument. */
function isEverydayCall({ catalogue }: Finder, call: Invocation, names: string[]): boolean {
  const name = finalName(call.expression) ?? '';
  // That of a pattern takes no function, so one that does is a query's.
  const isOrdinary = name !== 'exec' && EVERYDAY_METHODS.has(name) && !catalogue.callNames.has(name);
  return isOrdinary && names.some((each) => /^(global|\?):/.test(each) && !each.startsWith(UNTRACED_MODEL));
}

/** The entry points that a call registers, by the first host record that fits it. */
export function entriesOfCall(finder: Finder, call: Invocation): HandlerEntry[] {
  const { resolver, catalogue } = finder;
  const callees = calleesOf(resolver, call, resolver.start()).map((callee) =>
    isExternal(callee) && !callee.declaration ? asQuery(resolver, callee, call) : callee,
  );
  const found = namesOfCallee(callees);
  const names = callees.length > 0 ? found : [`?:.${finalName(call.expression)}`];
  const isOwnCall = names.some((name) => name.startsWith('project:'));
  const behaviour = resolver.behaviours.find(names);
  if (!isOwnCall && behaviour?.runs) return [];
  if (isEverydayCall(finder, call, names) || matchesAny(TAKES_NO_CALLBACK, names)) return [];
  const file = call.getSourceFile().fileName;
  let entries: HandlerEntry[] = [];
  for (const candidate of catalogue.calls) {
    // A host can have several records for one call, each for another of its handlers.
    const { returned, members } = candidate.registration;
    if (entries[0] && candidate.host.name !== entries[0].host.name) break;
    if (entries[0] && !(returned ?? members) && filedEventsOf(resolver.code, call).size === 0) continue;
    // A wrapper hands a function back, but may register the members of an object.
    if (
      !isOwnCall &&
      behaviour?.wraps &&
      (!members || candidate.registration.call.some((each) => /^[*?]/.test(each)))
    )
      continue;
    const patterns = candidate.registration.call;
    // A wildcard is for libraries: what the project's own `on` does is read from its code.
    if (isOwnCall && !patterns.some((pattern) => pattern.startsWith('project:'))) continue;
    if (!matchesAny(patterns, names) || !catalogue.appliesTo(candidate.host, file)) continue;
    if (candidate.registration.unlessAnswered && takesAnswers(resolver, call)) return entries;
    const isNew = ({ handler }: HandlerEntry): boolean =>
      !entries.some((each) => each.handler.node === handler.node);
    entries = [...entries, ...entriesBy(finder, candidate, call).filter(isNew)];
  }
  return entries;
}

function handlerArguments(
  { handlers = 'last', events }: CallRegistration,
  call: Invocation,
): readonly ts.Expression[] {
  const args = argumentsOf(call);
  if (handlers === 'all') return args;
  if (handlers !== 'last') return args.slice(handlers, handlers + 1);
  // `on(event, listener, context)` is common outside Node.
  return events ? args.slice(1, 4) : args.slice(-1);
}

function entriesBy(finder: Finder, candidate: Candidate<CallRegistration>, call: Invocation): HandlerEntry[] {
  const { registration } = candidate;
  const [first] = argumentsOf(call);
  const event = literalText(first);
  const { events } = registration;
  const filed = events ? filedEventsOf(finder.resolver.code, call) : new Map<ts.SourceFile, string>();
  const isListed = (names: readonly string[]): boolean =>
    !Array.isArray(events) || names.some((each) => events.includes(each));
  if (!isListed([...possibleTextsOf(first), ...filed.values()])) return [];
  const method = finalName(call.expression) ?? '';
  const receiver = receiverOf(call);
  // A wrapper serves each file of its folder. One that is added once is for the file of the start-up.
  const unfiled = [...possibleTextsOf(first), ...(method === 'once' ? filed.values() : [])];
  const isKeyed =
    registration.events !== undefined ||
    registration.handlers === 'all' ||
    (event !== undefined && !/callback/.test(registration.label ?? ''));
  const key = event !== undefined ? `'${event}'` : registration.events && first ? nameOfEvent(first) : '';
  return handlerArguments(registration, call)
    .filter((argument) =>
      registration.firstParameter
        ? isPlainlyFunction(finder, argument, registration.firstParameter)
        : mayHoldHandler(argument),
    )
    .flatMap((argument) => (registration.returned ? returnedBy(finder, argument) : argument))
    .flatMap((argument) => handlersIn(finder, argument, registration).map((each) => ({ argument, ...each })))
    .filter(
      ({ argument, handler }) =>
        fitsHandler(registration, handler) && !isInUntakenBranch(argument, handler.node),
    )
    .map((each) => ({ ...each, byFile: filed.get(each.handler.node.getSourceFile()) }))
    .filter(({ byFile }) => isListed(byFile === undefined ? unfiled : [byFile]))
    .map(({ argument, handler, member, byFile }) => ({
      ...entryFor(finder, candidate, call, handler, {
        name: byFile ? `'${byFile}'` : isKeyed ? key : (member ?? method),
        method: method.toUpperCase(),
        owner: receiver && finalName(receiver),
      }),
      ...(receiver && isPageItself(finder, receiver) && { runtime: 'browser' as const }),
      reference: member === undefined && !registration.section ? argument : undefined,
      call,
      receiver,
      event:
        member && !registration.events && USER_ACTION.test(member)
          ? member
          : isKeyed
            ? (event ?? byFile)
            : undefined,
    }));
}

/** Its events come only in a page, though Node may load the file too. */
function isPageItself({ resolver }: Finder, receiver: ts.Expression): boolean {
  return (
    ts.isIdentifier(receiver) &&
    /^(window|document)$/.test(receiver.text) &&
    !resolver.code.declarationsOf(receiver).some(isOwn)
  );
}

/** `Events.Ready` and `SAVED` name an event. A variable such as `name` says nothing. */
function nameOfEvent(expression: ts.Expression): string {
  const name = dottedName(expression) ?? '';
  return /^[A-Z]|\./.test(name) ? name : 'event';
}

function returnedBy({ resolver }: Finder, argument: ts.Expression): ts.Expression[] {
  return resolver
    .functionsOf(argument)
    .flatMap(({ node }) => returnedExpressions(node))
    .filter((returned) => isInlineFunction(unwrap(returned)));
}

/** A call's search gives up on a member that many objects have. A table of routes is meant to have many. */
function valuesGiven({ resolver }: Finder, argument: ts.Expression): readonly Value[] {
  const values = resolver.valuesOf(argument);
  if (!ts.isPropertyAccessExpression(argument) || !values.every(isUntraced)) return values;
  return resolver
    .valuesOf(argument.expression)
    .flatMap((owner) => memberOf(resolver, owner, argument.name.text, resolver.start()));
}

function handlersIn(
  finder: Finder,
  argument: ts.Expression,
  { members = [], nestedIn, section }: CallRegistration,
): { handler: FunctionValue; member?: string }[] {
  const { resolver } = finder;
  const given = valuesGiven(finder, argument);
  const values = section
    ? given
        .flatMap((each) => memberOf(resolver, each, section, resolver.start()))
        .flatMap((each) => everyMemberOf(resolver, each, resolver.start()))
    : given;
  const direct = [...values, ...itemsOf(values)].filter(isFunctionValue).map((handler) => ({ handler }));
  const owners = new Set(nestedIn ? [...values, ...itemsOf(values)] : values);
  for (const owner of nestedIn ? owners : [])
    if (owner.kind === 'object' && owners.size < MAX_NESTED)
      for (const item of itemsOf(memberOf(resolver, owner, nestedIn ?? '', resolver.start())))
        owners.add(item);
  const held = [...owners].flatMap((owner) => {
    if (members.length === 0 || (owner.kind !== 'object' && owner.kind !== 'instance')) return [];
    const declared =
      owner.kind === 'object'
        ? [...owner.node.properties].flatMap(({ name }) => textOfName(name) ?? [])
        : members;
    return unique(declared)
      .filter((member) => matches(members, member))
      .flatMap((member) =>
        memberOf(resolver, owner, member, resolver.start())
          .filter(isFunctionValue)
          .map((handler) => ({ handler, member })),
      );
  });
  return [...direct, ...held];
}
