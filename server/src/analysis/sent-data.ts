import { ts } from 'ts-morph';
import { CONVERSIONS } from '../hosts/apis/protocols';
import type { Analysis } from './analysis';
import { outsideDataOf } from './contracts/host-data';
import { errorFirstShift } from './judge/entries/entry-point';
import { dottedName, finalName, textOfName } from './syntax/names';
import { isFunctionNode, isMemberAccess, parametersOf, receiverOf, unwrap } from './syntax/nodes';
import { laterWrites } from './resolve/declarations';

const MAX_STEPS = 12;

/** Whether a value comes straight from another party, through a handler that its own file registers. */
export function isSentByPeer(analysis: Analysis, expression: ts.Expression): boolean {
  const path: string[] = [];
  let node: ts.Node | undefined = expression;
  for (let steps = 0; node && !ts.isParameter(node) && steps < MAX_STEPS; steps++)
    node = stepBack(analysis, node, path);
  if (!node || !ts.isParameter(node) || !isFunctionNode(node.parent)) return false;
  const fn = node.parent;
  const position = parametersOf(fn).indexOf(node);
  return analysis.handlersRegisteredIn(fn.getSourceFile()).some((entry) => {
    if (entry.handler.node !== fn || entry.handler.boundArguments) return false;
    const places = ['$*', `$${position - errorFirstShift(entry, fn)}`].map(
      (head) => `${[head, ...path].join('.')}.`,
    );
    return outsideDataOf(analysis, entry).some(
      ({ at, local }) => !local && places.some((place) => place.startsWith(`${at}.`)),
    );
  });
}

/** What a value is taken from. The member that is read of it goes to the front of `path`. */
function stepBack({ code }: Analysis, start: ts.Node, path: string[]): ts.Node | undefined {
  const node = ts.isExpression(start) ? unwrap(start) : start;
  if (ts.isIdentifier(node)) return code.symbolOf(node)?.valueDeclaration;
  if (isMemberAccess(node)) {
    path.unshift(finalName(node) ?? '[]');
    return node.expression;
  }
  if (ts.isBindingElement(node)) {
    path.unshift(textOfName(node.propertyName ?? node.name) ?? '[]');
    return node.parent.parent;
  }
  if (ts.isVariableDeclaration(node)) {
    const values = [
      node.initializer ?? [],
      ts.isIdentifier(node.name) ? laterWrites(code, node).assigned : [],
    ].flat();
    return values.length === 1 ? values[0] : undefined;
  }
  if (!ts.isCallExpression(node)) return undefined;
  if (CONVERSIONS.functions.test(dottedName(node.expression) ?? '')) return node.arguments[0];
  return CONVERSIONS.textMethods.test(finalName(node.expression) ?? '') ? receiverOf(node) : undefined;
}
