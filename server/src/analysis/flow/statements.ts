import { ts } from 'ts-morph';
import { dottedName } from '../syntax/names';
import {
  enclosingFunction,
  findOwn,
  isIdentifierNamed,
  isInvocation,
  isMemberAccess,
  unwrap,
} from '../syntax/nodes';
import { endsTheProcess } from '../syntax/path-conditions';
import { constantOf, truthOf } from './constants';
import { classTestsBefore, passing } from './error-classes';
import { dropResult, evaluate, iterate, visitChildren } from './expressions';
import { anyOf, gated, lazy, NONE, type Flow } from './flow';
import { noteVariable } from './missing-values';
import { weighBranch } from './modes';
import { isRuledOut } from './preconditions';
import { handedError } from './rethrows';
import { noteLoop, noteReturn, store } from './stored-promises';
import { noteUnassigned } from './swallowed-results';
import { flowOfThrow, throwsCollectedErrors } from './throws';
import type { Walk } from './walk';

/** Returns whether control can reach the end. What follows a statement that cannot is not walked. */
export function walkStatements(walk: Walk, statements: readonly ts.Statement[]): boolean {
  return statements.every((statement) => walkStatement(walk, statement));
}

export function walkStatement(walk: Walk, node: ts.Statement): boolean {
  if (ts.isBlock(node)) return walkStatements(walk, node.statements);
  if (ts.isIfStatement(node)) return walkIf(walk, node);
  if (ts.isTryStatement(node)) return walkTry(walk, node);
  if (ts.isSwitchStatement(node)) return walkSwitch(walk, node);
  if (ts.isExpressionStatement(node)) {
    dropResult(walk, node.expression);
    return !endsTheProcess(node.expression);
  }
  if (ts.isReturnStatement(node)) {
    if (node.expression) walk.returns.push(evaluate(walk, node.expression));
    noteReturn(walk);
    return false;
  }
  if (ts.isThrowStatement(node)) {
    walkThrow(walk, node);
    return false;
  }
  if (ts.isBreakOrContinueStatement(node)) return false;
  if (ts.isVariableStatement(node)) {
    for (const declaration of node.declarationList.declarations) walkVariable(walk, declaration);
  } else if (ts.isForOfStatement(node)) {
    noteLoop(walk, node);
    iterate(walk, node.expression, node.awaitModifier !== undefined);
    walkStatement(walk, node.statement);
  } else if (
    ts.isIterationStatement(node, false) ||
    ts.isLabeledStatement(node) ||
    ts.isWithStatement(node)
  ) {
    ts.forEachChild(node, (child) => {
      if (child === node.statement) walkStatement(walk, node.statement);
      else if (ts.isExpression(child)) evaluate(walk, child);
      else visitChildren(walk, child);
    });
  } else if (ts.isClassDeclaration(node)) {
    for (const { body } of node.members.filter(ts.isClassStaticBlockDeclaration)) walkStatement(walk, body);
  } else if (ts.isExportAssignment(node)) evaluate(walk, node.expression);
  return true;
}

function walkVariable(walk: Walk, declaration: ts.VariableDeclaration): void {
  const { name, initializer } = declaration;
  if (initializer && ts.isArrayBindingPattern(name)) iterate(walk, initializer, false);
  else if (initializer) store(walk, declaration, evaluate(walk, initializer));
  noteVariable(walk, declaration);
  if (!ts.isIdentifier(name)) visitChildren(walk, name);
}

function walkIf(walk: Walk, node: ts.IfStatement): boolean {
  evaluate(walk, node.expression);
  const truth = truthOf(walk.resolver, node.expression, walk.frame);
  let thenCompletes = false;
  const flow = walk.capture(
    () => (thenCompletes = truth !== false && walkStatement(walk, node.thenStatement)),
  );
  walk.rethrow(
    truth || flow === NONE ? flow : lazy(() => weighBranch(walk.resolver.code, node.expression, flow)),
  );
  if (truth === true) return thenCompletes;
  return (node.elseStatement ? walkStatement(walk, node.elseStatement) : true) || thenCompletes;
}

function walkSwitch(walk: Walk, { expression, caseBlock: { clauses } }: ts.SwitchStatement): boolean {
  evaluate(walk, expression);
  const key = walk.frame && constantOf(walk.resolver, expression, walk.frame);
  const taken = key
    ? clauses.findIndex(
        (each) =>
          ts.isCaseClause(each) &&
          constantOf(walk.resolver, each.expression, walk.frame)?.value === key.value &&
          key.value !== undefined,
      )
    : -1;
  if (taken >= 0) {
    const completes = walkStatements(
      walk,
      clauses.slice(taken).flatMap(({ statements }) => statements),
    );
    return (
      completes || clauses.slice(taken).some((clause) => findOwn(clause, ts.isBreakStatement).length > 0)
    );
  }
  for (const clause of clauses) {
    if (ts.isCaseClause(clause)) evaluate(walk, clause.expression);
    walkStatements(walk, clause.statements);
  }
  return true;
}

function walkThrow(walk: Walk, node: ts.ThrowStatement): void {
  evaluate(walk, node.expression);
  const thrown = unwrap(node.expression);
  const source = walk.catches.findLast(({ name }) => name !== undefined && isIdentifierNamed(thrown, name));
  const { code } = walk.resolver;
  if (source) walk.rethrow(passing(code, source.flow, classTestsBefore(code, node, thrown.getText())));
  else if (throwsCollectedErrors(node)) walk.rethrow(anyOf(walk.caught));
  else walk.raise(lazy(() => (isAnsweredByCaller(walk, node) ? NONE : flowOfThrow(code, node))));
}

function isAnsweredByCaller({ resolver, frame }: Walk, node: ts.ThrowStatement): boolean {
  if (!frame || frame.fn !== enclosingFunction(node)) return false;
  return (
    handedError(frame.call, frame.fn, node) !== undefined ||
    isRuledOut(resolver.code, frame.call, frame.fn, node)
  );
}

function walkTry(walk: Walk, node: ts.TryStatement): boolean {
  const { tryBlock, catchClause, finallyBlock } = node;
  let completes = true;
  let escaping: Flow = walk.capture(() => (completes = walkStatement(walk, tryBlock)));
  if (catchClause) {
    const stopped = escaping;
    const error = catchClause.variableDeclaration?.name;
    walk.caught.push(stopped);
    walk.catches.push({ name: error && ts.isIdentifier(error) ? error.text : undefined, flow: stopped });
    const fromCatch = walk.capture(() => (completes = walkStatement(walk, catchClause.block) || completes));
    walk.catches.pop();
    noteUnassigned(walk, node, stopped);
    escaping = mayFailUnseen(tryBlock) ? fromCatch : gated(stopped, fromCatch);
  }
  let finallyCompletes = true;
  const fromFinally = walk.capture(
    () => (finallyCompletes = !finallyBlock || walkStatement(walk, finallyBlock)),
  );
  // A `finally` that returns or throws replaces whatever was on its way out.
  if (finallyCompletes) walk.rethrow(escaping);
  walk.rethrow(fromFinally);
  return completes && finallyCompletes;
}

/** A try around `a.b.c`, or around no call at all, is there for a TypeError that has no evidence of its own. */
function mayFailUnseen(block: ts.Block): boolean {
  const isDeepAccess = (node: ts.Node): node is ts.Node =>
    isMemberAccess(node) && isMemberAccess(node.expression) && !dottedName(node)?.startsWith('this.');
  return findOwn(block, isDeepAccess).length > 0 || findOwn(block, isInvocation).length === 0;
}
