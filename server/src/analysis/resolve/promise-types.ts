import { ts } from 'ts-morph';
import { PROMISELESS_METHODS } from '../../hosts/apis/harmless';
import { ACTING_METHODS } from '../../hosts/apis/io';
import { THROWING_NAMES } from '../../hosts/apis/throwers';
import { isOwn, type Code } from './code';
import { present } from './declared-types';
import { indexOf } from '../syntax/file-index';
import { chainStart, finalName } from '../syntax/names';
import { type Invocation } from '../syntax/nodes';
import { isInertMethod } from './members';
import { declaresPlainResult } from '../syntax/declared-results';

/** A `thenable` may be lazy, like a query builder, and do nothing until it is awaited. */
export type PromiseType = 'promise' | 'thenable' | 'sometimes' | 'never' | 'untyped';

/** What the types say of a call's result. Overloads are resolved only where they disagree. */
export function promiseTypeOf({ checker, declaredTypes }: Code, call: Invocation): PromiseType {
  if (ts.isNewExpression(call)) return 'never';
  const declared = present(declaredTypes.typeOf(call.expression))?.getCallSignatures() ?? [];
  const signatures =
    declared.length > 0
      ? declared
      : checker.getTypeAtLocation(call.expression).getNonNullableType().getCallSignatures();
  const fitting = signatures.filter((signature) => takes(signature, call.arguments.length));
  const returned = (fitting.length > 0 ? fitting : signatures).map((signature) => signature.getReturnType());
  // `this`, or a `T extends Node`, is no promise whatever it turns out to be.
  const bound = (type: ts.Type): ts.Type =>
    type.flags & ts.TypeFlags.Instantiable ? (checker.getBaseConstraintOfType(type) ?? type) : type;
  const isOpen = (type: ts.Type): boolean =>
    (type.flags & ts.TypeFlags.Instantiable) !== 0 &&
    !(bound(type).flags & ts.TypeFlags.Object && bound(type).getProperties().length > 0);
  const [first, another] = new Set(returned.map((type) => classify(bound(type))));
  if (!first) return 'untyped';
  const isGeneric = returned.some(isOpen);
  return another || isGeneric ? classify(checker.getTypeAtLocation(call).getNonNullableType()) : first;
}

function takes({ declaration }: ts.Signature, count: number): boolean {
  const parameters: readonly ts.Node[] = declaration?.parameters ?? [];
  return parameters.length >= count || parameters.some((each) => ts.isParameter(each) && each.dotDotDotToken);
}

export function classify(type: ts.Type): PromiseType {
  if (type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return 'untyped';
  if (type.isUnion()) {
    const [first, another] = new Set(type.types.map(classify));
    return another ? 'sometimes' : (first ?? 'never');
  }
  if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)) || !type.getProperty('then'))
    return 'never';
  return type.getSymbol()?.name === 'Promise' ? 'promise' : 'thenable';
}

/** The project has methods of this name and nothing else, and libraries' clients do no work under it. */
function isOwnMethodName(code: Code, name: string): boolean {
  const methods = code.count('methods', name);
  return (
    methods > 0 &&
    methods === code.count('members', name) &&
    code.count('assignments', name) === 0 &&
    !ACTING_METHODS.test(name) &&
    !THROWING_NAMES.has(name)
  );
}

/** Whether a method's name or declaration shows that it gives no promise. Then its receiver need not be traced. */
export function isDeclaredPlain(code: Code, call: Invocation): boolean {
  const callee = call.expression;
  if (!ts.isPropertyAccessExpression(callee) || call.flags & ts.NodeFlags.JavaScriptFile) return false;
  const { text: name } = callee.name;
  if (isInertMethod(code, name)) return true;
  const isPlainInProject = code.count('promisingFunctions', name) === 0;
  const isDropped = ts.isExpressionStatement(call.parent);
  if (isPlainInProject && isDropped && (PROMISELESS_METHODS.test(name) || isOwnMethodName(code, name)))
    return true;
  const isPlain = (method: ts.Declaration): boolean =>
    (ts.isMethodDeclaration(method) || ts.isMethodSignature(method)) && declaresPlainResult(method);
  const declarations = code.declarationsOf(callee);
  return (
    declarations.length > 0 && declarations.every(isPlain) && (isPlainInProject || !declarations.some(isOwn))
  );
}

/** By its spelling alone, since asking the checker about each call in a condition would be slow. */
export function looksAsync(code: Code, call: Invocation): boolean {
  const name = finalName(call.expression);
  if (name === undefined || ts.isNewExpression(call)) return false;
  const readsBody = name === 'json' && call.arguments.length === 0;
  if (name === 'fetch' || readsBody || code.count('asyncFunctions', name) > 0) return true;
  const { imports } = indexOf(call.getSourceFile());
  const [specifier] = imports.get('node:fs/promises') ?? imports.get('fs/promises') ?? [];
  const start = chainStart(call.expression);
  return !!specifier && ts.isIdentifier(start) && specifier.parent.getText().includes(start.text);
}
