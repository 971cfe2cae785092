import { basename } from 'node:path';
import { ts } from 'ts-morph';
import type { Drop } from '../../analysis/judge/escapes/evidence';
import { callsOf } from '../../analysis/resolve/callers';
import { workName } from '../../analysis/syntax/names';
import { argumentsOf, isInlineFunction, isInvocation, unwrap } from '../../analysis/syntax/nodes';
import { OBSERVABLES } from '../../hosts/apis/protocols';
import { catchingAt, withCatch } from '../answers/catching';
import { doubtAboutHaste } from '../answers/unawaited';
import { placeName } from '../reporting/place-names';
import type { FixContext } from '../text/fix';
import { appendCatch, doubtAboutPromise } from './add-catch';
import { addErrorCallback } from './add-error-callback';
import { guardCallee, guardHandedFunctions } from './guard-callee';
import { guardFunction, type Guarded } from './guard-function';
import { guardReference } from './guard-reference';
import { doesMuchAfterwards, labelOfWork } from './labels';
import { listenEarly } from './listen-early';
import { isSurelyList } from '../answers/sure-values';

export function guardDrop(context: FixContext, { kind, node }: Drop, name?: string): Guarded | undefined {
  const place = placeName(context.analysis, node);
  const work = place && doesMuchAfterwards(node) ? undefined : labelOfWork(node);
  const where =
    name ??
    (work && place && work !== place
      ? `${work} in ${place}`
      : (work ?? place ?? `background task in ${basename(node.getSourceFile().fileName)}`));
  if (kind === 'used-as-data') return undefined;
  if (kind === 'subscription' && ts.isCallExpression(node))
    return addErrorCallback(context, node, OBSERVABLES.errorMember, name ?? place ?? 'subscription');
  if (kind === 'callback' || kind === 'executor') return guardCallback(context, node, where);
  if (kind === 'awaited-late' || kind === 'left-behind' || kind === 'kept') {
    const guarded = listenEarly(context, node, where, kind === 'awaited-late');
    const isIdle =
      kind === 'awaited-late' && context.analysis.programs.runtimeOf(node.getSourceFile()) === 'browser';
    return guarded && isIdle
      ? { ...guarded, doubt: 'in a page, an early listener would only quiet the console' }
      : guarded;
  }
  const call = unwrap(node);
  const [callback] = kind === 'elements' && isInvocation(call) ? argumentsOf(call) : [];
  // A guard in each callback reports every failure; one on `Promise.all` only the first.
  const each = callback && guardCallback(context, callback, place ?? where);
  if (each) return each;
  const isBare = kind === 'statement' && context.mishaps.every(({ steps }) => steps[0]?.node === call);
  const inCallee = isBare ? (guardHandedFunctions(context, call) ?? guardCallee(context, node)) : undefined;
  if (inCallee) return inCallee;
  const catching = catchingAt(context, node, where);
  if (!catching || (kind === 'elements' && !isSurelyList(context.analysis, node))) return undefined;
  const edits = appendCatch(
    context.analysis,
    node,
    catching,
    kind === 'elements' ? 'Promise.all(' : undefined,
  );
  const doubt =
    catching.doubt ??
    (isBare && !catching.answers ? doubtAboutRepeating(context, call) : undefined) ??
    (kind === 'elements' ? undefined : doubtAboutPromise(context.analysis, node)) ??
    (catching.leavesUserUntold ? undefined : doubtAboutHaste(context.analysis, { kind, node }));
  return { form: 'catch', ...withCatch({ ...catching, doubt }, ...edits) };
}

/** With more callers than this, their catches would be copies of one that belongs in the function. */
const MAX_COPIES = 3;

function doubtAboutRepeating(
  { analysis: { resolver } }: FixContext,
  call: ts.Expression,
): string | undefined {
  const [fn, another] = isInvocation(call) ? resolver.functionsOf(call.expression) : [];
  const calls = fn && !another ? callsOf(resolver, fn.node, resolver.start()) : [];
  return calls.length > MAX_COPIES && calls.every(({ parent }) => ts.isExpressionStatement(parent))
    ? `none of the ${calls.length} calls of ${workName(call)} waits for it, so one catch inside it would serve them all`
    : undefined;
}

function guardCallback(context: FixContext, callback: ts.Expression, where: string): Guarded | undefined {
  const [fn, another] = context.analysis.resolver.functionsOf(callback);
  if (!fn || another) return undefined;
  return isInlineFunction(unwrap(callback))
    ? guardFunction(context, { fn, where })
    : guardReference(context, fn, callback, where);
}
