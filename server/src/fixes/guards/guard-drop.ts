import { ts } from 'ts-morph';
import type { Drop } from '../../analysis/judge/escapes/evidence';
import { workName } from '../../analysis/syntax/names';
import {
  argumentsOf,
  isInlineFunction,
  isInvocation,
  unwrap,
  withWrappers,
} from '../../analysis/syntax/nodes';
import { OBSERVABLES } from '../../hosts/apis/protocols';
import { appendCatch, isSurelyPromise } from './add-catch';
import { addErrorCallback } from './add-error-callback';
import { asCallback, catchingAt, errorNameAt, placeName } from '../answers/catching';
import type { FixContext } from '../text/fix';
import { guardFunction, type Guarded } from './guard-function';
import { guardReference } from './guard-reference';
import { insertAfter, isInStatementList } from '../text/blocks';

export function guardDrop(context: FixContext, { kind, node }: Drop, name?: string): Guarded | undefined {
  const [work, place] = [workName(node), placeName(context, node)];
  const where =
    name ?? (work && place && work !== place ? `${work} in ${place}` : (work ?? place ?? 'background task'));
  if (kind === 'used-as-data') return undefined;
  if (kind === 'subscription' && ts.isCallExpression(node))
    return addErrorCallback(context, node, OBSERVABLES.errorMember, where);
  if (kind === 'callback' || kind === 'executor') return guardCallback(context, node, where);
  if (kind === 'awaited-late' || kind === 'left-behind' || kind === 'kept')
    return listenEarly(context, node, where);
  const call = unwrap(node);
  const [callback] = kind === 'elements' && isInvocation(call) ? argumentsOf(call) : [];
  // A guard in each callback reports every failure; one on `Promise.all` only the first.
  const each = callback && guardCallback(context, callback, place ?? where);
  if (each) return each;
  const catching = catchingAt(context, node, where);
  if (!catching) return undefined;
  return {
    form: 'catch',
    edits: [
      ...catching.edits,
      ...appendCatch(context.analysis, node, catching, kind === 'elements' ? 'Promise.all(' : undefined),
    ],
  };
}

function guardCallback(context: FixContext, callback: ts.Expression, where: string): Guarded | undefined {
  const [fn, another] = context.analysis.resolver.functionsOf(callback);
  if (!fn || another) return undefined;
  return isInlineFunction(unwrap(callback))
    ? guardFunction(context, { fn, where })
    : guardReference(context, fn, callback, where);
}

/** A second listener on the stored promise: the later `await` still throws, and still responds. */
function listenEarly(context: FixContext, call: ts.Expression, where: string): Guarded | undefined {
  const holder = withWrappers(call).parent;
  const target = ts.isVariableDeclaration(holder)
    ? holder.name
    : ts.isBinaryExpression(holder) && holder.left;
  const statement = ts.isVariableDeclaration(holder) ? holder.parent.parent : holder.parent;
  if (!target || !isInStatementList(statement)) return undefined;
  const source = call.getSourceFile();
  const { checker } = context.analysis.code;
  const name = target.getText();
  const error = errorNameAt(context, call);
  const promise = isSurelyPromise(context.analysis, call)
    ? name
    : `Promise.${checker.isArrayLikeType(checker.getTypeAtLocation(call)) ? 'all' : 'resolve'}(${name})`;
  const lines = asCallback(
    source,
    { error, lines: [context.reporter.statement(source, error, where)] },
    `${promise}.catch(`,
    ');',
  );
  return { form: 'catch', edits: [...context.reporter.prepare(source), insertAfter(statement, lines)] };
}
