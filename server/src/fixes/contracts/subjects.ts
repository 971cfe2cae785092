import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import type { Code } from '../../analysis/resolve/code';
import { isSpecific } from '../../analysis/judge/contracts/assurance';
import { isTextual, type DataName, type Reliance } from '../../analysis/judge/contracts/data';
import { isTypeScript } from '../../analysis/judge/contracts/uses';
import { chainStart, dottedName, finalName, textOfName } from '../../analysis/syntax/names';
import {
  contains,
  enclosingFunction,
  findOwn,
  isMemberAccess,
  literalText,
  unwrap,
} from '../../analysis/syntax/nodes';
import { replaceNode, type Edit } from '../text/fix';
import { insertAfter, isInStatementList } from '../text/blocks';
import { freshName, type Lines } from '../text/style';
import type { Checked } from './checks';
import { hoistable, isPure } from '../text/hoisting';
import { placeBefore, statementAround } from '../text/placing';
import { ANYTHING, asText, shapeOfType } from './shape';
import { shapeOfUses } from './usage';

/** Where the checks go, and on what. */
export interface Subjects {
  statement: ts.Node;
  values: Checked[];
  place: (lines: Lines) => Edit[];
}

/** What the sender calls a value that a variable holds under another name. */
function sendersNameOf(code: Code, node: ts.Expression): string | undefined {
  const declaration = ts.isIdentifier(node) ? code.symbolOf(node)?.valueDeclaration : undefined;
  if (declaration && ts.isBindingElement(declaration)) return textOfName(declaration.propertyName);
  const value = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  const read = value && unwrap(value);
  return read && isMemberAccess(read) && isMemberAccess(read.expression) ? finalName(read) : undefined;
}

function labelOf(code: Code, node: ts.Expression): string {
  return (sendersNameOf(code, node) ?? node.getText())
    .replaceAll('?.', '.')
    .replace(/^(req|request|ctx|event|e|process\.env|process)\./, '');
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
  ignoresTypes: boolean = false,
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
    const whole =
      declared && !ignoresTypes && first.datum.holds !== 'number' ? shapeOfType(checker, declared) : ANYTHING;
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
      checkedOf(node, node.getText(), labelOf(code, node as ts.Expression), datum.path, statement),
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
