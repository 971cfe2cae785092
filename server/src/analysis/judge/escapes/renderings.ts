import { ts } from 'ts-morph';
import { RENDERING_HOST } from '../../../hosts';
import { STATE_HOOK } from '../../../hosts/apis/language';
import { matchesAny } from '../../../hosts/model/patterns';
import { overlaps } from '../../../workspace/text-ranges';
import { isOutside } from '../../solve/failure';
import { componentDrawnBy, isDefaultExport } from '../../syntax/components';
import { indexOf } from '../../syntax/file-index';
import {
  callTaking,
  findOwn,
  isAsync,
  isFunctionNode,
  isInvocation,
  receiverOf,
  unwrap,
  type FunctionNode,
} from '../../syntax/nodes';
import { renderedErrorsIn, type RenderedError } from '../../syntax/rendered-errors';
import { headOf } from '../../syntax/spans';
import type { HandlerEntry } from '../entries/entry-point';
import type { Court } from './court';
import type { Evidence } from './evidence';
import { failuresOfOperation, failuresReaching } from './fates';
import { resultOfEntry } from './results';
import { hostCatches, isWorthActingOn, judge, type Verdict } from './verdicts';

/** A page's own components are often named by no element: a router takes them, or loads their files. */
function isDrawn({ code, programs }: Court, node: FunctionNode, name: string): boolean {
  const source = node.getSourceFile();
  return (
    code.count('elements', name) > 0 ||
    (programs.runtimeOf(source) === 'browser' && isDefaultExport(source, name))
  );
}

/** Undefined for a function that is no component, or that has an error boundary above it. */
export function unboundedRenderingOf(court: Court, node: FunctionNode): HandlerEntry | undefined {
  const name = componentDrawnBy(node);
  if (name === undefined || isAsync(node) || !isDrawn(court, node, name)) return undefined;
  const entry: HandlerEntry = {
    kind: 'handler',
    host: RENDERING_HOST,
    name: `rendering of ${name}`,
    runtime: 'browser',
    handler: { kind: 'function', node },
  };
  return hostCatches(court, entry, 'throw') ? undefined : entry;
}

function verdictOnBody(court: Court, node: FunctionNode): Verdict[] {
  const entry = unboundedRenderingOf(court, node);
  if (!entry) return [];
  const verdict = judge(court, entry);
  // What a component is given is mostly the application's own, so its origin must be shown.
  const escapes = verdict.escapes.filter(
    (each) => each.channel === 'throw' && isWorthActingOn(each) && !each.failure.isPresumed,
  );
  return escapes.length > 0 ? [{ ...verdict, escapes }] : [];
}

function failuresCaughtBy(court: Court, handler: RenderedError['handler']): Evidence[] {
  if (ts.isCatchClause(handler)) return failuresReaching(court, handler);
  const link = callTaking(handler);
  const chain = link && receiverOf(link);
  const promise = chain && unwrap(chain);
  return promise && isInvocation(promise) ? failuresOfOperation(court, promise) : [];
}

/** The project's own code may throw a text, and its interceptors may turn a client's errors into texts. */
function givesObject({ code, resolver }: Court, { failure, node }: Evidence): boolean {
  if (failure.cause.thrown) return findOwn(node, ts.isNewExpression).length > 0;
  const isOfPlatform = !isInvocation(node) || matchesAny(['global:*'], resolver.apiNamesOf(node.expression));
  const intercepts = (call: ts.Node): boolean => /\binterceptors\.response\.use\(/.test(call.getText());
  return isOfPlatform || !code.mentions('calls', 'use').some(intercepts);
}

function verdictOnStored(
  court: Court,
  { component, hook, state, storing, handler }: RenderedError,
): Verdict[] {
  if (!isFunctionNode(component) || !matchesAny(STATE_HOOK, court.resolver.apiNamesOf(hook.expression)))
    return [];
  const entry = unboundedRenderingOf(court, component);
  const first =
    entry && failuresCaughtBy(court, handler).find((each) => isOutside(each) && givesObject(court, each));
  if (!first) return [];
  const evidence: Evidence = {
    ...first,
    node: storing,
    steps: [],
    description: `${first.description}, and ${state} then holds an object, which React cannot draw`,
  };
  const result = resultOfEntry(court, entry, 'throw', evidence);
  return [
    {
      entry,
      subject: component,
      head: headOf(storing),
      escapes: [{ ...evidence, channel: 'throw', result }],
    },
  ];
}

/** The components of a file whose rendering can empty the page. To list all the others would bury the real entry points. */
export function failingRenderingsIn(court: Court, source: ts.SourceFile, part: ts.TextRange): Verdict[] {
  const { functions, elements } = indexOf(source);
  if (elements.size === 0) return [];
  return [
    ...functions.filter((node) => overlaps(node, part)).flatMap((node) => verdictOnBody(court, node)),
    ...renderedErrorsIn(source)
      .filter(({ storing }) => overlaps(storing, part))
      .flatMap((each) => verdictOnStored(court, each)),
  ];
}
