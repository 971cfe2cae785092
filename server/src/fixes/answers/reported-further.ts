import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import type { HandlerEntry } from '../../analysis/judge/entries/entry-point';
import { indexOf } from '../../analysis/syntax/file-index';
import {
  argumentsOf,
  findOwn,
  isFunctionNode,
  mentionsOf,
  parametersOf,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { LAST_EVENTS } from '../../hosts/apis/answers';
import { isLogCall } from '../reporting/log-calls';
import { HABIT } from '../reporting/precedents';
import type { Report } from '../text/fix';
import { errorHandlersFor, routePassingOn } from './error-middleware';
import type { Response } from './responses';
import type { Scene } from './scene';
import { answeredBefore, isSettledAfter, wouldAnswer } from './waiters';

/** It may keep quiet while the project's tests run. */
function logsEachError(fn: FunctionNode): boolean {
  const mentionsError = (node: ts.Node): boolean =>
    mentionsOf(node, parametersOf(fn)[0]?.name.getText() ?? '').length > 0;
  const isForAll = (statement: ts.Statement): boolean =>
    ts.isExpressionStatement(statement) ||
    (ts.isIfStatement(statement) &&
      !mentionsError(statement.expression) &&
      findOwn(statement, ts.isReturnStatement).length === 0 &&
      /test/i.test(statement.expression.getText()));
  return (ts.isBlock(fn.body) ? fn.body.statements.filter(isForAll) : [])
    .flatMap((statement) => findOwn(statement, ts.isCallExpression))
    .some(
      (call) => (isLogCall(call) || call.expression.getText() === 'console.error') && mentionsError(call),
    );
}

/** The application's own handler for the errors of its routes, where that logs each one that it gets. */
function hasLoggingErrorHandler(analysis: Analysis, route: HandlerEntry, { lines }: Report): boolean {
  const handlers = errorHandlersFor(analysis, route);
  // The lines after the first give the error to a tracker.
  const tracks = (fn: FunctionNode): boolean =>
    lines.slice(1).every((line) => fn.body.getText().includes(line.slice(0, line.indexOf('(') + 1)));
  return handlers.length > 0 && handlers.every((fn) => logsEachError(fn) && tracks(fn));
}

/** The file's other routes only pass their errors on, as in `.catch(next)`, and so count on whoever gets them. */
function isPassedOnByHabit(route: FunctionNode, { lines }: Response): boolean {
  const callback = /^(\w+)\(/.exec(lines.at(-1) ?? '')?.[1];
  const { calls, catches } = indexOf(route.getSourceFile());
  const passesOn = new RegExp(`^(\\(?\\w+\\)? =>)?[\\s{]*(return )?${callback}(\\(\\w+\\))?[\\s;}]*$`);
  const handlers = [
    ...(calls.get('catch') ?? []).flatMap(argumentsOf),
    ...catches.map(({ block }) => block),
  ].filter((handler) => callback !== undefined && mentionsOf(handler, callback).length > 0);
  return handlers.length >= HABIT && handlers.every((handler) => passesOn.test(handler.getText()));
}

/** A callback that runs once, and fails before it has settled its promise. */
function isOnlyAnswer(analysis: Analysis, scene: Scene, executor: FunctionNode | undefined): boolean {
  const entries = analysis.entries.ofFunction(scene.region);
  const runsOnce = entries.every(({ event }) => event === undefined || LAST_EVENTS.test(event));
  if (!runsOnce || scene.isNarrow) return runsOnce;
  const settlers = executor ? parametersOf(executor) : [];
  return (
    entries.length > 0 &&
    scene.place === scene.region &&
    wouldAnswer(analysis, scene, settlers.slice(0, 1)) &&
    answeredBefore(analysis, scene, settlers) === 'none'
  );
}

/** Whether whoever is given the error reports it, so that a report in the catch would be a second one. */
export function isReportedFurther(
  analysis: Analysis,
  scene: Scene,
  response: Response,
  report: Report,
): boolean {
  const { answers, owner } = response;
  const fn = ts.findAncestor(scene.place, isFunctionNode);
  // A callback that runs again may find its promise settled, and the error would be lost.
  if (answers === 'promise')
    return (fn === owner && !(fn && isSettledAfter(fn, scene.place))) || isOnlyAnswer(analysis, scene, owner);
  // `if (err) return callback(err)` is all that such code writes, unless a logger or a tracker is to be told.
  if (response.callsBack) return scene.isNarrow === true && report.isConsole === true;
  const route = routePassingOn(analysis, response);
  if (!route) return false;
  // The lines after the first give the error to a tracker.
  return (
    (report.lines.length === 1 && isPassedOnByHabit(route.handler.node, response)) ||
    hasLoggingErrorHandler(analysis, route, report)
  );
}
