import { ts } from 'ts-morph';
import type { Analysis } from '../analysis/analysis';
import {
  callsRiskyApi,
  evidenceOf,
  flowOfFunction,
  isThrowingName,
} from '../analysis/judge/escapes/evidence';
import { startsOf } from '../analysis/judge/escapes/starts';
import { isWorthActingOn, type Escape } from '../analysis/judge/escapes/verdicts';
import { isOutside } from '../analysis/solve/failure';
import { indexOf } from '../analysis/syntax/file-index';
import { declaredName, finalName } from '../analysis/syntax/names';
import {
  findOwn,
  isAsync,
  isFunctionNode,
  returnedExpressions,
  withWrappers,
  type FunctionNode,
} from '../analysis/syntax/nodes';
import { headOf } from '../analysis/syntax/spans';
import { unitAround } from '../analysis/syntax/units';
import { cached, unique } from '../workspace/collections';
import { overlaps } from '../workspace/text-ranges';
import { causeOf, RESULTS } from './explain';
import type { Problem, RuleContext } from './finding';
import { floatingRejection } from './floating-rejection';
import { isIgnored } from './ignore-comments';
import { unguardedEntryPoint } from './unguarded-entry-point';

const MANY = 3;
const MAX_WRAPPERS = 2;
const MAX_HELPERS = 3;

const sharers = new WeakMap<Analysis, Map<FunctionNode, Problem[]>>();

function mayFailAtOnce(fn: FunctionNode): boolean {
  return (
    !isAsync(fn) &&
    findOwn(fn.body, ts.isCallExpression).some(({ expression }) =>
      isThrowingName(finalName(expression) ?? ''),
    )
  );
}

/** Whether many places call a function, be it through others that return nothing either. */
function isMuchUsed(analysis: Analysis, fn: FunctionNode, depth: number = 0): boolean {
  const name = declaredName(fn) ?? '';
  if (analysis.code.count('calls', name) >= MANY) return true;
  // The search for callers is dear, so it is made only for a function that may fail.
  if (depth === MAX_WRAPPERS || (depth === 0 && !mayFailAtOnce(fn))) return false;
  return analysis.code
    .mentions('calls', name)
    .map(unitAround)
    .some(
      (caller) =>
        isFunctionNode(caller) &&
        returnedExpressions(caller).length === 0 &&
        isMuchUsed(analysis, caller, depth + 1),
    );
}

/** Whether calls of a function come from many places, be it through a few others. */
function fansOut(analysis: Analysis, fn: ts.Node, depth: number = 0): boolean {
  const calls = isFunctionNode(fn) ? analysis.code.mentions('calls', declaredName(fn) ?? '') : [];
  return (
    calls.length >= MANY ||
    (depth < MAX_HELPERS && calls.some((call) => fansOut(analysis, unitAround(call), depth + 1)))
  );
}

/** A page's handlers can do nothing about a parse or a pattern that fails in a helper. The helper can. */
function isHelperOfPage(analysis: Analysis, fn: FunctionNode): boolean {
  return (
    mayFailAtOnce(fn) &&
    analysis.programs.runtimeOf(fn.getSourceFile()) === 'browser' &&
    fansOut(analysis, fn)
  );
}

function isBestMendedIn(analysis: Analysis, fn: ts.Node): fn is FunctionNode {
  return (
    isFunctionNode(fn) &&
    ts.isBlock(fn.body) &&
    (mayTakeTheCatch(analysis, fn) || isHelperOfPage(analysis, fn)) &&
    analysis.owns(fn.getSourceFile().fileName) &&
    !analysis.programs.isForeign(fn.getSourceFile())
  );
}

/** A catch can stand in a function that its callers need nothing from, such as one that writes a log. */
function mayTakeTheCatch(analysis: Analysis, fn: FunctionNode): boolean {
  if (ts.isConstructorDeclaration(fn) || fn.asteriskToken || returnedExpressions(fn).length > 0) return false;
  const name = declaredName(fn) ?? '';
  // Whether its callers wait matters only for a promise.
  const calls = isAsync(fn) ? analysis.code.mentions('calls', name) : [];
  // `onSave={() => save(draft)}` hands the call on to whoever uses that prop.
  const isRelayed = (call: ts.Node): boolean =>
    ts.isArrowFunction(call.parent) && ts.isJsxExpression(call.parent.parent);
  const isWholeHandler = ({ parent }: ts.Node): boolean =>
    ts.isArrowFunction(parent) &&
    analysis.entries.ofFunction(parent).some(({ runtime }) => runtime === 'browser');
  const isWaitedFor = (call: ts.Node): boolean =>
    !ts.isExpressionStatement(withWrappers(call).parent) &&
    !ts.isVoidExpression(call.parent) &&
    !isRelayed(call) &&
    !isWholeHandler(call);
  return (isMuchUsed(analysis, fn) || calls.some(isRelayed)) && !calls.some(isWaitedFor);
}

