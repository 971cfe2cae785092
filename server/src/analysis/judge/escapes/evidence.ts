import { ts } from 'ts-morph';
import { THROWING_NAMES } from '../../../hosts/apis/throwers';
import type { Trigger } from '../../../hosts/model/behaviour';
import type { FunctionValue } from '../../resolve/value';
import { stepsOf, type Failure } from '../../solve/failure';
import { anyOf, asking, NONE, type Flow, type Question, type Use } from '../../solve/flow';
import { flowOfDrop, flowOfOperations, flowOfReturn } from '../../solve/questions';
import { settled } from '../../solve/triggers';
import { calleesOf, valueOf } from '../../solve/values';
import type { DropKind } from '../../summarise/summary';
import { calleeLabel, finalName, shorten, workName } from '../../syntax/names';
import {
  argumentsOf,
  callTaking,
  enclosingFunction,
  receiverOf,
  contains,
  findOwn,
  isInvocation,
  isMemberAccess,
  unwrap,
} from '../../syntax/nodes';
import { indexOf } from '../../syntax/file-index';
import { headOf } from '../../syntax/spans';
import { overlaps } from '../../../workspace/text-ranges';
import { unitAround, type Unit } from '../../syntax/units';
import { isCutShort } from '../programs/exits';
import { nodeIn, scopeOfUnit, type Court } from './court';

/** A call on the way to a cause or, without `into`, the use of a promise that a variable holds. */
export interface Step {
  node: ts.Node;
  into?: Unit;
}

/** A failure, with its places in the code. */
export interface Evidence {
  trigger: Trigger;
  /** Where it fails. */
  node: ts.Node;
  /** "JSON.parse throws on bad input" */
  description: string;
  steps: Step[];
  failure: Failure;
}

/** A promise that nobody awaits or catches. */
export interface Drop {
  kind: DropKind;
  node: ts.Expression;
  flow: Flow;
}

export function isKnown({ trigger }: Pick<Evidence, 'trigger'>): boolean {
  return trigger !== 'unknown';
}

/** Each distinct cause that flows here, the likeliest first. */
export function evidenceOf(court: Court, flow: Flow): Evidence[] {
  return settled(court.solver.failuresOf(flow)).map((failure) => {
    const { cause, trigger } = failure;
    const node = nodeIn(court, cause, cause.site);
    const steps = stepsOf(failure).map((step) => ({
      node: nodeIn(court, step, step.site),
      into: step.into === undefined ? undefined : court.linker.unitOf(step.into),
    }));
    return {
      trigger,
      node,
      steps,
      failure,
      description:
        (cause.thrown && describeRelay(node)) ?? cause.reason.replace('$', () => labelOf(node, failure)),
    };
  });
}

/** For `throw error` or `reject(error)` in a callback: the parameter's name says nothing, but the call that fills it does. */
function describeRelay(node: ts.Node): string | undefined {
  const error = ts.isThrowStatement(node) ? node.expression : isInvocation(node) && argumentsOf(node)[0];
  const callback = enclosingFunction(node);
  const taker = callback && callTaking(callback);
  if (!error || !taker || callback.parameters[0]?.name.getText() !== error.getText()) return undefined;
  if (/^(then|catch|done)$/.test(finalName(taker.expression) ?? ''))
    return `${workName(taker) ?? 'a promise'} rejects`;
  const [emitter, [event]] = [receiverOf(taker), argumentsOf(taker)];
  return emitter &&
    event &&
    ts.isStringLiteralLike(event) &&
    /^(on|once)$/.test(finalName(taker.expression) ?? '')
    ? `${calleeLabel(emitter)} emits '${shorten(event.text)}'`
    : `${calleeLabel(taker.expression)} reports an error`;
}

function labelOf(node: ts.Node, { cause }: Failure): string {
  if (ts.isThrowStatement(node)) return describeThrown(node.expression);
  if (cause.thrown && isInvocation(node))
    return node.arguments?.[0] ? describeThrown(node.arguments[0]) : 'no reason';
  if (cause.isRead) {
    const declaration = ts.findAncestor(node, (each) =>
      ts.isExpression(each) ? 'quit' : ts.isVariableDeclaration(each),
    );
    const whole =
      (declaration as ts.VariableDeclaration | undefined)?.initializer ??
      (isMemberAccess(node) ? node.expression : node);
    return shorten((ts.isExpression(whole) ? unwrap(whole) : whole).getText());
  }
  if (isInvocation(node)) return `${ts.isNewExpression(node) ? 'new ' : ''}${calleeLabel(node.expression)}`;
  return ts.isExpression(node) ? calleeLabel(node) : shorten(node.getText());
}

