import { isAtLeast } from '../config/rule-names';
import { applyEdits, isRoutine, type Edit, type Fix } from '../fixes/text/fix';
import type { Finding } from '../rules/finding';
import { append } from '../workspace/collections';
import type { Skipped } from '../workspace/discovery';
import { InputError, messageOf } from '../workspace/errors';
import type { Checker, Preferences } from './checker';

/** A guard inside another waits for the next round, and a new `reject` can uncover a dropped promise. */
const MAX_ROUNDS = 12;

export interface Change {
  file: string;
  before: string;
  after: string;
}

export interface FixRun {
  changes: Change[];
  fixed: number;
  failures: Skipped[];
}

export function isEscapeWarning({ rule, severity }: Finding): boolean {
  return (
    (rule === 'unguarded-entry-point' || rule === 'floating-rejection') && isAtLeast(severity, 'warning')
  );
}

function isSame(a: Edit, b: Edit): boolean {
  return a.start === b.start && a.end === b.end && a.text === b.text;
}

function collides(a: Edit, b: Edit): boolean {
  return a.start <= b.end && b.start <= a.end && !isSame(a, b);
}

/** The edits of as many fixes as can be made at once. Fixes may share an edit, such as an import. */
export class Round {
  readonly edits = new Map<string, Edit[]>();
  count = 0;

  add({ edits }: Fix): void {
    const others = (edit: Edit): Edit[] => this.edits.get(edit.file) ?? [];
    if (edits.some((edit) => others(edit).some((other) => collides(edit, other)))) return;
    for (const edit of edits.filter((each) => !others(each).some((other) => isSame(each, other))))
      append(this.edits, edit.file, edit);
    this.count++;
  }
}

/**
 * Applies the preferred fix of each escape warning in one project's files, as unsaved text, until none is
 * left that has one. Nothing is written, and no file is touched that `mayEdit` refuses.
 */
export function fixAll(
  checker: Checker,
  files: readonly string[],
  mayEdit: (file: string) => boolean,
  preferences: Preferences,
): FixRun {
  const { workspace } = checker;
  const originals = new Map<string, string>();
  const failures = new Map<string, string>();
  let fixed = 0;
  for (let number = 0; number < MAX_ROUNDS; number++) {
    const round = new Round();
    for (const file of files) {
      try {
        for (const { fixes } of checker.fixes(file, isEscapeWarning, preferences)) {
          const fix = fixes.find((each) => isRoutine(each) && each.edits.every((edit) => mayEdit(edit.file)));
          if (fix) round.add(fix);
        }
      } catch (error) {
        if (error instanceof InputError) throw error;
        failures.set(file, `it could not be fixed: ${messageOf(error)}`);
      }
    }
    if (round.count === 0) break;
    fixed += round.count;
    const texts = [...round.edits.keys()].map((file) => ({
      file,
      text: checker.open(file)?.source.text ?? '',
    }));
    for (const { file, text } of texts) {
      if (!originals.has(file)) originals.set(file, text);
      workspace.setUnsavedText(file, applyEdits(text, round.edits.get(file) ?? []));
    }
  }
  return {
    fixed,
    changes: [...originals].map(([file, before]) => ({
      file,
      before,
      after: workspace.textOf(file) ?? before,
    })),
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
