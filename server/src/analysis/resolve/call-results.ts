import { ts } from 'ts-morph';
import { STORE_WORDS } from '../../hosts/apis/stores';
import { isComputedLoad, loadedSpecifier } from '../syntax/file-index';
import { declaredName, dottedName, finalName } from '../syntax/names';
import { argumentsOf, receiverOf, returnedExpressions, type Invocation } from '../syntax/nodes';
import { valuesOfSetting } from './ambient-values';
import { baseExpression } from './classes';
import { isOwn } from './code';
import { filesLoadedBy } from './computed-loads';
import { instancesAskedFor } from './containers';
import { valuesOfModule, valuesOfOwnModule } from './imports';
import { everyMemberOf } from './member-lookup';
import { actionDispatchedBy } from './named-actions';
import type { Resolver } from './resolver';
import { dispatched, resultsOf, valuesFromStore } from './stores';
import {
  collect,
  hop,
  isExternal,
  isFunctionValue,
  itemsOf,
  UNKNOWN,
  type ExternalValue,
  type Trail,
  type Value,
} from './value';

const TAKES_AN_ITEM = /^(get|at|pop|shift|find|findLast)$/;
const KEEPS_THE_ITEMS = /^(values|entries|slice|splice|filter|concat|sort|toSorted|reverse|flat)$/;
const COPIES_A_COLLECTION = /^(Map|Set|WeakMap|Array\.from|Promise\.resolve)$/;

/** What a call runs, seen through `super`, `.call` and `.apply`. */
export function calleesOf(resolver: Resolver, call: Invocation, trail: Trail): Value[] {
  if (call.expression.kind === ts.SyntaxKind.SuperKeyword) {
    const type = ts.findAncestor(call, ts.isClassLike);
    const base = type && baseExpression(type);
    return base ? resolver.follow(base, trail) : [];
  }
  const receiver = dottedName(call.expression) === 'Reflect.apply' ? argumentsOf(call)[0] : receiverOf(call);
  const method = finalName(call.expression);
  if (receiver && (method === 'call' || method === 'apply') && !isOwnMethod(resolver, call, method)) {
    const functions = resolver
      .follow(receiver, trail)
      .filter((value) => isFunctionValue(value) || isExternal(value));
    if (functions.length > 0) return functions;
  }
  const actions = method === STORE_WORDS.dispatch ? actionsRunBy(resolver, call, trail) : [];
  if (actions.length > 0) return actions;
  return resolver
    .follow(call.expression, trail)
    .filter((value) => value.kind !== 'collection' && value.kind !== 'module');
}

/** `client.call(name)`, where the project's class has a method of that name. */
function isOwnMethod({ code }: Resolver, { expression }: Invocation, name: string): boolean {
  return (
    code.count('methods', name) > 0 &&
    code.declarationsOf(expression).some((each) => isOwn(each) && ts.isMethodDeclaration(each))
  );
}

/** A store's `dispatch` gives what its action does, and fails as that does. */
function actionsRunBy(resolver: Resolver, call: Invocation, trail: Trail): Value[] {
  const [action] = argumentsOf(call);
  return action && ts.isCallExpression(action)
    ? dispatched(resolver.follow(action, trail))
    : actionDispatchedBy(resolver.code, call);
}

export function valuesOfInvocation(resolver: Resolver, call: Invocation, trail: Trail): Value[] {
  const specifier = loadedSpecifier(call);
  if (specifier) return valuesOfModule(resolver, specifier, trail);
  const loaded = isComputedLoad(call) ? filesLoadedBy(resolver.code, call) : [];
  if (loaded.length > 0) return loaded.flatMap((source) => valuesOfOwnModule(resolver, source, trail));
  const setting = valuesOfSetting(resolver, call, trail);
  if (setting.length > 0) return setting;
  const injected = instancesAskedFor(resolver, call, trail);
  if (injected.length > 0) return injected;
  const passedOn = valuesPassedOn(resolver, call, trail);
  if (passedOn.length > 0) return passedOn;
  return calleesOf(resolver, call, trail).flatMap((callee): Value[] => {
    if (isExternal(callee)) return libraryResult(resolver, callee, call, trail);
    if (callee.kind !== 'class' && callee.kind !== 'function') return [];
    if (ts.isNewExpression(call)) return [{ kind: 'instance', node: callee.node, site: call }];
    if (callee.kind === 'class') return [];
    const names = [`project:${declaredName(callee.node)}`];
    if (resolver.behaviours.find(names)?.wraps)
      return libraryResult(resolver, { kind: 'external', names }, call, trail);
    // With no parameters, each call gives the same.
    const frame =
      callee.node.parameters.length > 0 ? resolver.frames.enter(callee, call, trail.frame) : undefined;
    const inside = hop(trail, frame ?? callee.frame);
    return returnedExpressions(callee.node).flatMap((returned) => resolver.follow(returned, inside));
  });
}

/** The language's own ways to hand a value on: `bind`, and reading or copying a collection. */
function valuesPassedOn(resolver: Resolver, call: Invocation, trail: Trail): Value[] {
  const args = argumentsOf(call);
  const callee = dottedName(call.expression) ?? '';
  if (args[0] && COPIES_A_COLLECTION.test(callee)) return resolver.follow(args[0], trail);
  if (callee === 'Object.assign') return args.flatMap((each) => resolver.follow(each, trail));
  if (args[0] && /^Object\.(values|entries)$/.test(callee)) {
    const owners = resolver.follow(args[0], trail);
    return [...itemsOf(owners), ...owners.flatMap((owner) => everyMemberOf(resolver, owner, trail))].map(
      collect,
    );
  }
  const receiver = receiverOf(call);
  const method = finalName(call.expression) ?? '';
  if (!receiver) return [];
  if (method === 'bind') {
    const boundArguments = Math.max(args.length - 1, 0) || undefined;
    return resolver.follow(receiver, trail).flatMap((value): Value[] => {
      if (isFunctionValue(value)) return [{ ...value, boundArguments }];
      return isExternal(value) && !value.site ? [value] : [];
    });
  }
  if (TAKES_AN_ITEM.test(method)) return itemsOf(resolver.follow(receiver, trail));
  if (!KEEPS_THE_ITEMS.test(method)) return [];
  return resolver
    .follow(receiver, trail)
    .filter((value) => value.kind === 'collection')
    .map(collect);
}

function libraryResult(resolver: Resolver, callee: ExternalValue, call: Invocation, trail: Trail): Value[] {
  const kept = valuesFromStore(resolver, callee, call, trail);
  if (kept.length > 0) return kept;
  const { wraps, runs, opaque } = resolver.behaviours.find(callee.names) ?? {};
  const [first] = argumentsOf(call);
  const given = (): Value[] => (first ? resolver.follow(first, trail) : []);
  if (wraps === 'as-is') return given();
  if (wraps) {
    return given().map((value) => {
      if (isFunctionValue(value)) return { ...value, wrapped: wraps };
      return isExternal(value) && wraps === 'promised' ? { ...value, wrapped: wraps } : value;
    });
  }
  if (runs === 'returned' || runs === 'collected') {
    const results = resultsOf(resolver, given(), trail);
    return results.length === 0 ? [UNKNOWN] : runs === 'collected' ? results.map(collect) : results;
  }
  if (opaque || callee.names.every((name) => name.startsWith('?:'))) return [UNKNOWN];
  return [{ kind: 'external', names: callee.names.slice(0, 3).map((name) => `${name}()`), site: call }];
}
