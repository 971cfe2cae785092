import { basename } from 'node:path';
import {
  LSPErrorCodes,
  ResponseError,
  type CancellationToken,
  type ExecuteCommandParams,
  type WorkDoneProgressReporter,
} from 'vscode-languageserver';
import { withReason } from '../fixes/corrections/ignore-comment';
import type { Finding } from '../rules/finding';
import { guardFor } from '../service/entry-points';
import { previewFixAll } from '../service/fix-all';
import { planInstallation } from '../service/init';
import { throwsAt } from '../service/throws';
import { counted } from '../workspace/collections';
import { InputError, messageOf } from '../workspace/errors';
import { relativePath } from '../workspace/paths';
import { resolveCodeAction } from './code-actions';
import { apply, applyChanges, applyRun, notesOn } from './editing';
import type { Commands } from './messages';
import { placeOf } from './ranges';
import { enabledFolders, preferencesFor, type Session } from './session';
import type { WorkspaceScan } from './workspace-scan';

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

async function mainsWithoutHandler(
  { session }: Call,
  uri: string | undefined,
): Promise<{ mains: string[]; isSure: boolean }> {
  const { background, checker, documents } = session;
  const found = await background.call('applicationMains', await enabledFolders(session));
  const active = uri && documents.pathOf(uri);
  const mains = found.length > 0 ? found : active ? [active] : [];
  if (mains.length === 0)
    throw new InputError("No application's main file was found. Open it, and run this again.");
  return { mains: mains.filter((main) => planInstallation(checker, main).fix), isSure: found.length === 1 };
}

async function installHandler({ session }: Call, main: string | undefined): Promise<string> {
  const fix = main && planInstallation(session.checker, main).fix;
  return fix && (await apply(session, fix))
    ? `The global handler is installed in ${basename(main)}.`
    : 'Nothing was changed.';
}

async function createGlobalHandler(call: Call, uri: string | undefined): Promise<string> {
  const { connection, roots } = call.session;
  const { mains, isSure } = await mainsWithoutHandler(call, uri);
  if (mains.length === 0) return 'The application already has a global handler.';
  const choices = mains.map((main) => ({ title: relativePath(roots[0] ?? '/', main) }));
  const question = 'In which main file should the global handler be installed?';
  const chosen = isSure ? choices[0] : await connection.window.showInformationMessage(question, ...choices);
  return installHandler(call, mains[choices.findIndex(({ title }) => title === chosen?.title)]);
}

const HANDLERS: Handlers = {
  'bugproof.server.scan': ({ scan, progress, token }) => scan.request(progress, token),
  'bugproof.server.clearScan': ({ scan }) => void scan.clear(),
  'bugproof.server.watchEntryPoints': ({ scan }, isWatched) => void scan.watch(isWatched),
  'bugproof.server.createGlobalHandler': createGlobalHandler,
  'bugproof.server.mainsWithoutHandler': mainsWithoutHandler,
  'bugproof.server.installHandler': installHandler,
  'bugproof.server.showSince': ({ scan }, revision) =>
    scan.showSince(revision ?? undefined).then(() => undefined),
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

  async 'bugproof.server.planGuards'({ session }) {
    const run = await session.background.call('guardAll', await enabledFolders(session));
    return { changes: run.changes, notes: notesOn(run) };
  },

  async 'bugproof.server.applyGuards'({ session }, changes) {
    const isApplied = await applyChanges(session, changes, false);
    return isApplied ? `Guarded ${counted(changes.length, 'file')}.` : 'Nothing was changed.';
  },

  async 'bugproof.server.applyAction'({ session, token }, action) {
    const { edit } = await resolveCodeAction(session, action, token);
    if (edit) await session.connection.workspace.applyEdit({ label: action.title, edit });
    return undefined;
  },

  async 'bugproof.server.ignore'({ session }, { finding: { file, rule, line, context }, reason }) {
    const [found] = session.checker.fixes(
      file,
      (each) => each.rule === rule && each.line === line && each.context === context,
      await preferencesFor(session, file),
    );
    const fix = found?.fixes.find(({ silences }) => silences);
    if (!fix) return 'Nothing was changed, because the code has changed.';
    return (await apply(session, withReason(fix, reason))) ? undefined : 'Nothing was changed.';
  },

  'bugproof.server.endingsOfThrow'({ session }, { textDocument, position }) {
    const file = session.documents.pathOf(textDocument.uri);
    if (!file) return undefined;
    Array.from(session.checker.complete(file));
    const open = session.checker.open(file);
    const throws = open && throwsAt(open, placeOf(session, file, position), true);
    const endings = throws?.causes.flatMap(({ endings: own }) => own);
    return endings && [...new Map(endings.map((each) => [JSON.stringify(each), each])).values()];
  },

  async 'bugproof.server.guardEntryPoint'({ session }, place) {
    Array.from(session.checker.complete(place.file));
    const isHere = ({ line, column }: Finding): boolean => line === place.line && column === place.column;
    const offered = session.checker
      .fixes(place.file, isHere, await preferencesFor(session, place.file))
      .flatMap(({ fixes }) => fixes)
      .filter(({ silences, creates, changesBehaviour }) => !silences && !creates && !changesBehaviour);
    const fix = offered[0] ?? guardFor(session.checker, place);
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
