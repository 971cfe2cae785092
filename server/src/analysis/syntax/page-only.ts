import { ts } from 'ts-morph';
import { literalText, unwrap } from './nodes';

/** True for `typeof window !== 'undefined'`, false for its opposite, and undefined for any other test. */
function findsPage(test: ts.Expression): boolean | undefined {
  const comparison = unwrap(test);
  if (!ts.isBinaryExpression(comparison)) return undefined;
  const { left, operatorToken, right } = comparison;
  const isOfPage = ts.isTypeOfExpression(left) && /^(window|document)$/.test(left.expression.getText());
  if (!isOfPage || literalText(right) !== 'undefined') return undefined;
  return operatorToken.getText().startsWith('!');
}

function leavesWithoutPage(statement: ts.Statement): boolean {
  if (!ts.isIfStatement(statement) || findsPage(statement.expression) !== false) return false;
  const { thenStatement: branch } = statement;
  const last = ts.isBlock(branch) ? branch.statements.at(-1) : branch;
  return last !== undefined && (ts.isReturnStatement(last) || ts.isThrowStatement(last));
}

/** Whether code runs only once a test has found a page, as in a file that a server loads too. */
export function isPageOnly(node: ts.Node): boolean {
  const isBehindTest = (each: ts.Node): boolean => {
    const { parent } = each;
    if (parent && ts.isIfStatement(parent))
      return each !== parent.expression && findsPage(parent.expression) === (each === parent.thenStatement);
    return (
      !!parent &&
      ts.isBlock(parent) &&
      parent.statements.some((earlier) => earlier.end <= each.pos && leavesWithoutPage(earlier))
    );
  };
  return ts.findAncestor(node, isBehindTest) !== undefined;
}
