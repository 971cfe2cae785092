import { ts } from 'ts-morph';
import { ERROR_NAME } from '../../hosts/apis/language';
import { chainStart } from '../syntax/names';
import { isFunctionNode, mentionsOf, type Invocation } from '../syntax/nodes';
import { valuesOfGlobal } from './ambient-values';
import { isPlatformApi } from './api-names';
import type { Resolver } from './resolver';

function dealsWithFailure(node: ts.Node): boolean {
  return (
    ts.isCatchClause(node) ||
    (isFunctionNode(node) && ERROR_NAME.test(node.parameters[0]?.name.getText() ?? ''))
  );
}

/**
 * Whether a call in JavaScript starts from a name that its file declares, but in another scope. A name that ordinary
 * code uses too is some global, or that code would never have run.
 */
export function isOutOfScope(resolver: Resolver, { expression, flags }: Invocation): boolean {
  const { code } = resolver;
  const start = chainStart(expression);
  if (!(flags & ts.NodeFlags.JavaScriptFile) || !ts.isIdentifier(start) || code.symbolOf(start)) return false;
  if (isPlatformApi({ kind: 'external', names: [`global:${start.text}`] })) return false;
  const uses = mentionsOf(start.getSourceFile(), start.text);
  const undeclared = uses.filter((use) => !code.symbolOf(use));
  return (
    undeclared.length < uses.length &&
    undeclared.every((use) => ts.findAncestor(use, dealsWithFailure)) &&
    valuesOfGlobal(resolver, start.text, resolver.start()).length === 0
  );
}
