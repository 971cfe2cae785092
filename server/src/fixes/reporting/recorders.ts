// Many a project has one function, such as `report`, to which its catches give their error.
import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { endsTheProcess } from '../../analysis/judge/programs/exits';
import { textFact } from '../../analysis/syntax/file-facts';
import { indexOf } from '../../analysis/syntax/file-index';
import { findOwn, isAsync, mentionsOf, parametersOf } from '../../analysis/syntax/nodes';
import { append } from '../../workspace/collections';
import type { Report } from '../text/fix';
import { borrow } from '../text/reach';
import { isAnyLogCall } from './log-calls';
import { errorFor, HABIT, isCaughtError, likeliestModels } from './precedents';

/** The statements of a file that hand a caught error, and nothing else, to a plain function. */
function handoversIn(source: ts.SourceFile): ts.CallExpression[] {
  return indexOf(source)
    .invocations.filter(ts.isCallExpression)
    .filter(({ expression, parent }) => ts.isIdentifier(expression) && ts.isExpressionStatement(parent))
    .filter(
      ({ arguments: [first, more] }) => first && !more && ts.isIdentifier(first) && isCaughtError(first),
    );
}

const HANDS_ERRORS_OVER = textFact('hands errors over', (source) => handoversIn(source).length > 0);

/** It logs what it is given, and then comes back. */
function onlyRecords({ resolver }: Analysis, callee: ts.Expression): boolean {
  const [fn, another] = resolver.functionsOf(callee).map(({ node }) => node);
  const error = fn && parametersOf(fn)[0]?.name.getText();
  return (
    fn !== undefined &&
    !another &&
    !isAsync(fn) &&
    !endsTheProcess(resolver, fn) &&
    findOwn(fn.body, ts.isCallExpression).some(
      (call) => isAnyLogCall(call) && mentionsOf(call, error ?? '').length > 0,
    )
  );
}

/** Reports through such a function, if more catches use it than log by themselves. */
export function recordAsUsual(
  analysis: Analysis,
  place: ts.Node,
  error: string,
  countOfLogs: () => number,
): Report | undefined {
  const source = place.getSourceFile();
  if (analysis.programs.runtimeOf(source) !== 'node') return undefined;
  const uses = new Map<string, ts.CallExpression[]>();
  for (const call of analysis.code.filesWhere(HANDS_ERRORS_OVER).flatMap(handoversIn))
    append(uses, call.expression.getText(), call);
  for (const calls of uses.values()) {
    if (calls.length < HABIT || calls.length <= countOfLogs()) continue;
    for (const {
      expression,
      arguments: [given],
    } of likeliestModels(analysis, calls, place)) {
      const callee = given && onlyRecords(analysis, expression) && borrow(analysis, expression, place);
      if (callee)
        return {
          lines: [`${callee.name}(${errorFor(analysis, given, source, error)});`],
          edits: callee.edits,
        };
    }
  }
  return undefined;
}
