import type { ts } from 'ts-morph';
import type { Status } from '../analysis/judge/entries/entry-point';
import { isHandlerModule } from '../analysis/judge/programs/handler-modules';
import { evidenceOf, isKnown } from '../analysis/judge/escapes/evidence';
import { unknownHostEntriesIn } from '../analysis/judge/escapes/unknown-hosts';
import { judge, statusOf, type Verdict } from '../analysis/judge/escapes/verdicts';
import { fixesFor } from '../fixes';
import type { Fix } from '../fixes/text/fix';
import { readyToWrite } from '../fixes/text/writing';
import { listed } from '../rules/escapes';
import { explainEntry } from '../rules/explain-entry';
import { locationOf, type Location, type Problem, type Subject } from '../rules/finding';
import { cached, compareText } from '../workspace/collections';
import { originalRange, scriptOffset } from '../workspace/components/script-map';
import type { Checker, OpenFile } from './checker';
import type { EntryPointReport } from './report';

export const STATUSES: readonly Status[] = ['unguarded', 'unproven', 'guarded', 'host-caught', 'safe'];
const EFFECTS: readonly EntryPointReport['effect'][] = ['ends-process', 'console', 'reported', undefined];

export function entryPointsOf({ analysis, source }: OpenFile): EntryPointReport[] {
  const reports = new Map<string, EntryPointReport>();
  const unknown = unknownHostEntriesIn(analysis, source).map((entry) => judge(analysis, entry));
  for (const verdict of [...analysis.verdictsIn(source), ...unknown]) {
    const { name, host } = verdict.entry;
    const found = statusOf(analysis, verdict);
    // An unknown package may well catch what its callback lets out.
    const status = found === 'unguarded' && unknown.includes(verdict) ? 'unproven' : found;
    // The handler module's own listeners would flatter the share of guarded entry points.
    if (isHandlerModule(source) && !listed(verdict.escapes).some(isKnown)) continue;
    cached(reports, `${verdict.head.start} ${name} ${status}`, () => ({
      ...locationOf(verdict.head),
      name,
      host: host.name,
      status,
      kind: analysis.programs.kindOf(source),
      ...explainEntry(analysis, verdict, status),
    }));
  }
  return [...reports.values()].sort((a, b) => a.line - b.line || a.column - b.column);
}

/** The product comes before its build scripts. Among equal consequences, a failure that is fewer calls away is the likelier one. */
export function worstFirst(a: EntryPointReport, b: EntryPointReport): number {
  return (
    STATUSES.indexOf(a.status) - STATUSES.indexOf(b.status) ||
    Number(a.kind === 'script') - Number(b.kind === 'script') ||
    EFFECTS.indexOf(a.effect) - EFFECTS.indexOf(b.effect) ||
    a.trace.length - b.trace.length ||
    compareText(a.file, b.file) ||
    a.line - b.line ||
    a.column - b.column
  );
}

export interface Share {
  total: number;
  /** Guarded, caught by the host, or safe. */
  covered: number;
  /** Rounded down, so that 100 means all. */
  percent: number;
}

export function shareGuarded(entries: readonly EntryPointReport[]): Share {
  const covered = entries.filter(({ status }) => status !== 'unguarded' && status !== 'unproven').length;
  return {
    total: entries.length,
    covered,
    percent: entries.length === 0 ? 100 : Math.floor((100 * covered) / entries.length),
  };
}

export function offsetOf(
  source: ts.SourceFile,
  { line, column }: Pick<Location, 'line' | 'column'>,
): number | undefined {
  const start = source.getLineStarts()[line - 1];
  return start === undefined
    ? undefined
    : Math.min(start + Math.max(column, 1) - 1, source.getLineEndOfPosition(start));
}

function verdictAt({ analysis, source }: OpenFile, place: Location): Verdict | undefined {
  const offset = offsetOf(source, place);
  return analysis
    .verdictsIn(source)
    .find(({ head }) => originalRange(source, head.start, head.end).pos === offset);
}

/** The preferred guard for the entry point or dropped promise at a place, even where no finding is shown for it. */
function guardAt(checker: Checker, place: Location, isEntry: boolean): Fix | undefined {
  const open = checker.open(place.file);
  const written = open && offsetOf(open.source, place);
  if (!open || written === undefined) return undefined;
  const { analysis, source, config } = open;
  const offset = scriptOffset(source, written);
  const verdict = isEntry ? verdictAt(open, place) : undefined;
  const drop = analysis
    .dropsIn(source)
    .find(
      ({ node, flow }) =>
        node.getStart() <= offset && offset < node.end && evidenceOf(analysis, flow).length > 0,
    );
  const subject: Subject | undefined = verdict ? { kind: 'entry', verdict } : drop && { kind: 'drop', drop };
  if (!subject) return undefined;
  const problem: Problem = {
    rule: 'unguarded-entry-point',
    severity: 'warning',
    span: { source, start: offset, end: offset },
    message: '',
    subject,
  };
  return fixesFor(analysis, problem, config)
    .filter((fix) => !fix.silences && !fix.creates)
    .map((fix) => readyToWrite(analysis, fix))
    .find(Boolean);
}

/** A guard in the entry point itself does nothing for a promise that is dropped below it. */
export function guardFor(checker: Checker, place: Location): Fix | undefined {
  const open = checker.open(place.file);
  const verdict = open && verdictAt(open, place);
  if (!open || !verdict) return guardAt(checker, place, false);
  const status = statusOf(open.analysis, verdict);
  if (status === 'guarded' || status === 'host-caught') return undefined;
  if (status !== 'unguarded' || verdict.escapes.some(isKnown)) return guardAt(checker, place, true);
  return explainEntry(open.analysis, verdict, status)
    .trace.map((step) => guardAt(checker, step, false))
    .findLast(Boolean);
}
