import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import type { HandlerEntry } from '../../analysis/judge/entries/entry-point';
import { isOutside } from '../../analysis/solve/failure';
import { indexOf } from '../../analysis/syntax/file-index';
import { chainStart, finalName, referenceName } from '../../analysis/syntax/names';
import {
  argumentsOf,
  contains,
  enclosingFunction,
  findAll,
  isFunctionNode,
  literalText,
  mentionsOf,
  receiverOf,
  targetOf,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { unitAround } from '../../analysis/syntax/units';
import { END_EVENTS, PIECE_EVENTS } from '../../hosts/apis/answers';
import type { FixContext } from '../text/fix';
import { callsAmong, declarationOf, namesAfter, type Scene } from './scene';
import { subjectOf } from './waiters';

/** The listeners that run when this emitter has come to its end. */
export function endListenersOf(
  { resolver }: Analysis,
  emitter: ts.Node,
  events: RegExp = END_EVENTS,
): FunctionNode[] {
  const source = emitter.getSourceFile();
  return ['on', 'once']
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
  if (!PIECE_EVENTS.test(event ?? '') || !call || !ts.isCallExpression(call)) return false;
  const gathered = findAll(handler.node.body, ts.isExpression)
    .flatMap((node) => {
      const isAdding =
        ts.isCallExpression(node) && /^(push|set|add|write|update)$/.test(finalName(node.expression) ?? '');
      return (isAdding ? receiverOf(node) : targetOf(node)) ?? [];
    })
    .filter((target) => {
      const declaration = declarationOf(analysis.code, target);
      return declaration && !contains(handler.node, declaration);
    });
  return endListenersOf(analysis, subjectOf(call)).some(({ body }) =>
    gathered.some((target) => mentionsOf(body, chainStart(target).getText()).length > 0),
  );
}

/** The `setTimeout` after a failure by which a job would have set its own next run. */
export function renewalAfter(point: ts.Node): ts.CallExpression | undefined {
  const unit = unitAround(point);
  const jobs: string[] = [];
  for (let fn = enclosingFunction(point); fn; fn = enclosingFunction(fn)) jobs.push(referenceName(fn) ?? '');
  const restarts = (node: ts.Node): boolean =>
    findAll(node, ts.isIdentifier).some(({ text }) => jobs.includes(text));
  const isTimer = (call: ts.Node | undefined): boolean =>
    call !== undefined &&
    ts.isCallExpression(call) &&
    /^(setTimeout|setImmediate|requestAnimationFrame)$/.test(finalName(call.expression) ?? '');
  return callsAmong(namesAfter(point, unit)).find(
    (call) =>
      call.pos >= point.end &&
      (isTimer(call)
        ? call.arguments.slice(0, 1).some(restarts)
        : isTimer(unit.parent) && jobs.includes(finalName(call.expression) ?? '')),
  );
}

/** Why the program would not go on rightly after a catch here. */
export function doubtAboutSequel(
  { analysis, mishaps }: FixContext,
  { region, points, below, resumes }: Scene,
  isPromiseRejected: boolean,
): string | undefined {
  if (
    !resumes &&
    (mishaps.some(({ failure }) => failure?.endsLoop) || [...points, ...below].some(renewalAfter))
  )
    return 'a catch here would end a repeating job while the program runs on';
  const [entry] = isFunctionNode(region) ? analysis.entries.ofFunction(region) : [];
  if (!entry) return undefined;
  if (!isPromiseRejected && gathersForTheEnd(analysis, entry))
    return 'the listener for the end would take what is left of the data for all of it';
  const { stopsOn, name } = entry.host;
  const isRetried = mishaps.some(
    (each) => isOutside(each) && !stopsOn?.some((trigger) => trigger === each.trigger),
  );
  return stopsOn && isRetried ? `${name} tries a failed message again, and a catch would lose it` : undefined;
}
