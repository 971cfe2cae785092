import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { indexOf } from '../../analysis/syntax/file-index';
import { dottedName, finalName } from '../../analysis/syntax/names';
import { literalText, mentionsOf } from '../../analysis/syntax/nodes';
import { LOG_FUNCTION } from '../../hosts/apis/answers';
import { asStack } from '../text/errors';
import type { Report } from '../text/fix';
import { borrow } from '../text/reach';
import { wrapsNotifier } from './notifiers';
import { caughtNameAt, errorFor, isCaughtError, isText, likeliestModels } from './precedents';
import { failureLabel, failureText } from './reporters';

/** The model's arguments with its level kept, and its words and its error replaced. */
function argumentsAfter(
  analysis: Analysis,
  { arguments: given }: ts.CallExpression,
  source: ts.SourceFile,
  error: string,
  where: string,
): string | undefined {
  const isLevel = (each: ts.Expression): boolean =>
    /^(\w+\.)?error$/i.test(literalText(each) ?? (dottedName(each)?.includes('.') ? each.getText() : ''));
  const [words, more] = given.filter((each) => !isLevel(each) && !isCaughtError(each));
  if (more || (words && !isText(words))) return undefined;
  if (given.some((each) => isLevel(each) && literalText(each) === undefined)) return undefined;
  const text = given.some(isCaughtError)
    ? failureLabel(source, where)
    : failureText(source, where, asStack(source, error));
  return given
    .map((each) =>
      each === words ? text : isCaughtError(each) ? errorFor(analysis, each, source, error) : each.getText(),
    )
    .join(', ');
}

/** Logs as a catch of the same file does, where that is no `logger.error`: `this.#log(…)`, `logger.log(…, 'ERROR')`. */
export function logAlike(
  analysis: Analysis,
  place: ts.Node,
  error: string,
  where: string,
): Report | undefined {
  const source = place.getSourceFile();
  const models = indexOf(source)
    .invocations.filter(ts.isCallExpression)
    .filter(
      (call) =>
        LOG_FUNCTION.test(finalName(call.expression) ?? '') &&
        // A log's words are not for the user.
        !wrapsNotifier(analysis, call) &&
        !/^(console|Math)\./.test(call.expression.getText()) &&
        call.arguments.some((each) => mentionsOf(each, caughtNameAt(call) ?? '').length > 0),
    );
  for (const model of likeliestModels(analysis, models, place)) {
    const given = argumentsAfter(analysis, model, source, error, where);
    const callee = given && borrow(analysis, model.expression, place);
    if (callee) return { lines: [`${callee.name}(${given});`], edits: callee.edits };
  }
  return undefined;
}