/** A `throw` or a validator is there to stop its callers, so they must hear of it. */
function isAccident({ failure, trigger }: Pick<Escape, 'failure' | 'trigger'>): boolean {
  return isOutside({ trigger }) && !failure.cause.thrown && !failure.cause.isVerdict;
}

/** The one function in which all that makes a problem a warning lies. */
function homeOfCauses({ escapes = [], severity }: Problem): ts.Node | undefined {
  const causes = escapes.filter(isWorthActingOn);
  const [home, another] = unique(causes.map(({ node }) => unitAround(node)));
  return severity === 'warning' &&
    !another &&
    causes.every((each) => isAccident(each) && each.steps.length > 0)
    ? home
    : undefined;
}

/** The warnings that fail only through this function, if there are many. */
function sharersOf(analysis: Analysis, fn: FunctionNode): Problem[] {
  const search = (): Problem[] => {
    const { places } = startsOf(analysis, fn.body);
    const found = unique(places.map((place) => place.getSourceFile()))
      .filter(({ fileName }) => analysis.owns(fileName))
      .flatMap((source) =>
        [unguardedEntryPoint, floatingRejection].flatMap((rule) =>
          rule({ analysis, source, isStrict: false }),
        ),
      )
      .filter((problem) => homeOfCauses(problem) === fn);
    return found.length >= MANY ? found : [];
  };
  if (analysis.entries.registrations.isProvisional) return search();
  return cached(
    cached(sharers, analysis, () => new Map<FunctionNode, Problem[]>()),
    fn,
    search,
  );
}

function hasOwnAccident(analysis: Analysis, fn: FunctionNode): boolean {
  return analysis.code.fact(
    'accident',
    fn,
    () =>
      callsRiskyApi(analysis, fn) &&
      evidenceOf(analysis, flowOfFunction(analysis, { node: fn }, isAsync(fn) ? 'dropped' : 'throws')).some(
        (each) => each.steps.length === 0 && isAccident(each),
      ),
  );
}

function problemOf(analysis: Analysis, fn: FunctionNode): Problem[] {
  if (!hasOwnAccident(analysis, fn)) return [];
  const all = sharersOf(analysis, fn).filter((each) => !isIgnored(each));
  const [{ rule, escapes = [] } = {}] = all;
  const causes = escapes.filter(isWorthActingOn).map((each) => ({ ...each, steps: [] }));
  const [first] = causes;
  if (!rule || !first) return [];
  const advice = returnedExpressions(fn).length > 0 ? 'It is best mended here.' : 'One catch here mends all.';
  return [
    {
      rule,
      severity: 'warning',
      span: headOf(first.node),
      message: `${declaredName(fn)} can ${RESULTS[first.result]} from ${all.length} ${all.length === 1 ? 'place' : 'places'}: ${first.description}. ${advice}`,
      result: first.result,
      causes: causes.map(causeOf),
      subject: { kind: 'shared', fn, sharers: all },
    },
  ];
}

/** Gives a cause that many findings share the one warning, and makes those findings information. */
export function withSharedCauses(
  { analysis, source, isStrict, part = source }: RuleContext,
  problems: Problem[],
): Problem[] {
  if (isStrict) return problems;
  const isShared = (problem: Problem): boolean => {
    const home = homeOfCauses(problem);
    return home !== undefined && isBestMendedIn(analysis, home) && sharersOf(analysis, home).length > 0;
  };
  const homes = indexOf(source).functions.filter((fn) => overlaps(fn, part) && isBestMendedIn(analysis, fn));
  return [
    ...problems.map((problem): Problem =>
      isShared(problem) ? { ...problem, severity: 'information' } : problem,
    ),
    ...homes.flatMap((fn) => problemOf(analysis, fn)),
  ];
}
