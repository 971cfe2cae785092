import { applyEdits, type Fix } from '../../fixes/text/fix';
import type { Location } from '../../rules/finding';
import type { Checker } from '../checker';
import { guardFor } from '../entry-points';
import type { LeftAlone } from '../fix-all';
import { addedErrors, compilerErrorsIn, type CompilerError } from '../fix-proofs';
import { Round } from '../fix-round';
import type { Change } from '../change';
import { keepFormatted } from '../formatting';

function changesOf(checker: Checker, round: Round): Change[] {
  return [...round.edits].map(([file, edits]) => {
    const before = checker.textOf(file);
    return { file, before, after: applyEdits(before, edits) };
  });
}

/** The first compiler error that a fix would add. */
function errorAddedBy(checker: Checker, fix: Fix): string | undefined {
  const round = new Round();
  round.add(fix);
  const changes = changesOf(checker, round);
  const errors = (): CompilerError[] => changes.flatMap(({ file }) => compilerErrorsIn(checker, file));
  const before = errors();
  for (const { file, after } of changes) checker.workspace.setUnsavedText(file, after);
  const [added] = addedErrors(round, { before, after: errors() });
  for (const { file } of changes) checker.workspace.setUnsavedText(file, undefined);
  return added?.message;
}

/** Guards the entry points that crashes came out of, as far as that is safe and compiles. Nothing is written. */
export function guardCulprits(
  checker: Checker,
  culprits: readonly Location[],
): { changes: Change[]; left: LeftAlone[] } {
  const kept = new Round();
  const left: LeftAlone[] = [];
  for (const culprit of culprits) {
    const fix = guardFor(checker, culprit);
    if (!fix) continue;
    const error = fix.doubt ? undefined : errorAddedBy(checker, fix);
    const reason = fix.doubt ?? (error && `its fix would not compile: ${error}`);
    if (reason) left.push({ ...culprit, reason });
    else kept.add(fix);
  }
  return { changes: keepFormatted(changesOf(checker, kept)), left };
}
