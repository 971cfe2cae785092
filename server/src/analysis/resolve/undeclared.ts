import { ts } from 'ts-morph';
import { ERROR_NAME } from '../../hosts/apis/language';
import { chainStart } from '../syntax/names';
import { argumentsOf, isAssignment, isFunctionNode, mentionsOf, type Invocation } from '../syntax/nodes';
import { valuesOfGlobal } from './ambient-values';
import { isPlatformApi } from './api-names';
import type { Resolver } from './resolver';

function dealsWithFailure(node: ts.Node): boolean {
  return (
    ts.isCatchClause(node) ||
    (isFunctionNode(node) && ERROR_NAME.test(node.parameters[0]?.name.getText() ?? ''))
  );
}

/** In a script, that makes a global of it. */
function isAssignedTo(name: ts.Node): boolean {
  return isAssignment(name.parent) && name.parent.left === name;
}

/** A name that ordinary code uses too is some global, or that code would never have run. */
function isDeclaredElsewhere(resolver: Resolver, start: ts.Node): boolean {
  const { code } = resolver;
  if (!ts.isIdentifier(start) || start.text === 'undefined' || code.symbolOf(start)) return false;
  if (isPlatformApi({ kind: 'external', names: [`global:${start.text}`] })) return false;
  const uses = mentionsOf(start.getSourceFile(), start.text);
  const undeclared = uses.filter((use) => !code.symbolOf(use));
  return (
    undeclared.length < uses.length &&
    undeclared.every((use) => ts.findAncestor(use, dealsWithFailure) && !isAssignedTo(use)) &&
    valuesOfGlobal(resolver, start.text, resolver.start()).length === 0
  );
}

/** The values that an argument is, or that its text is put together from. */
function piecesOf(argument: ts.Expression): ts.Expression[] {
  if (ts.isTemplateExpression(argument))
    return argument.templateSpans.flatMap((span) => piecesOf(span.expression));
  return ts.isBinaryExpression(argument) && argument.operatorToken.kind === ts.SyntaxKind.PlusToken
    ? [argument.left, argument.right].flatMap(piecesOf)
    : [argument];
}

/** Whether a call in JavaScript starts from a name that its file declares only in another scope, or is given one. */
export function isOutOfScope(resolver: Resolver, call: Invocation): boolean {
  return (
    (call.flags & ts.NodeFlags.JavaScriptFile) !== 0 &&
    [call.expression, ...argumentsOf(call).flatMap(piecesOf)].some((each) =>
      isDeclaredElsewhere(resolver, chainStart(each)),
    )
  );
}
