import { ts } from 'ts-morph';
import { matches } from '../../hosts/patterns';
import { chainStart, finalName } from '../syntax/names';
import {
  argumentsOf,
  enclosingFunction,
  findAll,
  isInvocation,
  receiverOf,
  unwrap,
  type Invocation,
} from '../syntax/nodes';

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
