import { commands, window, type ExtensionContext } from 'vscode';
import type { LanguageClient } from 'vscode-languageclient/node';
import { createClient } from './language-client';
import { StatusItem } from './status-item';

let client: LanguageClient | undefined;

export async function activate(context: ExtensionContext): Promise<void> {
  const output = window.createOutputChannel('Bugproof', { log: true });
  const started = createClient(context, output);
  client = started;
  context.subscriptions.push(
    output,
    new StatusItem(started),
    commands.registerCommand('bugproof.restart', () =>
      started.isRunning() ? started.restart() : started.start(),
    ),
    commands.registerCommand('bugproof.showOutput', () => output.show()),
  );
  await started.start();
}

export async function deactivate(): Promise<void> {
  await client?.dispose();
}
