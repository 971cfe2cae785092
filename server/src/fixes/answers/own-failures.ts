import { ts } from 'ts-morph';
import { indexOf } from '../../analysis/syntax/file-index';
import { finalName } from '../../analysis/syntax/names';
import { argumentsOf, contains, mentionsOf, type FunctionNode } from '../../analysis/syntax/nodes';
import { ERROR_NAME } from '../../hosts/apis/language';
import { HABIT, isCaughtError } from '../reporting/precedents';
import { isLastAct } from '../text/last-acts';
import { quoted, styleOf } from '../text/style';
import { bodiesWith, refusalBodyAt } from './refusal-forms';

const SENDS_AT_ONCE = /^(json|jsonp|send|sendStatus|end|redirect)$/;

/** `res.status(200).json(…)`, from its `res`. */
function chainFrom(start: ts.Node): ts.Node {
  const { parent } = start;
  const goesOn =
    (ts.isPropertyAccessExpression(parent) || ts.isCallExpression(parent)) && parent.expression === start;
  return goesOn ? chainFrom(parent) : start;
}

/** What a route has sent when it fails at a place: nothing, or maybe its whole answer, or maybe a part of that. */
export function sentBy(route: FunctionNode, response: string, place: ts.Node): 'nothing' | 'all' | 'part' {
  const uses = mentionsOf(route.body, response)
    .map(chainFrom)
    .filter((use) => !use.getText().startsWith(`${response}.locals`));
  const isWhole = (use: ts.Node): boolean =>
    ts.isCallExpression(use) && SENDS_AT_ONCE.test(finalName(use.expression) ?? '');
  // A promise that fails late may do so after another branch has answered.
  const isInOneGo = place === route || (contains(route, place) && isLastAct(place));
  if (isInOneGo && uses.every((use) => isWhole(use) && isLastAct(use))) return 'nothing';
  // A helper that is handed the response may send it bit by bit.
  return uses.every(isWhole) ? 'all' : 'part';
}

/**
 * The body with which a file's routes answer their failures themselves, where none hands one to the host. Their
 * client expects that form, and not the host's error page.
 */
export function ownFailureBody(route: FunctionNode): string | undefined {
  const source = route.getSourceFile();
  const handsOn = (indexOf(source).calls.get('next') ?? []).some((call) =>
    argumentsOf(call).some((each) => ERROR_NAME.test(each.getText())),
  );
  if (handsOn) return undefined;
  const [status, words] = [/^5\d\d$/, quoted(styleOf(source), 'Internal server error')];
  // Where they send the error itself, JSON is kept to. The error is not sent, because it may hold a secret.
  const sendsError = bodiesWith(source, status).filter(isCaughtError).length >= HABIT;
  return refusalBodyAt(route, words, status) ?? (sendsError ? `{ error: ${words} }` : undefined);
}
