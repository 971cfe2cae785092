import { ts } from 'ts-morph';
import { callsOf } from '../../resolve/callers';
import { holderOf } from '../../resolve/holders';
import type { Cause } from '../../solve/failure';
import { anyOf, failing, NONE, through, type Flow } from '../../solve/flow';
import { testsBefore } from '../../solve/history';
import {
  mentions,
  ownCalleesOf,
  partOf,
  scopeOf,
  spellingOf,
  valueOf,
  type Scope,
  type Value,
} from '../../solve/values';
import { neededBy } from '../../summarise/absences';
import { indexOf, loadedSpecifier } from '../../syntax/file-index';
import { dottedName, finalName } from '../../syntax/names';
import {
  callTaking,
  findOwn,
  isAssignment,
  isFunctionNode,
  isNullish,
  isThis,
  receiverOf,
} from '../../syntax/nodes';
import { unitAround } from '../../syntax/units';
import type { HandlerEntry } from '../entries/entry-point';
import { firstParameterOf } from '../entries/finder';
import { eventThatClears, outlivesConnections } from './cleared-values';
import { nodeIn, scopeOfUnit, type Court } from './court';
import { acceptorOf, isSentWhileConnecting, makesWebSocket, messageThatFills } from './peer-order';

const MAX_CALL_DEPTH = 2;
const MAX_CALLER_LEVELS = 3;

type Emptiness = Pick<Cause, 'reason' | 'isCleared' | 'isUnset' | 'isRead'>;

/** Whether code runs only once something has been waited for, here or in each of its callers. */
function isLate(court: Court, node: ts.Node, levels: number = MAX_CALLER_LEVELS): boolean {
  const unit = unitAround(node);
  const whole = isAssignment(node.parent) ? node.parent : node;
  // A module of the program's loads within moments.
  const waits = findOwn(unit, ts.isAwaitExpression).filter(({ expression }) => !loadedSpecifier(expression));
  if (waits.some(({ pos }) => pos < whole.end)) return true;
  if (!isFunctionNode(unit) || levels === 0) return false;
  const taker = callTaking(unit);
  if (taker) return finalName(taker.expression) === 'then' || /^err(or)?$/.test(firstParameterOf(unit));
  const calls = callsOf(court.resolver, unit, court.resolver.start());
  return calls.length > 0 && calls.every((call) => isLate(court, call, levels - 1));
}

/** A variable of a module, or a field, that starts out empty and is filled only after a wait. */
function isSetLate(court: Court, reference: ts.Node): boolean {
  const { kind, assigned } = holderOf(court.code, reference);
  const fillings = assigned.filter((node) => {
    const { parent } = node;
    const value = ts.isVariableDeclaration(parent)
      ? parent.initializer
      : isAssignment(parent)
        ? parent.right
        : node;
    return value && !(ts.isExpression(value) && isNullish(value));
  });
  return kind === 'stored' && fillings.length > 0 && fillings.every((node) => isLate(court, node));
}

/** Whether its event can come before the program is set up: neither it nor the start of its emitter waits. */
function mayComeFirst(court: Court, { call, receiver, host }: HandlerEntry): boolean {
  if (!call) return false;
  const unit = unitAround(call);
  if ((!ts.isSourceFile(unit) && !ts.isConstructorDeclaration(unit)) || isLate(court, call)) return false;
  // A router serves nothing until some other file's server listens.
  if (host.serves && !indexOf(call.getSourceFile()).calls.has('listen')) return false;
  const name = receiver && dottedName(receiver);
  if (!receiver || name === 'process') return true;
  const isMadeHere = holderOf(court.code, receiver).declaration?.getSourceFile() === call.getSourceFile();
  return (
    isMadeHere &&
    !indexOf(call.getSourceFile()).invocations.some(
      (other) =>
        (dottedName(receiverOf(other) ?? other) === name ||
          /^(listen|login)$/.test(finalName(other.expression) ?? '')) &&
        isLate(court, other),
    )
  );
}

