import { ts } from 'ts-morph';
import { COMPONENT_EVENTS, FILE_DIALOGS } from '../../../hosts/apis/protocols';
import { USER_ACTION } from '../../../hosts/model/host';
import { isGenerated } from '../../../workspace/components/script-map';
import { finalName, isChainLink } from '../../syntax/names';
import {
  argumentsOf,
  callTaking,
  findOwn,
  insideOf,
  literalText,
  receiverOf,
  type Invocation,
} from '../../syntax/nodes';
import { unitAround } from '../../syntax/units';
import type { HandlerEntry } from '../entries/entry-point';
import type { Court } from './court';
import { startsOf, type Start } from './starts';

/** How many components an event is followed down through. */
const MAX_RELAYS = 3;

/** A template may spell `saveAll` as `save-all`. */
function spelling(event: string | undefined): string | undefined {
  return event?.replaceAll('-', '').toLowerCase();
}

/** The calls by which the project's components send the event that a template listens to. */
function sendersOf({ code }: Court, { call, event }: HandlerEntry): Invocation[] {
  if (!call || event === undefined || !isGenerated(call)) return [];
  const sends = (sender: Invocation): boolean => {
    const output = receiverOf(sender);
    return [literalText(argumentsOf(sender)[0]), output && finalName(output)]
      .map(spelling)
      .includes(spelling(event));
  };
  return COMPONENT_EVENTS.flatMap((name) => code.mentions('calls', name).filter(sends));
}

/** An event that follows some work is news of that work, and asks for none. */
function followsWork(sender: Invocation): boolean {
  const unit = unitAround(sender);
  return (
    isChainLink(callTaking(unit)) ||
    findOwn(insideOf(unit), ts.isAwaitExpression).some(({ end }) => end <= sender.pos)
  );
}

/** Whatever event has opened a dialog for a file, the work that follows is what its user has chosen. */
function asksUser({ handler }: HandlerEntry): boolean {
  return findOwn(handler.node.body, ts.isCallExpression).some(({ expression }) =>
    FILE_DIALOGS.test(finalName(expression) ?? ''),
  );
}

/** Whether a user sets this off: with an event of the page's, or with one that a component passes that on as. */
export function isUserAction(court: Court, by: Start['by'], relayed: readonly string[] = []): boolean {
  if (typeof by === 'string' || !(by.runtime === 'browser' || by.host.onRejection === 'logged')) return false;
  const event = by.event ?? by.name;
  // A component that passes an event on under the same name says nothing of where it began.
  if (USER_ACTION.test(event) || relayed.includes(event)) return true;
  if (asksUser(by)) return true;
  const senders = relayed.length < MAX_RELAYS ? sendersOf(court, by) : [];
  const passesActionOn = (sender: Invocation): boolean =>
    !followsWork(sender) &&
    startsOf(court, sender).starts.some(
      (start) => start.isOnStack && isUserAction(court, start.by, [...relayed, event]),
    );
  return senders.length > 0 && senders.every(passesActionOn);
}

/** What a component fetches as it opens, it fetches again after an action only to refresh it. That action is done by then. */
export function isLoading(court: Court, { by }: Start): boolean {
  return typeof by === 'string'
    ? by === 'start-up'
    : by.call === undefined && !by.reference && !isUserAction(court, by);
}

/** A job that repeats is no part of the action that set it going. */
export function isForUser(court: Court, { by, isRepeated }: Start): boolean {
  return !isRepeated && isUserAction(court, by);
}
