import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { outsideDataOf } from '../../analysis/judge/entries/outside-data';
import { dottedName, finalName } from '../../analysis/syntax/names';
import {
  contains,
  enclosingFunction,
  isAssignment,
  isDereferenced,
  isInvocation,
  mentionsOf,
  withWrappers,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { append } from '../../workspace/collections';
import { withCatch } from '../answers/catching';
import { isSettling } from '../answers/scene';
import { isInStatementList, wrapStatements, type CatchClause } from '../text/blocks';
import { combined, type Edit, type Fix, type FixContext, type Mending, type Mishap } from '../text/fix';
import { hoistable, hoistValue, hoistVariable } from '../text/hoisting';
import { isLastAct } from '../text/last-acts';
import { placeBefore, statementAround } from '../text/placing';
import { freshName, nested, type Lines } from '../text/style';
import { skipWhenCleared } from './cleared-value';
import { returnAfterAnswer } from './missing-return';
import { refusing } from './refusing';
import { reportInsteadOfThrow } from './relayed-error';
import { testFor, type Test } from './tests';

/** With more places than this, one catch reads better. */
const MAX_STATEMENTS = 2;

function isParse({ resolver }: Analysis, { node }: Mishap): boolean {
  const behaviour = isInvocation(node)
    ? resolver.behaviours.find(resolver.apiNamesOf(node.expression))
    : undefined;
  const givesValue = !ts.isExpressionStatement(withWrappers(node).parent);
  return (
    behaviour?.throws !== undefined &&
    (behaviour.trigger === 'parsing' || (behaviour.trigger === 'operand' && givesValue))
  );
}

function withoutReturn(clause: CatchClause): CatchClause {
  return { ...clause, lines: clause.lines.filter((line) => line !== 'return;') };
}

/** `if (isText) body = JSON.parse(body);` goes into a try as a whole. */
function withItsIf<Kind extends ts.Node>(statement: Kind): Kind | ts.IfStatement {
  const { parent } = statement;
  return ts.isExpressionStatement(statement) && ts.isIfStatement(parent) && !parent.elseStatement
    ? parent
    : statement;
}

/** `null` is JSON too, so a peer that sends it gets past the try, and fails at the first read. */
function testForNull(
  analysis: Analysis,
  { node, result }: Mishap,
  { text }: ts.Identifier,
  { lines }: CatchClause,
): Lines {
  const fn = enclosingFunction(node);
  const isOfMessage =
    fn !== undefined &&
    analysis.entries
      .ofFunction(fn)
      .some(
        (entry) =>
          entry.event === 'message' && outsideDataOf(analysis.resolver, entry).some(({ isOwn }) => !isOwn),
      );
  const isJson = isInvocation(node) && dottedName(node.expression) === 'JSON.parse';
  const use = fn && mentionsOf(fn.body, text).find(({ pos }) => pos >= node.end);
  // A deeper read gets a test of its own, which turns null away too.
  const isReadOnce = use !== undefined && isDereferenced(use) && !isDereferenced(use.parent);
  return isOfMessage && isJson && result === 'ends-process' && isReadOnce
    ? [`if (${text} === null) ${lines.at(-1)}`]
    : [];
}

function tryRound(
  analysis: Analysis,
  mishap: Mishap,
  statement: ts.Node,
  clause: CatchClause,
): Edit | undefined {
  const parse = mishap.node;
  const whole = withWrappers(parse);
  const { parent } = whole;
  if (
    ts.isExpressionStatement(statement) &&
    (parent === statement ||
      ((isAssignment(parent) || isSettling(analysis.code, parent)) && parent.parent === statement))
  )
    return wrapStatements([withItsIf(statement)], isLastAct(statement) ? withoutReturn(clause) : clause);
  if (!isInStatementList(statement)) return undefined;
  if (ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name))
    return hoistVariable(analysis, statement, clause, testForNull(analysis, mishap, parent.name, clause));
  // JSON can be null, and what reads it at once would then throw outside the try.
  const isReadAtOnce = ts.isVariableDeclaration(parent) || isDereferenced(parse);
  if (isReadAtOnce && analysis.code.checker.getTypeAtLocation(parse).flags & ts.TypeFlags.Any)
    return undefined;
  const isSearch =
    ts.isCallExpression(parse) && /^(querySelector|closest)/.test(finalName(parse.expression) ?? '');
  const name = freshName(enclosingFunction(parse) ?? statement, [isSearch ? 'found' : 'parsed', 'value']);
  return hoistable(parse, statement) && hoistValue(analysis, statement, whole, name, clause);
}

