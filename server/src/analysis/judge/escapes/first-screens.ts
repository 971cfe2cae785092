// Electron and browsers only log a rejection, so a start-up that fails before it shows anything runs on unseen.
import { ts } from 'ts-morph';
import { ELECTRON_START, MOUNTS } from '../../../hosts/apis/protocols';
import { finalNamesOf, matchesAny } from '../../../hosts/model/patterns';
import type { Result } from '../../../hosts/model/results';
import { finalName } from '../../syntax/names';
import { findOwn, insideOf, isInlineFunction, isInvocation, type Invocation } from '../../syntax/nodes';
import { unitAround } from '../../syntax/units';
import type { Court } from './court';
import { runsAfterFailure } from './interface-state';
import type { Start } from './starts';

const MAX_CALLS_READ = 200;
const MOUNT_NAMES = new Set(finalNamesOf(MOUNTS));

function opensScreen({ resolver }: Court, { expression }: Invocation): boolean {
  const name = finalName(expression) ?? '';
  return (
    name === ELECTRON_START.window ||
    (MOUNT_NAMES.has(name) && matchesAny(MOUNTS, resolver.apiNamesOf(expression)))
  );
}

function leadToScreen(court: Court, first: readonly Invocation[]): boolean {
  const calls = new Set(first);
  for (const call of calls) {
    if (opensScreen(court, call)) return true;
    if (calls.size > MAX_CALLS_READ) continue;
    for (const { node } of court.resolver.functionsOf(call.expression))
      for (const inner of findOwn(node.body, isInvocation)) calls.add(inner);
  }
  return false;
}

/** The calls in the `then` callbacks of a chain that come after the one that fails. */
function callsChainedAfter(chain: ts.Node, cause: ts.Node): Invocation[] {
  return findOwn(chain, ts.isCallExpression)
    .filter(({ expression }) => finalName(expression) === 'then')
    .flatMap(({ arguments: [next] }) => (next && isInlineFunction(next) && next.pos >= cause.end ? next : []))
    .flatMap(({ body }) => findOwn(body, isInvocation));
}

export function isLaunch(by: Start['by']): boolean {
  return typeof by === 'string' ? by === 'start-up' : by.event === ELECTRON_START.event;
}

/** The result of a failure that keeps a start-up from its first window or page. `way` leads from `work` to the cause. */
export function withoutScreen(court: Court, work: ts.Node, way: readonly ts.Node[]): Result | undefined {
  const kind = court.programs.kindOf(work.getSourceFile());
  if (kind !== 'desktop' && kind !== 'page') return undefined;
  const callsAround = (isIt: (call: ts.Node, place: ts.Node) => boolean): Invocation[] =>
    way
      .filter((place) => kind === 'page' || !ts.isSourceFile(unitAround(place)))
      .flatMap((place) =>
        findOwn(insideOf(unitAround(place)), isInvocation).filter((call) => isIt(call, place)),
      );
  // What follows a dropped promise runs whatever becomes of it.
  const isSkipped = (call: ts.Node, place: ts.Node): boolean =>
    call.pos >= place.end &&
    !runsAfterFailure(call, unitAround(place)) &&
    !(ts.isExpression(work) && unitAround(work) === unitAround(place));
  const chained = ts.isCallExpression(work) && way[0] ? callsChainedAfter(work, way[0]) : [];
  const isLost =
    leadToScreen(court, [...chained, ...callsAround(isSkipped)]) &&
    !leadToScreen(
      court,
      callsAround((call, place) => call.end <= place.pos),
    );
  return !isLost ? undefined : kind === 'page' ? 'blank-page' : 'lost-action';
}
