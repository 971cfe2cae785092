import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import type { FunctionValue } from '../../analysis/resolve/value';
import { finalName, shorten } from '../../analysis/syntax/names';
import { isAsync, isInlineFunction, returnedExpressions, unwrap } from '../../analysis/syntax/nodes';
import { asCallback } from '../answers/catching';
import { doubtAboutMock } from '../answers/mocks';
import { declarationOf } from '../answers/scene';
import { isSurelyPromise } from '../answers/sure-values';
import type { CatchClause } from '../text/blocks';
import { nextLinkOf } from '../text/chains';
import { insert, replace, replaceNode, type Edit } from '../text/fix';
import { isCheckedJavaScript, render, styleOf } from '../text/style';

/** In checked JavaScript, the callback of an untyped promise would have an implicit `any`. */
function needsJsDoc(analysis: Analysis, promise: ts.Expression): boolean {
  return (
    isCheckedJavaScript(analysis, promise.getSourceFile()) &&
    (analysis.code.checker.getTypeAtLocation(promise).flags & ts.TypeFlags.Any) !== 0
  );
}

/** `(error) => { throw error; }` */
function onlyRethrows(handler: ts.Expression): boolean {
  if (!isInlineFunction(handler) || !ts.isBlock(handler.body) || /\/[/*]/.test(handler.getText()))
    return false;
  const error = handler.parameters[0]?.name.getText() ?? '';
  const isRethrow = ([only, more]: readonly ts.Statement[]): boolean => {
    if (!only || more) return false;
    if (ts.isBlock(only)) return isRethrow(only.statements);
    return ts.isIfStatement(only)
      ? only.expression.getText() === error && !only.elseStatement && isRethrow([only.thenStatement])
      : ts.isThrowStatement(only) && only.expression.getText() === error;
  };
  return isRethrow(handler.body.statements);
}

/** Appends `.catch(…)`, on a line of its own where the chain is written that way. */
export function appendCatch(
  analysis: Analysis,
  expression: ts.Expression,
  clause: CatchClause,
  wrapper?: string,
): Edit[] {
  const source = expression.getSourceFile();
  const style = styleOf(source);
  const opening =
    wrapper ??
    (isSurelyPromise(analysis, expression)
      ? ts.isLeftHandSideExpression(expression)
        ? ''
        : '('
      : 'Promise.resolve(');
  const call = unwrap(expression);
  const { before, indent } = nextLinkOf(expression, !opening);
  const typed = needsJsDoc(analysis, expression)
    ? { ...clause, error: `/** @type {any} */ ${clause.error}` }
    : clause;
  // An empty link is there only to quiet a linter.
  if (
    ts.isCallExpression(call) &&
    call.arguments.length === 0 &&
    ts.isPropertyAccessExpression(call.expression) &&
    /^(then|catch)$/.test(call.expression.name.text)
  )
    return [
      replace(
        source,
        call.expression.name.getStart(),
        call.end,
        render(style, asCallback(source, typed, 'catch(', ')'), indent),
      ),
    ];
  const [last] = ts.isCallExpression(call) && finalName(call.expression) === 'catch' ? call.arguments : [];
  if (last && onlyRethrows(last))
    return [replaceNode(last, render(style, asCallback(source, typed, '', ''), indent))];
  const text = render(style, asCallback(source, typed, '.catch(', ')'), indent);
  return [
    ...(opening ? [insert(source, expression.getStart(), opening)] : []),
    insert(source, expression.end, (opening ? ')' : '') + before + text),
  ];
}

/** Why a `.catch` is not the answer for a value that may be no promise. */
export function doubtAboutPromise(analysis: Analysis, expression: ts.Expression): string | undefined {
  const call = unwrap(expression);
  if (isSurelyPromise(analysis, expression)) return doubtAboutMock(expression);
  if (ts.isConditionalExpression(call) || ts.isBinaryExpression(call))
    return 'only one branch here gives a promise, and the catch belongs in that';
  if (!ts.isCallExpression(call)) return undefined;
  const name = shorten(finalName(call.expression) ?? 'this call');
  // A package's method may have given no promise in the version that is used.
  const mayGiveOne = ({ node }: FunctionValue): boolean =>
    isAsync(node) || returnedExpressions(node).some((each) => isSurelyPromise(analysis, each));
  if (!analysis.resolver.functionsOf(call.expression).some(mayGiveOne))
    return `nothing here shows that ${name} gives a promise`;
  const declaration = declarationOf(analysis.code, call.expression);
  const isHanded =
    /(^|\.)props\./.test(call.expression.getText()) ||
    ts.findAncestor(declaration, (each) => (ts.isStatement(each) ? 'quit' : ts.isParameter(each))) !==
      undefined ||
    /\$props\(|^export let\b/.test(ts.findAncestor(declaration, ts.isVariableStatement)?.getText() ?? '');
  // Whoever wrote the function that a component is handed knows what its failure means.
  return isHanded && analysis.programs.runtimeOf(call.getSourceFile()) === 'browser'
    ? `the catch belongs in the function that is given as ${name}`
    : undefined;
}
