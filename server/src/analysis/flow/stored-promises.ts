import { ts } from 'ts-morph';
import { indexOf } from '../syntax/file-index';
import { dottedName, finalName, textOfName } from '../syntax/names';
import {
  callTaking,
  enclosingFunction,
  findAll,
  findOwn,
  hasModifier,
  isAssignment,
  isFunctionNode,
  isInvocation,
  isMemberAccess,
  isThis,
  mentionsOf,
  parametersOf,
  unwrap,
  withWrappers,
  type FunctionNode,
} from '../syntax/nodes';
import { laterWrites } from '../resolve/declarations';
import { callsOf } from '../resolve/callers';
import { frameAround, passedArguments } from '../resolve/frames';
import type { Frame } from '../resolve/value';
import { anyOf, lazy, type Flow, type Result, type Use } from './flow';
import { isUsedAsData, looksAsync } from './forgotten-awaits';
import { holdsPromise } from './framing';
import { noteKept } from './kept-promises';
import type { Stored, Walk } from './walk';

export function store(walk: Walk, declaration: ts.VariableDeclaration, result: Result): void {
  const call = declaration.initializer;
  const invocation = call && unwrap(call);
  if (!call || !invocation || !ts.isIdentifier(declaration.name) || !isInvocation(invocation)) return;
  if (hasModifier(declaration.parent.parent, ts.SyntaxKind.ExportKeyword)) return;
  if (ts.isSourceFile(declaration.parent.parent.parent)) noteKept(walk, declaration, call, result);
  walk.stored.set(declaration.name.text, { declaration, call, result });
}

/** A promise that rejects while something else is awaited has no handler yet, wherever its own await is. */
export function noteAwait(walk: Walk): void {
  for (const stored of walk.stored.values()) stored.gap = 'awaited-late';
}

export function noteReturn(walk: Walk): void {
  for (const stored of walk.stored.values()) stored.gap ??= 'left-behind';
}

/** A loop that awaits a list's promises one by one leaves the later ones unheard meanwhile. */
export function noteLoop(walk: Walk, loop: ts.ForOfStatement): void {
  const stored = ts.isIdentifier(loop.expression) && walk.stored.get(loop.expression.text);
  if (stored && (loop.awaitModifier || findOwn(loop.statement, ts.isAwaitExpression).length > 0))
    stored.gap = 'awaited-late';
}

export function noteMention(walk: Walk, name: ts.Identifier): void {
  const stored = walk.stored.get(name.text);
  if (!stored) return;
  walk.stored.delete(name.text);
  if (isUsedAsData(name) && isTakenForItsResult(walk, stored)) {
    walk.drop('used-as-data', stored.call, stored.result('dropped'));
    return;
  }
  // Most values that a return passes over are no promises, and finding that out takes the checker.
  if (!stored.gap || (stored.gap === 'left-behind' && !isAwaited(name))) return;
  walk.drop(stored.gap, stored.call, anyOf([stored.result('dropped'), stored.result('elements')]));
}

function isTakenForItsResult({ resolver }: Walk, { declaration, call }: Stored): boolean {
  const invocation = unwrap(call);
  if (!isInvocation(invocation) || !looksAsync(resolver.code, invocation)) return false;
  const scope = enclosingFunction(declaration) ?? declaration.getSourceFile();
  return mentionsOf(scope, declaration.name.getText()).every(isUsedAsData);
}

/** By itself, or as in `await Promise.race([name, other])`. */
function isAwaited({ parent }: ts.Identifier): boolean {
  const combiner = ts.isArrayLiteralExpression(parent) ? callTaking(parent) : undefined;
  return ts.isAwaitExpression(parent) || combiner?.expression.getText().startsWith('Promise.') === true;
}

/** A nested function may take the promise over at any time. */
export function noteClosure(walk: Walk, fn: ts.Node): void {
  if (walk.stored.size === 0) return;
  for (const { text } of findAll(fn, ts.isIdentifier)) walk.stored.delete(text);
}

export function dropUnused(walk: Walk): void {
  for (const [name, { declaration, call, result }] of walk.stored) {
    const scope = ts.findAncestor(declaration, (node) => ts.isFunctionLike(node) || ts.isSourceFile(node));
    if (scope && mentionsOf(scope, name).length === 0) walk.drop('unused', call, result('dropped'));
  }
}

