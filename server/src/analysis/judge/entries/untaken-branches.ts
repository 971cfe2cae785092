// A helper may register the handler that it is given in one of several ways, as the options beside that handler say.
import { ts } from 'ts-morph';
import { textOfName } from '../../syntax/names';
import { enclosingFunction, parametersOf, unwrap, type FunctionNode } from '../../syntax/nodes';

const IS_OFF = /^(undefined|null|false|0)$/;

function namesRequiredBy(test: ts.Expression): string[] {
  const node = unwrap(test);
  if (ts.isIdentifier(node)) return [node.text];
  return ts.isBinaryExpression(node) && node.operatorToken.kind === ts.SyntaxKind.AmpersandAmpersandToken
    ? [node.left, node.right].flatMap(namesRequiredBy)
    : [];
}

/** Whether the registration stands under a test of an option that the handler's own object leaves out. */
export function isInUntakenBranch(reference: ts.Expression, handler: FunctionNode): boolean {
  const helper = enclosingFunction(reference);
  const given = (ts.isPropertyAssignment(handler.parent) ? handler.parent : handler).parent;
  if (!helper || !ts.isObjectLiteralExpression(given) || given.properties.some(ts.isSpreadAssignment))
    return false;
  const options = parametersOf(helper)
    .map(({ name }) => name)
    .filter(ts.isObjectBindingPattern)
    .find(({ elements }) => elements.some(({ name }) => name.getText() === reference.getText()));
  const keys = given.properties.map(({ name }) => textOfName(name));
  const leftOut = (options?.elements ?? [])
    .filter(
      ({ name, propertyName = name, initializer }) =>
        IS_OFF.test(initializer?.getText() ?? 'undefined') && !keys.includes(textOfName(propertyName)),
    )
    .map(({ name }) => name.getText());
  const needsOne = (branch: ts.Node): boolean =>
    ts.isIfStatement(branch.parent) &&
    branch.parent.thenStatement === branch &&
    namesRequiredBy(branch.parent.expression).some((name) => leftOut.includes(name));
  return ts.findAncestor(reference, (each) => (each === helper ? 'quit' : needsOne(each))) !== undefined;
}
