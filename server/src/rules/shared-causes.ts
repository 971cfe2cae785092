import { ts } from 'ts-morph';
import type { Analysis } from '../analysis/analysis';
import { callsRiskyApi, evidenceOf, flowOfFunction } from '../analysis/judge/escapes/evidence';
import { startsOf } from '../analysis/judge/escapes/starts';
import { isWorthActingOn, type Escape } from '../analysis/judge/escapes/verdicts';
import { isOutside } from '../analysis/solve/failure';
import { indexOf } from '../analysis/syntax/file-index';
import { declaredName } from '../analysis/syntax/names';
import { enclosingFunction, isAsync, isFunctionNode, type FunctionNode } from '../analysis/syntax/nodes';
import { headOf } from '../analysis/syntax/spans';
import { unitAround } from '../analysis/syntax/units';
import { append, cached, unique } from '../workspace/collections';
import { overlaps } from '../workspace/text-ranges';
import { escapesIn } from './escape-rules';
import { causeOf, RESULTS } from './explain';
import type { Problem, RuleContext } from './finding';
import { isIgnored } from './ignore-comments';
import { givesPromise, homeIn, type Home } from './shared-homes';
import { filesWarningOf } from './warned-causes';

const MAX_FILES_BY_NAME = 60;
const MAX_CALLS_BY_NAME = 400;

const sharers = new WeakMap<Analysis, Map<FunctionNode, Problem[]>>();

/** A `throw` or a validator is there to stop its callers, so they must hear of it. */
function isAccident({ failure, trigger }: Pick<Escape, 'failure' | 'trigger'>, { hasThrow }: Home): boolean {
  return isOutside({ trigger }) && (hasThrow ?? (!failure.cause.thrown && !failure.cause.isVerdict));
}

/** All that makes it a warning lies in the function. For a helper, the likeliest cause will do, if its user need only be told. */
function isMendedIn(
  { programs }: Analysis,
  fn: ts.Node,
  home: Home,
  { escapes = [], severity, span }: Problem,
): boolean {
  const { kind } = home;
  if (kind === 'helper' && programs.runtimeOf(span.source) !== 'browser') return false;
  const causes = escapes.filter(isWorthActingOn);
  const isInIt = (cause: Escape): boolean => unitAround(cause.node) === fn && cause.steps.length > 0;
  if (severity !== 'warning' || !causes[0] || !isInIt(causes[0])) return false;
  const isAllInIt = causes.every((each) => isInIt(each) && isAccident(each, home));
  if (kind !== 'helper' || !givesPromise(fn)) return isAllInIt;
  const failsAtOnce = isAllInIt && !isAsync(fn) && causes.every(({ channel }) => channel === 'throw');
  return failsAtOnce || causes.every(({ result }) => result === 'lost-action');
}

/** The calls that may lead to a function, by their spelling alone, the nearest first. */
function callsByName({ code }: Analysis, fn: FunctionNode): ts.Node[] {
  const names = new Set([declaredName(fn)]);
  const calls: ts.Node[] = [];
  for (const name of names) {
    if (name === undefined || calls.length > MAX_CALLS_BY_NAME) continue;
    for (const call of code.mentions('calls', name)) {
      calls.push(call);
      const caller = ts.findAncestor(
        call,
        (each) => isFunctionNode(each) && declaredName(each) !== undefined,
      );
      names.add(caller && declaredName(caller));
    }
  }
  return calls;
}

/** The search for callers gives up on a common name and on a long way, so a helper's files are also found by names. */
function filesLeadingTo(analysis: Analysis, fn: FunctionNode, { kind }: Home): ts.SourceFile[] {
  const { places } = startsOf(analysis, fn.body);
  const named = kind === 'helper' ? callsByName(analysis, fn) : [];
  const filesOf = (nodes: readonly ts.Node[]): ts.SourceFile[] =>
    unique(nodes.map((node) => node.getSourceFile()));
  return unique([...filesOf(places), ...filesOf(named).slice(0, MAX_FILES_BY_NAME)]).filter(({ fileName }) =>
    analysis.owns(fileName),
  );
}