/** `tail = tail.then(job)`, where `tail` is read for nothing else: the last job's failure has no handler. */
export function isQueueWithoutEnd({ left, right }: ts.BinaryExpression): boolean {
  const name = dottedName(left);
  const chain = unwrap(right);
  if (!name || !/^(this\.)?[^.]+$/.test(name) || !ts.isCallExpression(chain)) return false;
  if (!/^(then|finally)$/.test(finalName(chain.expression) ?? '')) return false;
  const isHolder = (node: ts.Node): node is ts.Expression =>
    (ts.isIdentifier(node) || isMemberAccess(node)) && dottedName(node) === name;
  const isRequeue = (node: ts.Node): boolean =>
    isAssignment(node) && isHolder(node.left) && ts.isExpressionStatement(node.parent);
  return (
    findOwn(chain, isHolder).length > 0 &&
    findAll(left.getSourceFile(), isHolder).every((use) =>
      ts.isVariableDeclaration(use.parent) && use.parent.name === use
        ? !hasModifier(use.parent.parent.parent, ts.SyntaxKind.ExportKeyword)
        : ts.findAncestor(use, isRequeue),
    )
  );
}

/** The failures of whatever was put into a variable, a parameter or a field. */
export function resultOfReference(walk: Walk, reference: ts.Expression): Result {
  return (use) => lazy(() => anyOf(flowsOfReference(walk, reference, use)));
}

function flowsOfReference(walk: Walk, reference: ts.Expression, use: Use): Flow[] {
  const { code } = walk.resolver;
  // Looking up every `a.b` that a function returns would cost more than it finds.
  const isField = isMemberAccess(reference);
  if (isField && !isThis(reference.expression) && use !== 'awaited') return [];
  const from = (node: ts.Expression, question: Use, frame: Frame | undefined = walk.frame): Flow => ({
    kind: 'summary',
    unit: { kind: 'expression', node, frame: frameAround(node, frame) },
    question,
    step: { node: reference, into: node },
  });
  // What is known to be a promise here may have been stored as one of several things.
  const stored = use === 'awaited' && isField ? 'returned' : use;
  return code.declarationsOf(reference).flatMap((declaration): Flow[] => {
    if (ts.isParameter(declaration) && isFunctionNode(declaration.parent) && !isField) {
      const frame = frameAround(declaration, walk.frame);
      const given =
        frame?.fn === declaration.parent && frame.args[parametersOf(frame.fn).indexOf(declaration)];
      if (frame?.fn === declaration.parent) return given ? [from(given, use, frame.caller)] : [];
      return promisesGivenFor(walk, declaration, declaration.parent).map((each) => from(each, use));
    }
    if (ts.isVariableDeclaration(declaration) && ts.isForOfStatement(declaration.parent.parent)) {
      return use === 'awaited' ? [from(declaration.parent.parent.expression, 'elements')] : [];
    }
    if (use === 'dropped' && hasHandlerAttached(declaration)) return [];
    const isHolder = ts.isVariableDeclaration(declaration) || ts.isPropertyDeclaration(declaration);
    const { assigned, inserted } = laterWrites(walk.resolver.code, declaration);
    const fieldWrites = isField ? assignedToField(walk, declaration) : [];
    return [
      ...(isHolder && declaration.initializer ? [declaration.initializer] : []),
      ...assigned,
      ...fieldWrites,
    ]
      .map((value) => from(value, stored))
      .concat(use === 'elements' ? inserted.map((value) => from(value, 'returned')) : []);
  });
}

/** With no call in hand, a promise parameter is what any caller passes. */
function promisesGivenFor(
  { resolver }: Walk,
  parameter: ts.ParameterDeclaration,
  fn: FunctionNode,
): ts.Expression[] {
  if (!holdsPromise(parameter, fn)) return [];
  const position = parametersOf(fn).indexOf(parameter);
  return callsOf(resolver, fn, resolver.start())
    .flatMap((call) => passedArguments(call)?.[position] ?? [])
    .filter((given) => isInvocation(unwrap(given)));
}

function assignedToField(walk: Walk, field: ts.Declaration): ts.Expression[] {
  const { code } = walk.resolver;
  return (
    indexOf(field.getSourceFile()).assignments.get(textOfName(ts.getNameOfDeclaration(field)) ?? '') ?? []
  )
    .filter(({ left }) => code.declarationsOf(left).includes(field))
    .map(({ right }) => right);
}

/** `if (result?.then) result.catch(report); return result;`: the promise is not unhandled, whoever drops it. */
function hasHandlerAttached(declaration: ts.Declaration): boolean {
  const scope = ts.isVariableDeclaration(declaration) && enclosingFunction(declaration);
  if (!scope || !ts.isIdentifier(declaration.name)) return false;
  return mentionsOf(scope.body, declaration.name.text).some((mention) => {
    const adopter = callTaking(mention);
    const { parent } = withWrappers(
      adopter && dottedName(adopter.expression) === 'Promise.resolve' ? adopter : mention,
    );
    if (!ts.isPropertyAccessExpression(parent) || !ts.isCallExpression(parent.parent)) return false;
    return (
      parent.name.text === 'catch' || (parent.name.text === 'then' && parent.parent.arguments.length > 1)
    );
  });
}
