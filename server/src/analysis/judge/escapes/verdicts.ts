import { ts } from 'ts-morph';
import type { Channel } from '../../../hosts/model/host';
import type { Analysis } from '../../analysis';
import { isCaughtByArrangement } from '../entries/conditions';
import { passesOnContinuations } from '../entries/continuations';
import type { EntryPoint, HandlerEntry, Status } from '../entries/entry-point';
import { unboundUseIn } from './unbound-methods';
import { unitOf } from '../../flow/effect';
import { anyOf, caused, knownOnly, NONE, type Flow, type Question } from '../../flow/flow';
import type { Evidence } from '../../flow/solver';
import { nameNodeOf } from '../../syntax/names';
import {
  callTaking,
  isAsync,
  isFunctionNode,
  isInlineFunction,
  unwrap,
  type FunctionNode,
} from '../../syntax/nodes';

/** What becomes of an error that escapes. */
export interface Consequence {
  effect: 'ends-process' | 'console' | 'reported';
  hasGlobalHandler: boolean;
}

export interface Escape {
  channel: Channel;
  evidence: Evidence;
  consequence: Consequence;
}

export interface Span {
  source: ts.SourceFile;
  start: number;
  end: number;
}

export interface Verdict {
  entry: EntryPoint;
  /** The user's function that the verdict is about; behind a wrapper, the wrapped one. */
  subject: ts.Node;
  head: Span;
  /** The worst that escapes by a throw or by the handler's own promise. */
  escape?: Escape;
}

const CHANNELS: readonly Channel[] = ['throw', 'rejection'];

export function flowOf(analysis: Analysis, entry: EntryPoint, question: Question): Flow {
  if (entry.kind === 'handler') return { kind: 'summary', unit: unitOf(entry.handler), question };
  const summary = analysis.summaryOfMain(entry);
  return question === 'dropped'
    ? anyOf(summary.drops.map(({ flow }) => knownOnly(flow)))
    : summary.answer(question);
}

export function flowThrough(analysis: Analysis, entry: EntryPoint, channel: Channel): Flow {
  if (entry.kind === 'handler' && entry.handler.wrapped === 'guarded') return NONE;
  const flow = flowOf(analysis, entry, channel === 'throw' ? 'throws' : 'dropped');
  if (entry.kind === 'main' || isAsync(entry.handler.node) !== (channel === 'rejection')) return flow;
  const use = unboundUseIn(analysis.code, entry);
  return use
    ? caused(use, 'known', () => `${use.getText()} is missing, because the method is not bound`)
    : flow;
}

export function hostCatches(analysis: Analysis, entry: EntryPoint, channel: Channel): boolean {
  if ((channel === 'throw' ? entry.host.onThrow : entry.host.onRejection) === 'caught') return true;
  if (entry.kind === 'main') return false;
  const home = analysis.packages.ownerOf((entry.call ?? entry.handler.node).getSourceFile().fileName);
  const isSamePackage = (node: ts.Node): boolean =>
    analysis.packages.ownerOf(node.getSourceFile().fileName) === home;
  return isCaughtByArrangement({ resolver: analysis.resolver, isSamePackage }, entry, channel);
}

export function judge(analysis: Analysis, entry: EntryPoint): Verdict {
  const source = entry.kind === 'main' ? entry.source : entry.handler.node.getSourceFile();
  const isRelay = entry.kind === 'handler' && passesOnContinuations(entry);
  const escapes = CHANNELS.flatMap((channel): Escape[] => {
    const outcome = channel === 'throw' ? entry.host.onThrow : entry.host.onRejection;
    const evidence =
      outcome === 'caught'
        ? undefined
        : analysis.evidenceOf(flowThrough(analysis, entry, channel), channel === 'rejection' || !isRelay);
    if (!evidence || hostCatches(analysis, entry, channel)) return [];
    return [
      {
        channel,
        evidence,
        consequence: analysis.consequenceIn(source, entry.runtime, channel, outcome === 'logged'),
      },
    ];
  });
  const escape = escapes.find(({ evidence }) => evidence.isKnown) ?? escapes[0];
  if (entry.kind === 'main') {
    const start = escape && (escape.evidence.steps[0]?.node ?? escape.evidence.cause.node);
    return { entry, escape, subject: source, head: headOf(start ?? firstActing(entry.statements) ?? source) };
  }
  const wrapped = wrappedFunctions(analysis, entry);
  const onPath = (fn: FunctionNode): boolean =>
    !escape || escape.evidence.steps.some(({ into }) => into === fn);
  const subject = wrapped.find(onPath) ?? entry.handler.node;
  return { entry, escape, subject, head: headOf(subject) };
}

