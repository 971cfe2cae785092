import { ts } from 'ts-morph';
import { nodeAt } from '../analysis/syntax/positions';
import type { Edit, Fix } from '../fixes/text/fix';
import type { Finding, Location } from '../rules/finding';
import { isGenerated, originalRange } from '../workspace/components/script-map';
import type { Checker } from './checker';
import { offsetOf } from './entry-points';
import type { Round } from './fix-round';

/** The compiler says these wherever types are not installed: those of `process`, `console`, JSX or a package. */
const MISSING_TYPES = new Set([2580, 2584, 2591, 2875, 7016, 7026]);
const UNKNOWN_NAME = /^Cannot find name /;
const MISSING_PACKAGE = /^Cannot find (module '[^.]|name '\$localize')/;

/** A finding, with its offset in the text of that time. */
export interface Placed {
  finding: Finding;
  offset: number;
  /** The places on the paths of its causes. */
  steps: { file: string; offset: number }[];
}

export interface Attempt extends Placed {
  fix: Fix;
}

export interface CompilerError {
  file: string;
  offset: number;
  code: number;
  message: string;
}

export function placed(checker: Checker, finding: Finding): Placed {
  const offsetAt = (place: Location): number => {
    const source = checker.open(place.file)?.source;
    return (source && offsetOf(source, place)) ?? 0;
  };
  const steps = (finding.causes ?? []).flatMap(({ trace }) =>
    trace.map((step) => ({ file: step.file, offset: offsetAt(step) })),
  );
  return { finding, offset: offsetAt(finding), steps };
}

/** Whether another fix guards code further down its path, which may leave this one nothing to catch. */
export function awaitsAnother(attempt: Attempt, all: readonly Attempt[]): boolean {
  const guards = ({ fix }: Attempt, { file, offset }: { file: string; offset: number }): boolean =>
    fix.edits.some((edit) => edit.file === file && edit.start <= offset && offset < edit.end);
  const own = { file: attempt.finding.file, offset: attempt.offset };
  return all.some(
    (other) =>
      other !== attempt &&
      !guards(other, own) &&
      attempt.steps.some((step) => guards(other, step) && !guards(attempt, step)),
  );
}

export function compilerErrorsIn(checker: Checker, file: string): CompilerError[] {
  const open = checker.open(file);
  if (!open) return [];
  const { analysis, source } = open;
  return analysis.code.program
    .getSemanticDiagnostics(source)
    .filter(({ start = 0 }) => !isGenerated(nodeAt(source, start)))
    .filter(({ code, category }) => category === ts.DiagnosticCategory.Error && !MISSING_TYPES.has(code))
    .map(({ start = 0, code, messageText }) => ({
      file,
      code,
      offset: originalRange(source, start, start).pos,
      message: ts.flattenDiagnosticMessageText(messageText, '\n').replace(/(\n| Did you mean)[^]*/, ''),
    }))
    .filter(({ message }) => !MISSING_PACKAGE.test(message));
}

function distance([start, end]: [number, number], offset: number): number {
  return Math.max(start - offset, offset - end, 0);
}

function stands(round: Round, file: string, before: number, after: number): boolean {
  return distance(round.rangeAfter(file, before, before), after) === 0;
}

interface Errors {
  before: CompilerError[];
  after: CompilerError[];
}

function withoutTypes(message: string): string {
  return message.replace(/'[^']*[|<{][^']*'/g, '');
}

/** The errors after a round that were not there before it. */
export function addedErrors(round: Round, { before, after }: Errors): CompilerError[] {
  const old = [...before];
  return after.filter(({ file, offset, code, message }) => {
    const isAlike = (each: CompilerError): boolean => each.file === file && each.message === message;
    // The compiler lists a union's members in the order in which it met them, so an old error's words can change.
    const same = old.findIndex(
      (each) =>
        each.file === file &&
        each.code === code &&
        withoutTypes(each.message) === withoutTypes(message) &&
        stands(round, file, each.offset, offset),
    );
    if (same >= 0) old.splice(same, 1);
    // The file may already rely on a name that its framework or bundler brings.
    return same < 0 && !(UNKNOWN_NAME.test(message) && before.some(isAlike));
  });
}

/** The attempts that added a compiler error or left their warning standing, each with the reason. */
export function failedAttempts(
  round: Round,
  attempts: readonly Attempt[],
  errors: Errors,
  remaining: readonly Placed[],
): Map<Attempt, string> {
  const failed = new Map<Attempt, string>();
  for (const { file, offset, message } of addedErrors(round, errors)) {
    const gap = ({ fix }: Attempt): number =>
      Math.min(
        ...fix.edits
          .filter((edit) => edit.file === file)
          .map(({ start, end }) => distance(round.rangeAfter(file, start, end), offset)),
      );
    const nearest = Math.min(...attempts.map(gap));
    for (const attempt of attempts.filter((each) => gap(each) === nearest))
      failed.set(attempt, `its fix would not compile: ${message}`);
  }
  for (const attempt of attempts) {
    const { file, rule, context } = attempt.finding;
    const isIt = ({ finding, offset }: Placed): boolean =>
      finding.file === file &&
      finding.rule === rule &&
      finding.context === context &&
      stands(round, file, attempt.offset, offset) &&
      finding.causes?.some(({ message }) =>
        attempt.finding.causes?.some((each) => each.message === message),
      ) === true;
    if (remaining.some(isIt)) failed.set(attempt, 'its fix would not stop the failure');
  }
  return failed;
}

/** The new text of an edit, however it is indented. */
export function codeOf({ text }: Edit): string {
  return text.replace(/\s+/g, '');
}

/** Whether a fix puts a try round the narrow one of an earlier fix, which then has no use. */
export function takesIn(later: Fix, earlier: Fix): boolean {
  const isInside = (inner: Edit): boolean =>
    inner.start < inner.end &&
    later.edits.some((outer) => outer.file === inner.file && codeOf(outer).includes(codeOf(inner)));
  return earlier.yieldsToWider === true && earlier.edits.some(isInside);
}
