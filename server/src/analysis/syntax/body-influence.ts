import { ts } from 'ts-morph';
import { bodiesOf } from '../../workspace/watching';
import {
  findAll,
  isAssignment,
  isInvocation,
  isMemberAccess,
  isThis,
  returnedExpressions,
  unwrap,
  variablesWrittenBy,
  type FunctionNode,
} from './nodes';

/** A property with neither a type nor a value gets its type from the constructor. */
function typesProperties({ parent }: ts.ConstructorDeclaration): boolean {
  return parent.members.some((each) => ts.isPropertyDeclaration(each) && !each.type && !each.initializer);
}

/** Whether the compiler finds the result to be `void`, or a promise of that, whatever else the body holds. */
function givesNothing(fn: FunctionNode): boolean {
  // Other functions give `never` where their end cannot be reached.
  const isDeclared =
    ts.isFunctionDeclaration(fn) || (ts.isMethodDeclaration(fn) && ts.isClassLike(fn.parent));
  return isDeclared && !fn.asteriskToken && returnedExpressions(fn).length === 0;
}

/** An assignment anywhere changes how the compiler narrows a variable everywhere. */
function assignsOutside(body: ts.Block): boolean {
  const written = new Set(
    findAll(body, ts.isExpression)
      .flatMap(variablesWrittenBy)
      .map(({ text }) => text),
  );
  for (const { initializer } of findAll(body, isLoopOverItems))
    if (ts.isExpression(initializer))
      for (const { text } of findAll(initializer, ts.isIdentifier)) written.add(text);
  if (written.size === 0) return false;
  const source = body.getSourceFile();
  const bodies = new Set<ts.Node>(bodiesOf(source));
  const isVariable = (node: ts.Node): node is ts.NamedDeclaration =>
    ts.isVariableDeclaration(node) ||
    ts.isBindingElement(node) ||
    (ts.isParameter(node) && node.parent !== body.parent);
  return findAll(source, isVariable, (node) => !bodies.has(node) && !isOtherSignature(node, body)).some(
    ({ name }) => name !== undefined && ts.isIdentifier(name) && written.has(name.text),
  );
}

function isLoopOverItems(node: ts.Node): node is ts.ForInOrOfStatement {
  return ts.isForOfStatement(node) || ts.isForInStatement(node);
}

function isOtherSignature(node: ts.Node, body: ts.Block): boolean {
  return ts.isFunctionLike(node) && (node.end < body.end || node.pos > body.pos);
}

/** In JavaScript, these declare a member, a type or a parameter that code outside the function can see. */
function declaresInJavaScript(body: ts.Block): boolean {
  return (
    (body.flags & ts.NodeFlags.JavaScriptFile) !== 0 &&
    (/@(typedef|callback|import|enum|type)\b|\b(arguments|defineProperty)\b/.test(body.getText()) ||
      findAll(body, isAssignment).some(({ left }) => isMemberAccess(unwrap(left))))
  );
}

/** The compiler infers a call's type arguments in another order where a function among its arguments uses `this`. */
function steersInference(body: ts.Block): boolean {
  const isInCall = !ts.isClassLike(body.parent.parent) && ts.findAncestor(body, isInvocation) !== undefined;
  return isInCall && findAll(body, ts.isExpression).some(isThis);
}

/** Which types outside a function's body can follow from what is in it. */
export function influenceOf(body: ts.Block): 'none' | 'result' | 'any' {
  const fn = body.parent as FunctionNode;
  if (declaresInJavaScript(body) || assignsOutside(body) || steersInference(body)) return 'any';
  if (ts.isConstructorDeclaration(fn)) return typesProperties(fn) ? 'any' : 'none';
  return fn.type !== undefined || ts.isSetAccessor(fn) || givesNothing(fn) ? 'none' : 'result';
}
