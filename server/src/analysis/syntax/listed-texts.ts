import { ts } from 'ts-morph';
import { finalName } from './names';
import { callTaking, isInlineFunction, literalText, receiverOf, unwrap } from './nodes';

/** The list that a loop, or a `forEach`, goes through with a variable of this name. */
function listOf(loop: ts.Node, name: string): ts.Expression | undefined {
  if (ts.isForOfStatement(loop)) {
    const { initializer, expression } = loop;
    const variable = ts.isVariableDeclarationList(initializer)
      ? initializer.declarations[0]?.name
      : initializer;
    return variable && ts.isIdentifier(variable) && variable.text === name ? expression : undefined;
  }
  const parameter = isInlineFunction(loop) ? loop.parameters[0]?.name : undefined;
  const call =
    parameter && ts.isIdentifier(parameter) && parameter.text === name ? callTaking(loop) : undefined;
  return call && /^(forEach|map)$/.test(finalName(call.expression) ?? '') ? receiverOf(call) : undefined;
}

/** What a name is declared as in the blocks round it. */
function initializerOf(name: ts.Identifier): ts.Expression | undefined {
  for (let node = name.parent; node; node = node.parent) {
    const statements: readonly ts.Statement[] =
      ts.isBlock(node) || ts.isSourceFile(node) ? node.statements : [];
    const declaration = statements
      .filter(ts.isVariableStatement)
      .flatMap(({ declarationList }) => declarationList.declarations)
      .find((each) => ts.isIdentifier(each.name) && each.name.text === name.text);
    if (declaration) return declaration.initializer && unwrap(declaration.initializer);
  }
  return undefined;
}

/** The texts that an argument can be: itself, or the items in `for (const event of ['a', 'b'])`. */
export function possibleTextsOf(argument: ts.Expression | undefined): string[] {
  const node = argument && unwrap(argument);
  if (!node || !ts.isIdentifier(node)) return [literalText(node) ?? []].flat();
  const loop = ts.findAncestor(node, (each) => listOf(each, node.text) !== undefined);
  const source = loop && listOf(loop, node.text);
  const given = source && unwrap(source);
  const list = given && ts.isIdentifier(given) ? initializerOf(given) : given;
  return list && ts.isArrayLiteralExpression(list)
    ? list.elements.flatMap((each) => literalText(each) ?? [])
    : [];
}
