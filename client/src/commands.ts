import { commands, ProgressLocation, Uri, window, type Disposable } from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import type { Finding } from '../../server/src/lsp/messages';
import { chooseLog, readLog, type CrashesView } from './crashes-view';
import type { EntryPointsView } from './entry-points-view';
import type { GuardPreview } from './guard-preview';
import { ask, scan } from './language-client';
import { openManual } from './manual';
import { askForMain, askForReason, askForRevision, goToEnding } from './questions';
import type { StatusItem } from './status-item';
import type { Row } from './tree';

export interface Parts {
  client: LanguageClient;
  entryPoints: EntryPointsView;
  crashes: CrashesView;
  status: StatusItem;
  preview: GuardPreview;
}

/** A notification turns `[text](command:…)` into a link, and file names are not ours. */
function tell(message: string | undefined): void {
  if (message)
    window
      .showInformationMessage(`Bugproof: ${message.replaceAll('](', '] (')}`)
      .then(undefined, console.error);
}

function whileBusy<Result>(title: string, work: Promise<Result>): Thenable<Result> {
  return window.withProgress({ location: ProgressLocation.Window, title: `Bugproof: ${title}` }, () => work);
}

async function scanWorkspace(client: LanguageClient): Promise<void> {
  const options = {
    location: ProgressLocation.Notification,
    title: 'Bugproof is scanning',
    cancellable: true,
  };
  const summary = await window.withProgress(options, async (progress, token) => {
    let shown = 0;
    const result = await scan(client, token, (percent, message) => {
      progress.report({ increment: percent - shown, message });
      shown = percent;
    });
    return token.isCancellationRequested ? undefined : result;
  });
  tell(summary);
  if (summary) await commands.executeCommand('workbench.actions.view.problems');
}

export function registerCommands({ client, entryPoints, crashes, preview }: Parts, home: Uri): Disposable[] {
  let lastRevision = 'HEAD';
  const activeUri = (): string | undefined => window.activeTextEditor?.document.uri.toString();
  const handlers = {
    restart: () => (client.isRunning() ? client.restart() : client.start()),
    showOutput: () => client.outputChannel.show(),
    scanWorkspace: () => scanWorkspace(client),
    clearScan: () => ask(client, 'bugproof.server.clearScan', undefined),
    groupByStatus: () => entryPoints.groupBy('status'),
    groupByFile: () => entryPoints.groupBy('file'),
    guardFile: async () => tell(await ask(client, 'bugproof.server.guardFile', activeUri() ?? '')),
    getStarted: () => commands.executeCommand('workbench.action.openWalkthrough', 'bugproof.bugproof#start'),
    openManual: () => openManual(home),
    showAll: () => ask(client, 'bugproof.server.showSince', undefined),
    async showSince(given: unknown) {
      const revision = (typeof given === 'string' ? given : await askForRevision(lastRevision))?.trim();
      if (!revision) return;
      await whileBusy('comparing', ask(client, 'bugproof.server.showSince', revision));
      lastRevision = revision;
      await commands.executeCommand('bugproof.entryPoints.focus');
    },
    async guardWorkspace() {
      const { changes, notes } = await whileBusy(
        'preparing guards',
        ask(client, 'bugproof.server.planGuards', undefined),
      );
      if (changes.length === 0) return tell(`No warning here has a safe fix.${notes}`);
      const chosen = await preview.choose(changes);
      if (chosen.length > 0) tell((await ask(client, 'bugproof.server.applyGuards', chosen)) + notes);
    },
    async createGlobalHandler() {
      const { mains, isSure } = await whileBusy(
        'looking for main',
        ask(client, 'bugproof.server.mainsWithoutHandler', activeUri()),
      );
      if (mains.length === 0) return tell('The application already has a global handler.');
      const main = await askForMain(mains, isSure);
      if (main) tell(await ask(client, 'bugproof.server.installHandler', main));
    },
    async ignore(finding: Finding) {
      const reason = await askForReason();
      if (reason) tell(await ask(client, 'bugproof.server.ignore', { finding, reason }));
    },
    async followThrow() {
      const { line = 0, character = 0 } = window.activeTextEditor?.selection.active ?? {};
      const place = { textDocument: { uri: activeUri() ?? '' }, position: { line, character } };
      const endings = await ask(client, 'bugproof.server.endingsOfThrow', place);
      if (!endings) tell('Put the cursor on a throw that can happen.');
      else if (endings.length === 0) tell('No entry point and no catch is seen to get this error.');
      else await goToEnding(endings);
    },
    async guardEntryPoint({ place, command }: Row) {
      if (!place || !command) return;
      await commands.executeCommand(command.command, ...(command.arguments as unknown[]));
      tell(await ask(client, 'bugproof.server.guardEntryPoint', place));
    },
    async openErrorLog(uri?: unknown) {
      const log = await (uri instanceof Uri ? readLog(uri) : chooseLog());
      if (log === undefined) return;
      crashes.update(await whileBusy('tracing crashes', ask(client, 'bugproof.server.traceCrashes', log)));
      await commands.executeCommand('bugproof.crashes.focus');
    },
  };
  return Object.entries(handlers).map(([name, handler]) =>
    commands.registerCommand(`bugproof.${name}`, handler),
  );
}
