import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import {
  evidenceOf,
  flowOfFunction,
  flowOfReturned,
  isKnown,
  type Evidence,
} from '../../analysis/judge/escapes/evidence';
import type { FunctionValue } from '../../analysis/resolve/value';
import { isCoroutine, runsAsAsync } from '../../analysis/syntax/coroutines';
import { isChainLink } from '../../analysis/syntax/names';
import {
  catchAround,
  contains,
  findOwn,
  isAsync,
  isMemberAccess,
  returnedExpressions,
  unwrap,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import type { Host } from '../../hosts/model/host';
import { catchingAt, withCatch, type Catching } from '../answers/catching';
import { ignoredErrorOf } from '../answers/error-callbacks';
import { sceneOf } from '../answers/scene';
import { catchLines, insertFirst, shifted, tryLines, wrapBlock } from '../text/blocks';
import { insert, replace, type Edit, type FixContext, type Mending } from '../text/fix';
import { isLastAct } from '../text/last-acts';
import { givesValue, mayReturnNothing, returnsItsAnswers } from '../text/returns';
import { indentAt, render, styleOf } from '../text/style';
import { appendCatch, doubtAboutPromise } from './add-catch';
import { guardAfterFlag, needsLocal } from './guard-after-flag';
import { guardAfterPreamble } from './guard-after-preamble';
import { doubtAboutWideTry } from './wide-tries';

export interface Guarded extends Mending {
  form: 'try' | 'catch';
}

export interface GuardRequest {
  fn: FunctionValue;
  where: string;
  result?: Host['result'];
  /** The host deals with what is thrown synchronously. */
  throwsAreCaught?: boolean;
  /** In place of the catch that the host would get. */
  catching?: Catching;
}

/** Guards a function's body: a try for what it throws or awaits, a `.catch` for a promise that it only returns. */
export function guardFunction(
  context: FixContext,
  { fn, where, result, throwsAreCaught, catching: given }: GuardRequest,
): Guarded | undefined {
  const { analysis } = context;
  const { node } = fn;
  if (
    (node.asteriskToken && !isCoroutine(node)) ||
    result === 'required' ||
    !mayReturnNothing(analysis, node)
  )
    return undefined;
  const catching = given ?? catchingAt(context, node, where);
  if (!catching) return undefined;
  const escapes = (question: 'throws' | 'dropped'): Evidence | undefined =>
    evidenceOf(analysis, flowOfFunction(analysis, fn, question))[0];
  const thrown = escapes('throws');
  const worst = isAsync(node) ? escapes('dropped') : thrown;
  const origin = worst && (worst.steps[0]?.node ?? worst.node);
  // A default value is worked out before the body begins.
  if (origin && node.parameters.some((parameter) => contains(parameter, origin))) return undefined;

  const question = isAsync(node) ? 'returned' : 'dropped';
  const promises = returnedExpressions(node).filter(
    (expression) =>
      evidenceOf(analysis, flowOfReturned(analysis, fn, expression, question)).length > 0 ||
      (isAsync(node) && isChainLink(expression)),
  );
  const inner = promises.flatMap((promise) =>
    isAsync(node) ? addAwait(promise) : appendCatch(analysis, promise, catching),
  );
  // The function's own try misses only a promise that it returns.
  const { points } = sceneOf(context, node);
  if (
    isAsync(node) &&
    points.length > 0 &&
    points.every((point) => promises.some((each) => contains(each, point) && isStoppedByTry(each)))
  )
    return { form: 'try', edits: inner };
  const needsTry =
    runsAsAsync(node) ||
    promises.length === 0 ||
    (thrown &&
      !throwsAreCaught &&
      (isKnown(thrown) || (escapes('dropped')?.trigger ?? 'unknown') === 'unknown'));
  if (!needsTry) {
    const doubt = catching.doubt ?? promises.map((each) => doubtAboutPromise(analysis, each)).find(Boolean);
    return { form: 'catch', ...withCatch({ ...catching, doubt }, ...inner) };
  }
  if (!ts.isBlock(node.body)) {
    const edit = wrapExpressionBody(
      analysis,
      node,
      catching,
      inner,
      result !== undefined || node.type !== undefined || callsListeners(analysis),
    );
    return edit && { form: 'try', ...withCatch(catching, edit) };
  }
  const clause = withReturn(analysis, node, catching, promises.length > 0);
  const added = inner.length === 0 ? addToTry(node.body, points, clause) : undefined;
  if (added) return { form: 'try', ...withCatch(catching, added) };
  const ignored = context.mishaps.map((each) => ignoredErrorOf(node, each)).find(Boolean);
  const within = [...inner, ...(context.testsIn?.(node, where) ?? [])];
  const afterFlag = ignored ? undefined : guardAfterFlag(context, node.body, clause, within);
  if (!afterFlag && catching.flags?.some(needsLocal)) return undefined;
  const edit = ignored
    ? wrapBlock(node.body, clause, [insertFirst(node.body, [`if (${ignored}) throw ${ignored};`]), ...inner])
    : (afterFlag ??
      guardAfterPreamble(
        node.body,
        points,
        clause,
        within,
        analysis.programs.runtimeOf(node.getSourceFile()) === 'browser',
      ) ??
      wrapBlock(node.body, clause, within));
  const doubt = catching.doubt ?? doubtAboutWideTry(context, node, points, catching);
  return edit && { form: 'try', ...withCatch({ ...catching, doubt }, edit) };
}

/** An emitter drops what a listener returns, but code that calls `emitter.listeners(name)` itself may not. */
function callsListeners({ code }: Analysis): boolean {
  return code.mentions('calls', 'listeners').some(({ parent }) => ts.isForOfStatement(parent));
}

function isStoppedByTry(node: ts.Node): boolean {
  const clause = catchAround(node);
  return clause !== undefined && findOwn(clause, ts.isThrowStatement).length === 0;
}

/** A try that ends the function, and has only a `finally`, lacks just the catch. */
function addToTry(
  body: ts.Block,
  points: readonly ts.Node[],
  { error, lines, flags = [] }: Catching,
): Edit | undefined {
  const last = findOwn(body, ts.isTryStatement).find(
    (each) => isLastAct(each) && points.every((point) => contains(each.tryBlock, point)),
  );
  if (!last || last.catchClause || flags.length > 0 || points.length === 0) return undefined;
  const source = body.getSourceFile();
  const clause = render(styleOf(source), catchLines({ error, lines }), indentAt(source, last.getStart()));
  return replace(source, last.tryBlock.end - 1, last.tryBlock.end, clause);
}

function addAwait(promise: ts.Expression): Edit[] {
  const source = promise.getSourceFile();
  if (ts.isLeftHandSideExpression(promise)) return [insert(source, promise.getStart(), 'await ')];
  return [insert(source, promise.getStart(), 'await ('), insert(source, promise.end, ')')];
}

function withReturn(
  analysis: Analysis,
  fn: FunctionNode,
  catching: Catching,
  returnsPromise: boolean,
): Catching {
  const options = analysis.code.program.getCompilerOptions();
  const returned = returnedExpressions(fn);
  const isTyped = styleOf(fn.getSourceFile()).isTypeScript;
  if (isTyped && !isAsync(fn) && /^Promise\b/.test(fn.type?.getText() ?? '')) {
    return { ...catching, lines: [...catching.lines, 'return Promise.resolve();'] };
  }
  const hasValue = returned.some((each) => givesValue(analysis, each)) || (returnsPromise && !isAsync(fn));
  const mustReturn = isTyped && hasValue && (options.noImplicitReturns === true || fn.type !== undefined);
  if (/^(Promise<)?(void|any)\b/.test(fn.type?.getText() ?? '')) return catching;
  // A route whose other ways end in `return res.send(…)` ends this one alike.
  const { lines, answers } = catching;
  const endsInAnswer = answers === 'caller' && !fn.type && /^[\w$.]+\(/.test(lines.at(-1) ?? '');
  const last = ts.isBlock(fn.body) ? fn.body.statements.at(-1) : undefined;
  const isHabit = !!last && ts.isReturnStatement(last) && returnsItsAnswers(fn);
  if (endsInAnswer && (mustReturn || isHabit))
    return { ...catching, lines: lines.with(-1, `return ${lines.at(-1)}`) };
  return mustReturn ? { ...catching, lines: [...lines, 'return undefined;'] } : catching;
}

function wrapExpressionBody(
  analysis: Analysis,
  fn: FunctionNode,
  catching: Catching,
  inner: Edit[],
  isResultRead: boolean,
): Edit | undefined {
  if (!ts.isArrowFunction(fn) || ts.isBlock(fn.body)) return undefined;
  const source = fn.getSourceFile();
  const style = styleOf(source);
  const { body, equalsGreaterThanToken: arrow } = fn;
  const indent = indentAt(source, arrow.getStart());
  const isOnOwnLine = source.text.slice(arrow.end, body.getStart()).includes('\n');
  const by = style.indent.repeat(isOnOwnLine ? 1 : 2);
  // An expression that does nothing by itself is there for its value.
  const isOnlyValue = isMemberAccess(unwrap(body));
  const needsReturn =
    isOnlyValue ||
    (isResultRead && (givesValue(analysis, body) || /^Promise\b/.test(fn.type?.getText() ?? '')));
  const cannotBeStatement = /^(\{|function\b|class\b)/.test(body.getText()) || ts.isJsxElement(unwrap(body));
  const comments = shifted(source, arrow.end, body.getStart(), by).trimStart();
  const statement = `${comments}${needsReturn || cannotBeStatement ? 'return ' : ''}${shifted(source, body.getStart(), body.end, by, inner)}`;
  const clause = needsReturn ? withReturn(analysis, fn, catching, false) : catching;
  return replace(
    source,
    arrow.end,
    body.end,
    ` {${tryLines(source, indent, statement + (style.semicolons ? ';' : ''), clause)}`,
  );
}
