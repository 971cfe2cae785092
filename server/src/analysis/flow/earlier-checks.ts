import { ts } from 'ts-morph';
import { matches } from '../../hosts/model/patterns';
import type { Code } from '../resolve/code';
import { chainStart, finalName } from '../syntax/names';
import {
  argumentsOf,
  enclosingFunction,
  findAll,
  isInsideTry,
  isInvocation,
  receiverOf,
  unwrap,
  type Invocation,
} from '../syntax/nodes';
import { conditionsAt } from '../syntax/path-conditions';

/** Whether an earlier condition in the function applies one of the checks to what the call works on. */
export function isCheckedFirst(call: Invocation, checks: readonly string[]): boolean {
  const receiver = receiverOf(call);
  const subjects = [...argumentsOf(call), ...(receiver ? [receiver] : [])].map((each) => {
    const node = unwrap(each);
    return (isInvocation(node) ? (argumentsOf(node)[0] ?? chainStart(node)) : node).getText();
  });
  const scope =
    ts.findAncestor(
      enclosingFunction(call),
      (node) => ts.isFunctionLike(node) && !isInvocation(node.parent),
    ) ?? call.getSourceFile();
  const isCheck = (node: ts.Node): node is ts.Expression =>
    (ts.isIdentifier(node) || ts.isPropertyAccessExpression(node)) &&
    node.end <= call.pos &&
    matches(checks, finalName(node) ?? '');
  return findAll(scope, isCheck).some((check) => {
    const text = (ts.isCallExpression(check.parent) ? check.parent : check).getText();
    return subjects.some((subject) => text.includes(subject));
  });
}

/** Whether a condition on the way asks a function of the project's that tries this very call in a try. */
export function isTriedFirst(code: Code, call: Invocation): boolean {
  const subject = argumentsOf(call)[0]?.getText();
  const triesIt = (probe: ts.Node): boolean =>
    findAll(probe, isInvocation).some(
      (each) => isInsideTry(each) && each.expression.getText() === call.expression.getText(),
    );
  return conditionsAt(call).some(
    ({ condition, holds }) =>
      holds &&
      ts.isCallExpression(condition) &&
      condition.arguments.some((each) => each.getText() === subject) &&
      code.declarationsOf(condition.expression).some(triesIt),
  );
}

/** Whether the function has held any name in these values against a bound. */
export function isComparedBefore(call: Invocation, values: ts.Expression[]): boolean {
  const names = values.flatMap((value) => findAll(value, ts.isIdentifier).map(({ text }) => text));
  return findAll(enclosingFunction(call) ?? call.getSourceFile(), ts.isBinaryExpression).some(
    (test) =>
      test.pos < call.pos &&
      /^[<>]=?$/.test(test.operatorToken.getText()) &&
      findAll(test, ts.isIdentifier).some(({ text }) => names.includes(text)),
  );
}
