import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import type { Drop } from '../../analysis/judge/escapes/evidence';
import { isWorthActingOn, judgeDrop } from '../../analysis/judge/escapes/verdicts';
import { finalName } from '../../analysis/syntax/names';
import {
  callTaking,
  catchAround,
  enclosingFunction,
  findAll,
  findOwn,
  isInlineFunction,
  receiverOf,
  type FunctionNode,
  type Invocation,
} from '../../analysis/syntax/nodes';
import { renderedErrorsIn } from '../../analysis/syntax/rendered-errors';
import { RESPONSE } from '../../hosts/apis/answers';
import { isAnswer } from './fall-throughs';
import { isSurelyPromise } from './sure-values';
import { endsLink } from './unawaited';

function onlyCallbackOf(link: Invocation | undefined): Invocation | undefined {
  return link && finalName(link.expression) === 'then' && link.arguments?.length === 1 ? link : undefined;
}

/** The `then` that a promise would be returned to, or the one that this is returned to in turn. */
export function outermostLink(node: ts.Expression): Invocation | undefined {
  let link = onlyCallbackOf(endsLink(node));
  while (link && ts.isReturnStatement(link.parent)) {
    const fn = enclosingFunction(link);
    link = onlyCallbackOf(fn && callTaking(fn));
  }
  return link;
}

/** The handler of the catch that comes straight after a link, and ends a chain that nobody waits for. */
export function catchAfter(link: ts.Node): ts.Expression | undefined {
  const last = link.parent.parent;
  return ts.isCallExpression(last) &&
    receiverOf(last) === link &&
    finalName(last.expression) === 'catch' &&
    ts.isExpressionStatement(last.parent)
    ? last.arguments[0]
    : undefined;
}

/** Nobody has been answered, whom the catch further out would answer again. */
export function mayRejoin(analysis: Analysis, { kind, node }: Drop, fn: FunctionNode): boolean {
  if (kind !== 'statement' || !ts.isExpressionStatement(node.parent)) return false;
  const hasAnswered = findOwn(fn.body, ts.isCallExpression).some(
    (call) => call.end <= node.pos && isAnswer(call) && !ts.isReturnStatement(call.parent),
  );
  return !hasAnswered && isSurelyPromise(analysis, node);
}

/** A `json()` that is given nothing reads a reply, and sends none. */
function sendsAnswer(code: ts.Node): boolean {
  return findAll(code, ts.isCallExpression).some(
    (call) => isAnswer(call) && (call.arguments.length > 0 || finalName(call.expression) !== 'json'),
  );
}

function mayAnswer(handler: ts.Node): boolean {
  return sendsAnswer(handler) || findAll(handler, ts.isIdentifier).some(({ text }) => RESPONSE.test(text));
}

/** Why the catch further out, which is to serve a dropped promise too, must be seen to first. */
export function doubtAboutOuterCatch(analysis: Analysis, drop: Drop): string | undefined {
  const fn = enclosingFunction(drop.node);
  if (!fn || !mayRejoin(analysis, drop, fn)) return undefined;
  const link = outermostLink(drop.node);
  const outer = link ? catchAfter(link) : catchAround(drop.node);
  if (outer && renderedErrorsIn(fn.getSourceFile()).some(({ handler }) => handler === outer))
    return 'the catch further out has the error object drawn, which React refuses';
  if (link && outer && isInlineFunction(outer) && sendsAnswer(drop.node) && !mayAnswer(outer))
    return 'the catch further out answers nobody, so whoever waits for this work would wait for ever';
  const needsCatch =
    link &&
    analysis
      .dropsIn(link.getSourceFile(), link)
      .some((each) => each.node === link && judgeDrop(analysis, each).some(isWorthActingOn));
  return needsCatch
    ? 'the chain round this call needs a catch, and a return would then bring this call under it'
    : undefined;
}