/** The warnings that this function can mend, if there are many. */
function sharersOf({ analysis, isWholeProject }: RuleContext, fn: FunctionNode, home: Home): Problem[] {
  const search = (): Problem[] => {
    const found: Problem[] = [];
    for (const source of filesLeadingTo(analysis, fn, home)) {
      if (isWholeProject && !filesWarningOf(analysis, fn).includes(source)) continue;
      found.push(...escapesIn(analysis, source).filter((problem) => isMendedIn(analysis, fn, home, problem)));
      // Most of a page may lead to its helper, and to read it all would stall the editor.
      if (home.kind === 'helper' && found.filter((each) => !isIgnored(each)).length >= home.least) break;
    }
    return found.length >= home.least ? found : [];
  };
  if (analysis.entries.registrations.isProvisional) return search();
  return cached(
    cached(sharers, analysis, () => new Map<FunctionNode, Problem[]>()),
    fn,
    search,
  );
}

/** The search reads many files, so the first answer to an edit takes over what the last complete one found. */
function hasSharers(context: RuleContext, fn: FunctionNode, home: Home): boolean {
  const { analysis } = context;
  const find = (): boolean => hasOwnAccident(analysis, fn, home) && sharersOf(context, fn, home).length > 0;
  const isPassing = analysis.entries.registrations.isProvisional && !analysis.code.earlier;
  return isPassing ? find() : analysis.code.fact('has sharers', fn, find);
}

function hasOwnAccident(analysis: Analysis, fn: FunctionNode, home: Home): boolean {
  return analysis.code.fact(
    'accident',
    fn,
    () =>
      (home.hasThrow ?? callsRiskyApi(analysis, fn, givesPromise(fn))) &&
      evidenceOf(
        analysis,
        flowOfFunction(analysis, { node: fn }, givesPromise(fn) ? 'dropped' : 'throws'),
      ).some((each) => each.steps.length === 0 && isAccident(each, home)),
  );
}

/** The first of those whose likeliest cause is the commonest. */
function typicalOf(problems: readonly Problem[]): Problem | undefined {
  const byCause = new Map<ts.Node | undefined, Problem[]>();
  for (const problem of problems) append(byCause, problem.escapes?.find(isWorthActingOn)?.node, problem);
  return [...byCause.values()].sort((a, b) => b.length - a.length)[0]?.[0];
}

function problemOf(context: RuleContext, fn: FunctionNode): Problem[] {
  const { analysis, isWholeProject } = context;
  const home = homeIn(analysis, fn);
  if (!home || (isWholeProject && filesWarningOf(analysis, fn).length === 0)) return [];
  if (!hasOwnAccident(analysis, fn, home)) return [];
  const all = sharersOf(context, fn, home).filter((each) => !isIgnored(each));
  const { rule, escapes = [] } = typicalOf(all) ?? {};
  const causes = escapes
    .filter((each) => isWorthActingOn(each) && unitAround(each.node) === fn)
    .map((each) => ({ ...each, steps: [] }));
  const [first] = causes;
  if (!rule || !first) return [];
  const places = `${all.length} ${all.length === 1 ? 'place' : 'places'}`;
  const [count, advice] =
    home.kind === 'helper'
      ? [`at least ${places}`, 'It is best mended here.']
      : [places, 'One catch here mends all.'];
  return [
    {
      rule,
      severity: 'warning',
      span: headOf(first.node),
      message: `${declaredName(fn)} can ${RESULTS[first.result]} from ${count}: ${first.description}. ${advice}`,
      result: first.result,
      causes: causes.map(causeOf),
      subject: { kind: 'shared', fn, sharers: all, takesCatch: home.kind === 'catch' },
    },
  ];
}

/** Gives a cause that many findings share the one warning, and makes those findings information. */
export function withSharedCauses(context: RuleContext, problems: Problem[]): Problem[] {
  const { analysis, source, isStrict, part = source } = context;
  if (isStrict) return problems;
  const isShared = (problem: Problem): boolean => {
    const cause = problem.severity === 'warning' ? problem.escapes?.find(isWorthActingOn) : undefined;
    const fn = cause && enclosingFunction(cause.node);
    const home = fn && homeIn(analysis, fn);
    return !!home && isMendedIn(analysis, fn, home, problem) && hasSharers(context, fn, home);
  };
  const homes = indexOf(source).functions.filter((fn) => overlaps(fn, part));
  return [
    ...problems.map((problem): Problem =>
      isShared(problem) ? { ...problem, severity: 'information' } : problem,
    ),
    ...homes.flatMap((fn) => problemOf(context, fn)),
  ];
}
