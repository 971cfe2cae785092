// A page keeps its actions in a store or a context, and its components get them back from a library.
import { ts } from 'ts-morph';
import { STORE_WORDS, STORES } from '../../hosts/apis/stores';
import { matchesAny } from '../../hosts/model/patterns';
import { unique } from '../../workspace/collections';
import { dottedName, finalName, textOfName } from '../syntax/names';
import {
  argumentsOf,
  enclosingFunction,
  literalText,
  receiverOf,
  returnedExpressions,
  unwrap,
  type FunctionNode,
  type Invocation,
} from '../syntax/nodes';
import { memberOf } from './member-lookup';
import type { Resolver } from './resolver';
import { hop, isExternal, isFunctionValue, type ExternalValue, type Trail, type Value } from './value';

/** Enough to reach `const Theme = createContext()` through an import. */
const CONTEXT_HOPS = 3;

/** What these functions return. */
export function resultsOf(resolver: Resolver, values: readonly Value[], trail: Trail): Value[] {
  return values
    .filter(isFunctionValue)
    .flatMap((fn) =>
      returnedExpressions(fn.node).flatMap((each) => resolver.follow(each, hop(trail, fn.frame))),
    );
}

/** The call that made a library's value, if it is one of these. */
function makerAmong({ names, site }: ExternalValue, makers: readonly string[]): Invocation | undefined {
  const called = site ? names.map((name) => name.replace(/\(\)$/, '')) : [];
  return matchesAny(makers, called) ? site : undefined;
}

function providedAs(resolver: Resolver, context: ts.Expression, trail: Trail): Value[] {
  const makersOf = (node: ts.Expression): ts.Node[] =>
    resolver.follow(node, { hops: CONTEXT_HOPS }).flatMap((value) => (isExternal(value) && value.site) || []);
  const makers = makersOf(context);
  const isOfContext = ({ tagName }: ts.JsxOpeningLikeElement): boolean =>
    !ts.isJsxNamespacedName(tagName) &&
    makersOf(ts.isPropertyAccessExpression(tagName) ? tagName.expression : tagName).some((each) =>
      makers.includes(each),
    );
  const names = makers.flatMap(({ parent }) => [
    finalName(context),
    ts.isVariableDeclaration(parent) ? parent.name.getText() : undefined,
  ]);
  // Since React 19 a context is its own provider.
  return unique(names)
    .flatMap((name) => (name === undefined ? [] : [name, `${name}.${STORE_WORDS.provider}`]))
    .flatMap((name) => resolver.code.mentions('elements', name))
    .filter(isOfContext)
    .flatMap(({ attributes }) =>
      memberOf(resolver, { kind: 'object', node: attributes }, STORE_WORDS.value, trail),
    );
}

function providedUnder(resolver: Resolver, key: ts.Expression, trail: Trail): Value[] {
  const spellingOf = (node: ts.Expression): string | undefined => literalText(node) ?? dottedName(node);
  return STORE_WORDS.provide
    .flatMap((name) => resolver.code.mentions('calls', name))
    .map(argumentsOf)
    .flatMap(([other, value]) =>
      other && value && spellingOf(other) === (spellingOf(key) ?? '') ? value : [],
    )
    .flatMap((value) => resolver.follow(value, trail));
}

/** The state that a hook gives. Its maker's function may be inside middleware, as in `create(persist(make))`. */
export function stateOf(resolver: Resolver, hook: Value, trail: Trail): Value[] {
  const maker = isExternal(hook) ? makerAmong(hook, STORES.makesStateHook) : undefined;
  const madeBy = (given: ts.Expression | undefined): Value[] => {
    const node = given && unwrap(given);
    if (!node) return [];
    const made = resultsOf(resolver, resolver.follow(node, trail), trail);
    return made.length === 0 && ts.isCallExpression(node) ? madeBy(node.arguments[0]) : made;
  };
  return maker ? madeBy(argumentsOf(maker)[0]) : [];
}

function actionsOf(resolver: Resolver, maker: Invocation, trail: Trail): Value[] {
  const given = argumentsOf(maker)
    .slice(0, 2)
    .flatMap((each) => resolver.follow(each, trail));
  return [
    ...resultsOf(resolver, given, trail),
    ...given.flatMap((each) =>
      each.kind === 'object' ? memberOf(resolver, each, STORE_WORDS.actions, trail) : [],
    ),
  ];
}

/** An object of functions that make actions, once each of them dispatches its own. */
export function asDispatching(values: readonly Value[]): Value[] {
  return values.flatMap((value) =>
    value.kind === 'object' || value.kind === 'module' ? { ...value, dispatches: true } : [],
  );
}

/** The project's own values that a library's call gives back. Empty for any other call. */
export function valuesFromStore(
  resolver: Resolver,
  callee: ExternalValue,
  call: Invocation,
  from: Trail,
): Value[] {
  const trail = hop(from, undefined);
  const [first] = argumentsOf(call);
  if (first && matchesAny(STORES.readsContext, callee.names)) return providedAs(resolver, first, trail);
  if (first && matchesAny(STORES.injects, callee.names)) return providedUnder(resolver, first, trail);
  if (first && matchesAny(STORES.bindsActions, callee.names))
    return asDispatching(resolver.follow(first, from));
  const definition = makerAmong(callee, STORES.makesActionsHook);
  if (definition) return actionsOf(resolver, definition, trail);
  const receiver = finalName(call.expression) === STORE_WORDS.readsState ? receiverOf(call) : undefined;
  const state = (receiver ? resolver.follow(receiver, from) : [callee]).flatMap((hook) =>
    stateOf(resolver, hook, trail),
  );
  return first && state.length > 0 ? resultsOf(resolver, resolver.follow(first, from), from) : state;
}

/** What Svelte's `$client` stands for: the value with which the store `client` was made. */
export function valuesInStore(resolver: Resolver, stores: readonly Value[], trail: Trail): Value[] {
  return stores
    .flatMap((store) => (isExternal(store) && makerAmong(store, STORES.holdsValue)) || [])
    .flatMap((maker) => argumentsOf(maker).slice(0, 1))
    .flatMap((value) => resolver.follow(value, hop(trail, undefined)));
}

/** A thunk is a function that an action's maker gives in place of an action, for `dispatch` to run. */
export function makerOfThunk(fn: FunctionNode): FunctionNode | undefined {
  const maker =
    textOfName(fn.parameters[0]?.name) === STORE_WORDS.dispatch ? enclosingFunction(fn) : undefined;
  return maker && returnedExpressions(maker).some((each) => unwrap(each) === fn) ? maker : undefined;
}

/** The thunks among some values, as they are once dispatched: their arguments are the store's. */
export function dispatched(values: readonly Value[]): Value[] {
  return values
    .filter(isFunctionValue)
    .filter(({ node }) => makerOfThunk(node))
    .map((thunk) => ({ ...thunk, boundArguments: 1 }));
}
