import { ts } from 'ts-morph';
import type { Code } from './code';
import { declaredName, dottedName, finalName } from '../syntax/names';
import {
  enclosingFunction,
  findOwn,
  isAssignment,
  isInlineFunction,
  isInvocation,
  isMemberAccess,
  mentionsOf,
  unwrap,
} from '../syntax/nodes';
import { looksAsync } from './promise-types';
import { textFact } from '../syntax/file-facts';

const MENTIONS_NAME = textFact('mentions', (source, name) => mentionsOf(source, name).length > 0);

type Holder = ts.VariableDeclaration | ts.PropertyDeclaration | ts.BinaryExpression;

/**
 * Whether a promise starts with a module or an object, and is read only when some event comes.
 * If it rejects before then, nothing is listening.
 */
export function isKeptUnheard(code: Code, value: ts.Expression): boolean {
  const [call, holder] = [unwrap(value), value.parent as Holder];
  if (!ts.isCallExpression(call) || !(looksAsync(code, call) || finalName(call.expression) === 'then'))
    return false;
  return ts.isVariableDeclaration(holder) ? waitsInModule(code, holder) : waitsInObject(code, holder);
}

function waitsInModule(code: Code, declaration: ts.VariableDeclaration): boolean {
  const source = declaration.getSourceFile();
  const mentions = mentionsOf(source, declaration.name.getText());
  // A function of the project's that runs at once may be the one that reads it.
  const runsOwnCode = ({ expression }: ts.CallExpression): boolean =>
    isInlineFunction(unwrap(expression)) ||
    (ts.isIdentifier(expression) && code.count('namedFunctions', expression.text) > 0);
  return (
    mentions.length > 0 &&
    mentions.every((mention) => enclosingFunction(mention) !== undefined) &&
    !findOwn(source, ts.isCallExpression).some((call) => call.pos >= declaration.end && runsOwnCode(call))
  );
}

function waitsInObject(code: Code, holder: Exclude<Holder, ts.VariableDeclaration>): boolean {
  const type = ts.findAncestor(holder, ts.isClassLike);
  const field = ts.isBinaryExpression(holder) ? finalName(holder.left) : holder.name.getText();
  if (!type || field === undefined) return false;
  const isRead = (node: ts.Node): node is ts.Node =>
    isMemberAccess(node) &&
    finalName(node) === field &&
    !(isAssignment(node.parent) && node.parent.left === node);
  const setUp = type.members.filter(
    (each) => ts.isConstructorDeclaration(each) || ts.isPropertyDeclaration(each),
  );
  const callsMethodLater = (member: ts.Node): boolean =>
    findOwn(member, isInvocation).some(
      (call) => call.pos >= holder.end && /^this\.[^.]+$/.test(dottedName(call.expression) ?? ''),
    );
  if (setUp.some((member) => findOwn(member, isRead).length > 0 || callsMethodLater(member))) return false;
  return code
    .mentions('calls', declaredName(type) ?? '')
    .some((site) => ts.isNewExpression(site) && isLeftAlone(code, site));
}

/** A new object that the code which made it does not use, but for callbacks that run later. */
function isLeftAlone(code: Code, site: ts.NewExpression): boolean {
  const { parent } = site;
  if (ts.isExpressionStatement(parent)) return true;
  if (!ts.isVariableDeclaration(parent) || !ts.isIdentifier(parent.name)) return false;
  const scope = enclosingFunction(site);
  const { text: name } = parent.name;
  // Code that imports it may well use it at once.
  if (!scope && code.filesWhere(MENTIONS_NAME, name).some((file) => file !== site.getSourceFile()))
    return false;
  return mentionsOf(scope ?? site.getSourceFile(), name).every(
    (mention) => enclosingFunction(mention) !== scope,
  );
}
