import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import type { Code } from '../../analysis/resolve/code';
import { isSpecific } from '../../analysis/judge/contracts/assurance';
import { isTextual, type DataName, type Reliance } from '../../analysis/judge/contracts/data';
import { isTypeScript } from '../../analysis/judge/contracts/uses';
import { chainStart, dottedName, finalName } from '../../analysis/syntax/names';
import {
  argumentsOf,
  contains,
  enclosingFunction,
  findOwn,
  isInvocation,
  isMemberAccess,
  literalText,
  withWrappers,
} from '../../analysis/syntax/nodes';
import { replaceNode, type Edit } from '../text/fix';
import { insertAfter, isInStatementList } from '../text/blocks';
import { freshName, type Lines } from '../text/style';
import type { Checked } from './checks';
import { placeBefore, statementAround } from './placing';
import { ANYTHING, asText, shapeOfType } from './shape';
import { shapeOfUses } from './usage';

/** Where the checks go, and on what. */
export interface Subjects {
  statement: ts.Node;
  values: Checked[];
  place: (lines: Lines) => Edit[];
}

/** An expression that can be written again with no effect: `req.body`, `process.argv[2]`. */
function isPure(node: ts.Node): node is ts.Expression {
  if (ts.isElementAccessExpression(node))
    return ts.isLiteralExpression(node.argumentExpression) && isPure(node.expression);
  return ts.isIdentifier(node) || (ts.isPropertyAccessExpression(node) && isPure(node.expression));
}

function labelOf(node: ts.Expression): string {
  return node.getText().replace(/^(req|request|ctx|event|e|process\.env|process)\./, '');
}

function isUsableAt({ checker }: Code, node: ts.Expression, statement: ts.Node, position: number): boolean {
  const start = chainStart(node);
  if (!ts.isIdentifier(start) || start.text === 'process') return true;
  const declaration = checker.getSymbolAtLocation(start)?.valueDeclaration;
  const seen = checker.resolveName(start.text, statement, ts.SymbolFlags.Value, false);
  const meansTheSame = seen && checker.getExportSymbolOfSymbol(seen).valueDeclaration === declaration;
  return (
    declaration !== undefined &&
    meansTheSame === true &&
    (node === start ? node : declaration).end <= position
  );
}

/** The parse or the fetch can move into a statement of its own if nothing in this one runs before it. */
function hoistable(source: ts.Node, statement: ts.Node): ts.Node | undefined {
  if (!contains(statement, source) || enclosingFunction(source) !== enclosingFunction(statement))
    return undefined;
  const whole = withWrappers(
    ts.isAwaitExpression(withWrappers(source).parent) ? withWrappers(source).parent : source,
  );
  for (let node = whole; node !== statement; node = node.parent) {
    const { parent } = node;
    const isFirstArgument =
      isInvocation(parent) &&
      argumentsOf(parent)[0] === node &&
      dottedName(parent.expression) !== undefined &&
      !ts.isOptionalChain(parent);
    const isAssigned =
      ts.isBinaryExpression(parent) &&
      parent.operatorToken.kind === ts.SyntaxKind.EqualsToken &&
      isPure(parent.left);
    const isDeclared =
      ts.isVariableDeclaration(parent) ||
      ts.isVariableStatement(parent) ||
      (ts.isVariableDeclarationList(parent) && parent.declarations[0] === node);
    const isOperand =
      'expression' in parent &&
      parent.expression === node &&
      !ts.isWhileStatement(parent) &&
      !ts.isDoStatement(parent);
    if (!isFirstArgument && !isAssigned && !isDeclared && !isOperand) return undefined;
  }
  return whole;
}

/** The call that takes the data out of a request: `request.json()` or `req.get('cookie')`. */
function readingCall(
  request: ts.ParameterDeclaration,
  site: ts.Node,
  statement: ts.Node,
): ts.Node | undefined {
  const readsByKey = ({ expression, arguments: [key] }: ts.CallExpression): boolean =>
    literalText(key) !== undefined &&
    dottedName(expression)?.startsWith(`${request.name.getText()}.`) === true;
  return (
    findOwn(site, ts.isCallExpression).find(readsByKey) ??
    findOwn(statement, ts.isCallExpression).find(
      (each) => finalName(each.expression) === 'json' && each.arguments.length === 0,
    )
  );
}