function isState(value: Value): boolean {
  return (
    value.term.kind === 'name' || (value.term.kind === 'member' && partOf(value, 0).term.kind === 'this')
  );
}

function readsIn(
  court: Court,
  scope: Scope,
  depth: number,
  whyEmpty: (reference: ts.Node) => Emptiness | undefined,
): Flow {
  const { assignments } = indexOf(court.linker.unitOf(scope.unit).getSourceFile());
  const seen = new Set<string>();
  const flows = scope.summary.operations.map((operation) => {
    const { kind, term, site, at, within } = operation;
    const position = { scope, at };
    // Any test of the program's own state may be the one that says whether it is ready.
    const isExposed = (): boolean =>
      within === undefined && !testsBefore(position).some(({ value }) => mentions(value, isState));
    if (kind === 'call') {
      const call = valueOf(scope, term);
      const [callee, another] = depth < MAX_CALL_DEPTH && isExposed() ? ownCalleesOf(call) : [];
      const inner = callee && !another && scopeOf(scope.links, callee);
      return inner && inner.summary.form === 'plain'
        ? through(position, readsIn(court, inner, depth + 1, whyEmpty), {
            unit: scope.unit,
            site,
            into: inner.unit,
          })
        : NONE;
    }
    let value = valueOf(
      scope,
      kind === 'read' || kind === 'write' ? neededBy(scope.summary, operation) : undefined,
    );
    while (value.term.kind === 'claim') value = partOf(value, 0);
    const { text } = value.term;
    const isOfState =
      isState(value) || (value.term.kind === 'member' && partOf(value, 0).term.kind === 'name');
    if (!isOfState || !assignments.has(text) || seen.has(spellingOf(value)) || !isExposed()) return NONE;
    seen.add(spellingOf(value));
    const isSetHere = assignments
      .get(text)
      ?.some((each) => unitAround(each) === court.linker.unitOf(scope.unit));
    const emptiness = isSetHere ? undefined : whyEmpty(nodeIn(court, scope, value.term.site));
    return !emptiness
      ? NONE
      : through(
          position,
          failing({ unit: scope.unit, site, isRead: true, ...emptiness }, { trigger: 'environment' }),
        );
  });
  return anyOf(flows);
}

/** The uses that fail when a listener, a timer or a signal comes before what they need is ready, or after a close has cleared it. */
export function flowOfUntimelyReads(court: Court, entry: HandlerEntry): Flow {
  const { host, runtime, handler } = entry;
  if (runtime !== 'node' || host.name === 'node-callback' || host.phase === 'command') return NONE;
  // A window's messages come only once the window is there.
  const isEarly = host.name !== 'electron' && mayComeFirst(court, entry);
  const isLasting = outlivesConnections(court, entry);
  const whyEmpty = (reference: ts.Node): Emptiness | undefined => {
    const message = messageThatFills(court, entry, reference);
    if (message !== undefined)
      return { reason: `$ is not set until the peer has sent '${message}'`, isUnset: true };
    if (ts.isPropertyAccessExpression(reference) && !isThis(reference.expression)) return undefined;
    if (isSentWhileConnecting(court, entry, reference))
      return { reason: '$ refuses to send while it connects again', isRead: false };
    if (isEarly && isSetLate(court, reference))
      return { reason: '$ is not set until start-up has got that far' };
    const event = isLasting ? eventThatClears(court, reference) : undefined;
    return event === undefined
      ? undefined
      : { reason: `$ is empty once its '${event}' listener has cleared it`, isCleared: true };
  };
  const hasPeer = acceptorOf(court, entry) !== undefined || makesWebSocket(handler.node.getSourceFile());
  return isEarly || isLasting || hasPeer
    ? readsIn(court, scopeOfUnit(court, handler.node, handler.frame), 0, whyEmpty)
    : NONE;
}
