import { ts } from 'ts-morph';
import { dottedName } from './names';
import { unwrap } from './nodes';

/** A test whose outcome is known at some place. */
export interface PathCondition {
  condition: ts.Expression;
  holds: boolean;
}

/** The tests that the node's own function has passed or failed by the time that the node runs. */
export function conditionsAt(start: ts.Node): PathCondition[] {
  const found: PathCondition[] = [];
  for (let node = start; node.parent && !ts.isFunctionLike(node); node = node.parent) {
    const choice = choiceOf(node);
    if (choice) found.push(choice);
    for (const earlier of statementsBefore(node)) found.push(...passedBy(earlier));
  }
  return found.flatMap(splitCondition);
}

export function statementsBefore(node: ts.Node): ts.Statement[] {
  const { parent } = node;
  const isList =
    ts.isBlock(parent) || ts.isSourceFile(parent) || ts.isCaseClause(parent) || ts.isDefaultClause(parent);
  return isList ? parent.statements.filter(({ end }) => end <= node.pos) : [];
}

function choiceOf(node: ts.Node): PathCondition | undefined {
  const { parent } = node;
  if (ts.isIfStatement(parent) && node !== parent.expression)
    return { condition: parent.expression, holds: node === parent.thenStatement };
  if (ts.isWhileStatement(parent) && node === parent.statement)
    return { condition: parent.expression, holds: true };
  if (ts.isConditionalExpression(parent) && node !== parent.condition)
    return { condition: parent.condition, holds: node === parent.whenTrue };
  if (!ts.isBinaryExpression(parent) || node !== parent.right) return undefined;
  const holds = needOfOperator(parent);
  return holds === undefined ? undefined : { condition: parent.left, holds };
}

/** What the left side must be for the right side to run: true for `&&`, false for `||`. */
export function needOfOperator({ operatorToken: { kind } }: ts.BinaryExpression): boolean | undefined {
  if (kind === ts.SyntaxKind.AmpersandAmpersandToken) return true;
  return kind === ts.SyntaxKind.BarBarToken ? false : undefined;
}

function passedBy(statement: ts.Statement | undefined): PathCondition[] {
  if (!statement || !ts.isIfStatement(statement)) return [];
  const { expression: condition, thenStatement, elseStatement } = statement;
  if (leaves(thenStatement)) return [{ condition, holds: false }, ...passedBy(elseStatement)];
  return leaves(elseStatement) ? [{ condition, holds: true }] : [];
}

/** Takes `!` off, and splits an `a && b` that holds or an `a || b` that does not. */
export function splitCondition({ condition, holds }: PathCondition): PathCondition[] {
  const node = unwrap(condition);
  if (isNegation(node)) return splitCondition({ condition: node.operand, holds: !holds });
  return ts.isBinaryExpression(node) && needOfOperator(node) === holds
    ? [node.left, node.right].flatMap((side) => splitCondition({ condition: side, holds }))
    : [{ condition: node, holds }];
}

export function isNegation(node: ts.Node): node is ts.PrefixUnaryExpression {
  return ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken;
}

/** Whether control plainly never reaches the statement's end. */
export function leaves(statement: ts.Statement | undefined): boolean {
  if (!statement) return false;
  if (ts.isBlock(statement)) return statement.statements.some(leaves);
  if (ts.isIfStatement(statement)) return leaves(statement.thenStatement) && leaves(statement.elseStatement);
  if (ts.isExpressionStatement(statement)) return endsTheProcess(statement.expression);
  return (
    ts.isReturnStatement(statement) ||
    ts.isThrowStatement(statement) ||
    ts.isBreakOrContinueStatement(statement)
  );
}

export function endsTheProcess(expression: ts.Expression): boolean {
  return ts.isCallExpression(expression) && dottedName(expression.expression) === 'process.exit';
}
