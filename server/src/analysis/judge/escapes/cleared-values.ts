// A listener for the close of a connection or a window empties the variable that holds it, and other code runs on.
import { ts } from 'ts-morph';
import { CLOSING } from '../../../hosts/apis/protocols';
import { holderOf } from '../../resolve/holders';
import { indexOf } from '../../syntax/file-index';
import { addsListener, finalName } from '../../syntax/names';
import {
  argumentsOf,
  callTaking,
  findAll,
  findOwn,
  isInvocation,
  isNullish,
  literalText,
} from '../../syntax/nodes';
import { unitAround } from '../../syntax/units';
import type { HandlerEntry } from '../entries/entry-point';
import type { Court } from './court';
import { isInterval } from './starts';

function calls(root: ts.Node, name: RegExp): boolean {
  return findAll(root, isInvocation).some(({ expression }) => name.test(finalName(expression) ?? ''));
}

/** Electron quits with its last window, unless a listener decides otherwise. A window may also only hide when closed. */
function livesWithoutWindows({ code }: Court): boolean {
  const goesOn = (listening: ts.Node): boolean =>
    !calls(listening, /^quit$/) || findAll(listening, ts.isIfStatement).length > 0;
  return (
    code.mentions('listeners', CLOSING.lastWindow).some(goesOn) &&
    !code.mentions('listeners', 'close').some((each) => calls(each, /^preventDefault$/))
  );
}

/** Whether an entry point still runs once a connection or a window has gone: an interval that nothing can stop, or an event of the system's. */
export function outlivesConnections(court: Court, entry: HandlerEntry): boolean {
  if (isInterval(entry)) return !!entry.call && ts.isExpressionStatement(entry.call.parent);
  const { event = '', receiver } = entry;
  const isOfSystem =
    CLOSING.ofSystem.test(event) || CLOSING.system.test((receiver && finalName(receiver)) ?? '');
  return isOfSystem && livesWithoutWindows(court);
}

/** The closing event whose listener empties a variable or a field, and neither fills it again nor stops the program. */
export function eventThatClears({ code, resolver }: Court, reference: ts.Node): string | undefined {
  const { declaration } = holderOf(code, reference);
  if (!declaration || !ts.isExpression(reference)) return undefined;
  const writes = (
    indexOf(reference.getSourceFile()).assignments.get(finalName(reference) ?? '') ?? []
  ).filter(({ left }) => code.declarationsOf(left).includes(declaration));
  const fillers = writes.filter(({ right }) => !isNullish(right)).map(unitAround);
  const refills = (listener: ts.Node): boolean =>
    findOwn(listener, isInvocation).some(({ expression }) =>
      resolver.functionsOf(expression).some(({ node }) => fillers.includes(node)),
    );
  return writes
    .filter(({ right }) => isNullish(right))
    .map(unitAround)
    .flatMap((listener) => {
      const taker = callTaking(listener);
      const event = taker && addsListener(taker) ? literalText(argumentsOf(taker)[0]) : undefined;
      const isLeftEmpty =
        !fillers.includes(listener) && !calls(listener, CLOSING.stops) && !refills(listener);
      return event !== undefined && CLOSING.events.test(event) && isLeftEmpty ? event : [];
    })[0];
}
