import { ts } from 'ts-morph';
import { textOfName } from '../../analysis/syntax/names';
import {
  contains,
  enclosingFunction,
  findOwn,
  mentionsOf,
  parametersOf,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { ERROR_NAME } from '../../hosts/apis/language';
import { withCatch } from '../answers/catching';
import { isAnyLogCall } from '../reporting/log-calls';
import { replace, type FixContext, type Mending, type Reporter } from '../text/fix';
import { isLastAct } from '../text/last-acts';
import { replaceStatement } from '../text/placing';
import { refusing } from './refusing';

/** For a branch that has logged its error. A report's first line is its log, and the rest are for trackers. */
function withoutLog(reporter: Reporter): Reporter {
  return {
    report(...given) {
      const report = reporter.report(...given);
      return report?.edits.length === 0 && !report.showsUser
        ? { ...report, lines: report.lines.slice(1) }
        : report;
    },
  };
}

/** Mends `if (err) throw err;` in a callback: the test is there, and only the throw has nobody to catch it. */
export function reportInsteadOfThrow(
  context: FixContext,
  fn: FunctionNode,
  where: string,
): Mending | undefined {
  const [only, another] = context.mishaps;
  const error = textOfName(parametersOf(fn)[0]?.name);
  const node = another ? undefined : only?.node;
  if (!node || !error || !ts.isThrowStatement(node) || enclosingFunction(node) !== fn) return undefined;
  const test = ts.isBlock(node.parent) ? node.parent.parent : node.parent;
  if (!ts.isIfStatement(test) || test.parent !== fn.body || !contains(test.thenStatement, node))
    return undefined;
  const isRelayed = node.expression.getText() === error;
  if (
    !isRelayed &&
    !(ts.isIdentifier(test.expression) && test.expression.text === error && ERROR_NAME.test(error))
  )
    return undefined;
  const logs = findOwn(test.thenStatement, ts.isCallExpression).filter(isAnyLogCall);
  const isLogged = logs.some((call) => mentionsOf(call, error).length > 0);
  const reporter = isLogged ? withoutLog(context.reporter) : context.reporter;
  const refusal = refusing({ ...context, reporter }, fn, test, where, { error: node.expression.getText() });
  // An error in the program's own words is meant for somebody. One that is used twice would be made twice.
  if (
    !isRelayed &&
    (!refusal?.answers || refusal.lines.filter((line) => line.includes(refusal.error)).length > 1)
  )
    return undefined;
  if (!refusal) return undefined;
  const lines = refusal.lines.filter((line) => line !== 'return;' || !isLastAct(node));
  const edit =
    lines.length > 0 ? replaceStatement(node, lines) : replace(node.getSourceFile(), node.pos, node.end, '');
  const isChosenEnd = !refusal.answers && !refusal.endsProcess && logs.length > 0;
  const doubt = isChosenEnd ? 'the callback logs its error, and then throws on purpose' : undefined;
  return withCatch({ ...refusal, doubt: refusal.doubt ?? doubt }, edit);
}
