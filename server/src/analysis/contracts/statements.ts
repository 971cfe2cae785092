import { ts } from 'ts-morph';
import { overlaps } from '../../workspace/text-ranges';
import { dottedName, textOfName } from '../syntax/names';
import {
  enclosingFunction,
  findOwn,
  hasModifier,
  isAsync,
  parametersOf,
  unwrap,
  type FunctionNode,
} from '../syntax/nodes';
import { leaves } from '../syntax/path-conditions';
import { noteCollected } from './collected-problems';
import { test } from './conditions';
import {
  both,
  dataIn,
  either,
  factsOf,
  isTable,
  isTextual,
  keyOf,
  knowsAnythingUnder,
  levelAt,
  partOf,
  type Facts,
  type Tracked,
} from './data';
import { claimed, follow, handOn, readPart, visitParts, withDefault } from './expressions';
import { forEachListed } from './field-lists';
import type { Trace } from './trace';

const ENDS = /^(process\.exit|\w+\.throw|fail|die|usage)$/;

/** Follows a function with these arguments, and returns the data that it returns. */
export function followFunction(
  trace: Trace,
  fn: FunctionNode,
  given?: readonly (Tracked | undefined)[],
  isCalled: boolean = false,
): Tracked | undefined {
  if (trace.calls.length === 0 && !overlaps(fn, trace.part)) return undefined;
  // Only the file's own pass reports on a handler; a callee's nested functions see just what it was given.
  const values = given ?? (trace.calls.length === 0 ? trace.hostData.get(fn)?.parameters : undefined) ?? [];
  const { facts, exits, current } = trace;
  trace.current = fn;
  trace.exits = [];
  parametersOf(fn).forEach((parameter, position) => {
    const value = values[position];
    const isHostText = value?.kind === 'datum' && value.holds === 'text';
    declare(trace, parameter, isHostText ? value : claimed(trace, value, parameter.type, parameter));
  });
  if (!ts.isBlock(fn.body)) leave(trace, fn, fn.body);
  else if (followStatements(trace, fn.body.statements)) trace.exits.push({ facts: trace.facts });

  const own = trace.exits;
  trace.exits = exits;
  trace.current = current;
  trace.facts = isCalled && own.length > 0 ? own.map((exit) => exit.facts).reduce(either) : facts;
  const isUnchecked = ({ value, facts: known }: (typeof own)[number]): boolean =>
    value !== undefined &&
    !(value.kind === 'datum' && knowsAnythingUnder(known, keyOf(value))) &&
    !(value.kind === 'datum' && levelAt(known, keyOf(value)));
  const returned = own.find(isUnchecked)?.value;
  if (returned || !isCalled) return returned;
  // A function that checks on its way to some of its returns answers whether the data is good.
  const covers = values
    .flatMap(dataIn)
    .map(keyOf)
    .filter((key) => own.some((exit) => knowsAnythingUnder(exit.facts, key)));
  return covers.length > 0 ? { kind: 'outcome', covers } : undefined;
}

function leave(trace: Trace, fn: FunctionNode | undefined, expression: ts.Expression | undefined): void {
  const found = expression && follow(trace, expression);
  const value = expression && claimed(trace, found, fn?.type, expression);
  const isTyped = value?.kind === 'datum' && value.type !== undefined;
  if (expression && isTyped) handOn(trace, value, expression);
  trace.exits.push({ value: isTyped ? undefined : value, facts: trace.facts });
}

function declare(
  trace: Trace,
  { name, initializer }: ts.ParameterDeclaration | ts.VariableDeclaration | ts.BindingElement,
  given: Tracked | undefined,
  isDefaulted: boolean = false,
): void {
  const value = isDefaulted || (initializer && ts.isParameter(name.parent)) ? withDefault(given) : given;
  if (ts.isIdentifier(name)) return trace.bind(name, value);
  const owner = value?.kind === 'datum' && !isTable(value) ? { ...value, claim: value.claim ?? name } : value;
  name.elements.forEach((element, position) => {
    if (ts.isOmittedExpression(element)) return;
    const isListed = owner?.kind === 'datum' && isTable(owner);
    const key = ts.isObjectBindingPattern(name)
      ? textOfName(element.propertyName ?? element.name)
      : isListed
        ? `#${position}`
        : '[]';
    const part = element.dotDotDotToken
      ? owner
      : key === undefined
        ? undefined
        : readPart(trace, owner, key, element, false);
    declare(trace, element, part, element.initializer !== undefined);
  });
}

/** Returns whether control can reach the end. Declared functions come last, as they run later. */
export function followStatements(trace: Trace, statements: readonly ts.Statement[]): boolean {
  const completes = statements.every(
    (each) => ts.isFunctionDeclaration(each) || followStatement(trace, each),
  );
  for (const each of statements) if (ts.isFunctionDeclaration(each)) visitParts(trace, each);
  return completes;
}

