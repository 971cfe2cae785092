import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { chainStart, dottedName, finalName, referenceName } from '../../analysis/syntax/names';
import { findAll, findOwn, isFunctionNode, type FunctionNode } from '../../analysis/syntax/nodes';
import { insertFirst } from '../text/blocks';
import { insert, type Edit } from '../text/fix';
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

export interface Borrowed extends Imported {
  /** The variable that the edits add to the component. */
  declares?: string;
}

/** Takes one more member from a hook that the component calls already. */
function takenAlso(call: ts.CallExpression, member: ts.Node | undefined, place: ts.Node): Edit[] | undefined {
  const { parent } = call;
  const pattern = ts.isVariableDeclaration(parent) ? parent.name : undefined;
  const last = pattern && ts.isObjectBindingPattern(pattern) ? pattern.elements.at(-1) : undefined;
  return member && last && !last.dotDotDotToken && call.arguments.length === 0 && call.end <= place.pos
    ? [insert(call.getSourceFile(), last.end, `, ${member.getText()}`)]
    : undefined;
}

/** Gets a function as its model's component does, as in `const { toast } = useToast()`. */
export function borrowHook(analysis: Analysis, model: ts.Expression, place: ts.Node): Borrowed | undefined {
  const root = chainStart(model);
  const declaration = ts.isIdentifier(root) ? analysis.code.symbolOf(root)?.valueDeclaration : undefined;
  const member = declaration && ts.isBindingElement(declaration) ? declaration : undefined;
  const variable = member ? member.parent.parent : declaration;
  const call = variable && ts.isVariableDeclaration(variable) ? variable.initializer : undefined;
  const body = componentAround(place)?.body;
  if (
    !call ||
    !ts.isCallExpression(call) ||
    call.arguments.length > 0 ||
    !HOOK.test(dottedName(call.expression) ?? '')
  )
    return undefined;
  if (!body || !ts.isBlock(body) || (member && !ts.isObjectBindingPattern(member.parent))) return undefined;
  const declares = root.getText();
  if (findAll(body.parent, ts.isIdentifier).some(({ text }) => text === declares)) return undefined;
  const earlier = findOwn(body, ts.isCallExpression).find(
    ({ expression }) => dottedName(expression) === dottedName(call.expression),
  );
  const hook = earlier ? undefined : borrow(analysis, call.expression, body);
  const line = `const ${member ? `{ ${member.getText()} }` : declares} = ${hook?.name}();`;
  const edits = earlier
    ? takenAlso(earlier, member, place)
    : hook && [...hook.edits, insertFirst(body, [line])];
  return edits && { name: model.getText(), edits, declares };
}
