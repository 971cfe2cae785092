import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import {
  contains,
  isAsync,
  returnedExpressions,
  unwrap,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import {
  evidenceOf,
  flowOfFunction,
  flowOfReturned,
  isKnown,
  type Evidence,
} from '../../analysis/judge/escapes/evidence';
import type { FunctionValue } from '../../analysis/resolve/value';
import type { Host } from '../../hosts/model/host';
import { appendCatch } from './add-catch';
import { catchingAt, type Catching } from '../answers/catching';
import { insert, replace, type Edit, type FixContext } from '../text/fix';
import { shifted, tryLines, wrapBlock } from '../text/blocks';
import { indentAt, styleOf } from '../text/style';

export interface Guarded {
  edits: Edit[];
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

const VOID_LIKE = ts.TypeFlags.Void | ts.TypeFlags.Undefined | ts.TypeFlags.Any | ts.TypeFlags.Unknown;

function allowsUndefined({ code: { checker } }: Analysis, type: ts.Type): boolean {
  const awaited = checker.getAwaitedType(type) ?? type;
  return (awaited.isUnion() ? awaited.types : [awaited]).some(({ flags }) => flags & VOID_LIKE);
}

/** Whether the function's declared and expected types let it end without a value, as it will after a catch. */
export function mayReturnNothing(analysis: Analysis, fn: FunctionNode): boolean {
  const { checker } = analysis.code;
  const declared = fn.type ?? ts.getJSDocReturnType(fn);
  if (declared) return allowsUndefined(analysis, checker.getTypeFromTypeNode(declared));
  const expected = ts.isExpression(fn)
    ? checker.getContextualType(fn)?.getNonNullableType().getCallSignatures()
    : undefined;
  return (expected ?? []).every((signature) => allowsUndefined(analysis, signature.getReturnType()));
}

export function givesValue({ code: { checker } }: Analysis, expression: ts.Expression): boolean {
  const type = checker.getTypeAtLocation(expression);
  return !(
    (checker.getAwaitedType(type) ?? type).flags &
    (ts.TypeFlags.Void | ts.TypeFlags.Undefined | ts.TypeFlags.Never)
  );
}

/** Guards a function's body: a try for what it throws or awaits, a `.catch` for a promise that it only returns. */
export function guardFunction(
  context: FixContext,
  { fn, where, result, throwsAreCaught, catching: given }: GuardRequest,
): Guarded | undefined {
  const { analysis } = context;
  const { node } = fn;
  if (node.asteriskToken || result === 'required' || !mayReturnNothing(analysis, node)) return undefined;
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
    (expression) => evidenceOf(analysis, flowOfReturned(analysis, fn, expression, question)).length > 0,
  );
  const inner = promises.flatMap((promise) =>
    isAsync(node) ? addAwait(promise) : appendCatch(analysis, promise, catching),
  );
  const needsTry =
    isAsync(node) ||
    promises.length === 0 ||
    (thrown &&
      !throwsAreCaught &&
      (isKnown(thrown) || (escapes('dropped')?.trigger ?? 'unknown') === 'unknown'));
  if (!needsTry) return { form: 'catch', edits: [...catching.edits, ...inner] };
  const edit = ts.isBlock(node.body)
    ? wrapBlock(node.body, withReturn(analysis, node, catching, promises.length > 0), inner)
    : wrapExpressionBody(analysis, node, catching, inner, result !== undefined || node.type !== undefined);
  return edit && { form: 'try', edits: [...catching.edits, edit] };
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
  return mustReturn ? { ...catching, lines: [...catching.lines, 'return undefined;'] } : catching;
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
  const needsReturn =
    isResultRead && (givesValue(analysis, body) || /^Promise\b/.test(fn.type?.getText() ?? ''));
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
