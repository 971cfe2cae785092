import { ts } from 'ts-morph';
import type { Code } from '../../resolve/code';
import { indexOf } from '../../syntax/file-index';
import { dottedName, finalName, nameNodeOf } from '../../syntax/names';
import {
  findAll,
  findOwn,
  isNegation,
  returnedExpressions,
  unwrap,
  type FunctionNode,
} from '../../syntax/nodes';
import { syntaxErrorsOf } from '../../syntax/positions';
import type { Span } from '../../syntax/spans';

const TAG = /@(pre|post|requires|ensures)[ \t]+(.+?)[ \t]*(?=\*\/|\s@[a-z]+\s|$)/gm;
const ASSERTING_CALL =
  /(^|\.)(assert(\.ok)?|invariant|releaseAssert|debugAssert|precondition|postcondition)$/;
const CHECKING_HELPER = /^(assert|ensure|check|validate|require|verify)[A-Z]/;
const OPPOSITES: Record<string, string> = {
  '<': '>=',
  '<=': '>',
  '>': '<=',
  '>=': '<',
  '==': '!=',
  '!=': '==',
};

/** A `@pre` or `@post` that holds an expression. */
export interface Clause {
  fn: FunctionNode;
  kind: 'pre' | 'post';
  span: Span;
  /** Parsed on its own, in a file of its own. */
  condition: ts.Expression;
}

function parseCondition(text: string): ts.Expression | undefined {
  const file = ts.createSourceFile('clause.ts', `(${text})`, ts.ScriptTarget.ESNext, true);
  const [statement, more] = file.statements;
  if (!statement || more || syntaxErrorsOf(file).length > 0 || !ts.isExpressionStatement(statement))
    return undefined;
  if (!ts.isParenthesizedExpression(statement.expression)) return undefined;
  const condition = statement.expression.expression;
  const hasEffect = (node: ts.Node): node is ts.Node =>
    ts.isDeleteExpression(node) ||
    ts.isAwaitExpression(node) ||
    ts.isPostfixUnaryExpression(node) ||
    (ts.isPrefixUnaryExpression(node) && /^(\+\+|--)/.test(node.getText())) ||
    (node.kind >= ts.SyntaxKind.FirstAssignment && node.kind <= ts.SyntaxKind.LastAssignment);
  const isLogical = ts.isBinaryExpression(condition) && /^(&&|\|\|)$/.test(condition.operatorToken.getText());
  const isComparison =
    ts.isBinaryExpression(condition) &&
    /^([=!]==?|[<>]=?|in|instanceof)$/.test(condition.operatorToken.getText());
  const isState = dottedName(condition)?.startsWith('this.') === true;
  const isCondition =
    isLogical || isState || isNegation(condition) || isComparison || ts.isCallExpression(condition);
  return isCondition && findAll(condition, hasEffect).length === 0 ? condition : undefined;
}

/** The variables that an expression reads from around it. */
export function freeNamesOf(condition: ts.Node): ts.Identifier[] {
  const own = findAll(condition, ts.isParameter).map(({ name }) => name.getText());
  return findAll(condition, ts.isIdentifier).filter(
    (name) => !own.includes(name.text) && (name.parent as ts.NamedDeclaration).name !== name,
  );
}

function clausesOf({ checker }: Code, fn: FunctionNode): Clause[] {
  const source = fn.getSourceFile();
  const holder = ts.isVariableDeclaration(fn.parent)
    ? fn.parent.parent.parent
    : (nameNodeOf(fn)?.parent ?? fn);
  const comment = ts.getLeadingCommentRanges(source.text, holder.pos)?.at(-1);
  if (!comment || !source.text.startsWith('/**', comment.pos)) return [];
  return [...source.text.slice(comment.pos, comment.end).matchAll(TAG)].flatMap((match): Clause[] => {
    const [whole, tag = '', text = ''] = match;
    const kind = tag === 'pre' || tag === 'requires' ? 'pre' : 'post';
    const inner = /^\{(.*)\}|^`(.*?)`/.exec(text);
    const candidates = [
      inner?.[1] ?? inner?.[2] ?? text.replace(/[.;]$/, ''),
      text.replace(/\s+(--?|\/\/|\u2014)\s[^-]*$/, ''),
    ];
    const isKnown = ({ text: name }: ts.Identifier): boolean =>
      (name === 'result' && kind === 'post') ||
      name === 'undefined' ||
      checker.resolveName(name, fn.body, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false) !== undefined;
    const condition = candidates.map(parseCondition).find((each) => each && freeNamesOf(each).every(isKnown));
    const start = comment.pos + match.index;
    return condition ? [{ fn, kind, condition, span: { source, start, end: start + whole.length } }] : [];
  });
}