export function subjectsOf(
  { code }: Analysis,
  { site, uses, names: findNames, origin }: Reliance,
): Subjects | undefined {
  const { checker } = code;
  const [first] = uses;
  const names = findNames();
  const declaredAt = (path: readonly string[]): ts.Type | undefined =>
    names.find(({ datum }) => datum.type && datum.path.join() === path.join())?.datum.type;
  const checkedOf = (
    node: ts.Node,
    text: string,
    label: string,
    path: readonly string[],
    statement: ts.Node,
  ): Checked => {
    const type = checker.getTypeAtLocation(node);
    const declared =
      declaredAt(path) ??
      (isTypeScript(node) && !isTextual(first.datum) && isSpecific(type) ? type : undefined);
    const whole = declared && first.datum.holds !== 'number' ? shapeOfType(checker, declared) : ANYTHING;
    const shape =
      whole.kind === 'anything'
        ? shapeOfUses(checker, uses, path, statement)
        : isTextual(first.datum)
          ? asText(whole)
          : whole;
    return { text, label, shape, type, declared };
  };
  const usable = (statement: ts.Node, position: number, depth: number): DataName[] =>
    names.filter(
      ({ node, datum }) =>
        datum.path.length === depth &&
        !(depth === 0 && datum.holds === 'number' && first.datum.holds !== 'number') &&
        isPure(node) &&
        isUsableAt(code, node, statement, position),
    );
  const named = (statement: ts.Node, found: DataName[]): Checked[] =>
    found.map(({ node, datum }) =>
      checkedOf(node, node.getText(), labelOf(node as ts.Expression), datum.path, statement),
    );

  // A declared type can be checked as soon as the value has a name; uses, only where they are sure to run.
  const atUse = statementAround(first.site);
  const atSite = statementAround(site) ?? atUse;
  if (!atSite || !atUse) return undefined;
  const [before] = usable(atSite, atSite.getStart(), 0);
  if (before)
    return {
      statement: atSite,
      values: named(atSite, [before]),
      place: (lines) => placeBefore(atSite, lines),
    };

  const [after] = atUse === atSite ? [] : usable(atUse, atUse.getStart(), 0);
  if (
    after &&
    isInStatementList(atSite) &&
    contains(atSite, after.node) &&
    declaredAt([]) &&
    ts.isVariableStatement(atSite)
  ) {
    return {
      statement: atSite,
      values: named(atSite, [after]),
      place: (lines) => [insertAfter(atSite, lines)],
    };
  }
  if (after)
    return { statement: atUse, values: named(atUse, [after]), place: (lines) => placeBefore(atUse, lines) };

  const call = ts.isParameter(origin.node) ? readingCall(origin.node, site, atSite) : origin.node;
  const whole = call && hoistable(call, atSite);
  if (
    whole &&
    !checker.getTypeAtLocation(whole).getProperty('then') &&
    names.every(({ datum, node }) => datum.path.length > 0 || !isMemberAccess(node))
  ) {
    const name = freshName(enclosingFunction(atSite) ?? atSite.getSourceFile(), [
      'data',
      'parsed',
      'received',
    ]);
    const text = (ts.isParenthesizedExpression(whole) ? whole.expression : whole).getText();
    return {
      statement: atSite,
      values: [checkedOf(whole, name, name, [], atSite)],
      place: (lines) =>
        placeBefore(atSite, [`const ${name} = ${text};`, ...lines], [replaceNode(whole, name)]),
    };
  }
  // A parameter that is destructured at once has names for its fields alone.
  const fields = [
    ...new Map(usable(atUse, atUse.getStart(), 1).map((each) => [each.datum.path.join(), each])).values(),
  ];
  return fields.length > 0
    ? { statement: atUse, values: named(atUse, fields), place: (lines) => placeBefore(atUse, lines) }
    : undefined;
}
