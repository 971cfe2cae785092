import { ts } from 'ts-morph';
import { isOpenLoop } from '../syntax/loops';
import { dottedName, isExit } from '../syntax/names';
import {
  findOwn,
  hasModifier,
  isFunctionNode,
  isInvocation,
  isMemberAccess,
  isStatic,
} from '../syntax/nodes';
import { bind } from './bindings';
import { claim, dropResult, enclose, evaluate, handOn, iterate, wait } from './expressions';
import { join, type State } from './state';
import type { Ref } from './summary';
import { UNDEFINED, type Walk } from './walk';

/** Returns whether control can reach the end. What follows a statement that cannot is not walked. */
export function walkStatements(walk: Walk, statements: readonly ts.Statement[]): boolean {
  const completes = statements.every((statement) => walkStatement(walk, statement));
  // A declared function is hoisted, and mostly runs after all that stands beside it.
  for (const statement of statements) if (isFunctionNode(statement)) enclose(walk, statement);
  return completes;
}

function walkStatement(walk: Walk, node: ts.Statement): boolean {
  if (ts.isExpressionStatement(node)) {
    dropResult(walk, node.expression);
    return !isExit(node.expression);
  }
  if (ts.isBlock(node)) return walk.inScope(() => walkStatements(walk, node.statements));
  if (ts.isIfStatement(node)) return walkIf(walk, node);
  if (ts.isTryStatement(node)) return walkTry(walk, node);
  if (ts.isSwitchStatement(node)) return walk.inScope(() => walkSwitch(walk, node));
  if (ts.isIterationStatement(node, false)) return walk.inScope(() => walkLoop(walk, node));
  if (ts.isReturnStatement(node)) walkReturn(walk, node.expression, node);
  else if (ts.isThrowStatement(node)) walkThrow(walk, node);
  else if (ts.isBreakStatement(node)) walk.breaks.push(walk.state);
  else if (ts.isContinueStatement(node)) walk.continues.push(walk.state);
  else {
    walkCompleting(walk, node);
    return true;
  }
  return false;
}

function walkCompleting(walk: Walk, node: ts.Statement): void {
  if (ts.isVariableStatement(node)) {
    if (!hasModifier(node, ts.SyntaxKind.DeclareKeyword)) walkVariables(walk, node.declarationList);
  } else if (ts.isLabeledStatement(node) || ts.isWithStatement(node)) walkStatement(walk, node.statement);
  else if (ts.isExportAssignment(node)) walk.define(node.expression, handOn(walk, node.expression));
  else if (ts.isClassDeclaration(node)) {
    for (const member of node.members) {
      if (ts.isClassStaticBlockDeclaration(member)) walkStatement(walk, member.body);
      else if (ts.isPropertyDeclaration(member) && member.initializer && isStatic(member))
        walk.define(member.initializer, evaluate(walk, member.initializer));
    }
  }
}

/** `item` is what a loop gives to its variable. */
function walkVariables(walk: Walk, list: ts.VariableDeclarationList, item: Ref = UNDEFINED): void {
  for (const declaration of list.declarations) {
    const { name, initializer, type } = declaration;
    const value = initializer ? evaluate(walk, initializer) : item;
    const claimed = initializer ? claim(walk, value, type, initializer) : value;
    walk.stored.store(declaration, value);
    if (initializer && list.flags & ts.NodeFlags.Using) walk.operate('dispose', value, initializer);
    if (initializer && hasModifier(list.parent, ts.SyntaxKind.ExportKeyword))
      handOn(walk, initializer, claimed);
    bind(walk, name, claimed, !(list.flags & ts.NodeFlags.BlockScoped));
  }
}

export function walkReturn(walk: Walk, expression: ts.Expression | undefined, node: ts.Node): void {
  const type = isFunctionNode(walk.unit) ? walk.unit.type : undefined;
  const value = expression ? claim(walk, evaluate(walk, expression), type, expression) : UNDEFINED;
  if (expression && walk.termAt(value).kind === 'claim') handOn(walk, expression, value);
  walk.summary.returns.push(walk.moment(value, expression ?? node));
  walk.stored.noteReturn();
}

function walkThrow(walk: Walk, node: ts.ThrowStatement): void {
  const thrown = evaluate(walk, node.expression);
  if (!isExhaustivenessCheck(walk, node)) walk.operate('throw', thrown, node);
}

/** `assertNever(x)`, or `const check: never = x; throw …`: the compiler has shown that it cannot run. */
function isExhaustivenessCheck({ unit }: Walk, node: ts.ThrowStatement): boolean {
  const isNever = (type: ts.Node | undefined): type is ts.Node => type?.kind === ts.SyntaxKind.NeverKeyword;
  if (isFunctionNode(unit) && unit.parameters.some(({ type }) => isNever(type))) return true;
  const isBranch =
    ts.isDefaultClause(node.parent) || (ts.isBlock(node.parent) && node.parent.parent !== unit);
  return findOwn(isBranch ? node.parent : node, isNever).length > 0;
}

function walkIf(walk: Walk, node: ts.IfStatement): boolean {
  const term = evaluate(walk, node.expression);
  const way = (holds: boolean, statement: ts.Statement | undefined) => (): boolean => {
    walk.happen('test', { term, holds });
    return !statement || walkStatement(walk, statement);
  };
  return walk.branch([way(true, node.thenStatement), way(false, node.elseStatement)]);
}

