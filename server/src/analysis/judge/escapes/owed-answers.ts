// Where a program outlives a failure, what matters is whether somebody still waits for the work that it cut short.
import { ts } from 'ts-morph';
import { FINISHES_RESPONSE } from '../../../hosts/apis/answers';
import { RESPONSES } from '../../../hosts/apis/protocols';
import { matchesAny } from '../../../hosts/model/patterns';
import { callsOfParameter } from '../../resolve/parameters';
import type { Failure } from '../../solve/failure';
import { isAnswered } from '../../solve/second-answers';
import { valueOf } from '../../solve/values';
import { chainStart, finalName, isExecutor } from '../../syntax/names';
import { callTaking, contains, findAll, parametersOf, withWrappers } from '../../syntax/nodes';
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
    if (entry.host.guard?.acknowledges && callsOfParameter(node, last).length > 0) return true;
    return (
      ts.findAncestor(node.parent, (each) => ts.isFunctionLike(each) && isExecutor(each)) !== undefined &&
      /\bres(olve)?\(/.test(node.getText())
    );
  }
  const scope = scopeOfUnit(court, node, frame);
  const response = scope.summary.parameters[position + parameterShift(entry, node)];
  return (
    !failure || response === undefined || !isAnswered({ scope, at: failure.at }, valueOf(scope, response))
  );
}

function answersIn({ resolver }: Court, work: ts.Node): ts.CallExpression[] {
  return findAll(work, ts.isCallExpression).filter(({ expression }) => {
    const name = finalName(expression) ?? '';
    const mayAnswer = ts.isIdentifier(expression) ? name === RESPONSES.handsOn : FINISHES_RESPONSE.test(name);
    return mayAnswer && matchesAny(RESPONSES.ofRequest, resolver.apiNamesOf(expression));
  });
}

/** A promise with all the links of its chain. */
export function wholeChainOf(promise: ts.Node): ts.Node {
  const { parent } = withWrappers(promise);
  return ts.isPropertyAccessExpression(parent) && ts.isCallExpression(parent.parent)
    ? wholeChainOf(parent.parent)
    : promise;
}

/**
 * Whether a failure skips the answer to a request, in work that its route has left to a callback or a promise. `way` leads
 * from that work to the cause.
 */
export function skipsAnswer(court: Court, work: ts.Node, way: readonly ts.Node[]): boolean {
  const stages = way.map((node) => {
    const region = contains(work, node) ? work : unitAround(node);
    return {
      node,
      answers: ts.isSourceFile(region)
        ? []
        : answersIn(court, region).filter((answer) => !servesAnother(answer, node, region)),
    };
  });
  return (
    stages.some(({ node, answers }) => answers.some((answer) => answer.end > node.end)) &&
    !stages.some(({ node, answers }) => answers.some((answer) => isGivenAnyway(answer, node)))
  );
}

/** A function that sets a server up holds that server's routes, whose requests have not come yet. */
function servesAnother({ expression }: ts.CallExpression, node: ts.Node, region: ts.Node): boolean {
  const response = chainStart(expression).getText();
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