function placeTest({ before, fails, at, inner }: Test, statement: ts.Node, refusal: Lines): Edit[] {
  return placeBefore(
    at ?? statement,
    [...(before ? [before] : []), `if (${fails}) {`, ...nested(refusal), '}'],
    inner,
  );
}

function mend(
  context: FixContext,
  fn: FunctionNode,
  statement: ts.Node,
  where: string,
): (Mending & { isTest: boolean; refusesRequest?: boolean }) | undefined {
  const { analysis, mishaps } = context;
  const [first, another] = mishaps;
  const test = first && !another ? testFor(analysis, first, statement) : undefined;
  const refusal = test && refusing(context, fn, statement, where, test);
  if (refusal) {
    return { ...withCatch(refusal, ...placeTest(test, statement, refusal.lines)), isTest: true };
  }
  const outermost = mishaps.find(({ node }) => mishaps.every((each) => contains(node, each.node)));
  if (
    !outermost ||
    !isInStatementList(withItsIf(statement)) ||
    !mishaps.every((each) => isParse(analysis, each))
  )
    return undefined;
  const catching = refusing(context, fn, statement, where, {
    message: 'Invalid input',
    status: 400,
    isCaught: true,
  });
  // Round a handler's only statement, the usual guard is as narrow.
  const isAll = ts.isBlock(fn.body) && fn.body.statements.length === 1 && fn.body.statements[0] === statement;
  const edit =
    catching && (!isAll || catching.refusesRequest)
      ? tryRound(analysis, outermost, statement, catching)
      : undefined;
  return (
    edit &&
    catching && { ...withCatch(catching, edit), isTest: false, refusesRequest: catching.refusesRequest }
  );
}

/** Where each failure of a handler can be foreseen in its own body: a test before it, or a try round the parse alone. */
export function foresee(context: FixContext, fn: FunctionNode, where: string): Fix | undefined {
  const leaving = returnAfterAnswer(context, fn);
  if (leaving) return { title: 'Return after the answer', ...leaving };
  const skipping = skipWhenCleared(context);
  if (skipping) return { title: 'Test it first', ...skipping };
  const reporting = reportInsteadOfThrow(context, fn, where);
  if (reporting) return { title: 'Report the error instead of throwing it', ...reporting };
  const groups = new Map<ts.Node, Mishap[]>();
  for (const mishap of context.mishaps) {
    const statement = statementAround(mishap.node);
    if (!statement || mishap.steps.length > 0 || enclosingFunction(mishap.node) !== fn) return undefined;
    append(groups, statement, mishap);
  }
  const statements = [...groups.keys()];
  const isNested = statements.some((outer) =>
    statements.some((inner) => inner !== outer && contains(outer, inner)),
  );
  if (groups.size === 0 || groups.size > MAX_STATEMENTS || isNested) return undefined;
  const parts = [...groups].flatMap(
    ([statement, mishaps]) => mend({ ...context, mishaps }, fn, statement, where) ?? [],
  );
  if (parts.length < groups.size) return undefined;
  const title = parts.every(({ isTest }) => isTest) ? 'Test it first' : 'Guard only the parse';
  const yieldsToWider = parts.every(({ isTest, refusesRequest }) => !isTest && !refusesRequest);
  return { title, yieldsToWider, ...combined(parts) };
}

/** Where a route needs a try, a look-up in it that finds nothing still gets its 404, and not the catch's 500. */
export function refusalsOfMissing(context: FixContext, fn: FunctionNode, where: string): Edit[] {
  const reads = context.mishaps
    .filter(
      ({ failure, steps, node }) =>
        failure?.cause.isRead && steps.length === 0 && enclosingFunction(node) === fn,
    )
    .sort((a, b) => a.node.pos - b.node.pos);
  const tested = new Set<string>();
  return reads.slice(0, MAX_STATEMENTS).flatMap((read) => {
    const statement = statementAround(read.node);
    const test = statement && testFor(context.analysis, read, statement);
    if (!test || test.before || tested.has(test.fails) || statement.parent !== fn.body) return [];
    tested.add(test.fails);
    const refusal = refusing({ ...context, mishaps: [read] }, fn, statement, where, test);
    return refusal?.refusesRequest && !refusal.doubt && refusal.edits.length === 0
      ? placeTest(test, statement, refusal.lines)
      : [];
  });
}
