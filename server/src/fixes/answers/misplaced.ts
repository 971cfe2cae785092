import { ts } from 'ts-morph';
import { wayOf } from '../../analysis/judge/escapes/incidents';
import { errorPassedOnBy, finalName, textOfName } from '../../analysis/syntax/names';
import {
  contains,
  findAll,
  findOwn,
  isAsync,
  isFunctionNode,
  isInlineFunction,
  mentionsOf,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { ERROR_OPTION, REJECTS_AS_ANSWER } from '../../hosts/apis/answers';
import { arisesInLogger } from '../reporting/log-calls';
import type { FixContext, Mishap } from '../text/fix';
import { errorTestOf, fallsPastError } from './error-callbacks';
import { fallThroughsBefore } from './fall-throughs';
import type { Scene } from './scene';

function isStorageWrite({ node }: Mishap): boolean {
  return ts.isCallExpression(node) && finalName(node.expression) === 'setItem';
}

function rejectsAsAnswer(mishap: Mishap): boolean {
  return wayOf(mishap).some(
    (node) => ts.isCallExpression(node) && REJECTS_AS_ANSWER.test(finalName(node.expression) ?? ''),
  );
}

function hasErrorOption(work: ts.Node): boolean {
  return (ts.isCallExpression(work) ? work.arguments.filter(ts.isObjectLiteralExpression) : []).some(
    ({ properties }) => properties.some(({ name }) => ERROR_OPTION.test(textOfName(name) ?? '')),
  );
}

function passesErrorOn(node: ts.Node): node is ts.Node {
  return errorPassedOnBy(node) !== undefined;
}

/** Why a catch here, though harmless, is not what these failures call for. */
export function doubtAboutPlace(
  { analysis, mishaps }: FixContext,
  { region, points, isNarrow }: Scene,
): string | undefined {
  if (
    mishaps.some(
      ({ failure, steps }) => failure?.cause.needsDefault && (steps.length === 0 || mishaps.length === 1),
    )
  )
    return 'this value can be missing here, and only you know what should stand in for it';
  const areReads = mishaps.every(({ failure }) => failure?.cause.isRead);
  const onlyTidiesUp =
    !isAsync(region) &&
    mishaps.every(({ node, steps }) => steps.length === 0 && ts.isExpressionStatement(node.parent));
  // A catch that tries another way has a failure of its own to report. One that works on the error, or tidies up, has not.
  const failsOnError = (point: ts.Node): boolean =>
    findOwn(region, ts.isCatchClause).some(
      (clause) =>
        contains(clause, point) &&
        (areReads ||
          onlyTidiesUp ||
          mentionsOf(point, clause.variableDeclaration?.name.getText() ?? '').length > 0),
    );
  const [lastCatch] =
    ts.isCallExpression(region) && finalName(region.expression) === 'catch' ? region.arguments : [];
  const isInLastCatch = (mishap: Mishap): boolean =>
    wayOf(mishap).some((node) => lastCatch && contains(lastCatch, node));
  const mayRethrow = lastCatch !== undefined && findAll(lastCatch, passesErrorOn).length > 0;
  if (
    (points.length > 0 &&
      points.every(failsOnError) &&
      mishaps.every(({ failure }) => !failure?.cause.thrown)) ||
    (!mayRethrow && mishaps.length > 0 && mishaps.every(isInLastCatch))
  )
    return 'the catch that is there fails itself, and a second one round it would hide the first error';
  const [handling, last] =
    lastCatch && isInlineFunction(lastCatch) && ts.isBlock(lastCatch.body)
      ? lastCatch.body.statements.slice(-2)
      : [];
  const isMadeToThrow =
    lastCatch !== undefined &&
    !isInlineFunction(lastCatch) &&
    analysis.resolver
      .functionsOf(lastCatch)
      .some(({ node }) => findOwn(node.body, ts.isThrowStatement).length > 0);
  if (isMadeToThrow || (handling && last && passesErrorOn(last)))
    return 'the catch that is there deals with the error, and then throws on purpose';
  const isErrorListener = analysis.entries.ofFunction(region).some(({ event }) => event === 'error');
  if (isErrorListener && points.length > 0 && !points.some(ts.isThrowStatement))
    return 'this listener fails while it deals with an error, and a catch would put the second error in place of the first';
  const test = isFunctionNode(region) && !isNarrow ? errorTestOf(region) : undefined;
  if (
    test &&
    points.length > 0 &&
    points.every((point) => ts.isThrowStatement(point) && contains(test, point))
  )
    return 'the callback throws on purpose, and a try round it would only catch that throw';
  const fallsThrough = (fn: FunctionNode): boolean =>
    fallsPastError(fn, mishaps) ||
    points.some((point) => fallThroughsBefore(fn, point).some((each) => each === test));
  if (isFunctionNode(region) && fallsThrough(region))
    return 'the callback goes on after its error, which takes a return and no catch';
  if (mishaps.some(({ failure }) => failure?.cause.isSecondAnswer))
    return 'the request is answered twice, which takes a return and no catch';
  const isPage = analysis.programs.runtimeOf(region.getSourceFile()) === 'browser';
  if (isPage && mishaps.some(rejectsAsAnswer))
    return 'this call also rejects when a form is incomplete or its user declines, which is no error to show';
  if (mishaps.length > 0 && mishaps.every(arisesInLogger))
    return 'it is the logger that fails, and that is best mended once, in the logger';
  if (hasErrorOption(region))
    return 'this call has a handler for its failures, and a catch would pass that by';
  return mishaps.length > 0 && mishaps.every(isStorageWrite)
    ? 'only a write to storage fails, and it is not plain whether the rest should go on without it'
    : undefined;
}
