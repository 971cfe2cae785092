import { ts } from 'ts-morph';
import { FILE_READ, MAKES_SERVER } from '../../../hosts/apis/protocols';
import { matchesAny } from '../../../hosts/model/patterns';
import { calleesOf } from '../../resolve/call-results';
import { isFunctionValue } from '../../resolve/value';
import { callsOf, callsOfProp, handoversOf } from '../../resolve/callers';
import { makerOfThunk } from '../../resolve/stores';
import { isOpenLoop } from '../../syntax/loops';
import { indexOf } from '../../syntax/file-index';
import { dottedName, finalName } from '../../syntax/names';
import {
  callTaking,
  findOwn,
  isAssignment,
  isAsync,
  isInvocation,
  isFunctionNode,
  isInsideTry,
  withWrappers,
  type FunctionNode,
} from '../../syntax/nodes';
import { unitAround } from '../../syntax/units';
import type { HandlerEntry } from '../entries/entry-point';
import { wrappedFunctions } from '../entries/wrappers';
import type { Court } from './court';

const MAX_PLACES = 80;

/** One thing that leads to a piece of code being run. */
export interface Start {
  /** An entry point; the loading of a file; or a function that nothing is seen to call. */
  by: HandlerEntry | 'start-up' | 'unseen';
  /** Its own place on the way. */
  node: ts.Node;
  /** A catch stands between it and the code. */
  isCaught: boolean;
  /** The code runs on its stack, and not on that of a timer or a callback which it sets up. */
  isOnStack: boolean;
  /** It runs the code again and again, in a loop without end or by an interval. */
  isRepeated: boolean;
}

export function isCaughtAt(node: ts.Node): boolean {
  let link = withWrappers(node);
  for (
    ;
    ts.isPropertyAccessExpression(link.parent) && ts.isCallExpression(link.parent.parent);
    link = link.parent.parent
  )
    if (
      finalName(link.parent) === 'catch' ||
      (finalName(link.parent) === 'then' && link.parent.parent.arguments.length > 1)
    )
      return true;
  return isInsideTry(node);
}

/** Each way in which a host calls a function, be it through wrappers. */
export function entriesOf(court: Court, fn: FunctionNode): HandlerEntry[] {
  const own = court.entries.ofFunction(fn);
  return own.length > 0 || !callTaking(fn) ? own : entriesWrapping(court, fn, fn);
}

/** Those whose handler a wrapper has made of a function, which it is given at `place`. */
function entriesWrapping({ entries, resolver }: Court, fn: FunctionNode, place: ts.Node): HandlerEntry[] {
  return entries
    .touching(place.getSourceFile(), place)
    .filter(
      (entry): entry is HandlerEntry =>
        entry.kind === 'handler' && wrappedFunctions(resolver, entry).includes(fn),
    );
}

/** Whether the wrapper that a host is given runs a function only under a catch, and waits for it there. */
function isCaughtByWrapper({ resolver }: Court, { handler }: HandlerEntry, fn: FunctionNode): boolean {
  if (handler.node === fn) return false;
  const runs = findOwn(handler.node.body, isInvocation).filter((call) =>
    calleesOf(resolver, call, resolver.start(handler.frame)).some(
      (each) => isFunctionValue(each) && each.node === fn,
    ),
  );
  const isWaitedFor = (call: ts.Node): boolean =>
    !isAsync(fn) || !isInsideTry(call) || ts.isAwaitExpression(call.parent);
  return runs.length > 0 && runs.every((call) => isCaughtAt(call) && isWaitedFor(call));
}

/** `app.get(path, wrap(handler))` */
function isWrapped(reference: ts.Node): boolean {
  const wrapper = callTaking(reference);
  return wrapper !== undefined && callTaking(wrapper) !== undefined;
}

/** A decorated class that no code makes is made once, by the framework that starts the program. */
function isBuiltByContainer(unit: ts.Node): boolean {
  return ts.isConstructorDeclaration(unit) && ts.getDecorators(unit.parent) !== undefined;
}

/** Where nothing shows what calls such a function, the start-up does. */
function makesServer({ resolver }: Court, { body }: FunctionNode): boolean {
  return findOwn(body, isInvocation).some(
    ({ expression }) =>
      MAKES_SERVER.name.test(finalName(expression) ?? '') &&
      matchesAny(MAKES_SERVER.api, resolver.apiNamesOf(expression)),
  );
}

