import { ts } from 'ts-morph';
import { isUsedAsData } from '../syntax/data-uses';
import { dottedName, finalName } from '../syntax/names';
import {
  callTaking,
  findAll,
  findOwn,
  hasModifier,
  isAssignment,
  isInvocation,
  isMemberAccess,
  mentionsOf,
  receiverOf,
  unwrap,
} from '../syntax/nodes';
import { unitAround } from '../syntax/units';
import type { DropKind, Ref } from './summary';

/** A variable that was given the result of a call, and has not been mentioned since. */
interface Stored {
  call: ts.Expression;
  term: Ref;
  /** What has happened since, with nobody yet listening to it. */
  gap?: Extract<DropKind, 'awaited-late' | 'left-behind'>;
}

/** Finds the results that wait in a variable while nothing would hear them reject. */
export class StoredPromises {
  private readonly stored = new Map<string, Stored>();

  constructor(private readonly drop: (kind: DropKind, node: ts.Node, term: Ref) => void) {}

  store({ name, initializer: call, parent: list }: ts.VariableDeclaration, term: Ref): void {
    if (!call || !ts.isIdentifier(name) || !isInvocation(unwrap(call))) return;
    if (hasModifier(list.parent, ts.SyntaxKind.ExportKeyword)) return;
    if (ts.isSourceFile(list.parent.parent)) this.drop('kept', call, term);
    this.stored.set(name.text, { call, term });
  }

  /** A promise that rejects while something else is awaited has no handler yet, wherever its own await is. */
  noteAwait(): void {
    for (const stored of this.stored.values()) stored.gap = 'awaited-late';
  }

  noteReturn(): void {
    for (const stored of this.stored.values()) stored.gap ??= 'left-behind';
  }

  /** A loop that awaits a list's promises one by one leaves the later ones unheard meanwhile. */
  noteLoop(loop: ts.ForOfStatement): void {
    const stored = ts.isIdentifier(loop.expression) && this.stored.get(loop.expression.text);
    if (stored && (loop.awaitModifier || findOwn(loop.statement, ts.isAwaitExpression).length > 0))
      stored.gap = 'awaited-late';
  }

  noteMention(name: ts.Identifier): void {
    const stored = this.stored.get(name.text);
    if (!stored) return;
    this.stored.delete(name.text);
    const { call, term, gap } = stored;
    if (isUsedAsData(name) && mentionsOf(unitAround(name), name.text).every(isUsedAsData))
      this.drop('used-as-data', call, term);
    // Most values that a return passes over are no promises, and finding that out takes the checker.
    else if (gap === 'awaited-late' || (gap && isAwaited(name))) this.drop(gap, call, term);
  }

  /** A nested function may take the promise over at any time. */
  noteClosure(fn: ts.Node): void {
    for (const name of this.stored.keys()) if (mentionsOf(fn, name).length > 0) this.stored.delete(name);
  }

  dropUnused(unit: ts.Node): void {
    for (const [name, { call, term }] of this.stored)
      if (mentionsOf(unit, name).length === 0) this.drop('unused', call, term);
  }
}

/** By itself, or as in `await Promise.race([name, other])`. */
function isAwaited({ parent }: ts.Identifier): boolean {
  const combiner = ts.isArrayLiteralExpression(parent) ? callTaking(parent) : undefined;
  return ts.isAwaitExpression(parent) || combiner?.expression.getText().startsWith('Promise.') === true;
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

/** `list.push(work())` in a loop that awaits something else, so that earlier promises wait unheard. */
export function isListedBeforeAwait(call: ts.CallExpression | ts.NewExpression): boolean {
  const [argument] = call.arguments ?? [];
  if (finalName(call.expression) !== 'push' || !argument || !ts.isCallExpression(unwrap(argument)))
    return false;
  const loop = ts.findAncestor(call, (node) =>
    ts.isFunctionLike(node) ? 'quit' : ts.isIterationStatement(node, false),
  );
  if (!loop) return false;
  const { statement, awaitModifier } = loop as ts.ForOfStatement;
  const list = dottedName(receiverOf(call) ?? call) ?? '';
  const awaits = findOwn(statement, ts.isAwaitExpression);
  // A loop that awaits the list itself is working in batches.
  return (
    (awaitModifier !== undefined || awaits.length > 0) &&
    !awaits.some((each) => mentionsOf(each, list).length > 0)
  );
}

export function isFieldSetUp(node: ts.Node): node is ts.BinaryExpression {
  return (
    isAssignment(node) &&
    /^this\.[^.]+$/.test(dottedName(node.left) ?? '') &&
    ts.isExpressionStatement(node.parent) &&
    ts.isBlock(node.parent.parent) &&
    ts.isConstructorDeclaration(node.parent.parent.parent)
  );
}
