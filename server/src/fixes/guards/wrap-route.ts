import { ts } from 'ts-morph';
import { catchingAt } from '../answers/catching';
import { insert, type Fix, type FixContext } from '../text/fix';
import type { Analysis } from '../../analysis/analysis';
import type { HandlerEntry } from '../../analysis/judge/entries/entry-point';
import { textFact } from '../../analysis/syntax/file-facts';
import { indexOf } from '../../analysis/syntax/file-index';
import { textOfName, finalName } from '../../analysis/syntax/names';
import { isInlineFunction, isAsync, parametersOf, findAll } from '../../analysis/syntax/nodes';
import { RESPONSE } from '../../hosts/apis/answers';
import { ROUTE_WRAPPERS } from '../../hosts/apis/control';
import { matchesAny } from '../../hosts/model/patterns';
import { isCaughtError, likeliestModels } from '../reporting/precedents';
import { borrow } from '../text/reach';

const PASSES_ON = /^(resolve|then|catch|next|call|apply)$/;

/** `asyncHandler(async (req, res) => …)` */
function wrappingsIn(source: ts.SourceFile): ts.CallExpression[] {
  return indexOf(source)
    .invocations.filter(ts.isCallExpression)
    .filter(
      ({ expression, arguments: [fn, more] }) =>
        ts.isIdentifier(expression) &&
        fn &&
        !more &&
        isInlineFunction(fn) &&
        isAsync(fn) &&
        RESPONSE.test(textOfName(fn.parameters[1]?.name) ?? ''),
    );
}

const WRAPS_ROUTES = textFact('wraps routes', (source) => wrappingsIn(source).length > 0);

/** Whether a wrapper hands its route's rejection to `next`, and does nothing else, such as a check of the user. */
function onlyPassesOn({ resolver }: Analysis, { expression }: ts.CallExpression): boolean {
  if (matchesAny(ROUTE_WRAPPERS, resolver.apiNamesOf(expression))) return true;
  const [wrapper, another] = resolver.functionsOf(expression);
  if (!wrapper || another) return false;
  const route = textOfName(parametersOf(wrapper.node)[0]?.name);
  const calls = findAll(wrapper.node.body, ts.isCallExpression);
  const names = calls.map((call) => finalName(call.expression) ?? '');
  const givesErrorToNext = (call: ts.CallExpression, at: number): boolean =>
    names[at] === 'catch'
      ? call.arguments[0]?.getText() === 'next'
      : names[at] === 'next' && call.arguments.some(isCaughtError);
  return names.every((name) => name === route || PASSES_ON.test(name)) && calls.some(givesErrorToNext);
}

/** Puts an async route into the wrapper by which the application's other routes hand their failures to the host. */
export function wrapRoute(context: FixContext, { handler, host, name }: HandlerEntry): Fix | undefined {
  const { analysis, reporter } = context;
  const { node: route } = handler;
  const arity = host.guard?.errorFirstArity;
  if (
    arity === undefined ||
    !isInlineFunction(route) ||
    !isAsync(route) ||
    parametersOf(route).length >= arity
  )
    return undefined;
  const models = likeliestModels(
    analysis,
    analysis.code.filesWhere(WRAPS_ROUTES).flatMap(wrappingsIn),
    route,
  );
  const model = models.find((each) => onlyPassesOn(analysis, each));
  const wrapper = model && borrow(analysis, model.expression, route.parent);
  const catching = wrapper && catchingAt(context, route, name);
  if (!catching || catching.doubt || catching.flags?.length) return undefined;
  // A wrapper cannot do what a logger, a tracker or a global handler must still be told.
  if (catching.lines.length > 1 && !reporter.report(route, catching.error, name)?.isConsole) return undefined;
  const source = route.getSourceFile();
  return {
    title: `Wrap it in ${wrapper.name}`,
    edits: [
      ...wrapper.edits,
      insert(source, route.getStart(), `${wrapper.name}(`),
      ...(context.testsIn?.(route, name) ?? []),
      insert(source, route.end, ')'),
    ],
  };
}