function walkSwitch(walk: Walk, { expression, caseBlock: { clauses } }: ts.SwitchStatement): boolean {
  const subject = evaluate(walk, expression);
  const tests = clauses.map((clause) =>
    ts.isCaseClause(clause)
      ? walk.term('operator', '===', [subject, evaluate(walk, clause.expression)])
      : undefined,
  );
  const [fork, outer] = [walk.state, walk.breaks];
  const enter = (own: Ref | undefined): State => {
    walk.state = fork;
    for (const term of own === undefined ? tests : [own])
      if (term !== undefined) walk.happen('test', { term, holds: own !== undefined });
    return walk.state;
  };
  walk.breaks = [];
  let falling: State[] = [];
  clauses.forEach((clause, position) => {
    walk.state = join(walk, fork, [...falling, enter(tests[position])]);
    falling = walkStatements(walk, clause.statements) ? [walk.state] : [];
  });
  const ends = [...walk.breaks, ...falling, ...(tests.includes(undefined) ? [] : [enter(undefined)])];
  walk.breaks = outer;
  walk.state = join(walk, fork, ends);
  return ends.length > 0;
}

function walkLoop(walk: Walk, node: ts.IterationStatement): boolean {
  const { initializer, condition, incrementor } = node as Partial<ts.ForStatement>;
  const isListed = ts.isForOfStatement(node) || ts.isForInStatement(node);
  const list = isListed ? listOf(walk, node) : undefined;
  const item = list === undefined ? UNDEFINED : walk.term('item', '', [list]);
  if (initializer && ts.isVariableDeclarationList(initializer)) walkVariables(walk, initializer, item);
  else if (initializer) evaluate(walk, initializer);
  const { breaks, continues } = walk;
  [walk.breaks, walk.continues] = [[], []];
  walk.forgetWrittenIn(node);
  const fork = walk.state;
  const test = ts.isWhileStatement(node) ? node.expression : condition;
  walk.happen('repeats', { isOpen: isOpenLoop(node) });
  if (test) walk.happen('test', { term: evaluate(walk, test), holds: true });
  const turn = walk.state;
  const ends = [...(walkStatement(walk, node.statement) ? [walk.state] : []), ...walk.continues];
  walk.state = join(walk, turn, ends);
  const last = ts.isDoStatement(node) ? node.expression : incrementor;
  if (last) evaluate(walk, last);
  walk.state = join(walk, fork, [walk.state, ...walk.breaks, fork], list);
  [walk.breaks, walk.continues] = [breaks, continues];
  return true;
}

/** `true`, `running` or `!this.stopped`. */
function listOf(walk: Walk, loop: ts.ForOfStatement | ts.ForInStatement): Ref {
  if (ts.isForInStatement(loop)) return walk.term('operator', 'keys', [evaluate(walk, loop.expression)]);
  walk.stored.noteLoop(loop);
  const list = iterate(walk, loop.expression, loop.awaitModifier ? 'stream' : 'iterate');
  if (loop.awaitModifier) wait(walk);
  return list;
}

function walkTry(walk: Walk, { tryBlock, catchClause, finallyBlock }: ts.TryStatement): boolean {
  const { within, handling, state: fork } = walk;
  const attempt = walk.summary.attempts.push({ failsUnseen: failsUnseen(tryBlock) }) - 1;
  // A `finally` that returns replaces whatever was on its way out.
  const discards = finallyBlock?.statements.some(ts.isReturnStatement) === true;
  let reached = fork.at;
  const tryIt = (): boolean => {
    if (catchClause || discards) walk.within = attempt;
    const completes = walkStatement(walk, tryBlock);
    reached = walk.state.at;
    if (!discards) walk.within = within;
    return completes;
  };
  const catchIt = ({ variableDeclaration: error, block }: ts.CatchClause): boolean => {
    walk.happen('caught', { attempt, reached });
    walk.handling = attempt;
    if (error)
      bind(walk, error.name, walk.term('caught', error.name.getText(), [], undefined, { value: attempt }));
    return walkStatement(walk, block);
  };
  const completes = walk.branch(
    catchClause ? [tryIt, () => walk.inScope(() => catchIt(catchClause))] : [tryIt],
  );
  [walk.within, walk.handling] = [within, handling];
  if (!finallyBlock) return completes;
  const after = walk.state;
  // It also runs after a failure, when nothing that the try has checked holds.
  walk.state = { at: fork.at, assigned: after.assigned };
  const finishes = walkStatement(walk, finallyBlock);
  walk.state = { at: after.at, assigned: walk.state.assigned };
  return finishes && completes;
}

/** A try around `a.b.c`, or around no call at all, is there for a TypeError that has no evidence of its own. */
function failsUnseen(block: ts.Block): boolean {
  const isDeepAccess = (node: ts.Node): node is ts.Node =>
    isMemberAccess(node) && isMemberAccess(node.expression) && !dottedName(node)?.startsWith('this.');
  return findOwn(block, isDeepAccess).length > 0 || findOwn(block, isInvocation).length === 0;
}
