import { ts } from 'ts-morph';
import type { Analysis } from '../analysis/analysis';
import { unboundUseIn } from '../analysis/judge/escapes/unbound-methods';
import { findOwn, isFunctionNode } from '../analysis/syntax/nodes';
import type { Config } from '../config/configs';
import { matters } from '../hosts/model/results';
import type { Problem } from '../rules/finding';
import { isGenerated } from '../workspace/components/script-map';
import { doubtAboutOrder } from './answers/unawaited';
import { checkContract, checkWhatThrows } from './contracts/check-contract';
import { verifyClause } from './contracts/function-contracts';
import { doubtAboutLateCheck } from './contracts/late-checks';
import { addAwait } from './corrections/add-await';
import { bindMethod } from './corrections/bind-method';
import { addIgnoreComment, removeComment } from './corrections/ignore-comment';
import { rejoin } from './corrections/rejoin';
import { replaceJump } from './corrections/replace-jump';
import { storeMessage } from './corrections/store-message';
import { foresee, refusalsOfMissing } from './foreseen/foresee';
import { addErrorListener } from './guards/add-error-listener';
import { isEditableIn } from './guards/guard-entry';
import { guardGlobalHandler } from './guards/guard-global-handler';
import { guardProblem } from './guards/guard-problem';
import { reportSwallowed } from './guards/report-swallowed';
import { channelsOf, mishapsOf } from './mishaps';
import { installHandler } from './reporting/handler-module';
import { existingRoute, localRoute, newRoute } from './reporting/routes';
import { isRoutine, type Edit, type Fix, type FixContext, type Reporter } from './text/fix';
import { wrapRoute } from './guards/wrap-route';

function titled(title: string, edits: Edit[] | undefined): Fix[] {
  return edits ? [{ title, edits }] : [];
}

function withTests(context: FixContext): FixContext {
  return { ...context, testsIn: (fn, where) => refusalsOfMissing(context, fn, where) };
}

function guards(context: FixContext, { subject }: Problem): Fix[] {
  const guarded = guardProblem(withTests(context), subject);
  if (!guarded) return [];
  const { form, ...mending } = guarded;
  return [{ title: form === 'catch' ? 'Add .catch' : 'Guard with try/catch', ...mending }];
}

/** All fixes but the guard of an escape. */
function mendings(context: FixContext, problem: Problem): Fix[] {
  const { subject, span, result } = problem;
  switch (subject.kind) {
    case 'entry': {
      const storing = storeMessage(problem);
      if (storing) return [storing];
      const { entry } = subject.verdict;
      const isEditable =
        entry.kind === 'handler' &&
        entry.host.result !== 'required' &&
        isEditableIn(context.analysis, subject.verdict);
      if (!isEditable) return [];
      return [foresee(context, entry.handler.node, entry.name), wrapRoute(withTests(context), entry)].flatMap(
        (fix) => fix ?? [],
      );
    }
    case 'drop':
      return [rejoin(context.analysis, subject.drop) ?? []].flat();
    case 'shared':
      return [];
    case 'emitter': {
      const mending = addErrorListener(context, subject.emitter);
      return mending ? [{ title: "Add an 'error' listener", ...mending }] : [];
    }
    case 'application':
      return [installHandler(context.analysis, subject.main) ?? []].flat();
    case 'global-handler':
      return titled(
        'Guard the handler itself',
        guardGlobalHandler(context, subject.verdict, subject.handler),
      );
    case 'reliance': {
      // A declared type may be stricter than the data that works today.
      const checks = checkContract(context, subject.reliance).map((fix) => ({
        ...fix,
        changesBehaviour: true,
      }));
      const isCrash = result !== undefined && matters(result);
      const stops = isCrash
        ? [...checkWhatThrows(context, subject.reliance), ...guards(context, problem)]
        : [];
      const late = doubtAboutLateCheck(context.analysis, subject.reliance);
      return [...checks, ...stops.map((fix) => ({ ...fix, doubt: fix.doubt ?? late }))];
    }
    case 'clause':
      return titled(
        `Check the ${subject.clause.kind}condition`,
        verifyClause(context.analysis, subject.clause),
      );
    case 'empty-catch':
      return titled('Report the error', reportSwallowed(context, subject.body));
    case 'jump':
      return titled('Return here instead', replaceJump(subject.statement, subject.clause));
    case 'comment':
      return titled('Remove this comment', subject.isIdle ? removeComment(span) : undefined);
  }
}

