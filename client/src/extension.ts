import { window, type ExtensionContext } from 'vscode';
import { State, type LanguageClient } from 'vscode-languageclient/node';
import { registerCommands, type Parts } from './commands';
import { CrashesView } from './crashes-view';
import { EntryPointsView } from './entry-points-view';
import { GuardPreview } from './guard-preview';
import { ask, createClient, listen } from './language-client';
import { renderRulePages } from './manual';
import { StatusItem } from './status-item';

let running: LanguageClient | undefined;

/** Returns its parts, through which the editor tests read what is drawn. */
export async function activate(context: ExtensionContext): Promise<Parts> {
  const { subscriptions } = context;
  const output = window.createOutputChannel('Bugproof', { log: true });
  const client = (running = createClient(context, output));
  const parts = {
    client,
    entryPoints: new EntryPointsView(),
    crashes: new CrashesView(),
    status: new StatusItem(),
    preview: new GuardPreview(),
  };
  const { entryPoints, crashes, status } = parts;

  // The workspace is scanned only for somebody who looks.
  const watch = (): void => {
    if (!entryPoints.view.visible) status.update({ list: undefined });
    if (client.isRunning())
      ask(client, 'bugproof.server.watchEntryPoints', entryPoints.view.visible).catch((error: unknown) =>
        output.error(String(error)),
      );
  };
  subscriptions.push(
    output,
    entryPoints,
    crashes,
    status,
    parts.preview,
    renderRulePages(context.extensionUri),
    ...registerCommands(parts, context.extensionUri),
    entryPoints.view.onDidChangeVisibility(watch),
    listen(client, 'bugproof/status', (next) => status.update({ status: next })),
    listen(client, 'bugproof/entryPoints', (list) => {
      entryPoints.update(list);
      status.update({ list });
    }),
    client.onDidChangeState(({ newState }) => {
      status.update({ isStopped: newState === State.Stopped });
      if (newState === State.Running) watch();
    }),
  );
  await client.start();
  return parts;
}

export async function deactivate(): Promise<void> {
  await running?.dispose();
}
