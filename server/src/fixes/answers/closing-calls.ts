import { ts } from 'ts-morph';
import { dottedName } from '../../analysis/syntax/names';
import { contains, findAll, findOwn, isAssignment, mentionsOf } from '../../analysis/syntax/nodes';
import type { Lines } from '../text/style';
import type { Scene } from './scene';

function callsIn(branch: ts.Node | undefined): ts.CallExpression[] {
  return (branch ? findOwn(branch, ts.isCallExpression) : []).filter(({ parent }) =>
    ts.isExpressionStatement(parent),
  );
}

/** The names that get a value once the work has begun. */
function resultsIn(region: ts.Node, start: number): string[] {
  const binds = (
    node: ts.Node,
  ): node is ts.VariableDeclaration | ts.ParameterDeclaration | ts.BinaryExpression =>
    node.end > start && (ts.isVariableDeclaration(node) || ts.isParameter(node) || isAssignment(node));
  return findAll(region, binds)
    .flatMap((each) => findAll(ts.isBinaryExpression(each) ? each.left : each.name, ts.isIdentifier))
    .map(({ text }) => text);
}

/** A call that the skipped code makes whichever way the work comes out, and that the catch does not make. */
export function closingCallIn({ region, points }: Scene, lines: Lines): ts.CallExpression | undefined {
  const [start = region.pos] = points.map(({ pos }) => pos).sort((a, b) => a - b);
  const results = resultsIn(region, start);
  const usesResult = (node: ts.Node): boolean =>
    points.some((point) => contains(node, point)) ||
    results.some((name) => mentionsOf(node, name).length > 0);
  // `show(data.songs)` or `show(data)` are two ways to use a result, and neither tells of a failure.
  const putsToUse = (pair: readonly ts.CallExpression[]): boolean =>
    pair.every(usesResult) &&
    pair.some((call) => call.arguments.some((each) => results.includes(each.getText())));
  const isPair = (call: ts.CallExpression, other: ts.CallExpression): boolean =>
    dottedName(other.expression) === (dottedName(call.expression) ?? '') && !putsToUse([call, other]);
  return findAll(region, ts.isIfStatement)
    .filter((test) => test.pos >= start && usesResult(test.expression))
    .filter((test) => !points.some((point) => contains(test.thenStatement, point)))
    .flatMap(({ thenStatement, elseStatement }) =>
      callsIn(thenStatement).filter((call) => callsIn(elseStatement).some((other) => isPair(call, other))),
    )
    .find(
      ({ expression }) =>
        !/^console\./.test(expression.getText()) &&
        !lines.some((line) => line.startsWith(expression.getText())),
    );
}