/** What must hold for an expression to be true (or false), each part in one spelling. */
function conjunctsOf(expression: ts.Expression, truth: boolean, spell: (node: ts.Node) => string): string[] {
  const node = unwrap(expression);
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.ExclamationToken)
    return conjunctsOf(node.operand, !truth, spell);
  const written = ts.isBinaryExpression(node) ? node.operatorToken.getText().replace(/^([=!]=)=$/, '$1') : '';
  if (ts.isBinaryExpression(node) && (written === '&&' || written === '||')) {
    const sides = [node.left, node.right].map((side) => conjunctsOf(side, truth, spell));
    return (written === '&&') === truth
      ? sides.flat()
      : [
          sides
            .flatMap((side) => side.join('&').split('|'))
            .sort()
            .join('|'),
        ];
  }
  const operator = truth ? written : OPPOSITES[written];
  if (!ts.isBinaryExpression(node) || !operator || !(written in OPPOSITES))
    return [`${truth ? '' : '!'}${spell(node)}`];
  const sides = [spell(unwrap(node.left)), spell(unwrap(node.right))];
  if (operator.startsWith('>')) return [sides.reverse().join(operator.replace('>', '<'))];
  return [(operator.startsWith('<') ? sides : sides.sort()).join(operator)];
}

/** For a count, `> 0`, `>= 1`, `!== 0` and being truthy are one condition. */
function oneWayToCount(part: string): string {
  return part.replace(/^(?:0<|1<=|0!=)([\w$.]+\.(?:length|size))$/, '$1');
}

function stops(statement: ts.Statement | undefined): boolean {
  const last = statement && ts.isBlock(statement) ? statement.statements.at(-1) : statement;
  return (
    last !== undefined &&
    (ts.isThrowStatement(last) || ts.isReturnStatement(last) || /^process\.exit\(/.test(last.getText()))
  );
}

function isVerified({ fn, kind, condition }: Clause): boolean {
  const results =
    kind === 'post' ? returnedExpressions(fn).map((each) => each.getText().replace(/\s/g, '')) : [];
  const spell = (node: ts.Node): string =>
    node
      .getText()
      .replace(/\s/g, '')
      .replaceAll('"', "'")
      .replace(/(?<![.\w$])[\w$]+/g, (word) => (results.includes(word) ? 'result' : word));
  const fromBranches = findOwn(fn.body, ts.isIfStatement).flatMap((statement) => {
    const { expression, thenStatement, elseStatement, parent } = statement;
    const next =
      elseStatement ??
      (ts.isBlock(parent) ? parent.statements[parent.statements.indexOf(statement) + 1] : undefined);
    const isSuccess =
      stops(thenStatement) &&
      findOwn(thenStatement, ts.isThrowStatement).length === 0 &&
      next &&
      findOwn(next, ts.isThrowStatement).length > 0 &&
      stops(next);
    if (isSuccess || (!stops(thenStatement) && stops(elseStatement)))
      return conjunctsOf(expression, true, spell);
    return stops(thenStatement) ? conjunctsOf(expression, false, spell) : [];
  });
  const fromAssertions = findOwn(fn.body, ts.isCallExpression).flatMap(
    ({ expression, arguments: [first] }) => {
      const callee = dottedName(expression) ?? '';
      return first &&
        callee !== 'console.assert' &&
        ASSERTING_CALL.test(callee.replace(/^global(\w)/, (_all, letter: string) => letter.toLowerCase()))
        ? conjunctsOf(first, true, spell)
        : [];
    },
  );
  const checked = new Set([...fromBranches, ...fromAssertions].map(oneWayToCount));
  const names = freeNamesOf(condition)
    .map(({ text }) => text)
    .filter((name) => fn.parameters.some((each) => each.name.getText() === name));
  const isDelegated =
    kind === 'pre' &&
    names.length > 0 &&
    names.every((name) =>
      findOwn(fn.body, ts.isCallExpression).some(
        (call) =>
          CHECKING_HELPER.test(finalName(call.expression) ?? '') &&
          call.arguments.some((each) => dottedName(each) === name),
      ),
    );
  return isDelegated || conjunctsOf(condition, true, spell).every((part) => checked.has(oneWayToCount(part)));
}

export function unverifiedClausesIn(code: Code, source: ts.SourceFile): Clause[] {
  if (!/@(pre|post|requires|ensures)\b/.test(source.text)) return [];
  return indexOf(source)
    .functions.flatMap((fn) => clausesOf(code, fn))
    .filter((clause) => !isVerified(clause));
}