function firstActing(statements: readonly ts.Statement[]): ts.Statement | undefined {
  const acts = (each: ts.Statement): boolean =>
    ts.isExpressionStatement(each) || ts.isTryStatement(each) || ts.isIfStatement(each);
  return statements.findLast(acts) ?? statements.at(-1);
}

/** The functions that were given to the wrappers which made this handler, innermost first. */
export function wrappedFunctions({ resolver }: Analysis, { handler }: HandlerEntry): FunctionNode[] {
  const layers = [handler];
  for (const { frame } of layers) {
    const given = frame?.args.flatMap((argument) => resolver.functionsOf(argument, frame.caller)) ?? [];
    layers.push(...given.filter((fn) => !layers.some(({ node }) => node === fn.node)));
  }
  return layers
    .slice(1)
    .map(({ node }) => node)
    .reverse();
}

/** Kept apart from `judge`: it looks inside guarded code, which no finding needs. */
export function statusOf(analysis: Analysis, { entry, escape }: Verdict): Status {
  const has = (flow: Flow): boolean => analysis.evidenceOf(flow) !== undefined;
  if (escape?.evidence.isKnown || has(knownOnly(flowOf(analysis, entry, 'floats')))) return 'unguarded';
  const isRelaying = (): boolean =>
    has(knownOnly(flowThrough(analysis, entry, 'throw'))) && !hostCatches(analysis, entry, 'throw');
  if (isRelaying()) return 'unguarded';
  if (escape) return 'unproven';
  if (entry.kind === 'handler' && entry.handler.wrapped === 'guarded') return 'guarded';
  if (CHANNELS.some((channel) => has(flowThrough(analysis, entry, channel)))) return 'host-caught';
  return has(flowOf(analysis, entry, 'caught')) ? 'guarded' : 'safe';
}

export function spanOf(node: ts.Node): Span {
  const source = node.getSourceFile();
  return { source, start: node.getStart(source), end: node.end };
}

/** A function's name or its parameter list, or a call's callee: never more than one line. */
export function headOf(node: ts.Node): Span {
  const { source, start, end } = wholeHeadOf(node);
  const lineEnd = source.getLineEndOfPosition(start);
  return { source, start, end: Math.min(end, lineEnd) };
}

function wholeHeadOf(node: ts.Node): Span {
  if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
    const callee = unwrap(node.expression);
    if (isInlineFunction(callee)) return wholeHeadOf(callee);
    const isChained = ts.isPropertyAccessExpression(callee) && /[\n(]/.test(callee.getText());
    return isChained ? spanOf(callee.name) : { ...spanOf(node), end: node.expression.end };
  }
  if (!isFunctionNode(node)) return spanOf(node);
  const wrapper = callTaking(node)?.parent;
  const isMemoised =
    wrapper && ts.isVariableDeclaration(wrapper) && /^use[A-Z]/.test(wrapper.initializer?.getText() ?? '');
  const name = nameNodeOf(node) ?? (isMemoised ? wrapper.name : undefined);
  if (name) return spanOf(name);
  return { ...spanOf(node), end: ts.isArrowFunction(node) ? node.equalsGreaterThanToken.end : node.body.pos };
}
