import { basename } from 'node:path';
import type { Edit, Fix } from '../fixes/text/fix';
import { UNTOLD_NOTE, type FixRun } from '../service/fix-all';
import type { Change } from '../service/change';
import { counted } from '../workspace/collections';
import { InputError } from '../workspace/errors';
import { commonEnds } from '../workspace/text-ranges';
import type { Session } from './session';
import { toWorkspaceEdit } from './to-protocol';

const PREVIEW = 'bugproof-preview';

/** One edit for each file, so that a guard is never accepted without the import that it needs. */
function editOf({ file, before, after }: Change): Edit {
  const common = commonEnds(before, after);
  const start = common.start === 0 ? 0 : before.lastIndexOf('\n', common.start - 1) + 1;
  const lineEnd = before.indexOf('\n', before.length - common.rest);
  const rest = lineEnd < 0 ? 0 : before.length - lineEnd - 1;
  return { file, start, end: before.length - rest, text: after.slice(start, after.length - rest) };
}

export async function apply(
  session: Session,
  fix: Omit<Fix, 'silences'>,
  wantsPreview: boolean = false,
): Promise<boolean> {
  if (!session.capabilities.workspace?.applyEdit)
    throw new InputError('This editor takes no edits from a server. Run "bugproof check --fix" instead.');
  const edit = toWorkspaceEdit(session, fix);
  if (!edit) throw new InputError('This editor cannot create files. Run "bugproof init" instead.');
  if (wantsPreview && session.capabilities.workspace?.workspaceEdit?.changeAnnotationSupport) {
    edit.changeAnnotations = { [PREVIEW]: { label: fix.title, needsConfirmation: true } };
    for (const change of edit.documentChanges ?? []) {
      if ('edits' in change) change.edits = change.edits.map((each) => ({ ...each, annotationId: PREVIEW }));
    }
  }
  return (await session.connection.workspace.applyEdit({ label: fix.title, edit })).applied;
}

export function applyChanges(
  session: Session,
  changes: readonly Change[],
  wantsPreview: boolean,
): Promise<boolean> {
  if (changes.some(({ file, before }) => session.checker.workspace.textOf(file) !== before))
    throw new InputError('A file changed meanwhile. Nothing was edited.');
  return apply(session, { title: 'Guard all entry points', edits: changes.map(editOf) }, wantsPreview);
}

/** What a run left undone, as sentences to follow another. */
export function notesOn({ untold, left, failures }: FixRun): string {
  const failed =
    failures.length > 0
      ? ` ${counted(failures.length, 'file')} could not be fixed: ${failures[0]?.reason}`
      : '';
  const [first] = left;
  const rest = first
    ? ` Left ${counted(left.length, 'warning')} alone. ${basename(first.file)}:${first.line}: ${first.reason}.`
    : '';
  return `${rest}${untold > 0 ? ` The page's guards only write to the console. ${UNTOLD_NOTE}` : ''}${failed}`;
}

export async function applyRun(session: Session, run: FixRun, wantsPreview: boolean): Promise<string> {
  const notes = notesOn(run);
  if (run.changes.length === 0) return `No warning here has a safe fix.${notes}`;
  if (!(await applyChanges(session, run.changes, wantsPreview))) return 'Nothing was changed.';
  return wantsPreview
    ? `The chosen files are guarded.${notes}`
    : `Added ${counted(run.fixed, 'guard')}.${notes}`;
}
