// Where a program outlives a failure, what matters is whether somebody still waits for the work that it cut short.
import { ts } from 'ts-morph';
import { AWAITED_CALLBACK, FINISHES_RESPONSE } from '../../../hosts/apis/answers';
import { REPLIES, RESPONSES } from '../../../hosts/apis/protocols';
import { matchesAny } from '../../../hosts/model/patterns';
import { callsOfParameter } from '../../resolve/parameters';
import type { Failure } from '../../solve/failure';
import { isAnswered } from '../../solve/second-answers';
import { valueOf } from '../../solve/values';
import { chainStart, finalName, isExecutor, textOfName } from '../../syntax/names';
import {
  callTaking,
  contains,
  enclosingFunction,
  findAll,
  findOwn,
  isAssignment,
  isFunctionNode,
  mentionsOf,
  parametersOf,
  withWrappers,
  type FunctionNode,
} from '../../syntax/nodes';
import { unitAround } from '../../syntax/units';
import { parameterShift, type HandlerEntry } from '../entries/entry-point';
import { scopeOfUnit, type Court } from './court';

/** A request that has no answer yet, a message that is to be acknowledged, or a promise that only this callback could settle. */
export function leavesCallerWaiting(
  court: Court,
  entry: HandlerEntry,
  failure: Failure | undefined,
): boolean {
  const { node, frame } = entry.handler;
  const position = entry.host.serves?.response;
  if (position === undefined) {
    const last = parametersOf(node).length - 1;
    const isWaitedOn = entry.host.guard?.acknowledges ?? entry.host.waitsForCallback;
    if (isWaitedOn && callsOfParameter(node, last).length > 0) return true;
    const executor = ts.findAncestor(node.parent, (each) => ts.isFunctionLike(each) && isExecutor(each));
    return executor !== undefined && /\bres(olve)?\(/.test(node.getText()) && !rejectsFirst(node, executor);
  }
  const scope = scopeOfUnit(court, node, frame);
  const response = scope.summary.parameters[position + parameterShift(entry, node)];
  return (
    !failure || response === undefined || !isAnswered({ scope, at: failure.at }, valueOf(scope, response))
  );
}

/** A callback that is all one try, whose catch rejects the promise round it before it throws again. */
function rejectsFirst({ body }: FunctionNode, executor: ts.Node): boolean {
  const [only, more] = ts.isBlock(body) ? body.statements : [];
  const clause = only && !more && ts.isTryStatement(only) ? only.catchClause : undefined;
  return (
    clause !== undefined &&
    isFunctionNode(executor) &&
    callsOfParameter(executor, 1).some((call) => contains(clause, call))
  );
}

function answersRequest({ resolver }: Court, { expression, arguments: given }: ts.CallExpression): boolean {
  const name = finalName(expression) ?? '';
  const mayAnswer = ts.isIdentifier(expression) ? name === RESPONSES.handsOn : FINISHES_RESPONSE.test(name);
  const response = name === 'pipe' ? given[0] : mayAnswer ? expression : undefined;
  return (
    response !== undefined &&
    (isOfRoute(response) || matchesAny(RESPONSES.ofRequest, resolver.apiNamesOf(response)))
  );
}

/** A wrapper hides where a route's parameters come from, but they keep their usual names. */
function isOfRoute(answer: ts.Expression): boolean {
  const name = chainStart(answer).getText();
  const route = ts.findAncestor(
    answer,
    (each) => ts.isFunctionLike(each) && each.parameters.some((one) => one.name.getText() === name),
  );
  const [request, response] =
    route && ts.isFunctionLike(route) ? route.parameters.map((each) => each.name.getText()) : [];
  return request === 'req' && response === 'res' && name === response;
}

function answersIn(court: Court, work: ts.Node): ts.CallExpression[] {
  return findAll(work, ts.isCallExpression).filter((call) => answersRequest(court, call));
}

/** Where some work uses the `resolve` of the promise around it, or the callback that its function's caller waits for. */
function settlingsIn(work: ts.Node): ts.Node[] {
  const executor = ts.isNewExpression(work) ? work.arguments?.[0] : work;
  const owner = executor && isExecutor(executor) ? executor : enclosingFunction(work);
  if (!owner || !ts.isFunctionLike(owner)) return [];
  const names = owner.parameters.map(({ name }) => name.getText());
  const isCallback = (name: string): boolean => AWAITED_CALLBACK.test(name) && name !== RESPONSES.handsOn;
  const uses = (isExecutor(owner) ? names : names.slice(-1).filter(isCallback))
    .flatMap((name) => mentionsOf(owner, name))
    .filter(({ parent }) => !ts.isParameter(parent));
  // A timer, an 'error' listener or a later statement may settle it anyway.
  const isElsewhere = (use: ts.Node): boolean =>
    !contains(work, use) &&
    (use.pos >= work.end || unitAround(use) !== owner || callTaking(use) !== undefined);
  return uses.some(isElsewhere)
    ? []
    : uses.filter((use) => contains(work, use)).map((use) => (callTaking(use) ? use : use.parent));
}

/** Whether a request waits for an emitter that its route makes: the route answers only through a pipe or a callback. */
export function awaitsEmitter(court: Court, emitter: ts.Node): boolean {
  const unit = unitAround(emitter);
  const all = ts.isSourceFile(unit) ? [] : answersIn(court, unit);
  const later = all.filter((answer) => answer.end > emitter.pos && !servesAnother(answer, emitter, unit));
  const name = ts.isVariableDeclaration(emitter.parent) ? emitter.parent.name.getText() : undefined;
  const dependsOnIt = (answer: ts.CallExpression): boolean => {
    const taker =
      unitAround(answer) === unit
        ? answer
        : ts.findAncestor(answer, (each) => ts.isCallExpression(each) && unitAround(each) === unit);
    return !!taker && (contains(taker, emitter) || chainStart(taker as ts.CallExpression).getText() === name);
  };
  return later.length > 0 && later.every(dependsOnIt);
}

/** A page that has asked its worker or its main process hears nothing of a rejection there, and waits on for the reply. */
export function skipsReply({ event, receiver, handler }: HandlerEntry, place: ts.Node): boolean {
  const listener = (receiver && finalName(receiver)) ?? 'self';
  const first = textOfName(parametersOf(handler.node)[0]?.name) ?? '';
  const replies = REPLIES.filter((each) => each.listener === listener && (each.event ?? event) === event)
    .flatMap(({ calls, sets = [] }) => calls.concat(sets))
    .map((reply) => reply.replace('$', first));
  const isReply = (node: ts.Node): node is ts.Node =>
    (ts.isCallExpression(node) && replies.includes(node.expression.getText())) ||
    (isAssignment(node) && replies.includes(node.left.getText()));
  return findOwn(handler.node.body, isReply).some(
    (reply) => reply.end >= place.end && !ts.findAncestor(reply, isFinally),
  );
}

/** A promise with all the links of its chain. */
export function wholeChainOf(promise: ts.Node): ts.Node {
  const { parent } = withWrappers(promise);
  return ts.isPropertyAccessExpression(parent) && ts.isCallExpression(parent.parent)
    ? wholeChainOf(parent.parent)
    : promise;
}

/**
 * Whether a failure skips the answer to a request or a caller, in work that was left to a callback or a promise. `way` leads
 * from that work to the cause.
 */
export function skipsAnswer(court: Court, work: ts.Node, way: readonly ts.Node[]): boolean {
  const stages = way.map((node): { node: ts.Node; answers: ts.Node[] } => {
    const region = contains(work, node) ? work : unitAround(node);
    return {
      node,
      answers: ts.isSourceFile(region)
        ? []
        : answersIn(court, region).filter((answer) => !servesAnother(answer, node, region)),
    };
  });
  const [first] = stages;
  if (first && contains(work, first.node)) first.answers.push(...settlingsIn(work));
  return (
    stages.some(({ node, answers }) => answers.some((answer) => answer.end > node.end)) &&
    !stages.some(({ node, answers }) => answers.some((answer) => isGivenAnyway(answer, node)))
  );
}

/** A function that sets a server up holds that server's routes, whose requests have not come yet. */
function servesAnother(
  { expression, arguments: given }: ts.CallExpression,
  node: ts.Node,
  region: ts.Node,
): boolean {
  const response = chainStart((finalName(expression) === 'pipe' && given[0]) || expression).getText();
  const takesIt = (each: ts.Node): boolean | 'quit' =>
    each === region
      ? 'quit'
      : ts.isFunctionLike(each) && each.parameters.some(({ name }) => name.getText() === response);
  const route = ts.findAncestor(expression, takesIt);
  return route !== undefined && !contains(route, node);
}

/** An answer that has gone out before a node fails, or that a `finally` gives. One in a branch of its own is for another case. */
function isGivenAnyway(answer: ts.Node, node: ts.Node): boolean {
  if (answer.end > node.pos) return ts.findAncestor(answer, isFinally) !== undefined;
  const branch = ts.findAncestor(
    answer,
    (each) => ts.isIfStatement(each.parent) || ts.isCatchClause(each) || (contains(each, node) && 'quit'),
  );
  return branch === undefined || contains(branch, node);
}

function isFinally(node: ts.Node): boolean {
  const taker = ts.isFunctionLike(node) ? callTaking(node) : undefined;
  return taker
    ? finalName(taker.expression) === 'finally'
    : !!node.parent && ts.isTryStatement(node.parent) && node.parent.finallyBlock === node;
}