/** Each reports where the project's errors go already. A guard comes in both forms, with that and with the console. */
function withRouting(analysis: Analysis, problem: Problem, config: Config, mayCreate: boolean): Fix[] {
  const mishaps = mishapsOf(analysis, problem);
  const channels = channelsOf(mishaps);
  const existing = existingRoute(analysis, config, channels);
  const local = localRoute(analysis, existing, channels);
  const best: Reporter = { report: (...given) => existing.report(...given) ?? local.report(...given) };
  const own = mendings({ analysis, mishaps, reporter: best }, problem);
  if (!['entry', 'drop', 'shared'].includes(problem.subject.kind)) return own;

  const guardWith = (reporter: Reporter): Fix[] => guards({ analysis, mishaps, reporter }, problem);
  const [bare, reporting] = [guardWith(local), guardWith(existing)];
  const isRouted = ({ edits }: Fix): boolean => JSON.stringify(edits) !== JSON.stringify(bare[0]?.edits);
  // A notifier that logs takes the place of the logger and of the console alike.
  const plain = reporting.some((fix) => !fix.doubt && !isRouted(fix)) ? reporting : bare;
  const title = 'Route to the global handler';
  const routed = reporting.filter(isRouted).map((fix) => ({ ...fix, title }));
  // A handler that is registered in another file may be guarded there.
  const source =
    analysis.code.program.getSourceFile(plain[0]?.edits.at(-1)?.file ?? '') ?? problem.span.source;
  const route = mayCreate && routed.length === 0 ? newRoute(analysis, source) : undefined;
  const created = (route ? guardWith(route.reporter) : [])
    .filter((fix) => isRouted(fix) && fix.edits.every(({ file }) => file === source.fileName))
    .map((fix) => ({ ...fix, title, creates: route?.creates }));
  const all = [...own, ...routed, ...plain, ...created];
  return [...all.filter(({ doubt }) => !doubt), ...all.filter(({ doubt }) => doubt)];
}

/** For a mistake that a guard would leave in place. Undefined where the problem is no such mistake. */
function corrections(analysis: Analysis, { subject }: Problem): Fix[] | undefined {
  if (subject.kind === 'drop' && subject.drop.kind === 'used-as-data')
    return titled('Add await', addAwait(subject.drop.node));
  const entry = subject.kind === 'entry' ? subject.verdict.entry : undefined;
  return entry?.kind === 'handler' && unboundUseIn(analysis.code, entry)
    ? titled('Bind the method', bindMethod(analysis, entry))
    : undefined;
}

/** For `@click="save(id)"`, the function that can take a guard is `save`. */
function atWrittenCode(problem: Problem): Problem {
  if (problem.subject.kind !== 'entry') return problem;
  const { verdict } = problem.subject;
  const { entry, subject } = verdict;
  if (entry.kind === 'main' || !isGenerated(entry.handler.node) || !isFunctionNode(subject)) return problem;
  // After `onsubmit="return check()"`, a guard in `check` would let the form through.
  if (findOwn(entry.handler.node.body, ts.isReturnStatement).length > 0) return problem;
  const written = { ...entry, handler: { kind: 'function', node: subject }, reference: undefined } as const;
  return { ...problem, subject: { kind: 'entry', verdict: { ...verdict, entry: written } } };
}

/** Quicker than a look at all fixes: one that creates a handler is never routine, and takes a search of the project. */
export function hasRoutineFix(analysis: Analysis, problem: Problem, config: Config): boolean {
  return (
    !corrections(analysis, problem) &&
    withRouting(analysis, atWrittenCode(problem), config, false).some(isRoutine)
  );
}

/** The fixes for a problem, the preferred one first. Where no edit is safe there is none. One that creates a handler is only for a person to choose. */
export function fixesFor(
  analysis: Analysis,
  problem: Problem,
  config: Config,
  mayCreate: boolean = true,
): Fix[] {
  const { subject } = problem;
  const mending =
    corrections(analysis, problem)?.map((fix) => ({ ...fix, changesBehaviour: true })) ??
    withRouting(analysis, atWrittenCode(problem), config, mayCreate);
  const waiting =
    subject.kind === 'drop' &&
    subject.drop.kind === 'statement' &&
    doubtAboutOrder(analysis, subject.drop) &&
    !mending.some(({ title }) => title === 'Add await')
      ? titled('Add await', addAwait(subject.drop.node)).map((fix) => ({ ...fix, changesBehaviour: true }))
      : [];
  const ignoring = subject.kind === 'comment' ? undefined : addIgnoreComment(problem.span, problem.rule);
  return [
    ...waiting,
    ...mending,
    ...titled('Ignore here, with a reason', ignoring).map((fix) => ({ ...fix, silences: true })),
  ];
}
