import { ts } from 'ts-morph';
import { startsOf, type Start } from '../../analysis/judge/escapes/starts';
import { finalName, shorten } from '../../analysis/syntax/names';
import { callTaking, enclosingFunction, findAll, findOwn, insideOf } from '../../analysis/syntax/nodes';
import { unitAround } from '../../analysis/syntax/units';
import { CALLS_IN_BURSTS, COMES_IN_BURSTS, SINGLE_ACTION } from '../../hosts/apis/answers';
import { showsError } from '../reporting/notifiers';
import { ownerName } from '../reporting/place-names';
import type { FixContext } from '../text/fix';
import type { Lines } from '../text/style';
import { closingCallIn } from './closing-calls';
import type { Scene } from './scene';

function eventOf({ by }: Start): string {
  return typeof by === 'string' ? '' : (by.event ?? by.name);
}

/** For each item of a list, or after each pause in typing. */
function isRunInBursts(place: ts.Node): boolean {
  const fn = enclosingFunction(insideOf(place));
  const taker = fn && callTaking(fn);
  const loop = ts.findAncestor(place, (each) =>
    each === fn ? 'quit' : ts.isIterationStatement(each, false),
  );
  return (
    loop !== undefined || (taker !== undefined && CALLS_IN_BURSTS.test(finalName(taker.expression) ?? ''))
  );
}

function showsOwnFailures(unit: ts.Node): boolean {
  const catches = findOwn(unit, ts.isCallExpression).filter(
    ({ expression }) => finalName(expression) === 'catch',
  );
  return (
    findOwn(unit, showsError).length > 0 ||
    catches.some(({ arguments: [handler] }) => handler && findAll(handler, showsError).length > 0)
  );
}

/** Why a message to the user would not be the right answer to these failures, or not all of it. */
export function doubtAboutNotice(
  { analysis, mishaps }: FixContext,
  scene: Scene,
  lines: Lines,
): string | undefined {
  if (mishaps.every(({ failure }) => failure?.cause.isRead))
    return 'the value may be missing in ordinary use, so it needs a test and no error message';
  const { starts } = startsOf(analysis, insideOf(scene.region));
  if (
    isRunInBursts(scene.place) ||
    starts.some((start) => start.isRepeated || COMES_IN_BURSTS.test(eventOf(start)))
  )
    return 'this code runs again and again, and each failure would bring a message';
  const isAskedFor = starts.every((start) => !start.isOnStack || SINGLE_ACTION.test(eventOf(start)));
  if (scene.isBadInput && !isAskedFor)
    return 'bad input may be ordinary here, as while it is typed, and would bring a message each time';
  const teller = scene.below.find((node) => showsOwnFailures(unitAround(node)));
  if (teller)
    return `${ownerName(teller) ?? 'the function that fails'} shows some of its failures itself, and a second message would cover that`;
  const closing = closingCallIn(scene, lines);
  return (
    closing && `${shorten(closing.expression.getText())} shows each other outcome, and a catch would skip it`
  );
}
