import { basename } from 'node:path';
import {
  LSPErrorCodes,
  ResponseError,
  type CancellationToken,
  type ExecuteCommandParams,
  type WorkDoneProgressReporter,
} from 'vscode-languageserver';
import type { Edit, Fix } from '../fixes/text/fix';
import { guardFor } from '../service/entry-points';
import { previewFixAll, UNTOLD_NOTE, type Change, type FixRun } from '../service/fix-all';
import { planInstallation } from '../service/init';
import { counted } from '../workspace/collections';
import { InputError, messageOf } from '../workspace/errors';
import { relativePath } from '../workspace/paths';
import { commonEnds } from '../workspace/text-ranges';
import type { Commands } from './messages';
import { enabledFolders, preferencesFor, type Session } from './session';
import { toWorkspaceEdit } from './to-protocol';
import type { WorkspaceScan } from './workspace-scan';

const PREVIEW = 'bugproof-preview';

interface Call {
  session: Session;
  scan: WorkspaceScan;
  token: CancellationToken;
  progress: WorkDoneProgressReporter;
}

type Handlers = {
  [Name in keyof Commands]: (
    call: Call,
    argument: Commands[Name][0],
  ) => Commands[Name][1] | Promise<Commands[Name][1]>;
};

/** One edit for each file, so that a guard is never accepted without the import that it needs. */
function editOf({ file, before, after }: Change): Edit {
  const common = commonEnds(before, after);
  const start = common.start === 0 ? 0 : before.lastIndexOf('\n', common.start - 1) + 1;
  const lineEnd = before.indexOf('\n', before.length - common.rest);
  const rest = lineEnd < 0 ? 0 : before.length - lineEnd - 1;
  return { file, start, end: before.length - rest, text: after.slice(start, after.length - rest) };
}

async function apply(
  session: Session,
  fix: Omit<Fix, 'silences'>,
  wantsPreview: boolean = false,
): Promise<boolean> {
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

async function applyRun(
  session: Session,
  { changes, fixed, untold, left, failures }: FixRun,
  wantsPreview: boolean,
): Promise<string> {
  if (changes.some(({ file, before }) => session.checker.workspace.textOf(file) !== before))
    throw new InputError('A file changed meanwhile. Nothing was edited.');
  const failed =
    failures.length > 0
      ? ` ${counted(failures.length, 'file')} could not be fixed: ${failures[0]?.reason}`
      : '';
  const [first] = left;
  const rest = first
    ? ` Left ${counted(left.length, 'warning')} alone. ${basename(first.file)}:${first.line}: ${first.reason}.`
    : '';
  const notes = `${rest}${untold > 0 ? ` The page's guards only write to the console. ${UNTOLD_NOTE}` : ''}${failed}`;
  if (changes.length === 0) return `No escape warning here has a safe fix.${notes}`;
  const isApplied = await apply(
    session,
    { title: 'Guard all entry points', edits: changes.map(editOf) },
    wantsPreview,
  );
  if (!isApplied) return 'Nothing was changed.';
  return wantsPreview ? `The chosen files are guarded.${notes}` : `Added ${counted(fixed, 'guard')}.${notes}`;
}

async function createGlobalHandler({ session }: Call, uri: string | undefined): Promise<string> {
  const { background, checker, documents, connection } = session;
  const found = await background.call('applicationMains', await enabledFolders(session));
  const active = uri && documents.pathOf(uri);
  const mains = found.length > 0 ? found : active ? [active] : [];
  if (mains.length === 0)
    throw new InputError("No application's main file was found. Open it, and run this again.");
  const lacking = mains.map((main) => planInstallation(checker, main)).filter(({ fix }) => fix);
  if (lacking.length === 0) return 'The application already has a global handler.';

  const choices = lacking.map(({ main }) => ({ title: relativePath(session.roots[0] ?? '/', main), main }));
  const question = 'In which main file should the global handler be installed?';
  const title =
    found.length === 1
      ? choices[0]?.title
      : (await connection.window.showInformationMessage(question, ...choices))?.title;
  const main = choices.find((choice) => choice.title === title)?.main;
  const fix = main && planInstallation(checker, main).fix;
  return fix && (await apply(session, fix))
    ? `The global handler is installed in ${basename(main)}.`
    : 'Nothing was changed.';
}

const HANDLERS: Handlers = {
  'bugproof.server.scan': ({ scan, progress, token }) => scan.request(progress, token),
  'bugproof.server.clearScan': ({ scan }) => void scan.clear(),
  'bugproof.server.watchEntryPoints': ({ scan }, isWatched) => void scan.watch(isWatched),
  'bugproof.server.createGlobalHandler': createGlobalHandler,
  'bugproof.server.traceCrashes': ({ session }, log) =>
    session.background.call('traceCrashes', session.roots, log),

  async 'bugproof.server.guardFile'({ session }, uri) {
    const file = session.documents.pathOf(uri);
    const preferences = file && (await preferencesFor(session, file));
    if (!file || !preferences) throw new InputError('Bugproof does not check this file.');
    Array.from(session.checker.complete(file));
    return applyRun(session, previewFixAll(session.checker, [file], preferences), false);
  },

  async 'bugproof.server.guardWorkspace'({ session }) {
    return applyRun(session, await session.background.call('guardAll', await enabledFolders(session)), true);
  },

  async 'bugproof.server.guardEntryPoint'({ session }, place) {
    Array.from(session.checker.complete(place.file));
    const fix = guardFor(session.checker, place);
    if (!fix) return 'No safe edit is known here, or the code has changed.';
    if (fix.doubt) return `Nothing was changed: ${fix.doubt}.`;
    return (await apply(session, fix)) ? undefined : 'Nothing was changed.';
  },
};

export const COMMAND_NAMES: string[] = Object.keys(HANDLERS);

export async function executeCommand(
  call: Call,
  { command, arguments: [argument] = [] }: ExecuteCommandParams,
): Promise<unknown> {
  if (!Object.hasOwn(HANDLERS, command))
    throw new ResponseError(LSPErrorCodes.RequestFailed, `There is no command ${command}.`);
  try {
    return await HANDLERS[command as keyof Commands](call, argument as never);
  } catch (error) {
    throw new ResponseError(LSPErrorCodes.RequestFailed, messageOf(error));
  }
}
