import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { runsAfterFailure } from '../../analysis/judge/escapes/interface-state';
import { callsOfParameter } from '../../analysis/resolve/parameters';
import { calleeLabel, chainStart, dottedName, finalName } from '../../analysis/syntax/names';
import {
  argumentsOf,
  callTaking,
  contains,
  enclosingFunction,
  findAll,
  findOwn,
  isFunctionNode,
  isMemberAccess,
  isThis,
  parametersOf,
  receiverOf,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import {
  ANSWERS_MESSAGE,
  AWAITED_CALLBACK,
  FINISHES_RESPONSE,
  RELEASES,
  RESPONSE,
} from '../../hosts/apis/answers';
import { ERROR_NAME } from '../../hosts/apis/language';
import { ITERATING_METHODS } from '../../hosts/apis/protocols';
import { isInOtherBranch } from './branches';
import { callsAmong, callsSkippedBelow, declarationOf, type Scene } from './scene';

/** `res` in `res.status(200).end()`, and `job.res` in `job.res.end()`. */
export function subjectOf(call: ts.CallExpression): ts.Expression {
  const receiver = receiverOf(call);
  return !receiver ? call.expression : ts.isCallExpression(receiver) ? subjectOf(receiver) : receiver;
}

/** Whether the skipped code would call one of these parameters, act on it, or hand it on. */
export function wouldAnswer({ code }: Analysis, { skipped }: Scene, parameters: readonly ts.Node[]): boolean {
  const isActedOn = ({ parent }: ts.Identifier): boolean =>
    !isMemberAccess(parent) || (ts.isCallExpression(parent.parent) && parent.parent.expression === parent);
  return skipped.some(
    (name) => isActedOn(name) && parameters.some((each) => each === declarationOf(code, name)),
  );
}

/** Whether the skipped code emits an event on an emitter, one of whose listeners settles the executor's promise. */
export function wouldSignal({ skipped }: Scene, executor: FunctionNode): boolean {
  const emitterOf = (call: ts.CallExpression, method: RegExp): string[] =>
    method.test(finalName(call.expression) ?? '') ? [subjectOf(call).getText()] : [];
  const resolving = callsOfParameter(executor, 0);
  const settling = findOwn(executor.body, ts.isCallExpression)
    .filter((call) => resolving.some((each) => contains(call, each)))
    .flatMap((call) => emitterOf(call, /^(on|once)$/));
  return callsAmong(skipped).some((call) =>
    emitterOf(call, /^emit$/).some((each) => settling.includes(each)),
  );
}

/** The statements that run after a promise is dropped or a stream is made, whatever becomes of it. */
function statementsAfter(work: ts.Node): ts.Statement[] {
  const found: ts.Statement[] = [];
  for (let node = work; !isFunctionNode(node) && !ts.isSourceFile(node); node = node.parent) {
    if (ts.isReturnStatement(node)) break;
    const rest = ts.isBlock(node.parent) ? node.parent.statements.filter(({ pos }) => pos >= node.end) : [];
    found.push(...rest);
    if (rest.some((each) => ts.isReturnStatement(each) || ts.isThrowStatement(each))) break;
  }
  return found;
}

/** The executor goes on to settle its promise itself, before the work at this place can fail. */
export function isSettledAfter(executor: FunctionNode, place: ts.Node): boolean {
  return [0, 1]
    .flatMap((position) => callsOfParameter(executor, position))
    .some(
      (call) =>
        call.pos >= place.end &&
        enclosingFunction(call) === executor &&
        !runsAfterFailure(call, executor) &&
        !isInOtherBranch(call, place),
    );
}

/** The executor's last statement resolves its promise whatever happens, so a later `reject` does nothing. */
export function endsBySettling(executor: FunctionNode, place: ts.Node): boolean {
  const last = ts.isBlock(executor.body) ? executor.body.statements.at(-1) : undefined;
  return callsOfParameter(executor, 0).some((call) => call.parent === last && call.pos >= place.end);
}

/** For how many of the failures the answer has been given already. */
export function answeredBefore(
  { code }: Analysis,
  { points, region, place, isNarrow }: Scene,
  parameters: readonly ts.Node[],
): 'none' | 'some' | 'all' {
  const isAnswer = (call: ts.Node): call is ts.CallExpression =>
    ts.isCallExpression(call) &&
    (!receiverOf(call) || FINISHES_RESPONSE.test(finalName(call.expression) ?? '')) &&
    parameters.some((each) => each === declarationOf(code, subjectOf(call)));
  const answers = (statement: ts.Node): boolean =>
    ts.isExpressionStatement(statement) && isAnswer(statement.expression);
  const failsLater = ts.isExpression(place) && !isFunctionNode(place) && contains(region, place);
  const hasAnswer = (statement: ts.Node): boolean => findOwn(statement, ts.isCallExpression).some(isAnswer);
  const later = failsLater ? statementsAfter(place) : [];
  // A route that hands its response on may return early, and leave the answer to that work.
  const isLeftToIt =
    ts.isCallExpression(place) &&
    place.arguments.some((each) => ts.isIdentifier(each) && RESPONSE.test(each.text)) &&
    later.some((each) => !hasAnswer(each) && findOwn(each, ts.isReturnStatement).length > 0);
  // Work that gives an answer itself shows that the later ones are for other cases.
  if (later.some(hasAnswer) && !isLeftToIt) return findAll(place, isAnswer).length > 0 ? 'some' : 'all';
  const isLate = (point: ts.Node): boolean =>
    ts.findAncestor(point, (each) =>
      each === region
        ? 'quit'
        : ts.isBlock(each.parent) &&
          each.parent.statements.some((one) => one.end <= each.pos && answers(one)),
    ) !== undefined;
  const late = points.filter(isLate).length;
  // A try round the whole function also takes what nobody has foreseen in the work before the answer.
  const coversEarlyWork =
    !isNarrow && isFunctionNode(region) && !findOwn(region.body, ts.isAwaitExpression).every(isLate);
  return late === 0 ? 'none' : late === points.length && !coversEarlyWork ? 'all' : 'some';
}

/** Whether a value is the program's own, and no module such as `path` or global such as `Promise`. */
export function isOwnValue({ code }: Analysis, node: ts.Expression): boolean {
  const declaration = declarationOf(code, node);
  if (!declaration) return isThis(chainStart(node));
  const variable = ts.findAncestor(declaration, (each) =>
    ts.isStatement(each) ? 'quit' : ts.isVariableDeclaration(each) || ts.isParameter(each),
  );
  return (
    variable !== undefined &&
    !variable.getSourceFile().isDeclarationFile &&
    !/=\s*require\(/.test(variable.getText())
  );
}

/** `const wake = waiting.shift()`: what is taken out of a collection to be called is called once, for somebody. */
function isTakenOut({ code }: Analysis, callee: ts.Expression): boolean {
  const declaration = ts.isIdentifier(callee) ? declarationOf(code, callee) : undefined;
  const statement =
    declaration && !ts.isParameter(declaration) && ts.findAncestor(declaration, ts.isStatement);
  const from =
    statement && ts.isForOfStatement(statement)
      ? statement.expression
      : statement && ts.isVariableStatement(statement)
        ? statement
        : undefined;
  if (!from || findAll(from, ts.isFunctionLike).length > 0) return false;
  const table = /([\w$.]+)(\.get\(|\[)/.exec(from.getText())?.[1];
  const { text } = callee.getSourceFile();
  return (
    /\.(shift|pop|splice)\(/.test(from.getText()) ||
    (table !== undefined && (text.includes(`${table}.delete(`) || text.includes(`delete ${table}[`)))
  );
}

/** Whatever it is called, a parameter that is called with an error is a callback that somebody waits on. */
function isGivenErrors(parameter: ts.Declaration | undefined): boolean {
  const fn = parameter?.parent;
  if (!fn || !isFunctionNode(fn)) return false;
  return callsOfParameter(
    fn,
    parametersOf(fn).findIndex((each) => each === parameter),
  ).some((call) => ERROR_NAME.test(argumentsOf(call)[0]?.getText() ?? ''));
}

/** The `res` of `.then((res) => …)` or `(err, res) => …` is what came back, and waits for nothing. */
function isResult(parameter: ts.Declaration | undefined): boolean {
  const fn = parameter?.parent;
  if (!fn || !isFunctionNode(fn) || !callTaking(fn)) return false;
  const [first, second] = parametersOf(fn);
  return first === parameter || (second === parameter && ERROR_NAME.test(first?.name.getText() ?? ''));
}

/** The callback of a `forEach` is handed what was waiting before it was made. */
function isGivenItems(fn: FunctionNode): boolean {
  const taker = callTaking(fn);
  return taker !== undefined && ITERATING_METHODS.test(finalName(taker.expression) ?? '');
}

/** `for (const { resolve } of batch)` */
function isUnpacked(analysis: Analysis, name: ts.Identifier): boolean {
  const declaration = declarationOf(analysis.code, name);
  const isOfLoop = ts.findAncestor(declaration, ts.isStatement)?.kind === ts.SyntaxKind.ForOfStatement;
  return isOfLoop && isOwnValue(analysis, name);
}

/** A parameter of any name is waited on, if a function that is passed for it answers somebody. */
function leadsToAnswer(analysis: Analysis, { expression }: ts.CallExpression): boolean {
  const declaration = ts.isIdentifier(expression) ? declarationOf(analysis.code, expression) : undefined;
  return (
    declaration !== undefined &&
    ts.isParameter(declaration) &&
    analysis.resolver
      .functionsOf(expression)
      .some(({ node }) =>
        findOwn(node.body, ts.isCallExpression).some((call) => waitersOf(analysis, call).length > 0),
      )
  );
}

/** What a call answers, or hands on to be answered: a callback, a response, a message or a lock. */
function waitersOf(analysis: Analysis, call: ts.CallExpression): ts.Expression[] {
  const { expression: callee, arguments: given } = call;
  const name = finalName(callee) ?? '';
  const subject = subjectOf(call);
  const isParameter = (node: ts.Expression): boolean => {
    const declaration = ts.isIdentifier(node) ? declarationOf(analysis.code, node) : undefined;
    return declaration !== undefined && ts.isParameter(declaration);
  };
  // An iterator has a `next`, and a chat message a `reply`, for which nobody waits.
  const isCallback = (node: ts.Expression): boolean =>
    AWAITED_CALLBACK.test(finalName(node) ?? '')
      ? ts.isIdentifier(node)
        ? isParameter(node) || isUnpacked(analysis, node)
        : !/^(next|reply)$/.test(finalName(node) ?? '') && isOwnValue(analysis, node)
      : isParameter(node) && isGivenErrors(declarationOf(analysis.code, node));
  const isResponse = (node: ts.Expression): boolean =>
    isMemberAccess(node)
      ? finalName(node) === 'res'
      : RESPONSE.test(finalName(node) ?? '') &&
        isParameter(node) &&
        !isResult(declarationOf(analysis.code, node));
  const answers =
    RELEASES.test(name) ||
    (name === 'end' && given.length > 0) ||
    (name === 'write' && isParameter(subject)) ||
    (FINISHES_RESPONSE.test(name) &&
      RESPONSE.test(finalName(subject) ?? '') &&
      (name === 'end' || given.length > 0)) ||
    (ANSWERS_MESSAGE.test(dottedName(callee) ?? '') &&
      analysis.entries.around(call).some(({ event }) => event === 'message'));
  return [
    ...(answers ? [subject] : []),
    ...(isTakenOut(analysis, callee) ? [callee] : []),
    ...[callee, ...given].filter(isCallback),
    ...given.filter(isResponse),
  ];
}

/** A skipped call that somebody waits for, and that the answer to `owner`'s caller does not stand in for. */
export function unansweredIn(
  analysis: Analysis,
  scene: Scene,
  { owner, deferred }: { owner?: ts.Node; deferred?: ts.Expression },
): string | undefined {
  const functionOf = (waiter: ts.Expression): FunctionNode | undefined => {
    const declaration = declarationOf(analysis.code, waiter);
    const parameter =
      declaration &&
      ts.findAncestor(declaration, (each) => (ts.isStatement(each) ? 'quit' : ts.isParameter(each)));
    return parameter && isFunctionNode(parameter.parent) ? parameter.parent : undefined;
  };
  const isLeft = (waiter: ts.Expression): boolean => {
    if (isMemberAccess(waiter) && waiter.expression.getText() === deferred?.getText()) return false;
    const fn = functionOf(waiter);
    // Whoever calls a function around the answered one hears from it in turn.
    const isCovered = fn && owner && contains(fn, owner);
    return !fn || !(isCovered || (fn !== scene.region && contains(scene.region, fn) && !isGivenItems(fn)));
  };
  const own = callsAmong(scene.skipped).find(
    (call) =>
      waitersOf(analysis, call).some(isLeft) || (leadsToAnswer(analysis, call) && isLeft(call.expression)),
  );
  // What a function below was given, its caller has handed it, and that is seen above.
  const deeper = callsSkippedBelow(scene).find((call) =>
    waitersOf(analysis, call).some((waiter) => !functionOf(waiter)),
  );
  const call = own ?? deeper;
  return call && `a failure skips ${calleeLabel(call.expression)}, so somebody would wait for ever`;
}
