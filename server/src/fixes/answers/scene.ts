import { ts } from 'ts-morph';
import type { Code } from '../../analysis/resolve/code';
import { runsAfterFailure } from '../../analysis/judge/escapes/interface-state';
import { wayOf } from '../../analysis/judge/escapes/incidents';
import { chainStart, isExecutor } from '../../analysis/syntax/names';
import { contains, enclosingFunction, findAll, insideOf, isFunctionNode } from '../../analysis/syntax/nodes';
import { unitAround } from '../../analysis/syntax/units';
import { unique } from '../../workspace/collections';
import type { FixContext } from '../text/fix';

/** Some code that is to be guarded, and what a failure makes it leave out. */
export interface Scene {
  /** Where the catch stands. A function stands for its own body. */
  place: ts.Node;
  /** The guarded code. It lies elsewhere if the catch is put round a reference to it. */
  region: ts.Node;
  /** Where the failures pass through the region, and where they pass through the functions that it calls. */
  points: ts.Node[];
  below: ts.Node[];
  /** The names that the skipped code uses, itself or through local functions. */
  skipped: ts.Identifier[];
  /** The try holds only what fails, and the catch then leaves the function. */
  isNarrow?: boolean;
  /** Each failure is set off by what somebody sent. */
  isBadInput: boolean;
  /** The try holds one round of a job, which goes on after the catch. */
  resumes?: boolean;
}

export function declarationOf(code: Code, expression: ts.Expression): ts.Declaration | undefined {
  const start = chainStart(expression);
  return ts.isIdentifier(start) ? code.symbolOf(start)?.declarations?.[0] : undefined;
}

/** A call of a promise's `resolve` or `reject`. */
export function isSettling(code: Code, node: ts.Node): boolean {
  const declaration = ts.isCallExpression(node) ? declarationOf(code, node.expression) : undefined;
  return (
    declaration !== undefined &&
    ts.isParameter(declaration) &&
    isFunctionNode(declaration.parent) &&
    isExecutor(declaration.parent)
  );
}

/** The names in a region from a failure on. In a loop, that takes in the next round. */
export function namesAfter(point: ts.Node, region: ts.Node): ts.Identifier[] {
  const statement = ts.findAncestor(point, (each) => each === region || ts.isStatement(each)) ?? point;
  const loop = ts.findAncestor(point, (each) =>
    each === region ? 'quit' : ts.isIterationStatement(each, false),
  );
  const from = (loop ?? statement).pos;
  return findAll(insideOf(region), ts.isIdentifier).filter(
    (name) => name.pos >= from && !runsAfterFailure(name, region),
  );
}

function withLocalFunctions(code: Code, names: readonly ts.Identifier[]): ts.Identifier[] {
  const all = new Set(names);
  for (const name of all) {
    if (ts.isPropertyAccessExpression(name.parent) && name.parent.name === name) continue;
    const declaration = declarationOf(code, name);
    const value =
      declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : declaration;
    if (value && isFunctionNode(value) && enclosingFunction(value) && !contains(value, name))
      for (const each of findAll(value.body, ts.isIdentifier)) all.add(each);
  }
  return [...all];
}

export function sceneOf({ analysis, mishaps }: FixContext, place: ts.Node, region: ts.Node = place): Scene {
  const ways = mishaps.map(wayOf);
  const points = unique(ways.flatMap((way) => way.find((node) => contains(region, node)) ?? []));
  const below = unique(
    ways.flatMap((way) => way.slice(way.findLastIndex((node) => contains(region, node)) + 1)),
  );
  const names = (points.length > 0 ? points : [region]).flatMap((point) => namesAfter(point, region));
  const isBadInput = mishaps.every(({ trigger }) => trigger === 'input');
  return { place, region, points, below, isBadInput, skipped: withLocalFunctions(analysis.code, names) };
}

/** The calls that these names make, as the function or as the method. */
export function callsAmong(names: readonly ts.Identifier[]): ts.CallExpression[] {
  return names.flatMap((name) => {
    const callee =
      ts.isPropertyAccessExpression(name.parent) && name.parent.name === name ? name.parent : name;
    return ts.isCallExpression(callee.parent) && callee.parent.expression === callee ? callee.parent : [];
  });
}

/** The calls that a failure skips in the functions that the region calls. */
export function callsSkippedBelow({ below }: Scene): ts.CallExpression[] {
  return callsAmong(below.flatMap((node) => namesAfter(node, unitAround(node))));
}
