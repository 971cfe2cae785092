// The application's own handlers, to which a route's `next(error)` leads.
import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import type { HandlerEntry } from '../../analysis/judge/entries/entry-point';
import { textFact } from '../../analysis/syntax/file-facts';
import { indexOf } from '../../analysis/syntax/file-index';
import { mentionsOf, parametersOf, type FunctionNode } from '../../analysis/syntax/nodes';
import { takesErrorFirst } from './error-callbacks';
import type { Response } from './responses';

const HAS_ERROR_HANDLER = textFact('has an error-first function of this arity', (source, arity) =>
  indexOf(source).functions.some((fn) => takesErrorFirst(fn) && String(parametersOf(fn).length) === arity),
);

/** The route that hands its error to such handlers with this response. */
export function routePassingOn(
  { entries }: Analysis,
  { owner, handsErrorOn }: Response,
): HandlerEntry | undefined {
  const [route] = owner && handsErrorOn ? entries.ofFunction(owner) : [];
  return route?.host.guard?.errorFirstArity === undefined ? undefined : route;
}

export function errorHandlersFor(
  { code, entries, programs }: Analysis,
  { host, handler }: HandlerEntry,
): FunctionNode[] {
  const source = handler.node.getSourceFile();
  const isHandler = (fn: FunctionNode): boolean =>
    parametersOf(fn).length === host.guard?.errorFirstArity &&
    entries.ofFunction(fn).some((each) => each.host === host);
  const mains = programs.loading(source);
  return code
    .filesWhere(HAS_ERROR_HANDLER, String(host.guard?.errorFirstArity))
    .flatMap((file) => indexOf(file).functions)
    .filter(takesErrorFirst)
    .filter((fn) => {
      const file = fn.getSourceFile();
      return (file === source || mains.some((main) => programs.filesOf(main).has(file))) && isHandler(fn);
    });
}

/** It uses its response and its `next` only under a test, which has no `else` that does. */
function dropsSomeErrors(handler: FunctionNode): boolean {
  const waiters = parametersOf(handler)
    .slice(-2)
    .map(({ name }) => name.getText());
  const answers = (node: ts.Node | undefined): boolean => {
    if (!node) return false;
    if (ts.isBlock(node)) return node.statements.some(answers);
    if (ts.isIfStatement(node)) return answers(node.elseStatement) || isForAnyError(node);
    return waiters.some((name) => mentionsOf(node, name).length > 0);
  };
  const error = parametersOf(handler)[0]?.name.getText() ?? '';
  // `if (error)` and `if (!res.headersSent)` leave out no request that still waits.
  const isForAnyError = ({ expression, thenStatement }: ts.IfStatement): boolean =>
    (expression.getText() === error || /^!\w+\.headersSent$/.test(expression.getText())) &&
    answers(thenStatement);
  return !answers(handler.body);
}

export function doubtAboutErrorHandlers(analysis: Analysis, response: Response): string | undefined {
  const route = routePassingOn(analysis, response);
  return route && errorHandlersFor(analysis, route).some(dropsSomeErrors)
    ? "the application's error middleware answers only some errors, so the request would still hang"
    : undefined;
}
