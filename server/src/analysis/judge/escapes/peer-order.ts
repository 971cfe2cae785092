// A peer chooses the order of its messages, and when its connection drops.
import { ts } from 'ts-morph';
import { CLOSING, CONNECTING } from '../../../hosts/apis/protocols';
import { matchesAny } from '../../../hosts/model/patterns';
import { holderOf } from '../../resolve/holders';
import { indexOf } from '../../syntax/file-index';
import { addsListener, chainStart, finalName } from '../../syntax/names';
import {
  argumentsOf,
  contains,
  findAll,
  isInvocation,
  isNullish,
  literalText,
  receiverOf,
  type Invocation,
} from '../../syntax/nodes';
import { unitAround } from '../../syntax/units';
import type { HandlerEntry } from '../entries/entry-point';
import type { Court } from './court';

function fillingsOf(reference: ts.Expression): ts.Node[] {
  const { assignments } = indexOf(reference.getSourceFile());
  return (assignments.get(finalName(reference) ?? '') ?? []).filter(
    ({ left, right }) => left.getText() === reference.getText() && !isNullish(right),
  );
}

/** The call that adds the listener in which a node stands, if that is one on this connection. */
function listeningAround(node: ts.Node, connection: ts.Node): Invocation | undefined {
  const isOnIt = (each: ts.Node): each is Invocation =>
    isInvocation(each) &&
    addsListener(each) &&
    chainStart(each.expression).getText() === connection.getText();
  return ts.findAncestor(node, isOnIt);
}

/** The function that a server calls with each new connection, where an entry point listens on that connection. */
export function acceptorOf({ code }: Court, { call, receiver, event }: HandlerEntry): ts.Node | undefined {
  if (!call || !receiver || event === undefined || !ts.isIdentifier(receiver)) return undefined;
  const declaration = code.symbolOf(receiver)?.valueDeclaration;
  if (!declaration || !ts.isParameter(declaration)) return undefined;
  const taker = declaration.parent.parent;
  const isOfServer = isInvocation(taker) && literalText(argumentsOf(taker)[0]) === CONNECTING.accepted;
  return isOfServer ? declaration.parent : undefined;
}

/** The other message of a connection that alone fills a variable or a field which is kept for that connection. */
export function messageThatFills(court: Court, entry: HandlerEntry, reference: ts.Node): string | undefined {
  const [acceptor, { receiver }] = [acceptorOf(court, entry), entry];
  if (!acceptor || !receiver || !contains(acceptor, reference) || !ts.isExpression(reference))
    return undefined;
  const fillings = fillingsOf(reference);
  if (ts.isPropertyAccessExpression(reference)) {
    const isOnlyHere = court.code.count('assignments', reference.name.text) === assignmentCount(reference);
    if (reference.expression.getText() !== receiver.getText() || !isOnlyHere) return undefined;
  } else {
    const { declaration } = holderOf(court.code, reference);
    if (!declaration || !ts.isVariableDeclaration(declaration) || unitAround(declaration) !== acceptor)
      return undefined;
    if (declaration.initializer && !isNullish(declaration.initializer)) return undefined;
  }
  const events = fillings
    .filter((each) => contains(acceptor, each) || ts.isPropertyAccessExpression(reference))
    .map((each) => listeningAround(each, receiver))
    // A listener that is added inside the one which fills comes after that.
    .map((each) => each && !contains(each, reference) && literalText(argumentsOf(each)[0]));
  return events.every(Boolean) ? events[0] || undefined : undefined;
}

/** Those of the reference's own spelling, in its file. */
function assignmentCount(reference: ts.PropertyAccessExpression): number {
  const all = indexOf(reference.getSourceFile()).assignments.get(reference.name.text) ?? [];
  return all.filter(({ left }) => left.getText() === reference.getText()).length;
}

export function makesWebSocket(source: ts.SourceFile): boolean {
  return indexOf(source).calls.has('WebSocket');
}

/** Whether this is a send on a WebSocket that is made anew whenever it closes, from code that runs meanwhile. */
export function isSentWhileConnecting(court: Court, { call }: HandlerEntry, reference: ts.Node): boolean {
  const { resolver } = court;
  const send = reference.parent.parent;
  if (!call || !ts.isExpression(reference) || !isInvocation(send) || receiverOf(send) !== reference)
    return false;
  if (!matchesAny(CONNECTING.refused, resolver.apiNamesOf(send.expression))) return false;
  const { declaration } = holderOf(court.code, reference);
  const makers = fillingsOf(reference)
    .filter((each) => findAll(each, ts.isNewExpression).length > 0)
    .map(unitAround)
    .filter((maker) => !ts.isSourceFile(maker) && !(declaration && contains(maker, declaration)));
  const isMadeAgain = (maker: ts.Node): boolean =>
    findAll(maker, isInvocation)
      .filter((each) => addsListener(each) && CLOSING.events.test(literalText(argumentsOf(each)[0]) ?? ''))
      .filter(
        (each) =>
          !findAll(each, isInvocation).some((inner) => CLOSING.stops.test(finalName(inner.expression) ?? '')),
      )
      .flatMap((each) => findAll(each, ts.isIdentifier))
      .some((name) =>
        court.code.declarationsOf(name).some((each) => each === maker || each === maker.parent),
      );
  return makers.some((maker) => !contains(maker, call) && isMadeAgain(maker));
}
