import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { indexOf } from '../../analysis/syntax/file-index';
import { dottedName, finalName, textOfName } from '../../analysis/syntax/names';
import { findOwn, isInsideTry, literalText } from '../../analysis/syntax/nodes';
import { MAY_SHOW_ERROR, SHOWS_ERROR } from '../../hosts/apis/answers';
import { cached } from '../../workspace/collections';
import { asMessage } from '../text/errors';
import type { Report } from '../text/fix';
import { borrow } from '../text/reach';
import { quoted, styleOf } from '../text/style';
import { caughtNameAt, errorFor, isCaughtError, likeliestModels } from './precedents';

const TEXT_KEYS = ['description', 'message', 'errorMessage', 'text', 'content', 'body', 'title'];
const LEVEL = /^(error|danger|destructive|negative|red)$/;
const NO_FAILURE = /success|info|dismiss|loading|clean|clear|hide|close|remove|update|promise/i;

const notices = new WeakMap<Analysis, ts.CallExpression[]>();

function showsError(call: ts.Node): call is ts.CallExpression {
  const name = (ts.isCallExpression(call) && call.arguments.length > 0 && dottedName(call.expression)) || '';
  return (
    SHOWS_ERROR.test(name) ||
    (MAY_SHOW_ERROR.test(name) && !NO_FAILURE.test(name) && caughtNameAt(call) !== undefined)
  );
}

/** The model's arguments, with its own words replaced. Undefined if it is not plain where the words go. */
function argumentsAfter(
  analysis: Analysis,
  { arguments: [first, second] }: ts.CallExpression,
  source: ts.SourceFile,
  error: string,
): string | undefined {
  const style = styleOf(source);
  // Where the application translates its texts, or shows the error's own, new English words would stand out.
  const textFor = (model: ts.Expression): string =>
    ts.isStringLiteralLike(model)
      ? quoted(style, 'Something went wrong. Please try again.')
      : asMessage(source, error);
  const levelOf = (node: ts.Node | undefined): string | undefined =>
    LEVEL.test(literalText(node) ?? '') ? quoted(style, literalText(node) ?? '') : undefined;
  const membersOf = (node: ts.Expression | undefined): ts.PropertyAssignment[] =>
    node && ts.isObjectLiteralExpression(node) ? node.properties.filter(ts.isPropertyAssignment) : [];
  const levelsIn = (node: ts.Expression | undefined): string[] =>
    membersOf(node).flatMap(({ name, initializer }) =>
      levelOf(initializer) ? `${name.getText()}: ${levelOf(initializer)}` : [],
    );
  if (!first) return undefined;
  if (isCaughtError(first)) return errorFor(analysis, first, source, error);
  if (ts.isObjectLiteralExpression(first)) {
    const [text] = TEXT_KEYS.flatMap((key) =>
      membersOf(first).filter(({ name }) => textOfName(name) === key),
    );
    return (
      text && `{ ${[...levelsIn(first), `${text.name.getText()}: ${textFor(text.initializer)}`].join(', ')} }`
    );
  }
  if (levelOf(first)) return second && `${levelOf(first)}, ${textFor(second)}`;
  const type = analysis.code.checker.getTypeAtLocation(first);
  const isText = type.flags & (ts.TypeFlags.StringLike | ts.TypeFlags.Any) && literalText(first) !== '';
  if (!isText || (second && isCaughtError(second)))
    return isText && second ? `${textFor(first)}, ${errorFor(analysis, second, source, error)}` : undefined;
  const options =
    levelOf(second) ?? (levelsIn(second).length > 0 ? `{ ${levelsIn(second).join(', ')} }` : undefined);
  return options ? `${textFor(first)}, ${options}` : textFor(first);
}

/** Tells the user of a failure, in the way that the application does elsewhere. */
export function noticeAt(analysis: Analysis, place: ts.Node, error: string): Report | undefined {
  const all = cached(notices, analysis, () =>
    analysis.code.files.flatMap((file) => indexOf(file).invocations.filter(showsError)),
  );
  const rethrows = ({ expression }: ts.CallExpression): boolean =>
    analysis.resolver
      .functionsOf(expression)
      .some(({ node }) => findOwn(node.body, ts.isThrowStatement).length > 0);
  for (const model of likeliestModels(analysis, all, place)) {
    // A dialog that blocks the page is a last resort, and no habit to spread.
    if (finalName(model.expression) === 'alert' && model.getSourceFile() !== place.getSourceFile()) continue;
    const given = argumentsAfter(analysis, model, place.getSourceFile(), error);
    const callee = given !== undefined && !rethrows(model) && borrow(analysis, model.expression, place);
    if (callee) return { lines: [`${callee.name}(${given});`], edits: callee.edits, showsUser: true };
  }
  return undefined;
}

/** A try round a dropped promise says what its author wants of a failure. That may be to keep quiet. */
export function isMeantToBeQuiet(place: ts.Node): boolean {
  const statement = isInsideTry(place) ? ts.findAncestor(place, ts.isTryStatement) : undefined;
  return statement?.catchClause !== undefined && findOwn(statement.catchClause, showsError).length === 0;
}
