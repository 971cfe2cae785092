import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import type { Drop } from '../../analysis/judge/escapes/evidence';
import { tellsUser } from '../../analysis/judge/escapes/interface-state';
import { callsOf } from '../../analysis/resolve/callers';
import { dottedName, finalName, isChainLink, shorten } from '../../analysis/syntax/names';
import {
  callTaking,
  catchAround,
  contains,
  enclosingFunction,
  findAll,
  findOwn,
  isAsync,
  isInlineFunction,
  isNullish,
  receiverOf,
  returnedExpressions,
  targetOf,
  unwrap,
  type Invocation,
} from '../../analysis/syntax/nodes';
import { unitAround } from '../../analysis/syntax/units';
import { AWAITED_CALLBACK, CHANGES_A_STORE } from '../../hosts/apis/answers';
import { ITERATING_METHODS } from '../../hosts/apis/protocols';
import { isLastAct } from '../text/last-acts';
import { isAnswer } from './fall-throughs';

const MAX_CALLS_TRIED = 40;

function hasSequel(node: ts.Node): boolean {
  const isFollowed = (each: ts.Node): boolean | 'quit' =>
    ts.isFunctionLike(each)
      ? 'quit'
      : ts.isBlock(each.parent) && each.parent.statements.some(({ pos }) => pos >= each.end);
  return enclosingFunction(node) !== undefined && ts.findAncestor(node, isFollowed) !== undefined;
}

/** Whether a chain goes on after this link, or is handed to somebody. */
function isWaitedFor({ parent }: ts.Node): boolean {
  return !ts.isExpressionStatement(parent) && !ts.isVoidExpression(parent);
}

/** The statement is all that a callback of a chain ends with, and so would carry that chain on if it were returned. */
export function endsLink(node: ts.Node): Invocation | undefined {
  const fn = enclosingFunction(node);
  const link = fn && callTaking(fn);
  return ts.isExpressionStatement(node.parent) && isLastAct(node) && isChainLink(link) ? link : undefined;
}

/** `items.forEach((item) => { queue.then(…); }); return queue;` */
function branchesOffResult(node: ts.Expression): boolean {
  const start =
    ts.isCallExpression(node) && finalName(node.expression) === 'then' ? receiverOf(node) : undefined;
  const callback = enclosingFunction(node);
  const loop = callback && callTaking(callback);
  const owner = loop && ITERATING_METHODS.test(finalName(loop.expression) ?? '') && enclosingFunction(loop);
  return !!start && !!owner && returnedExpressions(owner).some((each) => each.getText() === start.getText());
}

function doubtAboutChain(node: ts.Expression): string | undefined {
  if (ts.isCallExpression(node) && dottedName(node.expression) === 'Promise.reject')
    return 'this rejection is made for somebody who never gets it, which takes a return and no catch';
  const [handler] = ts.isCallExpression(node) && finalName(node.expression) === 'catch' ? node.arguments : [];
  const isRethrown =
    handler &&
    isInlineFunction(handler) &&
    ts.isBlock(handler.body) &&
    handler.body.statements.some(ts.isThrowStatement);
  const owner = enclosingFunction(node);
  if (isRethrown && owner && isAsync(owner))
    return 'this catch throws for a caller who never gets the error, which takes an await and no second catch';
  if (branchesOffResult(node))
    return 'this chain starts from a promise that is returned without it, so nobody waits for its work';
  const link = endsLink(node);
  const isNested = findAll(node, ts.isCallExpression).some(
    (inner) => inner !== node && isChainLink(inner) && endsLink(inner),
  );
  return isNested || (link && (isWaitedFor(link) || isChainLink(node)))
    ? 'a chain here does not wait for the call inside it, which takes a return and no catch'
    : undefined;
}

/** An async function could wait for this call, and no comment says why it does not. */
function couldBeAwaited(node: ts.Expression): node is ts.CallExpression {
  const fn = enclosingFunction(node);
  const isExplained = ts.getLeadingCommentRanges(node.getSourceFile().text, node.parent.pos) !== undefined;
  return fn !== undefined && isAsync(fn) && ts.isCallExpression(node) && !isChainLink(node) && !isExplained;
}

/** Whoever waits for the function round a write takes that write for done. */
function isWriteOfAwaitedWork({ entries, resolver }: Analysis, call: ts.CallExpression): boolean {
  const fn = enclosingFunction(call);
  if (!fn || !CHANGES_A_STORE.test(finalName(call.expression) ?? '')) return false;
  const calls = [...callsOf(resolver, fn, resolver.start()), ...[callTaking(fn) ?? []].flat()];
  // An async function whose callers are out of sight, as in another package, is there to be awaited.
  return calls.length > 0
    ? calls.some(({ parent }) => ts.isAwaitExpression(parent))
    : entries.ofFunction(fn).length === 0;
}

/** A route sends its answer after a write, and so tells its client that the write is done. */
function isWriteBeforeAnswer(call: ts.CallExpression): boolean {
  const start = chainHead(call);
  return (
    CHANGES_A_STORE.test(finalName(start.expression) ?? '') &&
    findOwn(unitAround(call), ts.isCallExpression).some((each) => each.pos >= call.end && isAnswer(each))
  );
}

/** `save()` in `save().then(…)`. */
function chainHead(call: ts.CallExpression): ts.CallExpression {
  const before = isChainLink(call) ? receiverOf(call) : undefined;
  return before && ts.isCallExpression(before) ? chainHead(before) : call;
}

