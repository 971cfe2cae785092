import { ts } from 'ts-morph';
import type { Analysis } from '../../analysis/analysis';
import { endsTheProcess } from '../../analysis/judge/programs/exits';
import { type GlobalHandler } from '../../analysis/judge/programs/global-handlers';
import { isHandlerModule } from '../../analysis/judge/programs/handler-modules';
import type { FunctionValue } from '../../analysis/resolve/value';
import { dottedName, finalName, isExit } from '../../analysis/syntax/names';
import {
  contains,
  findAll,
  isAsync,
  isInlineFunction,
  mentionsOf,
  parametersOf,
  type FunctionNode,
} from '../../analysis/syntax/nodes';
import { DEBUG_PRINTERS } from '../../hosts/apis/answers';
import { matchesAny } from '../../hosts/model/patterns';
import type { Report } from '../text/fix';
import { borrow } from '../text/reach';
import { isLogCall } from './log-calls';
import { errorFor } from './precedents';
import { isTrackingCall } from './trackers';

const MAX_DEPTH = 3;
const KEEPS_NOTHING =
  /^(String|Number|Boolean|Object\.\w+|JSON\.\w+|Array\.\w+|(util\.)?(inspect|format)|process\.(exit|stderr\.write)|(console|chalk|colors|pc)(\.\w+)+|.*\.(includes|test|match|startsWith|endsWith|push))$/;

/** A test of whether code uses a parameter, or a variable that was made from it. */
function usesParameter(fn: FunctionNode, position: number): (node: ts.Node) => boolean {
  const namesIn = (name: ts.Node | undefined): string[] =>
    name ? findAll(name, ts.isIdentifier).map(({ text }) => text) : [];
  const names = namesIn(parametersOf(fn)[position]?.name);
  const uses = (node: ts.Node): boolean => names.some((name) => mentionsOf(node, name).length > 0);
  for (const { name, initializer } of findAll(fn.body, ts.isVariableDeclaration))
    if (initializer && uses(initializer)) names.push(...namesIn(name));
  return uses;
}

function callsGiven(fn: FunctionNode, position: number): [ts.CallExpression, number][] {
  const uses = usesParameter(fn, position);
  return findAll(fn.body, ts.isCallExpression).flatMap((call): [ts.CallExpression, number][] => {
    const slot = call.arguments.findIndex((each) => !isInlineFunction(each) && uses(each));
    return slot < 0 ? [] : [[call, slot]];
  });
}

/** A handler that sorts errors, to let some pass and end the process for others, is a policy that no guard stands in for. */
function hasPolicy({ functions, endsOn }: GlobalHandler): boolean {
  const decides = (node: ts.Node): node is ts.Node =>
    ts.isReturnStatement(node) || ts.isThrowStatement(node) || isExit(node);
  return (
    endsOn.length > 0 &&
    functions.some(({ node }) =>
      findAll(node.body, ts.isIfStatement).some(
        (test) => usesParameter(node, 0)(test.expression) && findAll(test, decides).length > 0,
      ),
    )
  );
}

/** Where an error ends up that is given to this call: on the console at most, in a log, or somewhere else. */
function destinationsOf(
  analysis: Analysis,
  call: ts.CallExpression,
  slot: number,
  depth: number = 0,
): ('log' | 'other')[] {
  if (isLogCall(call)) return ['log'];
  if (KEEPS_NOTHING.test(dottedName(call.expression) ?? `.${finalName(call.expression)}`)) return [];
  if (matchesAny(DEBUG_PRINTERS, analysis.resolver.apiNamesOf(call.expression))) return [];
  const callees = analysis.resolver.functionsOf(call.expression);
  if (callees.length === 0 || depth === MAX_DEPTH) return ['other'];
  return callees.flatMap(({ node }) =>
    callsGiven(node, slot).flatMap(([inner, position]) =>
      destinationsOf(analysis, inner, position, depth + 1),
    ),
  );
}

function isOfLibrary({ resolver }: Analysis, call: ts.CallExpression): boolean {
  const names = resolver.apiNamesOf(call.expression);
  return names.length > 0 && names.every((name) => !/^(\?|global|process):/.test(name));
}

/** The same call with another error, if it goes on afterwards and needs nothing else of the handler's. */
function repeated(
  analysis: Analysis,
  call: ts.CallExpression,
  slot: number,
  place: ts.Node,
  error: string,
): Report | undefined {
  const callees = analysis.resolver.functionsOf(call.expression);
  const isConstant = (each: ts.Expression): boolean =>
    ts.isObjectLiteralExpression(each)
      ? each.properties.every((member) => ts.isPropertyAssignment(member) && isConstant(member.initializer))
      : ts.isLiteralExpression(each) || /^(true|false)$/.test(each.getText());
  const isPlain = (each: ts.Expression, position: number): boolean =>
    position === slot
      ? /^\w+(\.(error|reason))?$/.test(each.getText())
      : isConstant(each) && !each.getText().includes('\n');
  // A recorder that is told of its own failure would fail again, without end.
  const isUnfit = ({ node }: FunctionValue): boolean =>
    contains(node, place) || endsTheProcess(analysis.resolver, node);
  if (!call.arguments.every(isPlain) || callees.some(isUnfit)) return undefined;
  if (callees.length === 0 && !isOfLibrary(analysis, call)) return undefined;
  const callee = borrow(analysis, call.expression, place);
  const given = call.arguments.map((each, position) =>
    position === slot ? errorFor(analysis, each, place.getSourceFile(), error) : each.getText(),
  );
  const ending =
    callees.length > 0 && callees.every(({ node }) => isAsync(node)) ? '.catch(console.error)' : '';
  return callee && { lines: [`${callee.name}(${given.join(', ')})${ending};`], edits: callee.edits };
}

/** What a catch must add to its log line, so that what the application's own handlers record is recorded still. */
export function forwardingTo(
  analysis: Analysis,
  handlers: readonly GlobalHandler[],
  place: ts.Node,
  error: string,
  { isLogged, isTracked }: { isLogged?: boolean; isTracked?: boolean },
): Report {
  const calls = handlers.flatMap(({ functions }) => functions).flatMap(({ node }) => callsGiven(node, 0));
  const ends = calls.map(([call, slot]) => destinationsOf(analysis, call, slot));
  const needed = calls.filter(
    ([call], position) => ends[position]?.includes('other') && !(isTracked && isTrackingCall(analysis, call)),
  );
  const reports = needed.map(([call, slot]) => repeated(analysis, call, slot, place, error));
  const needsLogger = ends.flat().includes('log') || handlers.some(({ functions }) => functions.length === 0);
  const isLost =
    reports.includes(undefined) ||
    handlers.some((each) => hasPolicy(each) && !isHandlerModule(each.site.getSourceFile())) ||
    (needsLogger && !isLogged) ||
    handlers.some(({ functions, showsUser }) => showsUser && functions.length === 0);
  const distinct = [
    ...new Map(reports.flatMap((each) => (each ? [[each.lines.join(), each] as const] : []))).values(),
  ];
  return {
    lines: distinct.flatMap(({ lines }) => lines),
    edits: distinct.flatMap(({ edits }) => edits),
    showsUser: distinct.length > 0 && handlers.some(({ showsUser }) => showsUser),
    doubt: isLost ? "the application's own global handler would no longer see the error" : undefined,
  };
}
