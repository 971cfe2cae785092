import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { chainStart, dottedName, finalName, referenceName } from '../../analysis/syntax/names';
import { findAll, isFunctionNode, type FunctionNode } from '../../analysis/syntax/nodes';
import { insertFirst } from '../text/blocks';
import type { Imported } from '../text/imports';
import { borrow } from '../text/reach';

const HOOK = /^use[A-Z]/;

/** The component or hook around a place. Only its top level may call a hook. */
function componentAround(place: ts.Node): FunctionNode | undefined {
  return ts.findAncestor(place.parent, (each): each is FunctionNode => {
    if (!isFunctionNode(each) || !(ts.isFunctionDeclaration(each) || ts.isVariableDeclaration(each.parent)))
      return false;
    const name = referenceName(each) ?? '';
    // One that calls hooks already is sure to be run as a component.
    return (HOOK.test(name) || /^[A-Z]/.test(name)) && /\buse[A-Z]\w*[(<]/.test(each.body.getText());
  });
}

/** The list of dependencies of the hook whose callback holds a place. */
export function dependenciesAt(place: ts.Node): ts.Expression | undefined {
  const listOf = (node: ts.Node): ts.Expression | undefined =>
    ts.isCallExpression(node) && HOOK.test(finalName(node.expression) ?? '') ? node.arguments[1] : undefined;
  const hook = ts.findAncestor(place, (each) => listOf(each) !== undefined);
  return hook && listOf(hook);
}

/** Gets a function as its model's component does, as in `const { toast } = useToast()`. */
export function borrowHook(analysis: Analysis, model: ts.Expression, place: ts.Node): Imported | undefined {
  const root = chainStart(model);
  const declaration = ts.isIdentifier(root) ? analysis.code.symbolOf(root)?.valueDeclaration : undefined;
  const isPart = declaration !== undefined && ts.isBindingElement(declaration);
  const variable = isPart ? declaration.parent.parent : declaration;
  const call = variable && ts.isVariableDeclaration(variable) ? variable.initializer : undefined;
  const body = componentAround(place)?.body;
  if (
    !call ||
    !ts.isCallExpression(call) ||
    call.arguments.length > 0 ||
    !HOOK.test(dottedName(call.expression) ?? '')
  )
    return undefined;
  if (!body || !ts.isBlock(body) || (isPart && !ts.isObjectBindingPattern(declaration.parent)))
    return undefined;
  // A memoised callback would have to list what the hook gives.
  if (dependenciesAt(place)) return undefined;
  const isTaken = findAll(body.parent, ts.isIdentifier).some(({ text }) => text === root.getText());
  const hook = isTaken ? undefined : borrow(analysis, call.expression, body);
  const line = `const ${isPart ? `{ ${declaration.getText()} }` : root.getText()} = ${hook?.name}();`;
  return hook && { name: model.getText(), edits: [...hook.edits, insertFirst(body, [line])] };
}
