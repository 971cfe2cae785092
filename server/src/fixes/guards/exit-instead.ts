import { ts } from 'ts-morph';
import { argumentsOf } from '../../analysis/syntax/nodes';
import { unique } from '../../workspace/collections';
import type { Catching } from '../answers/catching';
import { ENDINGS } from '../answers/endings';
import type { Edit, FixContext } from '../text/fix';
import { replaceStatement } from '../text/placing';

/** A command's own `throw new Error(words)`, at its top level or in its action, only has to say those words, and fail. */
export function exitInsteadOfThrow({ mishaps }: FixContext, { endsProcess }: Catching): Edit[] | undefined {
  const isUsersMistake = mishaps.every(({ result, steps }) => result === 'stack-trace' && steps.length === 0);
  if (!endsProcess || !isUsersMistake || mishaps.length === 0) return undefined;
  const throws = unique(mishaps.map(({ node }) => ts.findAncestor(node, ts.isStatement)));
  const edits = throws.flatMap((statement) => {
    // An exit would skip a `finally`.
    if (!statement || !ts.isThrowStatement(statement) || ts.findAncestor(statement, ts.isTryStatement))
      return [];
    const error = statement.expression;
    const isPlain = ts.isNewExpression(error) && /^(Type|Range)?Error$/.test(error.expression.getText());
    const [words, options] = isPlain ? argumentsOf(error) : [];
    return words && !options
      ? replaceStatement(statement, [`console.error(${words.getText()});`, ENDINGS.now])
      : [];
  });
  return edits.length === throws.length ? edits : undefined;
}
