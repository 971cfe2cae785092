import type { ts } from 'ts-morph';
import type { Result } from '../../../hosts/model/results';
import { unique } from '../../../workspace/collections';
import { anyOf, type Flow } from '../../solve/flow';
import { flowOfOperations, flowOfResult } from '../../solve/questions';
import type { Operation } from '../../summarise/summary';
import {
  catchAround,
  contains,
  isFunctionNode,
  type FunctionNode,
  type Invocation,
} from '../../syntax/nodes';
import { unitAround } from '../../syntax/units';
import type { EntryPoint } from '../entries/entry-point';
import { nodeIn, scopeOfUnit, type Court } from './court';
import { dropsOf, evidenceOf, flowOfFunction, isKnown, type Evidence } from './evidence';
import { wayOf } from './incidents';
import { isCaughtAt, startsOf } from './starts';
import { CHANNELS, flowThrough, hostCatches, judge, judgeDrop } from './verdicts';

/** One place where a failure ends up. */
export type Fate =
  | { kind: 'escapes'; node: ts.Node; entry: EntryPoint; result: Result }
  | { kind: 'dropped'; node: ts.Node; result: Result }
  | { kind: 'host-caught'; node: ts.Node; entry: EntryPoint }
  | { kind: 'caught'; node: ts.Node };

function known(court: Court, ...flows: Flow[]): Evidence[] {
  return evidenceOf(court, anyOf(flows)).filter(isKnown);
}

export function failuresOfFunction(court: Court, node: FunctionNode): Evidence[] {
  return known(court, flowOfFunction(court, { node }, 'throws'), flowOfFunction(court, { node }, 'awaited'));
}

/** What a call throws or its promise rejects with, or what a `throw` statement throws. */
export function failuresOfOperation(court: Court, node: Invocation | ts.ThrowStatement): Evidence[] {
  const scope = scopeOfUnit(court, unitAround(node));
  const isIt = ({ kind, site }: Operation): boolean =>
    (kind === 'call' || kind === 'throw') && nodeIn(court, scope, site) === node;
  const calls = scope.summary.operations.filter((each) => each.kind === 'call' && isIt(each));
  return known(court, flowOfOperations(scope, isIt), ...calls.map(({ term }) => flowOfResult(scope, term)));
}

export function failuresReaching(court: Court, clause: ts.CatchClause): Evidence[] {
  const scope = scopeOfUnit(court, unitAround(clause));
  return known(
    court,
    flowOfOperations(
      scope,
      ({ within, site }) => within !== undefined && catchAround(nodeIn(court, scope, site)) === clause,
    ),
  );
}

/** Where the failure at `cause` ends up, on the ways that lead through `via`: a call, a throw or a function's body. */
export function fatesOf(court: Court, cause: ts.Node, via: ts.Node): Fate[] {
  const { starts, places } = startsOf(court, via);
  const isIt = (evidence: Evidence): boolean =>
    evidence.node === cause && wayOf(evidence).some((node) => contains(via, node));
  const entries = unique(
    starts.flatMap(({ by, node }) =>
      typeof by === 'string' ? (by === 'start-up' && court.entries.mainOf(node.getSourceFile())) || [] : by,
    ),
  );
  const atEntries = entries.flatMap((entry): Fate[] => {
    const { escapes, subject } = judge(court, entry);
    const escape = escapes.find(({ node }) => node === cause);
    const node = isFunctionNode(subject) ? subject : escape && (wayOf(escape)[0] ?? subject);
    if (escape && node) return [{ kind: 'escapes', node, entry, result: escape.result }];
    const isCaught = CHANNELS.some(
      (channel) =>
        hostCatches(court, entry, channel) && known(court, flowThrough(court, entry, channel)).some(isIt),
    );
    return isCaught ? [{ kind: 'host-caught', node: subject, entry }] : [];
  });
  const onTheWay = unique(places).flatMap((place): Fate[] => {
    const dropped = dropsOf(court, unitAround(place), (node) => contains(node, place)).flatMap((drop) =>
      judgeDrop(court, drop)
        .filter(({ node }) => node === cause)
        .map(({ result }): Fate => ({ kind: 'dropped', node: drop.node, result })),
    );
    const clause = catchAround(place);
    if (dropped.length > 0) return dropped;
    if (clause) return failuresReaching(court, clause).some(isIt) ? [{ kind: 'caught', node: clause }] : [];
    return isCaughtAt(place) ? [{ kind: 'caught', node: place }] : [];
  });
  // A promise that main drops is both an escape of main and a drop.
  const all = [...atEntries, ...onTheWay];
  return all.filter(({ node }, position) => all.findIndex((each) => each.node === node) === position);
}
