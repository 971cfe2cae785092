import type { ts } from 'ts-morph';
import { CALLBACK_HOST } from '../../../hosts';
import { CALLS_BACK_OFTEN } from '../../../hosts/apis/protocols';
import { callTaking, isFunctionNode, enclosingFunction, insideOf } from '../../syntax/nodes';
import type { HandlerEntry } from '../entries/entry-point';
import { isApplicationMain } from '../programs/applications';
import type { Court } from './court';
import { startsOf } from './starts';

/** A callback that only carries the start-up on, such as that of the read of its settings. */
export function continuesStartUp(court: Court, region: ts.Node): boolean {
  const isCallback = ({ host, call }: HandlerEntry): boolean =>
    host.name === CALLBACK_HOST.name &&
    !host.phase &&
    !(call && CALLS_BACK_OFTEN.test(call.expression.getText()));
  const own = isFunctionNode(region) ? court.entries.ofFunction(region) : [];
  if (own.length === 0 || !own.every(isCallback)) return false;
  const source = region.getSourceFile();
  // A callback that the project's own function hands on has no registration of its own.
  const calls = own.map(({ call }) => call ?? callTaking(region));
  const isAtTop = calls.every((call) => call && !enclosingFunction(call));
  if (isAtTop && (court.entries.mainOf(source) !== undefined || !court.programs.isImported(source)))
    return true;
  const { starts } = startsOf(court, insideOf(region));
  return (
    starts.some(({ by }) => by === 'start-up') &&
    (court.programs.loading(source).length > 0 ||
      isApplicationMain(court, source) ||
      court.programs.kindOf(source) === 'desktop') &&
    starts.every(
      ({ by, isRepeated }) => !isRepeated && (typeof by === 'string' ? by === 'start-up' : isCallback(by)),
    )
  );
}
