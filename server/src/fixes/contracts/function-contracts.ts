import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { freeNamesOf, type Clause } from '../../analysis/judge/contracts/documented';
import { classify } from '../../analysis/resolve/promise-types';
import {
  findAll,
  findOwn,
  isAsync,
  isInsideTry,
  parametersOf,
  returnedExpressions,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { applyEdits, replaceNode, type Edit, type Fix } from '../text/fix';
import { CONSOLE_REPORTER } from '../reporting/reporters';
import { insertAfter, insertFirst, isInStatementList } from '../text/blocks';
import { freshName, indentAt, nested, quoted, render, styleOf, type Lines } from '../text/style';
import { assertionFor, CheckWriter } from './checks';
import { throwing } from './conditions';
import { inNewBlock, placeBefore } from '../text/placing';
import { shapeOfType, UNDEFINED, unionOf } from './shape';

function resultNameIn(fn: FunctionNode): string {
  return freshName(fn, ['result', 'returned']);
}

/** Puts lines first in a function, and others before each of its returns, which see the result under a name. */
function surround(
  { code: { checker } }: Analysis,
  fn: FunctionNode,
  first: Lines,
  checksOf?: (result: string) => Lines,
): Edit[] | undefined {
  const source = fn.getSourceFile();
  const name = resultNameIn(fn);
  const promised =
    fn.type && isAsync(fn) && ts.isTypeReferenceNode(fn.type) ? fn.type.typeArguments?.[0] : undefined;
  const written = isAsync(fn) ? promised : fn.type;
  // The annotation keeps the context that the returned expression was typed in.
  const annotation =
    written && !ts.isTypePredicateNode(written) && !written.getText().includes('\n')
      ? `: ${written.getText()}`
      : '';
  const isPromise = (value: ts.Expression): boolean => classify(checker.getTypeAtLocation(value)) !== 'never';
  const opening = (value: ts.Expression): string =>
    `const ${name}${annotation} = ${isAsync(fn) && isPromise(value) ? 'await ' : ''}`;
  const needsParentheses = (value: ts.Expression): boolean =>
    !ts.isLeftHandSideExpression(value) &&
    ((isAsync(fn) && isPromise(value)) ||
      ts.isCommaListExpression(value) ||
      (ts.isBinaryExpression(value) && value.operatorToken.kind === ts.SyntaxKind.CommaToken));
  const holding = (value: ts.Expression): string =>
    `${opening(value)}${needsParentheses(value) ? `(${value.getText()})` : value.getText()};`;
  const closing = (value: ts.Expression | undefined): Lines => {
    if (!checksOf) return [];
    if (!value || ts.isIdentifier(value))
      return [...checksOf(value?.text ?? 'undefined'), value ? `return ${value.text};` : 'return;'];
    return [holding(value), ...checksOf(name), `return ${name};`];
  };

  if (
    checksOf &&
    !isAsync(fn) &&
    returnedExpressions(fn).some((value) =>
      /promise|thenable/.test(classify(checker.getTypeAtLocation(value))),
    )
  )
    return undefined;
  if (!ts.isBlock(fn.body))
    return checksOf ? [inNewBlock(fn.body, [...first, ...closing(fn.body)])] : placeBefore(fn.body, first);
  const returns = checksOf ? findOwn(fn.body, ts.isReturnStatement) : [];
  // A catch around a return would swallow the failed check.
  if (fn.asteriskToken || returns.some(isInsideTry)) return undefined;
  const edits = returns.map((statement) => {
    const lines = closing(statement.expression);
    if (!isInStatementList(statement)) return inNewBlock(statement, lines);
    const scoped = ts.isCaseOrDefaultClause(statement.parent) ? ['{', ...nested(lines), '}'] : lines;
    return replaceNode(statement, render(styleOf(source), scoped, indentAt(source, statement.getStart())));
  });
  const last = fn.body.statements.at(-1);
  const runsOff =
    checksOf &&
    last &&
    returnedExpressions(fn).length === 0 &&
    !ts.isReturnStatement(last) &&
    !ts.isThrowStatement(last);
  const isSuperFirst =
    ts.isConstructorDeclaration(fn) && /^super\(/.test(fn.body.statements[0]?.getText() ?? '');
  const top =
    first.length === 0
      ? []
      : isSuperFirst && fn.body.statements[0]
        ? [insertAfter(fn.body.statements[0], first)]
        : [insertFirst(fn.body, first)];
  return [...top, ...edits, ...(runsOff ? [insertAfter(last, checksOf('undefined'))] : [])];
}

export function verifyClause(analysis: Analysis, { fn, kind, condition }: Clause): Edit[] | undefined {
  const source = fn.getSourceFile();
  const assertion = assertionFor(analysis, source);
  const results = kind === 'post' ? freeNamesOf(condition).filter(({ text }) => text === 'result') : [];
  if (results.length > 0 && returnedExpressions(fn).length === 0) return undefined;
  const linesFor = (result: string): Lines => {
    const holds = applyEdits(
      condition.getText(),
      results.map((name) => replaceNode(name, result)),
      condition.getStart(),
    );
    const message = quoted(
      styleOf(source),
      `${kind === 'pre' ? 'Precondition' : 'Postcondition'} failed: ${condition.getText()}`,
    );
    const fails = ts.isLeftHandSideExpression(condition) ? `!${holds}` : `!(${holds})`;
    return throwing({ holds, fails, message }, assertion?.name, 'Error');
  };
  const edits =
    kind === 'pre' ? surround(analysis, fn, linesFor('result')) : surround(analysis, fn, [], linesFor);
  return edits?.length ? [...(assertion?.edits ?? []), ...edits] : undefined;
}

/** The refactoring: checks on a function's parameters and result, from their declared types. */
export function addContractChecks(analysis: Analysis, fn: FunctionNode): Fix | undefined {
  const { checker } = analysis.code;
  const writer = new CheckWriter({ analysis, reporter: CONSOLE_REPORTER, mishaps: [] }, fn);
  const body = fn.body.getText();
  const linesFor = (text: string, label: string, type: ts.Type, isOptional: boolean = false): Lines => {
    const isChecked = new RegExp(`['"]${label.replaceAll('$', '\\$')}(['"]\\)|[.\\w]* must be )`).test(body);
    const shape = shapeOfType(checker, type);
    return isChecked
      ? []
      : writer.linesFor({ text, label, type, shape: isOptional ? unionOf([shape, UNDEFINED]) : shape });
  };
  const first = parametersOf(fn)
    .filter((parameter) => parameter.type ?? ts.getJSDocType(parameter))
    .flatMap((parameter) =>
      findAll(parameter.name, ts.isIdentifier)
        .filter((name) => (name.parent as ts.NamedDeclaration).name === name)
        .flatMap((name) =>
          linesFor(
            name.text,
            name.text,
            checker.getTypeAtLocation(name),
            parameter.questionToken !== undefined,
          ),
        ),
    );
  const written = fn.type ?? ts.getJSDocReturnType(fn);
  const returned =
    written && returnedExpressions(fn).length > 0 ? checker.getTypeFromTypeNode(written) : undefined;
  const result = returned && isAsync(fn) ? checker.getAwaitedType(returned) : returned;
  const hasResult =
    result &&
    shapeOfType(checker, result).kind !== 'anything' &&
    !/['"]result(['"]\)|[.\w]* must be )/.test(body);
  const edits =
    (hasResult
      ? surround(analysis, fn, first, (name) =>
          name === 'undefined' ? [] : linesFor(name, 'result', result),
        )
      : undefined) ?? (first.length > 0 ? surround(analysis, fn, first) : undefined);
  return (
    edits && {
      title: 'Add contract checks',
      edits: [
        ...writer.edits.filter(({ start }) => start <= fn.pos),
        ...edits,
        ...writer.edits.filter(({ start }) => start > fn.pos),
      ],
    }
  );
}
