import { ts } from 'ts-morph';
import { ELECTRON_START } from '../../../hosts/apis/protocols';
import { finalName } from '../../syntax/names';
import { findOwn, insideOf, isInvocation, type Invocation } from '../../syntax/nodes';
import { unitAround } from '../../syntax/units';
import type { Court } from './court';
import { runsAfterFailure } from './interface-state';
import type { Start } from './starts';

const MAX_CALLS_READ = 200;

function opensWindow({ resolver }: Court, first: readonly Invocation[]): boolean {
  const calls = new Set(first);
  for (const call of calls) {
    if (finalName(call.expression) === ELECTRON_START.window) return true;
    if (calls.size > MAX_CALLS_READ) continue;
    for (const { node } of resolver.functionsOf(call.expression))
      for (const inner of findOwn(node.body, isInvocation)) calls.add(inner);
  }
  return false;
}

export function isLaunch(by: Start['by']): boolean {
  return typeof by === 'string' ? by === 'start-up' : by.event === ELECTRON_START.event;
}

/** Electron only logs a rejection, so a start-up that fails before it opens its window runs on unseen. */
export function skipsWindow(court: Court, source: ts.SourceFile, way: readonly ts.Node[]): boolean {
  if (court.programs.kindOf(source) !== 'desktop') return false;
  const callsAround = (isIt: (call: ts.Node, place: ts.Node) => boolean): Invocation[] =>
    way
      .filter((place) => !ts.isSourceFile(unitAround(place)))
      .flatMap((place) =>
        findOwn(insideOf(unitAround(place)), isInvocation).filter((call) => isIt(call, place)),
      );
  return (
    opensWindow(
      court,
      callsAround((call, place) => call.pos >= place.end && !runsAfterFailure(call, unitAround(place))),
    ) &&
    !opensWindow(
      court,
      callsAround((call, place) => call.end <= place.pos),
    )
  );
}
