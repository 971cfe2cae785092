import { ts } from 'ts-morph';
import { contains, findAll, findOwn, mentionsOf, type FunctionNode } from '../../analysis/syntax/nodes';
import { sceneOf } from '../answers/scene';
import { shifted, startWithComments } from '../text/blocks';
import { replace, type Edit, type FixContext } from '../text/fix';
import { indentAt, styleOf } from '../text/style';

/** Where a handler ends in a try that deals with any failure, the statements that fail just before it move in. */
export function widenTry(context: FixContext, { body }: FunctionNode): Edit | undefined {
  const statement = ts.isBlock(body) ? body.statements.at(-1) : undefined;
  if (!statement || !ts.isBlock(body) || !ts.isTryStatement(statement) || statement.finallyBlock)
    return undefined;
  const { tryBlock, catchClause: clause } = statement;
  const { points } = sceneOf(context, body.parent);
  const from = body.statements.findIndex((each) => points.some((point) => contains(each, point)));
  const moved = body.statements.slice(from, -1);
  const [first, last] = [moved[0], moved.at(-1)];
  if (!first || !last || !clause || points.some((point) => contains(statement, point))) return undefined;
  // A catch that never looks at its error is there for one known failure.
  const error = clause.variableDeclaration?.name.getText() ?? '';
  if (mentionsOf(clause.block, error).length === 0 || findOwn(clause, ts.isThrowStatement).length > 0)
    return undefined;
  // Only declarations move: the catch must not use them, and has nothing of theirs to undo.
  const names = moved
    .filter(ts.isVariableStatement)
    .flatMap(({ declarationList }) =>
      declarationList.declarations.flatMap(({ name }) => findAll(name, ts.isIdentifier)),
    );
  const isUsedElsewhere = ({ text }: ts.Identifier): boolean =>
    mentionsOf(body, text).some((use) => use.pos < first.pos || contains(clause, use)) ||
    findOwn(tryBlock, ts.isVariableDeclaration).some(({ name }) =>
      findAll(name, ts.isIdentifier).some((each) => each.text === text),
    );
  if (!moved.every(ts.isVariableStatement) || names.some(isUsedElsewhere)) return undefined;
  const source = body.getSourceFile();
  const { indent, newline } = styleOf(source);
  const start = startWithComments(first);
  const text = shifted(source, start, statement.getStart(), indent).trimEnd();
  const gap = /\n\s*\n/.test(source.text.slice(last.end, statement.getStart())) ? newline : '';
  return replace(
    source,
    start,
    tryBlock.getStart() + 1,
    `try {${newline}${indentAt(source, start)}${indent}${text}${gap}`,
  );
}
