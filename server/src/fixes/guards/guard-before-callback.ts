import { ts } from 'ts-morph';
import { evidenceOf, flowOfStatements, isKnown } from '../../analysis/judge/escapes/evidence';
import {
  enclosingFunction,
  findAll,
  isAsync,
  isIdentifierNamed,
  mentionsOf,
  returnedExpressions,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { isCheckedJavaScript } from './add-catch';
import { catchingAt, errorNameAt, type Catching } from '../answers/catching';
import { errorCallbackOf, type ErrorCallback } from '../answers/error-callbacks';
import { replace, type Edit, type FixContext } from '../text/fix';
import { givesValue, type Guarded } from './guard-function';
import { endWithComments, shifted, startWithComments, wrapRange } from '../text/blocks';
import { indentAt, nested, render, styleOf } from '../text/style';

/**
 * Where a waiting callback can itself throw, the try ends before it is called. The catch can then give it the
 * error, and it is never called twice.
 */
export function guardBeforeCallback(
  context: FixContext,
  fn: FunctionNode,
  where: string,
): Guarded | undefined {
  const error = errorNameAt(context, fn);
  const callback = waitingCallback(context, fn, error);
  if (!callback?.canThrow || !ts.isBlock(fn.body) || isAsync(fn) || fn.type) return undefined;
  const { analysis } = context;
  const { statements } = fn.body;
  const fails = (statement: ts.Statement): boolean =>
    evidenceOf(analysis, flowOfStatements(analysis, [statement])).some(
      (each) => isKnown(each) && !each.failure.continuation,
    );
  const range = statements.slice(statements.findIndex(fails), statements.findLastIndex(fails) + 1);
  const source = fn.getSourceFile();
  const usual = catchingAt(context, fn, where);
  // A promise or a request that waits further out is told by the usual guard.
  if (!usual || usual.lines.slice(1).some((line) => !line.startsWith('process.'))) return undefined;
  const needsValue =
    styleOf(source).isTypeScript && returnedExpressions(fn).some((each) => givesValue(analysis, each));
  const lines = [...usual.lines, callback.statement, needsValue ? 'return undefined;' : 'return;'];
  const catching: Catching = { ...usual, lines };
  const [only, another] = range;
  const edit =
    wrapAsItIs(fn, range, callback, catching) ??
    (only && !another
      ? (hoistVariable(context, fn, only, callback, catching) ??
        hoistResult(context, only, callback, catching))
      : undefined);
  return edit && { form: 'try', edits: [...catching.edits, edit] };
}

function waitingCallback(
  { analysis }: FixContext,
  place: FunctionNode,
  error: string,
): ErrorCallback | undefined {
  for (let fn = enclosingFunction(place); fn; fn = enclosingFunction(fn)) {
    const callback = errorCallbackOf(analysis, fn, place, error);
    if (callback) return callback;
  }
  return undefined;
}

function wrapAsItIs(
  fn: FunctionNode,
  range: readonly ts.Statement[],
  { name }: ErrorCallback,
  catching: Catching,
): Edit | undefined {
  const [first, last] = [range[0], range.at(-1)];
  if (!first || !last || range.some((each) => mentionsOf(each, name).length > 0)) return undefined;
  const isUsedOutside = ({ text }: ts.Identifier): boolean =>
    mentionsOf(fn.body, text).some(({ pos }) => pos < first.pos || pos >= last.end);
  if (range.flatMap(blockScopedNames).some(isUsedOutside)) return undefined;
  return wrapRange(fn.getSourceFile(), startWithComments(first), endWithComments(last), catching);
}

function blockScopedNames(statement: ts.Statement): ts.Identifier[] {
  if (ts.isFunctionDeclaration(statement) || ts.isClassDeclaration(statement))
    return statement.name ? [statement.name] : [];
  if (!ts.isVariableStatement(statement) || !(statement.declarationList.flags & ts.NodeFlags.BlockScoped))
    return [];
  return statement.declarationList.declarations.flatMap(({ name }) => findAll(name, ts.isIdentifier));
}

/** `const data = parse(text);` becomes `let data;` and a try that assigns it. */
function hoistVariable(
  { analysis }: FixContext,
  fn: FunctionNode,
  statement: ts.Statement,
  callback: ErrorCallback,
  catching: Catching,
): Edit | undefined {
  const [declaration, another] = ts.isVariableStatement(statement)
    ? statement.declarationList.declarations
    : [];
  if (!declaration?.initializer || another || !ts.isIdentifier(declaration.name)) return undefined;
  const { name, type, initializer } = declaration;
  const hasComment = statement
    .getSourceFile()
    .text.slice(statement.getStart(), initializer.getStart())
    .includes('/');
  // In a closure, the compiler no longer knows what a `let` holds.
  const isCaptured = mentionsOf(fn.body, name.text).some((mention) => enclosingFunction(mention) !== fn);
  const source = statement.getSourceFile();
  const isTypeChecked = styleOf(source).isTypeScript || isCheckedJavaScript(analysis, source);
  if (hasComment || mentionsOf(statement, callback.name).length > 0) return undefined;
  if (isCaptured && isTypeChecked) return undefined;
  const head = `let ${name.text}${type ? `: ${type.getText()}` : ''};`;
  return assignInTry(statement, { head, name: name.text, value: initializer }, catching, '');
}

/** `callback(null, parse(text));` gets its result from a variable. */
function hoistResult(
  { analysis }: FixContext,
  statement: ts.Statement,
  callback: ErrorCallback,
  catching: Catching,
): Edit | undefined {
  const call =
    ts.isExpressionStatement(statement) || ts.isReturnStatement(statement) ? statement.expression : undefined;
  if (!call || !ts.isCallExpression(call) || !isIdentifierNamed(call.expression, callback.name))
    return undefined;
  const [, value, another] = call.arguments;
  const name = ['result', 'value', 'outcome'].find(
    (each) => !analysis.code.checker.resolveName(each, statement, ts.SymbolFlags.Value, false),
  );
  // A literal takes its type from the parameter that it is passed to, and a call does not.
  if (!value || another || !name || !ts.isCallExpression(value)) return undefined;
  const { text } = statement.getSourceFile();
  const rest =
    text.slice(statement.getStart(), value.getStart()) + name + text.slice(value.end, statement.end);
  return assignInTry(statement, { head: `let ${name};`, name, value }, catching, rest);
}

function assignInTry(
  statement: ts.Statement,
  { head, name, value }: { head: string; name: string; value: ts.Expression },
  { error, lines }: Catching,
  rest: string,
): Edit {
  const source = statement.getSourceFile();
  const style = styleOf(source);
  const indent = indentAt(source, statement.getStart());
  const assignment = `${name} = ${shifted(source, value.getStart(), value.end, style.indent)}${style.semicolons ? ';' : ''}`;
  const parts = [
    render(style, [head, 'try {'], indent),
    style.indent + assignment + source.text.slice(statement.end, endWithComments(statement)),
    render(style, [`} catch (${error}) {`, ...nested(lines), '}'], indent),
    ...(rest ? [rest] : []),
  ];
  return replace(
    source,
    statement.getStart(),
    endWithComments(statement),
    parts.join(style.newline + indent),
  );
}
