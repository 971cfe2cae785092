import { ts } from 'ts-morph';
import { contains } from '../../analysis/syntax/nodes';
import { isLastAct } from '../text/last-acts';

/** Whether a node and a point lie on ways that exclude each other. */
export function isInOtherBranch(node: ts.Node, point: ts.Node): boolean {
  const [first, second] = node.pos < point.pos ? [node, point] : [point, node];
  const isApart = (each: ts.Node): boolean | 'quit' => {
    const { parent } = each;
    if (contains(each, second)) return 'quit';
    if (ts.isCaseOrDefaultClause(each)) return contains(parent, second);
    if (!ts.isIfStatement(parent) || parent.expression === each) return false;
    // What follows `if (bad) throw` is just what that throw skips.
    return contains(parent, second) || (leaves(each) && !(first === point && isThrown(point)));
  };
  return ts.findAncestor(first, isApart) !== undefined;
}

function isThrown(point: ts.Node): boolean {
  return ts.isThrowStatement(ts.findAncestor(point, ts.isStatement) ?? point);
}

function leaves(branch: ts.Node): boolean {
  const last = ts.isBlock(branch) ? branch.statements.at(-1) : branch;
  return last !== undefined && (ts.isReturnStatement(last) || ts.isThrowStatement(last));
}

/** What `if (!user) { …; return; }` does further down is owed only on that way. */
export function isInEarlyExit(node: ts.Node, point: ts.Node): boolean {
  const isExit = (each: ts.Node): boolean | 'quit' =>
    contains(each, point) ? 'quit' : ts.isIfStatement(each.parent) && leaves(each) && !isLastAct(each.parent);
  return ts.findAncestor(node, isExit) !== undefined;
}
