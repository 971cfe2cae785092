import { ts } from 'ts-morph';
import type { Channel } from '../../../hosts/model/host';
import { matters, type Result } from '../../../hosts/model/results';
import { isOutside } from '../../solve/failure';
import { anyOf, asking, failing, NONE, type Flow } from '../../solve/flow';
import { runsAsAsync } from '../../syntax/coroutines';
import { catchAround, contains, type FunctionNode } from '../../syntax/nodes';
import { headOf, type Span } from '../../syntax/spans';
import { isCaughtByArrangement } from '../entries/conditions';
import { passesOnContinuations } from '../entries/continuations';
import type { EntryPoint, MainEntry, Status } from '../entries/entry-point';
import { wrappedFunctions } from '../entries/wrappers';
import { nodeIn, scopeOfUnit, type Court } from './court';
import { runsErrand } from './errands';
import {
  dropsOf,
  evidenceOf,
  flowOfFunction,
  flowOfStatements,
  isKnown,
  type Drop,
  type Evidence,
} from './evidence';
import { homeOf, resultOfEntry, resultsAt } from './results';
import { isWatchedByTry } from './survivals';
import { flowOfUnprovenRead } from './unproven-reads';
import { flowOfUntimelyReads } from './untimely-reads';
import { unboundUseIn } from './unbound-methods';

/** A failure that nothing stops, and what becomes of it. */
export interface Escape extends Evidence {
  channel: Channel;
  result: Result;
}

export interface Verdict {
  entry: EntryPoint;
  /** The user's function that the verdict is about; behind a wrapper, the wrapped one. */
  subject: ts.Node;
  head: Span;
  /** What escapes by a throw or by the handler's own promise, the worst first. */
  escapes: Escape[];
}

export const CHANNELS: readonly Channel[] = ['throw', 'rejection'];

/** It happens in ordinary operation, and a maintainer would care. */
export function isWorthActingOn(escape: Pick<Escape, 'trigger' | 'result'>): boolean {
  return isOutside(escape) && matters(escape.result);
}

function worstFirst(escapes: Escape[]): Escape[] {
  const rank = (escape: Escape): number =>
    isWorthActingOn(escape) ? 0 : isOutside(escape) ? 1 : isKnown(escape) ? 2 : 3;
  return escapes
    .sort((a, b) => rank(a) - rank(b))
    .filter(({ node }, position) => escapes.findIndex((each) => each.node === node) === position);
}

/** An errand is no part of the start-up, and has a finding of its own. */
export function dropsOfMain(court: Court, { source, statements }: MainEntry): Drop[] {
  return dropsOf(
    court,
    source,
    (node) => statements === source.statements || statements.some((each) => contains(each, node)),
  ).filter((drop) => !runsErrand(court, drop));
}

export function flowThrough(court: Court, entry: EntryPoint, channel: Channel): Flow {
  if (entry.kind === 'main')
    return channel === 'throw' ? flowOfStatements(court, entry.statements) : flowOfFloats(court, entry);
  const { handler } = entry;
  if (handler.wrapped === 'guarded') return NONE;
  const flow = flowOfFunction(court, handler, channel === 'throw' ? 'throws' : 'dropped');
  if (runsAsAsync(handler.node) !== (channel === 'rejection')) return flow;
  const use = unboundUseIn(court.code, entry);
  const scope = scopeOfUnit(court, handler.node);
  const read = use && scope.summary.operations.find(({ site }) => nodeIn(court, scope, site) === use);
  if (!read) return anyOf([flow, flowOfUntimelyReads(court, entry)]);
  // It needs no mistake but the one that is written here, and fails whenever its event comes.
  return failing(
    { unit: scope.unit, site: read.site, reason: 'this.$ is missing, because the method is not bound' },
    { trigger: 'environment' },
  );
}

/** The promises that an entry point starts and leaves to nobody. */
export function flowOfFloats(court: Court, entry: EntryPoint): Flow {
  return entry.kind === 'main'
    ? anyOf(dropsOfMain(court, entry).map(({ flow }) => flow))
    : flowOfFunction(court, entry.handler, 'floats');
}

export function hostCatches(court: Court, entry: EntryPoint, channel: Channel): boolean {
  if ((channel === 'throw' ? entry.host.onThrow : entry.host.onRejection) === 'caught') return true;
  if (entry.kind === 'main') return false;
  const { packages, programs, resolver } = court;
  const home = packages.ownerOf(homeOf(entry).fileName);
  const isSamePackage = (node: ts.Node): boolean => packages.ownerOf(node.getSourceFile().fileName) === home;
  const isSameProgram = (node: ts.Node): boolean => {
    const [own, other] = [programs.loading(homeOf(entry)), programs.loading(node.getSourceFile())];
    return own.length > 0 && other.length > 0
      ? own.some((main) => other.includes(main))
      : isSamePackage(node);
  };
  return isCaughtByArrangement({ resolver, isSamePackage, isSameProgram }, entry, channel);
}

