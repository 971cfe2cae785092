import { commands, ProgressLocation, Uri, window, type Disposable } from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { chooseLog, readLog, type CrashesView } from './crashes-view';
import type { EntryPointsView } from './entry-points-view';
import { ask, scan } from './language-client';
import type { StatusItem } from './status-item';
import type { Row } from './tree';

export interface Parts {
  client: LanguageClient;
  entryPoints: EntryPointsView;
  crashes: CrashesView;
  status: StatusItem;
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

export function registerCommands({ client, entryPoints, crashes }: Parts): Disposable[] {
  const activeUri = (): string | undefined => window.activeTextEditor?.document.uri.toString();
  const handlers = {
    restart: () => (client.isRunning() ? client.restart() : client.start()),
    showOutput: () => client.outputChannel.show(),
    scanWorkspace: () => scanWorkspace(client),
    clearScan: () => ask(client, 'bugproof.server.clearScan', undefined),
    groupByStatus: () => entryPoints.groupBy('status'),
    groupByFile: () => entryPoints.groupBy('file'),
    guardFile: async () => tell(await ask(client, 'bugproof.server.guardFile', activeUri() ?? '')),
    guardWorkspace: async () =>
      tell(await whileBusy('preparing guards', ask(client, 'bugproof.server.guardWorkspace', undefined))),
    createGlobalHandler: async () =>
      tell(
        await whileBusy('looking for main', ask(client, 'bugproof.server.createGlobalHandler', activeUri())),
      ),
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
