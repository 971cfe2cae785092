import type { ExtensionContext, LogOutputChannel } from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import type { Notifications } from '../../server/src/lsp/messages';

export const DOCUMENTS: { language: string; scheme: string }[] = [
  'typescript',
  'typescriptreact',
  'javascript',
  'javascriptreact',
].flatMap((language) => ['file', 'untitled'].map((scheme) => ({ language, scheme })));

export function createClient(context: ExtensionContext, outputChannel: LogOutputChannel): LanguageClient {
  const server = {
    module: context.asAbsolutePath('dist/cli.js'),
    args: ['lsp'],
    transport: TransportKind.stdio,
  };
  return new LanguageClient(
    'bugproof',
    'Bugproof',
    { run: server, debug: { ...server, options: { execArgv: ['--inspect=6009'] } } },
    { documentSelector: DOCUMENTS, outputChannel },
  );
}

export function onNotification<Method extends keyof Notifications>(
  client: LanguageClient,
  method: Method,
  handler: (params: Notifications[Method]) => void,
): { dispose(): void } {
  return client.onNotification(method, handler);
}
