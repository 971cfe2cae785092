// A program that loses a connection or a child makes a new one. If that fails, only a restart tries again.
import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { startsOf } from '../../analysis/judge/escapes/starts';
import { finalName } from '../../analysis/syntax/names';
import { findAll, findOwn, insideOf, isInvocation, outermostFunction } from '../../analysis/syntax/nodes';
import { unitAround } from '../../analysis/syntax/units';
import { LOSS } from '../../hosts/apis/answers';
import type { Scene } from './scene';

/** The call by which a listener has itself set up again, as after a lost connection. */
export function reconnectionIn(analysis: Analysis, region: ts.Node): ts.Node | undefined {
  const isDropped = ts.isCallExpression(region);
  const setters = analysis.entries
    .ofFunction(isDropped ? unitAround(region) : region)
    .flatMap(({ call, event }) => (call && event !== undefined ? startsOf(analysis, call).places : []))
    .map(unitAround);
  const calls = isDropped
    ? [region]
    : findOwn(insideOf(region), ts.isCallExpression).filter(({ parent }) => ts.isAwaitExpression(parent));
  return calls.find(({ expression }) =>
    analysis.resolver.functionsOf(expression).some(({ node }) => setters.includes(node)),
  );
}

/** In a listener for a loss, the call that was to make the successor, in a function that the failure passes through. */
export function replacementIn({ entries }: Analysis, { region, below }: Scene): ts.Node | undefined {
  const [listener] = entries.around(insideOf(region));
  if (!LOSS.events.test(listener?.event ?? '')) return undefined;
  return [region, ...below.map((node) => outermostFunction(node) ?? node)]
    .flatMap((code) => findAll(code, isInvocation))
    .map(({ expression }) => expression)
    .find((callee) => LOSS.makers.test(finalName(callee) ?? ''));
}
