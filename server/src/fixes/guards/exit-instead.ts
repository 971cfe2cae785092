import { ts } from 'ts-morph';
import { argumentsOf, catchAround, enclosingFunction } from '../../analysis/syntax/nodes';
import { unique } from '../../workspace/collections';
import type { Catching } from '../answers/catching';
import { ENDINGS } from '../answers/endings';
import type { Edit, FixContext } from '../text/fix';
import { replaceStatement } from '../text/placing';

/** A command's own `throw new Error(words)` at its top level only has to say those words, and fail. */
export function exitInsteadOfThrow({ mishaps }: FixContext, { endsProcess }: Catching): Edit | undefined {
  const [first, another] = unique(mishaps.map(({ node }) => node));
  const statement = first && ts.findAncestor(first, ts.isStatement);
  if (!endsProcess || another || !statement || !ts.isThrowStatement(statement)) return undefined;
  const isUsersMistake = mishaps.every(({ result, steps }) => result === 'stack-trace' && steps.length === 0);
  const error = statement.expression;
  const isPlain = ts.isNewExpression(error) && /^(Type|Range)?Error$/.test(error.expression.getText());
  const [words, options] = isPlain ? argumentsOf(error) : [];
  if (!isUsersMistake || !words || options || enclosingFunction(statement) || catchAround(statement))
    return undefined;
  return replaceStatement(statement, [`console.error(${words.getText()});`, ENDINGS.now]);
}