function isWriteForLaterStep(call: ts.CallExpression): boolean {
  const [target] = call.arguments;
  if (!target || !CHANGES_A_STORE.test(finalName(call.expression) ?? '')) return false;
  const names = (
    ts.isTemplateExpression(target)
      ? target.templateSpans.slice(-1).map(({ expression }) => expression)
      : [target]
  ).flatMap((each) => dottedName(each) ?? []);
  return findOwn(unitAround(call), ts.isAwaitExpression).some(
    (later) =>
      later.pos >= call.end &&
      findAll(later, ts.isExpression).some((each) => names.includes(dottedName(each) ?? '')),
  );
}

/** `await save(row)`, or `await Promise.all(rows.map((row) => save(row)))`. */
function isAwaitedAt({ parent }: ts.Node): boolean {
  const loop = ts.isArrowFunction(parent) ? callTaking(parent) : undefined;
  const whole = loop && finalName(loop.expression) === 'map' ? callTaking(loop) : undefined;
  return ts.isAwaitExpression(whole?.parent ?? parent);
}

function isMostlyAwaited({ code, resolver }: Analysis, node: ts.CallExpression): boolean {
  // What `fetch` does depends on its arguments, so its other calls say nothing of this one.
  if (ts.isIdentifier(node.expression) && resolver.functionsOf(node.expression).length === 0) return false;
  const identityOf = ({ expression }: Invocation): unknown =>
    resolver.functionsOf(expression)[0]?.node ?? resolver.apiNamesOf(expression)[0];
  const others = code
    .mentions('calls', finalName(node.expression) ?? '')
    .slice(0, MAX_CALLS_TRIED)
    .filter((each) => each !== node && identityOf(each) === identityOf(node));
  const awaited = others.filter(isAwaitedAt);
  return (
    (awaited.length > 1 && 2 * awaited.length > others.length) ||
    awaited.some((each) => enclosingFunction(each) === enclosingFunction(node))
  );
}

/** The next statement tells a callback that the work is done. */
function isCalledDone({ parent: statement }: ts.Node): boolean {
  const next =
    ts.isBlock(statement.parent) && statement.parent.statements.find(({ pos }) => pos >= statement.end);
  const call = next && ts.isExpressionStatement(next) ? next.expression : undefined;
  return (
    call !== undefined &&
    ts.isCallExpression(call) &&
    AWAITED_CALLBACK.test(call.expression.getText()) &&
    call.arguments.length > 1 &&
    call.arguments.slice(0, 1).every(isNullish)
  );
}

/** Why the code around a dropped promise seems to count on its work being done. A catch would leave that mistake. */
export function doubtAboutOrder(analysis: Analysis, { kind, node }: Drop): string | undefined {
  const loop = kind === 'callback' ? callTaking(node) : kind === 'elements' ? unwrap(node) : undefined;
  if (loop && ts.isCallExpression(loop) && /^(forEach|map)$/.test(finalName(loop.expression) ?? ''))
    return hasSequel(loop) || catchAround(loop)
      ? `the code round ${finalName(loop.expression)} does not wait for its callbacks, and would take failed work for done`
      : undefined;
  const inChain = doubtAboutChain(node);
  if (inChain || kind !== 'statement' || ts.isVoidExpression(node.parent)) return inChain;
  const fn = enclosingFunction(node);
  const clause = catchAround(node);
  if (
    fn &&
    clause &&
    (isAsync(fn) ||
      clause.block.statements.length > 1 ||
      tellsUser(clause) ||
      findOwn(clause, ts.isThrowStatement).length > 0)
  )
    return 'the try round this call catches its failure only after an await';
  if (isCalledDone(node)) return 'the next statement reports this work as done, and does not wait for it';
  const canAwait = fn !== undefined && isAsync(fn);
  // A `save` is what the request asked for, even where it cannot be awaited.
  if (
    ts.isCallExpression(node) &&
    (canAwait || finalName(node.expression) === 'save') &&
    isWriteBeforeAnswer(node)
  )
    return `the answer that follows takes this write for done, so it ${canAwait ? 'needs an await' : 'belongs after the write'}`;
  if (!couldBeAwaited(node)) return undefined;
  if (isWriteForLaterStep(node)) return 'a later step uses what this call writes, so it needs an await';
  if (isWriteOfAwaitedWork(analysis, node))
    return 'whoever awaits this function takes the write for done, so it needs an await';
  return isMostlyAwaited(analysis, node)
    ? 'other calls of this function are awaited, so this one may lack its await'
    : undefined;
}

/** In a page, the statements after a dropped promise show its work as done, and a message would contradict them. */
export function doubtAboutHaste(
  { programs }: Analysis,
  { kind, node }: Pick<Drop, 'kind' | 'node'>,
): string | undefined {
  if (kind !== 'statement' || programs.runtimeOf(node.getSourceFile()) !== 'browser') return undefined;
  const unit = unitAround(node);
  const isOfEvent = ({ expression }: ts.CallExpression): boolean =>
    /^(preventDefault|stop\w*Propagation|log)$/.test(finalName(expression) ?? '');
  const isChain = ts.isCallExpression(node) && finalName(node.expression) === 'then';
  const follows = (each: ts.Node): boolean =>
    ts.findAncestor(each, (outer) =>
      outer.pos < node.end ? 'quit' : ts.isBlock(outer.parent) && contains(outer.parent, node),
    ) !== undefined;
  const next = findOwn(unit, ts.isExpressionStatement).find(
    (each) =>
      follows(each) &&
      // A ref shows nothing.
      finalName(targetOf(each.expression) ?? each.expression) !== 'current' &&
      !(ts.isCallExpression(each.expression) && isOfEvent(each.expression)),
  );
  return next && !isChain
    ? `${shorten(next.getText())} does not wait for this call, and would go on as if it had worked`
    : undefined;
}
