import { isAtLeast, type RuleName } from '../config/rule-names';
import { applyEdits, isRoutine, type Fix } from '../fixes/text/fix';
import { matters } from '../hosts/model/results';
import type { Finding } from '../rules/finding';
import { cached } from '../workspace/collections';
import type { Skipped } from '../workspace/discovery';
import { InputError, messageOf } from '../workspace/errors';
import type { Checker, Preferences } from './checker';
import {
  awaitsAnother,
  codeOf,
  compilerErrorsIn,
  failedAttempts,
  placed,
  takesIn,
  type Attempt,
  type Placed,
} from './fix-proofs';
import { Round } from './fix-round';
import type { Change } from './change';
import { keepFormatted } from './formatting';

/** A guard inside another waits for the next round, and a round with a failed fix is made again without it. */
const MAX_ROUNDS = 30;
const ESCAPE_RULES: readonly RuleName[] = [
  'unguarded-entry-point',
  'floating-rejection',
  'missing-error-listener',
];

/** A warning that stays, and why. Its line is that of the fixed text. */
export interface LeftAlone {
  file: string;
  line: number;
  reason: string;
}

export interface FixRun {
  changes: Change[];
  fixed: number;
  /** How many of the fixes are in a page that has no way to tell its user. */
  untold: number;
  left: LeftAlone[];
  failures: Skipped[];
}

interface Pending extends Placed {
  fixes: Fix[];
}

/** A warning of a failure that nothing stops. */
export function isEscapeWarning({ rule, severity, result }: Finding): boolean {
  const isCrash = rule === 'missing-contract' && result !== undefined && matters(result);
  return (isCrash || ESCAPE_RULES.includes(rule)) && isAtLeast(severity, 'warning');
}

/** It stays the same while other fixes move the code and indent it. */
function keyOf({ file, rule, context, causes }: Finding, { title, edits }: Fix): string {
  return JSON.stringify([file, rule, context, causes?.[0]?.message, title, edits.map(codeOf)]);
}

function reasonFor({ finding, fixes }: Pending, refuted: ReadonlyMap<string, string>): string {
  const offered = fixes.filter(({ silences }) => !silences);
  const [first] = offered;
  const known = offered.flatMap((fix) => refuted.get(keyOf(finding, fix)) ?? fix.doubt ?? [])[0];
  if (known !== undefined) return known;
  if (!first) return 'no safe edit is known for this code';
  return isRoutine(first)
    ? 'its fix lies in another file, or in code that other fixes have changed'
    : `"${first.title}" changes what good input does too, so the editor offers it`;
}

/**
 * Applies the first safe fix of each escape warning in one project's files, as unsaved text, until none is left that
 * has one. A fix is kept only if its warning goes and the compiler finds nothing new. Nothing is written, and no file
 * is touched that `mayEdit` refuses.
 */