export function isInterval({ call }: HandlerEntry): boolean {
  return call !== undefined && finalName(call.expression) === 'setInterval';
}

/**
 * Where a callback is set up that carries on the work of whoever did so, as a timer does, or the listener for the end
 * of a file's read. Any other listener runs when its event comes.
 */
export function setUpOf(
  { resolver }: Court,
  { call, event, receiver, host }: HandlerEntry,
): ts.Node | undefined {
  if (event === undefined) return host.serves ? undefined : call;
  const endsRead =
    receiver && FILE_READ.ends.test(event) && matchesAny(FILE_READ.api, resolver.apiNamesOf(receiver));
  return endsRead ? (call ?? receiver) : undefined;
}

function isInOpenLoop(node: ts.Node, unit: ts.Node): boolean {
  return ts.findAncestor(node, (each) => (each === unit ? 'quit' : isOpenLoop(each))) !== undefined;
}

/** `latest.current = handler` hands it to each `latest.current()` of the file. */
function callsOfSlot(reference: ts.Node): ts.Node[] {
  const { parent } = withWrappers(reference);
  if (!isAssignment(parent)) return [];
  const calls = indexOf(parent.getSourceFile()).calls.get(finalName(parent.left) ?? '') ?? [];
  return calls.filter(({ expression }) => dottedName(expression) === dottedName(parent.left));
}

/** Follows callers upwards from a node. `places` are all those on the way. */
export function startsOf(court: Court, first: ts.Node): { starts: Start[]; places: ts.Node[] } {
  const { resolver } = court;
  const starts: Start[] = [];
  const ways = [{ node: first, isCaught: false, isOnStack: true, isRepeated: false, setsUp: false }];
  const visited = new Map<ts.Node, Set<string>>();
  for (const { node, isCaught: wasCaught, isOnStack, isRepeated, setsUp } of ways) {
    const unit = unitAround(node);
    const way = {
      node,
      isOnStack,
      isCaught: wasCaught || isCaughtAt(node),
      isRepeated: isRepeated || isInOpenLoop(node, unit),
      setsUp: setsUp || (isOnStack && isFunctionNode(unit) && makesServer(court, unit)),
    };
    const states = visited.get(unit) ?? new Set<string>();
    const state = `${way.isCaught} ${isOnStack}`;
    if (states.has(state)) continue;
    visited.set(unit, states.add(state));
    if (!isFunctionNode(unit) || ways.length > MAX_PLACES) {
      starts.push({ ...way, by: ts.isSourceFile(unit) ? 'start-up' : 'unseen' });
      continue;
    }
    const direct = entriesOf(court, unit);
    const taker = callTaking(unit);
    const handed = direct.length > 0 ? [] : handoversOf(resolver, unit, resolver.start());
    const entries = [
      ...direct,
      ...handed.filter(isWrapped).flatMap((each) => entriesWrapping(court, unit, each)),
    ];
    const handovers = entries.length > 0 ? [] : [...(taker ? [unit] : []), ...handed];
    const calls = [
      ...callsOf(resolver, makerOfThunk(unit) ?? unit, resolver.start()),
      ...handovers.flatMap((each) => callTaking(each) ?? callsOfSlot(each)),
      ...(entries.length > 0 ? [] : [unit, ...handovers]).flatMap((each) =>
        callsOfProp(resolver, each, resolver.start()),
      ),
    ];
    const invoked = withWrappers(unit).parent;
    if (ts.isCallExpression(invoked) && !taker) calls.push(invoked);
    starts.push(
      ...entries.map((by) => ({ ...way, by, isCaught: way.isCaught || isCaughtByWrapper(court, by, unit) })),
    );
    if (entries.length + calls.length === 0)
      starts.push({
        ...way,
        by: isBuiltByContainer(unit) || way.setsUp ? 'start-up' : 'unseen',
      });
    ways.push(...calls.map((call) => ({ ...way, node: call })));
    for (const entry of entries) {
      const setUp = setUpOf(court, entry);
      if (setUp)
        ways.push({ ...way, node: setUp, isOnStack: false, isRepeated: way.isRepeated || isInterval(entry) });
    }
  }
  return { starts, places: ways.map(({ node }) => node) };
}