function describeThrown(expression: ts.Expression): string {
  const thrown = findOwn(expression, ts.isNewExpression)[0] ?? unwrap(expression);
  if (!isInvocation(thrown))
    return shorten(ts.isStringLiteralLike(thrown) ? `"${shorten(thrown.text, 37)}"` : thrown.getText());
  const [first] = argumentsOf(thrown);
  const text = first && textOf(first);
  const maker = calleeLabel(thrown.expression);
  if (text) return `${maker} "${shorten(text)}"`;
  return ts.isCallExpression(thrown) && /^[a-z]/.test(finalName(thrown.expression) ?? '')
    ? `the error from ${maker}`
    : maker;
}

function textOf(node: ts.Expression): string | undefined {
  if (ts.isStringLiteralLike(node)) return node.text;
  if (ts.isTemplateExpression(node))
    return [node.head, ...node.templateSpans.map((span) => span.literal)].map((part) => part.text).join('…');
  if (!ts.isBinaryExpression(node) || node.operatorToken.kind !== ts.SyntaxKind.PlusToken) return undefined;
  return `${textOf(node.left) ?? '…'}${textOf(node.right) ?? '…'}`;
}

export function flowOfFunction(
  court: Court,
  { node, frame }: Pick<FunctionValue, 'node' | 'frame'>,
  question: Question,
): Flow {
  return asking(scopeOfUnit(court, node, frame), question);
}

/** Whether some library has a function of this name that is known to throw. */
export function isThrowingName(name: string): boolean {
  return THROWING_NAMES.has(name) || name.endsWith('Sync');
}

/** A cheap first test: whether a function itself calls an API that the tables say can fail. */
export function callsRiskyApi(court: Court, fn: Unit, givesPromise: boolean): boolean {
  const scope = scopeOfUnit(court, fn);
  const mayBeRisky = (name: string): boolean => givesPromise || isThrowingName(name);
  return scope.summary.operations.some(
    ({ kind, term }) =>
      kind === 'call' &&
      mayBeRisky(valueOf(scope, term).term.text) &&
      calleesOf(valueOf(scope, term)).some(
        (each) =>
          each.kind === 'library' && (each.behaviour?.throws ?? each.behaviour?.rejects ?? each.isPromised),
      ),
  );
}

/** What some statements of one unit throw. */
export function flowOfStatements(court: Court, statements: readonly ts.Node[]): Flow {
  const [first] = statements;
  if (!first) return NONE;
  const scope = scopeOfUnit(court, unitAround(first));
  const isAll = statements === first.getSourceFile().statements;
  return flowOfOperations(
    scope,
    ({ within, site }) =>
      within === undefined &&
      (isAll || statements.some((each) => contains(each, nodeIn(court, scope, site)))),
  );
}

/** How the promise that one of a function's `return`s gives can fail. */
export function flowOfReturned(court: Court, fn: FunctionValue, expression: ts.Expression, use: Use): Flow {
  const scope = scopeOfUnit(court, fn.node, fn.frame);
  return anyOf(
    scope.summary.returns
      .filter(({ site }) => nodeIn(court, scope, site) === expression)
      .map((each) => flowOfReturn(scope, each, use)),
  );
}

export function dropsOf(court: Court, unit: Unit, isWanted: (node: ts.Node) => boolean): Drop[] {
  const scope = scopeOfUnit(court, unit);
  return scope.summary.drops.flatMap((drop) => {
    const node = nodeIn(court, scope, drop.site) as ts.Expression;
    const flow = isWanted(node) && !isCutShort(node) ? flowOfDrop(scope, drop) : NONE;
    return flow === NONE ? [] : [{ kind: drop.kind, node, flow }];
  });
}

/** Whether any failure begins in this part of a file. */
export function hasCauseIn(court: Court, source: ts.SourceFile, part: ts.TextRange): boolean {
  const isHere = (node: ts.Node): boolean =>
    node.getSourceFile() === source && part.pos <= headOf(node).start && headOf(node).start <= part.end;
  const questions: Question[] = ['throws', 'awaited', 'floats', 'caught'];
  return [source, ...indexOf(source).functions]
    .filter((unit) => overlaps(unit, part))
    .flatMap((unit) => questions.map((question) => asking(scopeOfUnit(court, unit), question)))
    .some((flow) =>
      court.solver.failuresOf(flow).some(({ cause }) => isHere(nodeIn(court, cause, cause.site))),
    );
}