export function fixAll(
  checker: Checker,
  files: readonly string[],
  mayEdit: (file: string) => boolean,
  preferences: Preferences,
  isWanted: (finding: Finding) => boolean = () => true,
): FixRun {
  const { workspace } = checker;
  const originals = new Map<string, string>();
  const failures = new Map<string, string>();
  const refuted = new Map<string, string>();
  let kept: Attempt[] = [];
  const pendingIn = (file: string): Pending[] => {
    try {
      return checker
        .fixes(file, (finding) => isEscapeWarning(finding) && isWanted(finding), preferences, false)
        .map(({ finding, fixes }) => ({ ...placed(checker, finding), fixes }));
    } catch (error) {
      if (error instanceof InputError) throw error;
      failures.set(file, `it could not be fixed: ${messageOf(error)}`);
      return [];
    }
  };

  let pending = files.flatMap(pendingIn);
  // A round looks again only where there is work. A fix can move a failure elsewhere, so one last look takes in all.
  let hasSeenAll = true;
  for (let number = 0; number < MAX_ROUNDS; number++) {
    const round = new Round();
    const chosen = pending.flatMap(({ fixes, ...place }): Attempt[] => {
      const { finding } = place;
      const fix = fixes.find(
        (each) =>
          isRoutine(each) &&
          !refuted.has(keyOf(finding, each)) &&
          each.edits.every(({ file }) => mayEdit(file)),
      );
      return fix ? [{ ...place, fix }] : [];
    });
    const ripe = chosen.filter((each) => !awaitsAnother(each, chosen));
    const attempts = (ripe.length > 0 ? ripe : chosen).filter(({ fix }) => round.add(fix));
    if (attempts.length === 0) {
      if (hasSeenAll) break;
      [pending, hasSeenAll] = [files.flatMap(pendingIn), true];
      continue;
    }
    const needless = kept.filter((earlier) => attempts.some((each) => takesIn(each.fix, earlier.fix)));
    if (needless.length > 0) {
      for (const { finding, fix } of needless)
        refuted.set(keyOf(finding, fix), 'a wider try is to take its place');
      for (const [file, text] of originals) workspace.setUnsavedText(file, text);
      [kept, pending, hasSeenAll] = [[], files.flatMap(pendingIn), true];
      continue;
    }
    const texts = [...round.edits.keys()].map((file) => ({ file, text: checker.textOf(file) }));
    const before = texts.flatMap(({ file }) => compilerErrorsIn(checker, file));
    for (const { file, text } of texts) {
      cached(originals, file, () => text);
      workspace.setUnsavedText(file, applyEdits(text, round.edits.get(file) ?? []));
    }
    const busy = new Set([...chosen.map(({ finding }) => finding.file), ...round.edits.keys()]);
    const remaining = files.filter((file) => busy.has(file)).flatMap(pendingIn);
    const after = texts.flatMap(({ file }) => compilerErrorsIn(checker, file));
    const failed = failedAttempts(round, attempts, { before, after }, remaining);
    for (const [{ finding, fix }, reason] of failed) refuted.set(keyOf(finding, fix), reason);
    if (failed.size > 0) {
      for (const { file, text } of texts) workspace.setUnsavedText(file, text);
    } else {
      kept.push(...attempts);
      [pending, hasSeenAll] = [remaining, false];
    }
  }
  if (!hasSeenAll) pending = files.flatMap(pendingIn);
  const changes = keepFormatted(
    [...originals]
      .map(([file, before]) => ({ file, before, after: workspace.textOf(file) ?? before }))
      .filter(({ before, after }) => before !== after),
  );
  const reasons = pending.map((each) => reasonFor(each, refuted));
  const formatted = changes.filter(({ file, after }) => after !== workspace.textOf(file));
  for (const { file, after } of formatted) workspace.setUnsavedText(file, after);
  // Formatting moves the warnings that stay, and keeps their order.
  if (formatted.some(({ file }) => pending.some(({ finding }) => finding.file === file)))
    pending = files.flatMap(pendingIn);
  return {
    fixed: kept.length,
    untold: kept.filter(({ fix }) => fix.leavesUserUntold).length,
    left: pending.map((each, position) => ({
      file: each.finding.file,
      line: each.finding.line,
      reason: reasons[position] ?? reasonFor(each, refuted),
    })),
    changes,
    failures: [...failures].map(([file, reason]) => ({ file, reason })),
  };
}

/** What `fixAll` would change. The workspace is left as it was. */
export function previewFixAll(checker: Checker, files: readonly string[], preferences: Preferences): FixRun {
  const { workspace } = checker;
  const unsaved = new Map(files.map((file) => [file, workspace.unsavedTextOf(file)]));
  try {
    return fixAll(checker, files, (file) => unsaved.has(file), preferences);
  } finally {
    for (const [file, text] of unsaved) workspace.setUnsavedText(file, text);
  }
}

export const UNTOLD_NOTE = '"bugproof init" would show these errors to the user.';
