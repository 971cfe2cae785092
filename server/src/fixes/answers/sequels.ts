import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import type { HandlerEntry } from '../../analysis/judge/entries/entry-point';
import { isInterval } from '../../analysis/judge/escapes/starts';
import { isOutside } from '../../analysis/solve/failure';
import { hasDirective } from '../../analysis/syntax/directives';
import { indexOf } from '../../analysis/syntax/file-index';
import { chainStart, finalName, isRejection } from '../../analysis/syntax/names';
import {
  argumentsOf,
  contains,
  findAll,
  findOwn,
  isAsync,
  isFunctionNode,
  literalText,
  mentionsOf,
  receiverOf,
  returnedExpressions,
  targetOf,
  type FunctionNode,
  type Invocation,
} from '../../analysis/syntax/nodes';
import { unitAround } from '../../analysis/syntax/units';
import {
  CLOSE_EVENTS,
  CONNECTS,
  END_EVENTS,
  PIECE_EVENTS,
  STEERS_BY_THROWING,
} from '../../hosts/apis/answers';
import { finalNamesOf, matchesAny } from '../../hosts/model/patterns';
import type { FixContext, Mishap } from '../text/fix';
import { endsConsumer, renewalAfter, skipsRestart } from './renewals';
import { declarationOf, type Scene } from './scene';
import { subjectOf } from './waiters';

/** The listeners that run when this emitter has come to its end. */
export function endListenersOf({ resolver }: Analysis, emitter: ts.Node, events: RegExp): FunctionNode[] {
  const source = emitter.getSourceFile();
  return ['on', 'once', 'addListener']
    .flatMap((name) => indexOf(source).calls.get(name) ?? [])
    .filter(
      (call) =>
        ts.isCallExpression(call) &&
        events.test(literalText(argumentsOf(call)[0]) ?? '') &&
        unitAround(call) === unitAround(emitter) &&
        (subjectOf(call).getText() === emitter.getText() || contains(call.expression, emitter)),
    )
    .flatMap((call) =>
      argumentsOf(call)
        .slice(1, 2)
        .flatMap((each) => resolver.functionsOf(each)),
    )
    .map(({ node }) => node);
}

/** A listener gathers pieces, and another one takes them for the whole. */
function gathersForTheEnd(analysis: Analysis, { event, call, handler }: HandlerEntry): boolean {
  if (event === undefined || END_EVENTS.test(event) || !call || !ts.isCallExpression(call)) return false;
  const gathered = findAll(handler.node.body, ts.isExpression)
    .flatMap((node) => {
      const isAdding =
        ts.isCallExpression(node) &&
        /^(push|set|add|delete|write|update)$/.test(finalName(node.expression) ?? '');
      return (isAdding ? receiverOf(node) : targetOf(node)) ?? [];
    })
    .filter((target) => {
      const declaration = declarationOf(analysis.code, target);
      return declaration && !contains(handler.node, declaration);
    });
  const events = PIECE_EVENTS.test(event) ? [END_EVENTS, CLOSE_EVENTS] : [END_EVENTS];
  return events
    .flatMap((each) => endListenersOf(analysis, subjectOf(call), each))
    .some(
      ({ body }) =>
        body !== handler.node.body &&
        gathered.some((target) => mentionsOf(body, chainStart(target).getText()).length > 0),
    );
}

/** The program's own `emit` has more to do, or is refused on purpose, and a throw in a listener is what stops it. */
function stopsItsEmitter(
  { analysis: { code }, mishaps }: Pick<FixContext, 'analysis' | 'mishaps'>,
  { call, handler }: HandlerEntry,
): boolean {
  const eventOf = (each: Invocation): string | undefined =>
    literalText(argumentsOf(each)[0]) ?? argumentsOf(each)[0]?.getText();
  const isRefusal = mishaps.some(({ failure, steps }) => failure?.cause.thrown && steps.length === 0);
  const isFollowed = ({ parent }: ts.Node): boolean =>
    ts.isExpressionStatement(parent) &&
    ts.isBlock(parent.parent) &&
    parent.parent.statements.some(
      (each) => each.pos >= parent.end && !ts.isReturnStatement(each) && !ts.isBreakStatement(each),
    );
  return (
    call !== undefined &&
    !isAsync(handler.node) &&
    code
      .mentions('calls', 'emit')
      .some((each) => eventOf(each) === eventOf(call) && (isRefusal || isFollowed(each)))
  );
}