function followStatement(trace: Trace, node: ts.Statement): boolean {
  if (ts.isBlock(node)) return followStatements(trace, node.statements);
  if (ts.isIfStatement(node)) return followIf(trace, node);
  if (ts.isTryStatement(node)) return followTry(trace, node);
  if (ts.isSwitchStatement(node)) return followSwitch(trace, node);
  if (ts.isExpressionStatement(node)) {
    follow(trace, node.expression);
    return !neverReturns(trace, node);
  }
  if (ts.isReturnStatement(node)) leave(trace, enclosingFunction(node), node.expression);
  else if (ts.isThrowStatement(node)) follow(trace, node.expression);
  else if (ts.isBreakStatement(node)) trace.breaks.push(trace.facts);
  else if (!ts.isContinueStatement(node)) {
    followCompleting(trace, node);
    return true;
  }
  return false;
}

function neverReturns({ analysis }: Trace, { expression: call, parent }: ts.ExpressionStatement): boolean {
  if (!ts.isCallExpression(call)) return false;
  if (ENDS.test(dottedName(call.expression) ?? '')) return true;
  const isBranch = ts.isIfStatement(parent) || ts.isIfStatement(parent.parent ?? parent);
  const callees =
    isBranch && ts.isIdentifier(call.expression) ? analysis.resolver.functionsOf(call.expression) : [];
  const onlyLeaves = ({ body }: FunctionNode): boolean =>
    ts.isBlock(body) && leaves(body) && findOwn(body, ts.isReturnStatement).length === 0;
  return callees.length > 0 && callees.every(({ node }) => !isAsync(node) && onlyLeaves(node));
}

function followCompleting(trace: Trace, node: ts.Statement): void {
  if (ts.isVariableStatement(node)) {
    for (const declaration of node.declarationList.declarations) {
      const { initializer, type } = declaration;
      const value = initializer && claimed(trace, follow(trace, initializer), type, initializer);
      declare(trace, declaration, value);
      if (initializer && hasModifier(node, ts.SyntaxKind.ExportKeyword)) handOn(trace, value, initializer);
    }
  } else if (ts.isIterationStatement(node, false) || ts.isLabeledStatement(node)) {
    if (ts.isForOfStatement(node)) {
      const list = follow(trace, node.expression);
      if (list?.kind === 'datum' && !isTextual(list)) trace.use(list, node.expression, 'array');
      const [variable] = ts.isVariableDeclarationList(node.initializer) ? node.initializer.declarations : [];
      if (variable)
        declare(trace, variable, list?.kind === 'datum' && !isTextual(list) ? partOf(list, '[]') : undefined);
    }
    const before = trace.facts;
    followStatement(trace, node.statement);
    // A loop that checks each item, and ends the function on a bad one, has checked the list.
    const ofItems = new Map([...trace.facts].filter(([key]) => key.includes('\0[]')));
    trace.facts = both(before, ofItems);
    if (ts.isForOfStatement(node)) trace.learn(forEachListed(trace, node.expression, ofItems));
  } else if (!ts.isImportDeclaration(node) && !ts.isInterfaceDeclaration(node)) visitParts(trace, node);
}

/** Follows each way from the same start, and keeps what is known on all those that go on. */
function join(trace: Trace, ways: (() => boolean)[]): number {
  const before = trace.facts;
  const ends = ways.flatMap((way) => {
    trace.facts = before;
    return trace.branch(way) ? [trace.facts] : [];
  });
  trace.facts = ends.length > 0 ? ends.reduce(either) : before;
  return ends.length;
}

function followIf(trace: Trace, node: ts.IfStatement): boolean {
  const shown = test(trace, node.expression);
  const { whenTrue, whenFalse, eitherWay } = shown;
  const before = trace.facts;
  const way = (facts: Facts, statement: ts.Statement | undefined) => (): boolean => {
    trace.learn(both(facts, eitherWay));
    return !statement || followStatement(trace, statement);
  };
  const going = join(trace, [way(whenTrue, node.thenStatement), way(whenFalse, node.elseStatement)]);
  // A validator's answer that stops nothing has checked nothing.
  if (going === 2) {
    trace.facts = both(before, new Map([...trace.facts].filter(([key]) => !eitherWay.has(key))));
    noteCollected(trace, node.thenStatement, shown);
  }
  return going > 0;
}

function followTry(trace: Trace, { tryBlock, catchClause, finallyBlock }: ts.TryStatement): boolean {
  const blocks = catchClause ? [tryBlock, catchClause.block] : [tryBlock];
  const going = join(
    trace,
    blocks.map((block) => () => followStatement(trace, block)),
  );
  return (!finallyBlock || followStatement(trace, finallyBlock)) && going > 0;
}

function followSwitch(trace: Trace, { expression, caseBlock: { clauses } }: ts.SwitchStatement): boolean {
  const tested = unwrap(expression);
  const subject = dataIn(follow(trace, ts.isTypeOfExpression(tested) ? tested.expression : tested));
  const outer = trace.breaks;
  trace.breaks = [];
  const ways = clauses.map((clause) => (): boolean => {
    if (ts.isCaseClause(clause)) trace.learn(factsOf(subject, 'whole'));
    return followStatements(trace, clause.statements) && clause === clauses.at(-1);
  });
  const going = join(trace, clauses.some(ts.isDefaultClause) ? ways : [...ways, () => true]);
  const ends = [...trace.breaks, ...(going > 0 ? [trace.facts] : [])];
  trace.breaks = outer;
  if (ends.length > 0) trace.facts = ends.reduce(either);
  return ends.length > 0;
}
