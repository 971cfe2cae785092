import picomatch from 'picomatch';
import { ts } from 'ts-morph';
import type { Channel, Condition } from '../../../hosts/model/host';
import { finalNamesOf, matchesAny } from '../../../hosts/model/patterns';
import { cached, unique } from '../../../workspace/collections';
import { addsListener, dottedName, finalName, textOfName } from '../../syntax/names';
import {
  argumentsOf,
  enclosingFunction,
  findOwn,
  isNullish,
  literalText,
  parametersOf,
  receiverOf,
  unwrap,
  withWrappers,
  type Invocation,
} from '../../syntax/nodes';
import { callsOf } from '../../resolve/callers';
import type { Code } from '../../resolve/code';
import type { Resolver } from '../../resolve/resolver';
import { isRenderedUnguarded } from './boundaries';
import type { HandlerEntry } from './entry-point';
import { filedEventsOf } from './filed-events';

const MAX_CALLER_LEVELS = 3;

const matches = new WeakMap<Code, Map<string, ts.SourceFile[]>>();

export interface Surroundings {
  resolver: Resolver;
  /** Whether a node belongs to the same package as the entry point. */
  isSamePackage: (node: ts.Node) => boolean;
  /** Whether some program loads both. */
  isSameProgram: (node: ts.Node) => boolean;
}

/** Whether the application has arranged for the host to catch this kind of failure. */
export function isCaughtByArrangement(around: Surroundings, entry: HandlerEntry, channel: Channel): boolean {
  return (entry.host.caughtWhen ?? []).some(
    ({ channels, any }) =>
      channels.includes(channel) && any.some((condition) => holds(around, entry, condition)),
  );
}

function filesMatching(code: Code, glob: string): ts.SourceFile[] {
  const byGlob = cached(matches, code, () => new Map<string, ts.SourceFile[]>());
  return cached(byGlob, glob, () => {
    const isMatch = picomatch(glob, { dot: true });
    return code.files.filter(({ fileName }) => isMatch(fileName));
  });
}

function holds(around: Surroundings, entry: HandlerEntry, condition: Condition): boolean {
  const { resolver, isSamePackage } = around;
  const { code } = resolver;
  if ('imports' in condition) return code.mentions('imports', condition.imports).some(isSamePackage);
  if ('boundary' in condition)
    return (
      condition.boundary.some((each) => holds(around, entry, each)) &&
      !isRenderedUnguarded(resolver, entry.call ?? entry.handler.node)
    );
  if ('defines' in condition) {
    return [
      ...code.mentions('members', condition.defines),
      ...code.mentions('assignments', condition.defines),
    ].some(isSamePackage);
  }
  if ('sets' in condition)
    return code
      .mentions('assignments', condition.sets.replace(/.*\./, ''))
      .some((each) => dottedName(each.left)?.endsWith(condition.sets) && isSamePackage(each));
  if ('file' in condition) return filesMatching(code, condition.file).some(isSamePackage);
  if ('noCalls' in condition) return callsMatching(around, condition.noCalls).length === 0;
  if ('calls' in condition) return callsMatching(around, condition.calls).length > 0;
  if ('catchingMiddleware' in condition)
    return callsMatching(around, condition.catchingMiddleware).some((call) =>
      catchesFor(resolver, call, entry),
    );
  if ('given' in condition)
    return (
      entry.call !== undefined &&
      ![undefined, 'false'].includes(optionOf(resolver, entry.call, condition.given))
    );
  if ('resultListener' in condition)
    return entry.call !== undefined && listenersOn(resolver, entry.call, condition.resultListener).length > 0;
  if ('chainEnd' in condition) return chainHandlesErrors(entry.call, condition);
  const { receiver } = entry;
  if ('listener' in condition) {
    if (!receiver || (condition.option && !isMadeWith(resolver, receiver, condition.option))) return false;
    return (
      listenersOn(resolver, receiver, condition.listener).length > 0 ||
      hasMethod(resolver, receiver, condition.orMethod ?? [])
    );
  }
  if (condition.never && callsMatching(around, condition.never).length > 0) return false;
  const calls = callsMatching(around, condition.guardedCalls).filter((call) => {
    if (!condition.sameEvent) return true;
    const [emitter, event] = [receiverOf(call), literalText(argumentsOf(call)[0])];
    return (
      (event === undefined || event === entry.event) &&
      emitter &&
      receiver &&
      isSameObject(resolver, emitter, receiver)
    );
  });
  return calls.length > 0 && calls.every((call) => isGuarded(resolver, call, MAX_CALLER_LEVELS));
}

/** Whether a call adds a middleware that catches what this entry point lets through. */
function catchesFor(resolver: Resolver, use: Invocation, { call }: HandlerEntry): boolean {
  if (call?.getSourceFile() === use.getSourceFile() && call.end <= use.end) return false;
  return argumentsOf(use)
    .flatMap((argument) => resolver.functionsOf(argument))
    .some(({ node }) => {
      const next = textOfName(parametersOf(node)[1]?.name);
      const calls = findOwn(node.body, ts.isCallExpression).filter(
        (each) => dottedName(each.expression) === next,
      );
      const isCaught = (each: ts.CallExpression): boolean =>
        isGuarded(resolver, each, 0) && (ts.isAwaitExpression(each.parent) || chainedCalls(each).length > 0);
      return next !== undefined && calls.length > 0 && calls.every(isCaught);
    });
}

/** The text of an option's value, in any object that a call is given. */
export function optionOf(resolver: Resolver, call: Invocation, name: string): string | undefined {
  const option = argumentsOf(call)
    .flatMap((argument) => resolver.valuesOf(argument))
    .flatMap((value) => (value.kind === 'object' ? [...value.node.properties] : []))
    .find((property) => textOfName(property.name) === name);
  return option && (ts.isPropertyAssignment(option) ? option.initializer : option).getText();
}