export function judge(court: Court, entry: EntryPoint): Verdict {
  // What a continuation throws has a finding of its own.
  const isRelay = entry.kind === 'handler' && passesOnContinuations(entry);
  const found = CHANNELS.flatMap((channel): Escape[] => {
    if ((channel === 'throw' ? entry.host.onThrow : entry.host.onRejection) === 'caught') return [];
    const all = evidenceOf(court, flowThrough(court, entry, channel));
    const own = all.filter(
      (each) => !(isRelay && channel === 'throw' && each.failure.continuation && isKnown(each)),
    );
    if (own.length === 0 || hostCatches(court, entry, channel)) return [];
    return own.map((each) => ({ ...each, channel, result: resultOfEntry(court, entry, channel, each) }));
  });
  const escapes = worstFirst(found);
  const [worst] = escapes;
  if (entry.kind === 'main') {
    const start = worst && (worst.steps[0]?.node ?? worst.node);
    const isHere = start?.getSourceFile() === entry.source;
    return {
      entry,
      escapes,
      subject: entry.source,
      head: headOf((isHere ? start : firstActing(entry.statements)) ?? entry.source),
    };
  }
  const onPath = (fn: FunctionNode): boolean => !worst || worst.steps.some(({ into }) => into === fn);
  const subject = wrappedFunctions(court.resolver, entry).find(onPath) ?? entry.handler.node;
  return { entry, escapes, subject, head: headOf(subject) };
}

export function judgeDrop(court: Court, { kind, node, flow }: Drop): Escape[] {
  const unheard = resultsAt(court, node, 'rejection');
  // In a page, its await still comes, and deals with the failure.
  const isOnlyEarly = kind === 'awaited-late' && court.programs.runtimeOf(node.getSourceFile()) === 'browser';
  const resultOf = (evidence: Evidence): Result => (isOnlyEarly ? 'logged' : unheard(evidence));
  return worstFirst(
    evidenceOf(court, flow)
      .map((each): Evidence => (isExpectedByTry(node, each) ? { ...each, trigger: 'environment' } : each))
      .map((each) => ({ ...each, channel: 'rejection', result: resultOf(each) })),
  );
}

/** A try that holds nothing but the dropped call shows that the project believes a package's promise in it can fail. */
function isExpectedByTry(dropped: ts.Node, { trigger, failure, steps }: Evidence): boolean {
  const [only, another] = catchAround(dropped)?.parent.tryBlock.statements ?? [];
  const isOfPackage = trigger === 'unknown' && !failure.cause.isUnseen && steps.length > 0;
  return isOfPackage && only === dropped.parent && !another && isWatchedByTry(dropped);
}

function firstActing(statements: readonly ts.Statement[]): ts.Statement | undefined {
  const acts = (each: ts.Statement): boolean =>
    ts.isExpressionStatement(each) || ts.isTryStatement(each) || ts.isIfStatement(each);
  return statements.findLast(acts) ?? statements.at(-1);
}

/** Kept apart from `judge`: it looks inside guarded code, which no finding needs. */
export function statusOf(court: Court, { entry, escapes }: Verdict): Status {
  const has = (flow: Flow): boolean => court.solver.failuresOf(flow).some(({ isDormant }) => !isDormant);
  const hasKnown = (flow: Flow): boolean =>
    court.solver.failuresOf(flow).some((each) => isKnown(each) && !each.isDormant);
  if (escapes.some(isKnown) || hasKnown(flowOfFloats(court, entry))) return 'unguarded';
  if (
    entry.kind === 'handler' &&
    passesOnContinuations(entry) &&
    hasKnown(flowThrough(court, entry, 'throw')) &&
    !hostCatches(court, entry, 'throw')
  )
    return 'unguarded';
  if (escapes.length > 0 || has(flowOfFloats(court, entry))) return 'unproven';
  if (entry.kind === 'handler' && entry.handler.wrapped === 'guarded') return 'guarded';
  if (
    CHANNELS.some((channel) => has(flowThrough(court, entry, channel)) && hostCatches(court, entry, channel))
  )
    return 'host-caught';
  const channel = entry.kind === 'handler' && runsAsAsync(entry.handler.node) ? 'rejection' : 'throw';
  if (flowOfUnprovenRead(court, entry) !== NONE)
    return hostCatches(court, entry, channel) ? 'host-caught' : 'unproven';
  const caught =
    entry.kind === 'main' ? flowOfMainCatches(court, entry) : flowOfFunction(court, entry.handler, 'caught');
  return has(caught) ? 'guarded' : 'safe';
}

function flowOfMainCatches(court: Court, { source }: MainEntry): Flow {
  return asking(scopeOfUnit(court, source), 'caught');
}
