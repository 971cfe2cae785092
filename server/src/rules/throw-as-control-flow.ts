import { ts } from 'ts-morph';
import { indexOf } from '../analysis/syntax/file-index';
import { findAll, mentionsOf } from '../analysis/syntax/nodes';
import { headOf } from '../analysis/syntax/spans';
import { locationOf, type Problem, type RuleContext } from './finding';

function ignoresTheError({ variableDeclaration, block }: ts.CatchClause): boolean {
  const name = variableDeclaration?.name;
  return !name || (ts.isIdentifier(name) && mentionsOf(block, name.text).length === 0);
}

function throwsCaughtBy(clause: ts.CatchClause): ts.ThrowStatement[] {
  const staysInReach = (node: ts.Node): boolean =>
    !ts.isFunctionLike(node) && !(ts.isTryStatement(node) && node.catchClause);
  return findAll(clause.parent.tryBlock, ts.isThrowStatement, staysInReach);
}

export function throwAsControlFlow({ source }: RuleContext): Problem[] {
  return indexOf(source)
    .catches.filter(ignoresTheError)
    .flatMap((clause) =>
      throwsCaughtBy(clause).map((statement): Problem => ({
        rule: 'throw-as-control-flow',
        severity: 'hint',
        span: headOf(statement),
        message:
          'This throw only jumps to a catch that ignores the error, and so hides real failures too. Use a return or an if.',
        trace: [{ ...locationOf(headOf(clause)), message: 'it lands here' }],
        subject: { kind: 'jump', statement, clause },
      })),
    );
}
