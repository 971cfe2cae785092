import { ts } from 'ts-morph';
import type { Code } from '../resolve/code';
import { finalName } from '../syntax/names';
import { argumentsOf, literalText, receiverOf, unwrap } from '../syntax/nodes';
import { leaves, needOfOperator, type PathCondition } from '../syntax/path-conditions';
import { definitionOf } from './argument-parts';

/** The switch that a statement is reached from only when none of its cases fits. */
export function switchMissedAt(statement: ts.Statement): ts.SwitchStatement | undefined {
  const clause = ts.isBlock(statement.parent) ? statement.parent.parent : statement.parent;
  if (!ts.isDefaultClause(clause)) return undefined;
  const { clauses } = clause.parent;
  const above = clauses[clauses.indexOf(clause) - 1];
  return !above || above.statements.some(leaves) ? clause.parent.parent : undefined;
}

/** Whether a test lets through only texts that the switch has a case for. */
export function admitsOnlyCases(
  code: Code,
  fact: PathCondition,
  subject: ts.Expression,
  { caseBlock }: ts.SwitchStatement,
): boolean {
  const cases = caseBlock.clauses.filter(ts.isCaseClause).map(({ expression }) => literalText(expression));
  return admittedBy(code, fact, subject).every((text) => text !== undefined && cases.includes(text));
}

/** `undefined` among them stands for any other value. */
function admittedBy(
  code: Code,
  { condition, holds }: PathCondition,
  subject: ts.Expression,
): (string | undefined)[] {
  const node = unwrap(condition);
  const isSubject = (each: ts.Expression | undefined): boolean =>
    each !== undefined && unwrap(each).getText() === unwrap(subject).getText();
  if (ts.isBinaryExpression(node)) {
    if (needOfOperator(node) === !holds)
      return [node.left, node.right].flatMap((side) => admittedBy(code, { condition: side, holds }, subject));
    const isEqual = node.operatorToken.getText() === (holds ? '===' : '!==');
    return [isEqual && isSubject(node.left) ? literalText(node.right) : undefined];
  }
  if (!holds || !ts.isCallExpression(node) || !isSubject(node.arguments[0])) return [undefined];
  const list = /^(includes|has)$/.test(finalName(node.expression) ?? '') && receiverOf(node);
  if (list) return itemsOf(code, list);
  const signature = code.checker.getResolvedSignature(node);
  const type = signature && code.checker.getTypePredicateOfSignature(signature)?.type;
  return (type?.isUnion() ? type.types : [type]).map((part) =>
    part?.isStringLiteral() ? part.value : undefined,
  );
}

function itemsOf(code: Code, list: ts.Expression): (string | undefined)[] {
  const node = definitionOf(code, list);
  const [given] = ts.isNewExpression(node) ? argumentsOf(node) : [node];
  // An empty list is filled later.
  return given && ts.isArrayLiteralExpression(given) && given.elements.length > 0
    ? given.elements.map(literalText)
    : [undefined];
}
