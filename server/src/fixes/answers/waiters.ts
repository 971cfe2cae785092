import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { calleeLabel, dottedName, finalName } from '../../analysis/syntax/names';
import {
  callTaking,
  contains,
  isFunctionNode,
  isMemberAccess,
  receiverOf,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { unitAround } from '../../analysis/syntax/units';
import {
  ANSWERS_MESSAGE,
  AWAITED_CALLBACK,
  FINISHES_RESPONSE,
  RELEASES,
  RESPONSE,
} from '../../hosts/apis/answers';
import { callsAmong, declarationOf, namesAfter, type Scene } from './scene';

export function isExecutor(fn: ts.Node): boolean {
  const maker = callTaking(fn);
  return maker !== undefined && ts.isNewExpression(maker) && dottedName(maker.expression) === 'Promise';
}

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

/** For how many of the failures the answer has been given already. */
export function answeredBefore(
  { code }: Analysis,
  { points, region }: Scene,
  parameters: readonly ts.Node[],
): 'none' | 'some' | 'all' {
  const answers = (statement: ts.Node): boolean => {
    const call = ts.isExpressionStatement(statement) ? statement.expression : undefined;
    return (
      call !== undefined &&
      ts.isCallExpression(call) &&
      (!receiverOf(call) || FINISHES_RESPONSE.test(finalName(call.expression) ?? '')) &&
      parameters.some((each) => each === declarationOf(code, subjectOf(call)))
    );
  };
  const isLate = (point: ts.Node): boolean =>
    ts.findAncestor(point, (each) =>
      each === region
        ? 'quit'
        : ts.isBlock(each.parent) &&
          each.parent.statements.some((one) => one.end <= each.pos && answers(one)),
    ) !== undefined;
  const late = points.filter(isLate).length;
  return late === 0 ? 'none' : late === points.length ? 'all' : 'some';
}

/** What a call answers, or hands on to be answered: a callback, a response, a message or a lock. */
function waitersOf(analysis: Analysis, call: ts.CallExpression): ts.Expression[] {
  const name = finalName(call.expression) ?? '';
  const subject = subjectOf(call);
  const isCallback = (node: ts.Expression): boolean => {
    const declaration = declarationOf(analysis.code, node);
    if (!AWAITED_CALLBACK.test(finalName(node) ?? '')) return false;
    if (ts.isIdentifier(node))
      return (
        declaration !== undefined &&
        !ts.isImportSpecifier(declaration) &&
        !ts.isSourceFile(unitAround(declaration))
      );
    // `job.resolve` was stored by somebody who waits; `path.resolve` belongs to a module.
    return declaration
      ? !ts.isSourceFile(unitAround(declaration)) && name !== 'next' && name !== 'reply'
      : dottedName(node)?.startsWith('this.') === true;
  };
  const answers =
    RELEASES.test(name) ||
    (name === 'end' && call.arguments.length > 0) ||
    (FINISHES_RESPONSE.test(name) &&
      RESPONSE.test(finalName(subject) ?? '') &&
      (name === 'end' || call.arguments.length > 0)) ||
    (ANSWERS_MESSAGE.test(dottedName(call.expression) ?? '') &&
      analysis.entries.around(call).some(({ event }) => event === 'message'));
  return [...(answers ? [subject] : []), ...[call.expression, ...call.arguments].filter(isCallback)];
}

/** A skipped call that somebody waits for, and that the answer to `owner`'s caller does not stand in for. */
export function unansweredIn(analysis: Analysis, scene: Scene, owner?: ts.Node): string | undefined {
  const functionOf = (waiter: ts.Expression): FunctionNode | undefined => {
    const declaration = declarationOf(analysis.code, waiter);
    const parameter =
      declaration &&
      ts.findAncestor(declaration, (each) => (ts.isStatement(each) ? 'quit' : ts.isParameter(each)));
    return parameter && isFunctionNode(parameter.parent) ? parameter.parent : undefined;
  };
  const isLeft = (waiter: ts.Expression): boolean => {
    const fn = functionOf(waiter);
    // Whoever calls a function around the answered one hears from it in turn.
    const isCovered = fn && owner && contains(fn, owner);
    return !fn || !(isCovered || (fn !== scene.region && contains(scene.region, fn)));
  };
  const own = callsAmong(scene.skipped).find((call) => waitersOf(analysis, call).some(isLeft));
  // What a function below was given, its caller has handed it, and that is seen above.
  const deeper = callsAmong(scene.below.flatMap((node) => namesAfter(node, unitAround(node)))).find((call) =>
    waitersOf(analysis, call).some((waiter) => !functionOf(waiter)),
  );
  const call = own ?? deeper;
  return call && `a failure skips ${calleeLabel(call.expression)}, so somebody would wait for ever`;
}
