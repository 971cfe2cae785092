import { ts } from 'ts-morph';
import type { Analysis } from '../analysis/analysis';
import { unboundUseIn } from '../analysis/judge/escapes/unbound-methods';
import { declaredName } from '../analysis/syntax/names';
import { isFunctionNode } from '../analysis/syntax/nodes';
import { isBroken, nodeAt, syntaxErrorsOf } from '../analysis/syntax/positions';
import type { Config } from '../config/configs';
import type { Problem } from '../rules/finding';
import { unique } from '../workspace/collections';
import { addAwait } from './corrections/add-await';
import { addErrorListener } from './guards/add-error-listener';
import { bindMethod } from './corrections/bind-method';
import { checkContract } from './contracts/check-contract';
import { verifyClause } from './contracts/function-contracts';
import { applyEdits, type Edit, type Fix, type FixContext, type Reporter } from './text/fix';
import { guardDrop } from './guards/guard-drop';
import { guardEntry } from './guards/guard-entry';
import { guardFunction, type Guarded } from './guards/guard-function';
import { guardGlobalHandler } from './guards/guard-global-handler';
import { installHandler } from './reporting/handler-module';
import { addIgnoreComment, removeComment } from './corrections/ignore-comment';
import { replaceJump } from './corrections/replace-jump';
import { reportSwallowed } from './guards/report-swallowed';
import { CONSOLE_REPORTER } from './reporting/reporters';
import { existingRoute, newRoute } from './reporting/routes';

function titled(title: string, edits: Edit[] | undefined): Fix[] {
  return edits ? [{ title, edits }] : [];
}

function guards(guarded: Guarded | undefined): Fix[] {
  return titled(guarded?.form === 'catch' ? 'Add .catch' : 'Guard with try/catch', guarded?.edits);
}

function mendings(context: FixContext, { subject, span }: Problem): Fix[] {
  switch (subject.kind) {
    case 'entry':
      return guards(guardEntry(context, subject.verdict));
    case 'drop':
      return guards(guardDrop(context, subject.drop));
    case 'shared':
      return guards(
        guardFunction(context, {
          fn: { kind: 'function', node: subject.fn },
          where: declaredName(subject.fn) ?? '',
        }),
      );
    case 'emitter':
      return titled("Add an 'error' listener", addErrorListener(context, subject.emitter));
    case 'application':
      return [installHandler(context.analysis, subject.main) ?? []].flat();
    case 'global-handler':
      return titled(
        'Guard the handler itself',
        guardGlobalHandler(context, subject.verdict, subject.handler),
      );
    case 'reliance':
      return checkContract(context, subject.reliance);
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

/** The same guard, reporting through the project's handler. It comes first where there is one already. */
function withRouting(analysis: Analysis, problem: Problem, config: Config): Fix[] {
  const { subject, span } = problem;
  const mend = (reporter: Reporter): Fix[] => mendings({ analysis, reporter }, problem);
  if (['application', 'global-handler', 'jump', 'clause', 'comment'].includes(subject.kind))
    return mend(CONSOLE_REPORTER);
  const isEscape = subject.kind === 'entry' || subject.kind === 'drop' || subject.kind === 'shared';
  // A handler that is registered in another file may be guarded there.
  const [plain] = isEscape ? mend(CONSOLE_REPORTER) : [];
  const source = analysis.code.program.getSourceFile(plain?.edits[0]?.file ?? '') ?? span.source;
  const existing = existingRoute(analysis, source, config);
  if (!isEscape) return mend(existing?.reporter ?? CONSOLE_REPORTER);
  const route = existing ?? newRoute(analysis, source);
  const routed = (route ? mend(route.reporter) : [])
    .filter(({ edits }) => edits.every(({ file }) => file === source.fileName))
    .map((fix) => ({ ...fix, title: 'Route to the global handler', creates: route?.creates }));
  const local = plain ? [plain] : [];
  return existing ? [...routed, ...local] : [...local, ...routed];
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

/** The fixes for a problem, the preferred one first. Where no edit is safe there is none. */
export function fixesFor(analysis: Analysis, problem: Problem, config: Config): Fix[] {
  const { subject } = problem;
  const mending =
    corrections(analysis, problem)?.map((fix) => ({ ...fix, changesBehaviour: true })) ??
    withRouting(analysis, problem, config);
  const ignoring = subject.kind === 'comment' ? undefined : addIgnoreComment(problem.span, problem.rule);
  return [
    ...mending,
    ...titled('Ignore here, with a reason', ignoring).map((fix) => ({ ...fix, silences: true })),
  ];
}

/** The last check on any fix: it touches no half-typed function, and what it leaves still parses. */
export function keepsCodeWhole({ code }: Analysis, { edits }: Fix): boolean {
  return unique(edits.map(({ file }) => file)).every((file) => {
    const source = code.program.getSourceFile(file);
    if (!source) return false;
    const own = edits.filter((edit) => edit.file === file);
    if (own.some(({ start }) => isBroken(ts.findAncestor(nodeAt(source, start), isFunctionNode) ?? source)))
      return false;
    const after = ts.createSourceFile(file, applyEdits(source.text, own), ts.ScriptTarget.ESNext);
    return syntaxErrorsOf(after).length <= syntaxErrorsOf(source).length;
  });
}