function callsMatching({ resolver, isSameProgram }: Surroundings, patterns: string[]): Invocation[] {
  return unique(finalNamesOf(patterns))
    .flatMap((name) => resolver.code.mentions('calls', name))
    .filter((call) => matchesAny(patterns, resolver.apiNamesOf(call.expression)) && isSameProgram(call));
}

/** The places that stand for an object: where it is made, and its class. */
function identitiesOf(resolver: Resolver, expression: ts.Expression): ts.Node[] {
  let object = unwrap(expression);
  // `on` returns its receiver.
  while (ts.isCallExpression(object) && addsListener(object)) {
    object = unwrap(receiverOf(object) ?? object.expression);
  }
  // An `emit` that is overridden sends through `super`.
  const heir = object.kind === ts.SyntaxKind.SuperKeyword && ts.findAncestor(object, ts.isClassLike);
  if (heir) return [heir];
  return resolver.valuesOf(object).flatMap((value): ts.Node[] => {
    if (value.kind === 'instance') return value.site ? [value.site, value.node] : [value.node];
    return value.kind === 'external' && value.site ? [value.site] : [];
  });
}

export function isSameObject(resolver: Resolver, a: ts.Expression, b: ts.Expression): boolean {
  const symbol = resolver.code.symbolOf(a);
  if (symbol && symbol === resolver.code.symbolOf(b)) return true;
  const identities = identitiesOf(resolver, a);
  return identities.length > 0 && identitiesOf(resolver, b).some((each) => identities.includes(each));
}

export function listenersOn(resolver: Resolver, object: ts.Expression, event: string): Invocation[] {
  return ['on', 'once', 'addListener', 'prependListener']
    .flatMap((name) => resolver.code.mentions('calls', name))
    .filter((call) => {
      const [first] = argumentsOf(call);
      const name = first && (literalText(first) ?? finalName(first));
      const receiver = receiverOf(call);
      const isForEvent =
        name?.toLowerCase() === event || [...filedEventsOf(resolver.code, call).values()].includes(event);
      return isForEvent && receiver && isSameObject(resolver, receiver, object);
    });
}

function isMadeWith(resolver: Resolver, object: ts.Expression, option: string): boolean {
  const pattern = new RegExp(`\\b${option.replace(/\W/g, '')}\\s*[:=]\\s*true`);
  return identitiesOf(resolver, object).some((place) => pattern.test(place.getText()));
}

/** Whether an object's class has a member whose name, be it a symbol, holds one of these texts. */
function hasMethod(resolver: Resolver, object: ts.Expression, names: readonly string[]): boolean {
  return identitiesOf(resolver, object)
    .filter(ts.isClassLike)
    .some(({ members }) => members.some(({ name }) => names.some((each) => name?.getText().includes(each))));
}

function chainedCalls(start: ts.Node): ts.CallExpression[] {
  const calls: ts.CallExpression[] = [];
  for (let node = withWrappers(start); ts.isPropertyAccessExpression(node.parent);) {
    const call = node.parent.parent;
    if (!ts.isCallExpression(call) || call.expression !== node.parent) break;
    calls.push(call);
    node = withWrappers(call);
  }
  return calls;
}

/** Whether a call's failure meets a catch that keeps it, here or in every caller. */
function isGuarded(resolver: Resolver, call: Invocation, levels: number): boolean {
  const chain = chainedCalls(call);
  if (chain.some((link) => finalName(link.expression) === 'catch')) return true;
  const { parent } = withWrappers(chain.at(-1) ?? call);
  const isPromise = /Async$/.test(finalName(call.expression) ?? '');
  const isAwaited = ts.isAwaitExpression(parent);
  const fn = enclosingFunction(call);
  if (isPromise && !isAwaited && !ts.isReturnStatement(parent)) return false;
  for (let node: ts.Node = call; node.parent && node !== fn; node = node.parent) {
    const statement = node.parent;
    if (!ts.isTryStatement(statement) || statement.tryBlock !== node || !statement.catchClause) continue;
    if ((!isPromise || isAwaited) && findOwn(statement.catchClause, ts.isThrowStatement).length === 0)
      return true;
  }
  const callers = fn && levels > 0 ? callsOf(resolver, fn, resolver.start()) : [];
  return callers.length > 0 && callers.every((caller) => isGuarded(resolver, caller, levels - 1));
}

/** A chain that is handed on, with no end in sight, is its subscriber's to guard. */
function chainHandlesErrors(
  operator: Invocation | undefined,
  condition: Extract<Condition, { chainEnd: string }>,
): boolean {
  const pipe = operator?.parent;
  if (!operator || !pipe || !ts.isCallExpression(pipe)) return true;
  const links = chainedCalls(pipe);
  const later = [
    ...pipe.arguments.slice(pipe.arguments.indexOf(operator) + 1),
    ...links.flatMap((link) => link.arguments),
  ];
  if (
    later.some(
      (each) => ts.isCallExpression(each) && condition.recoveredBy.includes(finalName(each.expression) ?? ''),
    )
  )
    return true;
  const end = chainHandler(operator, condition.chainEnd);
  if (!end) return true;
  const [observer, onError] = [end.arguments[0], end.arguments[condition.errorArgument]];
  if (onError && !isNullish(onError)) return true;
  if (!observer || !ts.isObjectLiteralExpression(observer)) return false;
  return observer.properties.some(({ name }) => textOfName(name) === condition.errorMember);
}

/** The call that ends the chain which an operator is piped into. */
export function chainHandler(
  operator: Invocation | undefined,
  method: string,
): ts.CallExpression | undefined {
  return operator && chainedCalls(operator.parent).find((link) => finalName(link.expression) === method);
}
