import { ts } from 'ts-morph';
import { chainStart, dottedName, finalName } from './names';
import { isAssignment, isMemberAccess, isNegation, withWrappers } from './nodes';

const TAKES_DATA = /^(console\.\w+|JSON\.stringify|String|Number|Boolean|set(Timeout|Interval|Immediate))$/;
const RESPONDER = /^(res|response|reply|c|ctx|ws|socket)$/;
const HANDS_ON_AN_OPERAND = new Set([
  ts.SyntaxKind.AmpersandAmpersandToken,
  ts.SyntaxKind.BarBarToken,
  ts.SyntaxKind.QuestionQuestionToken,
  ts.SyntaxKind.CommaToken,
]);

/** Whether code treats this value as its result, in a way that can give a promise no handler. */
export function isUsedAsData(expression: ts.Node): boolean {
  const node = withWrappers(expression);
  const { parent } = node;
  if (isMemberAccess(parent)) return parent.expression === node && isDataMember(parent);
  if (ts.isBinaryExpression(parent)) return isDataOperand(parent, node);
  if (ts.isConditionalExpression(parent)) return parent.condition === node;
  if (ts.isVariableDeclaration(parent)) return ts.isObjectBindingPattern(parent.name);
  if (ts.isPropertyAssignment(parent) || ts.isShorthandPropertyAssignment(parent))
    return ts.isCallExpression(parent.parent.parent) && takesData(parent.parent.parent);
  if (ts.isCallExpression(parent)) return parent.expression !== node && takesData(parent);
  if (ts.isTemplateSpan(parent)) return !ts.isTaggedTemplateExpression(parent.parent.parent);
  return ts.isIfStatement(parent) || ts.isWhileStatement(parent) || isNegation(parent);
}

/** A method may be one of the promise's own, or lead to one. */
function isDataMember(access: ts.PropertyAccessExpression | ts.ElementAccessExpression): boolean {
  const isCalled = ts.isCallExpression(access.parent) && access.parent.expression === access;
  return (
    ts.isPropertyAccessExpression(access) && !isCalled && !/^(then|catch|finally)$/.test(access.name.text)
  );
}

function isDataOperand(operation: ts.BinaryExpression, operand: ts.Node): boolean {
  const { left, operatorToken, right } = operation;
  if (isAssignment(operation)) return right === operand && dottedName(left) === 'ctx.body';
  return !HANDS_ON_AN_OPERAND.has(operatorToken.kind) || isUsedAsData(operation);
}

function takesData({ expression: callee }: ts.CallExpression): boolean {
  if (TAKES_DATA.test(dottedName(callee) ?? '')) return true;
  return (
    /^(json|send|end|render)$/.test(finalName(callee) ?? '') && RESPONDER.test(chainStart(callee).getText())
  );
}
