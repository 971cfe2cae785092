import { CONNECTS, TELLING_CALLS } from '../../hosts/apis/protocols';
import { textOf } from './texts';
import {
  argumentsOf,
  calleeSpelling,
  closuresOf,
  homeOf,
  mentions,
  partOf,
  plain,
  receiverOf,
  valueOf,
  type Scope,
  type Value,
} from './values';

function writesMember({ summary }: Scope, name: string): boolean {
  return summary.operations.some(
    ({ kind, part }) => kind === 'write' && summary.terms[part ?? -1]?.text === name,
  );
}

/** Whether a function may put a connection's peer into a table. */
function mayEnterPeer(scope: Scope, socket: Value): boolean {
  const isSocket = ({ term }: Value): boolean => term === socket.term;
  const passesIt = (call: Value): boolean =>
    !isSocket(plain(receiverOf(call) ?? call)) &&
    !TELLING_CALLS.test(calleeSpelling(call)) &&
    argumentsOf(call).some((each) => mentions(each, isSocket, 12));
  return scope.summary.operations.some(({ kind, term, part }) =>
    kind === 'call'
      ? passesIt(valueOf(scope, term))
      : (kind === 'write' || kind === 'store') && mentions(valueOf(scope, part ?? term), isSocket, 12),
  );
}

/**
 * Whether a key is a connection's id, or a member that one of its listeners hangs on it, and the connection starts out
 * in no table. Only a message can then have put it there, and its peer chooses whether to send that first.
 */
export function isKeyOfPeer(start: Value): boolean {
  const key = plain(start);
  const socket = key.term.kind === 'member' ? plain(partOf(key, 0)) : undefined;
  if (socket?.term.kind !== 'parameter' || socket.term.value !== 0) return false;
  const { scope } = socket;
  const taker = homeOf(scope)?.taker;
  if (taker?.term.text !== 'on' || !CONNECTS.test(textOf(partOf(taker, 1)) ?? '')) return false;
  const others = closuresOf(scope).filter(({ unit }) => unit !== key.scope.unit);
  const { text } = key.term;
  const isSetByListener = others.some((each) =>
    text === 'id' ? mayEnterPeer(each, socket) : writesMember(each, text),
  );
  return isSetByListener && !mayEnterPeer(scope, socket);
}