/** A call in the region, or in a function that it calls, whose throw a catch must let pass. */
function steeringCallIn({ resolver }: Analysis, region: ts.Node): ts.CallExpression | undefined {
  const calls = findAll(region, ts.isCallExpression);
  const deeper = calls
    .flatMap(({ expression }) => resolver.functionsOf(expression))
    .flatMap(({ node }) => findOwn(node.body, ts.isCallExpression));
  const names = finalNamesOf(STEERS_BY_THROWING);
  return [...calls, ...deeper].find(
    ({ expression }) =>
      names.includes(finalName(expression) ?? '') &&
      matchesAny(STEERS_BY_THROWING, resolver.apiNamesOf(expression)),
  );
}

/** A catch round the failure deals with some errors and throws the rest again: its author wants those to be fatal. */
function isSortedOut(point: ts.Node, region: ts.Node): boolean {
  return findOwn(region, ts.isTryStatement).some(({ tryBlock, catchClause: clause }) => {
    const name = clause?.variableDeclaration?.name.getText() ?? '';
    return (
      clause !== undefined &&
      (contains(tryBlock, point) || contains(clause, point)) &&
      findOwn(clause, ts.isIfStatement).some(({ expression }) => mentionsOf(expression, name).length > 0) &&
      findOwn(clause, ts.isThrowStatement).some(({ expression }) => expression.getText() === name)
    );
  });
}

/** Why the program would not go on rightly after a catch here. */
export function doubtAboutSequel(
  { analysis, mishaps }: FixContext,
  { region, points, below, resumes }: Scene,
  answers: 'promise' | 'caller' | undefined,
): string | undefined {
  const endsJob = (node: ts.Node): boolean =>
    renewalAfter(analysis, node) !== undefined || (!answers && (endsConsumer(node) || skipsRestart(node)));
  if (
    !resumes &&
    answers !== 'promise' &&
    (mishaps.some(({ failure }) => failure?.endsLoop) || [...points, ...below].some(endsJob))
  )
    return 'a catch here would end a repeating job while the program runs on';
  const isLoud = mishaps.some(({ result }) => result === 'ends-process' || result === 'error-box');
  if (isLoud && !answers && points.some((point) => isSortedOut(point, region)))
    return 'a catch here sorts errors, and lets this kind out on purpose';
  const isConnecting = ({ node, result }: Mishap): boolean =>
    result === 'ends-process' && ts.isCallExpression(node) && CONNECTS.test(finalName(node.expression) ?? '');
  if (!answers && !resumes && mishaps.length > 0 && mishaps.every(isConnecting))
    return 'the program would go on without this connection, and whoever uses it would not hear';
  const steering = steeringCallIn(analysis, region);
  if (steering) return `${finalName(steering.expression)} works by throwing, and a catch would stop it`;
  if (isFunctionNode(region) && hasDirective(region.body, 'use server'))
    return 'this function runs on the server, and its caller in the page would take it for done';
  if (!answers && isFunctionNode(region) && returnedExpressions(region).some(isRejection))
    return 'this function rejects on purpose, to tell whoever calls it';
  const [entry] = isFunctionNode(region) ? analysis.entries.ofFunction(region) : [];
  if (!entry) return undefined;
  if (answers === 'caller' && isInterval(entry))
    return 'the timer would run on after the catch has answered, and answer again';
  if (entry.event === 'error' && answers !== 'promise' && points.some(ts.isThrowStatement))
    return 'this listener throws on purpose, and the work that failed would pass for done';
  if (answers !== 'promise' && gathersForTheEnd(analysis, entry))
    return 'the listener for the end would take what is left of the data for all of it';
  // A program can emit events of its own on `process` too, but none of those on a socket are its own.
  const isOwnEmitter =
    entry.receiver?.getText() === 'process' ||
    entry.host.caughtWhen?.some(({ any }) => any.some((each) => 'sameEvent' in each));
  if (isOwnEmitter && stopsItsEmitter({ analysis, mishaps }, entry))
    return 'the code that emits this event would go on as if the listener had worked';
  const { stopsOn, name } = entry.host;
  const isRetried = mishaps.some(
    (each) => isOutside(each) && !stopsOn?.some((trigger) => trigger === each.trigger),
  );
  return stopsOn && isRetried ? `${name} tries a failed message again, and a catch would lose it` : undefined;
}
