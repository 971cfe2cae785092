import { ts } from 'ts-morph';
import { dottedName } from '../../analysis/syntax/names';
import { isMemberAccess, unwrap } from '../../analysis/syntax/nodes';
import { isInStatementList } from '../text/blocks';
import { insert, type FixContext, type Mending } from '../text/fix';

/** `if (win) win.webContents.send(…)`: a window or a connection that has gone needs no more news, and its absence is no error. */
export function skipWhenCleared({ mishaps }: FixContext): Mending | undefined {
  const [only, another] = mishaps;
  if (!only?.failure?.cause.isCleared || another || !isMemberAccess(only.node)) return undefined;
  const holder = dottedName(unwrap(only.node.expression));
  const statement = ts.findAncestor(only.node, ts.isStatement);
  const tellsIt =
    statement !== undefined &&
    ts.isExpressionStatement(statement) &&
    ts.isCallExpression(statement.expression) &&
    statement.getStart() === only.node.getStart() &&
    isInStatementList(statement);
  return tellsIt && holder !== undefined && only.steps.length === 0
    ? { edits: [insert(statement.getSourceFile(), statement.getStart(), `if (${holder}) `)] }
    : undefined;
}
