import { ts } from 'ts-morph';
import { textOfName } from '../../analysis/syntax/names';
import { isFunctionNode } from '../../analysis/syntax/nodes';
import { errorNameAt } from '../answers/catching';
import { placeName } from '../reporting/place-names';
import { insert, type Edit, type FixContext } from '../text/fix';
import { insertFirst } from '../text/blocks';
import { styleOf } from '../text/style';

/** Makes an empty catch report its error. It goes on afterwards, as it did before. */
export function reportSwallowed(context: FixContext, body: ts.Block): Edit[] | undefined {
  const source = body.getSourceFile();
  const owner = body.parent;
  const declaration = ts.isCatchClause(owner)
    ? owner.variableDeclaration
    : isFunctionNode(owner)
      ? owner.parameters[0]
      : undefined;
  const error = declaration ? textOfName(declaration.name) : errorNameAt(context, body);
  if (error === undefined) return undefined;
  const naming = isFunctionNode(owner)
    ? insert(source, owner.parameters.pos, styleOf(source).isTypeScript ? `${error}: unknown` : error)
    : insert(source, body.pos, ` (${error})`);
  const report = context.reporter.report(body, error, placeName(context.analysis, body) ?? 'a step');
  return report && [...report.edits, ...(declaration ? [] : [naming]), insertFirst(body, report.lines)];
}
