import { ts } from 'ts-morph';
import { ENDING_EVENT, EVENT_INPUT, OFFERS_CHOICES, REQUEST_INPUT } from '../../../hosts/apis/language';
import { EMIT } from '../../../hosts/apis/protocols';
import { finalNamesOf } from '../../../hosts/model/patterns';
import { scriptMapOf } from '../../../workspace/components/script-map';
import { componentDrawnBy, isDefaultExport } from '../../syntax/components';
import { referenceName } from '../../syntax/names';
import { callsOf, handoversOf, propsPassedTo } from '../../resolve/callers';
import { isSentAsJson } from '../../resolve/channels';
import { getsTypedText } from '../../resolve/page-state';
import type { Received } from '../../summarise/links';
import {
  argumentsOf,
  hasModifier,
  isAsync,
  literalText,
  receiverOf,
  type FunctionNode,
  type Invocation,
} from '../../syntax/nodes';
import { isSameObject } from '../entries/conditions';
import { parameterShift, type HandlerEntry } from '../entries/entry-point';
import { outsideDataOf } from '../entries/outside-data';
import type { Court } from '../escapes/court';
import { entriesOf } from '../escapes/starts';
import { isCheckedBefore } from './middleware';

/** Where a part of a function's parameter comes from, if a host or an unseen caller gives it. */
export function receivedBy(
  court: Court,
  fn: FunctionNode,
  position: number,
  steps: readonly string[],
): Received | undefined {
  const { resolver } = court;
  const [entry] = entriesOf(court, fn);
  if (entry) return givenByHost(court, entry, position - parameterShift(entry, fn), steps);
  // A router loads the files of its pages, and gives them the application's own props.
  if (!isExported(fn) || isDefaultExport(fn.getSourceFile(), componentDrawnBy(fn) ?? '')) return undefined;
  const isUsed = [callsOf, handoversOf, propsPassedTo].some(
    (uses) => uses(resolver, fn, resolver.start()).length > 0,
  );
  if (isUsed) return undefined;
  // Whoever draws a component may pass on a user's text, but gives it keys that fit its other props.
  return componentDrawnBy(fn) === undefined ? 'input' : 'other-half';
}

function isExported(fn: FunctionNode): boolean {
  const statement = ts.isVariableDeclaration(fn.parent) ? fn.parent.parent.parent : fn;
  return (
    hasModifier(statement, ts.SyntaxKind.ExportKeyword) ||
    (ts.isBinaryExpression(fn.parent) && /^(module\.)?exports\b/.test(fn.parent.left.getText()))
  );
}

function watchesTypedText({ call, handler: { node } }: HandlerEntry): boolean {
  const bound = scriptMapOf(node.getSourceFile())?.bound;
  return [call && argumentsOf(call)[0]?.getText(), referenceName(node)].some(
    (name) => name && bound?.has(name),
  );
}

/** What such a control gives its handler is one of the values that the page offered. */
function handlesChoice({ reference }: HandlerEntry): boolean {
  const attribute = reference?.parent.parent;
  if (!attribute || !ts.isJsxAttribute(attribute)) return false;
  const { properties, parent: element } = attribute.parent;
  return (
    OFFERS_CHOICES.test(element.tagName.getText()) ||
    properties.some((each) => /^type=.(radio|checkbox).$/.test(each.getText()))
  );
}

function givenByHost(
  court: Court,
  entry: HandlerEntry,
  position: number,
  steps: readonly string[],
): Received {
  if (ENDING_EVENT.test(entry.event ?? '')) return 'environment';
  if (entry.host.watches && watchesTypedText(entry)) return 'input';
  if (handlesChoice(entry)) return 'own';
  if (position === 0 && steps.length === 0 && entry.reference && getsTypedText(entry.reference))
    return 'input';
  if (entry.runtime === 'browser') return steps.some((step) => EVENT_INPUT.test(step)) ? 'input' : 'lost';
  const data = outsideDataOf(court.resolver, entry);
  const given = data.some(({ isOwn }) => isOwn) ? 'other-half' : 'input';
  if (given === 'other-half' && entry.call && isSentAsJson(court.resolver, entry.call, position))
    return 'own';
  const own = data
    .map(({ at }) => at.replace(/\(\)$/, '').split('.'))
    .filter(([head]) => head === `$${position}` || head === '$*');
  const listed = own.find((at) => at.slice(1).every((step, depth) => step === steps[depth]));
  if (listed)
    return isCheckedBefore(court, entry, listed.length > 1 ? listed.at(-1) : undefined) ? 'own' : given;
  // The rest of a request is the server's own: `req.user`, and the response.
  if (own.length > 0 || (entry.host.serves && !data.some(({ at }) => at.startsWith('@')) && data.length > 0))
    return own.length > 0 && (steps.length === 0 || REQUEST_INPUT.test(steps[0] ?? '')) ? 'input' : 'lost';
  return emitsOf(court, entry).length > 0 ? 'emitted' : 'input';
}

/** The project's own calls of `emit` that run a listener, but for those under a try, which hears of its throw. */
export function emitsTo(court: Court, fn: FunctionNode): Invocation[] {
  return entriesOf(court, fn)
    .flatMap((entry) => (entry.handler.node === fn ? emitsOf(court, entry) : []))
    .filter((call) => isAsync(fn) || !ts.findAncestor(call, ts.isTryStatement)?.catchClause);
}

function emitsOf({ code, resolver }: Court, { event, receiver }: HandlerEntry): Invocation[] {
  return finalNamesOf(EMIT)
    .flatMap((name) => code.mentions('calls', name))
    .filter((call) => {
      const emitter = event !== undefined && literalText(argumentsOf(call)[0]) === event && receiverOf(call);
      return (
        emitter &&
        receiver &&
        !/socket|io$/i.test(emitter.getText()) &&
        isSameObject(resolver, emitter, receiver)
      );
    });
}
